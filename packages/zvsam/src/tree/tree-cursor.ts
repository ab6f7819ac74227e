import type { Block } from '../blocks/block.js';
import { OWN_ROOM } from '../files/copies.js';
import type { Room } from '../files/copies.js';
import type { KeyMatch } from '../record-store.js';
import { Bound } from './search-key.js';
import type { Tree } from './tree.js';

const NO_PATH = -1;

/**
 * A place in a tree. The place is a key: the path to it is only a short cut, which is found again
 * whenever the tree has changed. The entry can be read straight after a move that succeeded.
 */
export class TreeCursor {
  /** The key of the entry that the cursor is on, if it has been moved at all. */
  readonly key: Uint8Array;
  private state: 'new' | 'waiting' | 'returned' = 'new';
  private version = NO_PATH;
  /** The block number and the index at each level: the leaf is level 0. */
  private readonly numbers: number[] = [];
  private readonly indexes: number[] = [];
  private leaf!: Block;

  constructor(private tree: Tree) {
    this.key = new Uint8Array(tree.key.length);
  }

  /** Carries on in a tree that has been opened anew. */
  follow(tree: Tree): void {
    if (tree === this.tree) return;
    this.tree = tree;
    this.version = NO_PATH;
  }

  /** Moves to the entry that a whole or generic key selects, which the next step stays on. */
  seek(key: Uint8Array, match: KeyMatch): boolean {
    this.tree.cache.trim();
    return this.locate(key, match) && this.arrive('waiting');
  }

  step(forward: boolean): boolean {
    this.tree.cache.trim();
    const isWaiting = this.state === 'waiting';
    if (this.version === this.tree.version) {
      this.version = NO_PATH;
      this.leaf = this.tree.leaves.get(this.numbers[0]);
      if (!isWaiting) this.indexes[0] += forward ? 1 : -1;
      return this.settle(forward) && this.arrive('returned');
    }
    const isNew = this.state === 'new';
    const side = forward ? 'greater' : 'less';
    const key = isNew ? this.key.subarray(0, 0) : this.key;
    return (
      this.locate(key, isNew || isWaiting ? `${side}-or-equal` : side) && this.arrive('returned')
    );
  }

  /** Makes the next step stay on the entry. */
  repeat(): void {
    if (this.state === 'returned') this.state = 'waiting';
  }

  /** Goes to where another cursor on the same tree is. */
  moveTo(other: TreeCursor): void {
    this.key.set(other.key);
    this.state = other.state;
    this.version = other.version;
    for (let level = 0; level < other.numbers.length; level++) {
      this.numbers[level] = other.numbers[level];
      this.indexes[level] = other.indexes[level];
    }
  }

  /** A copy of the entry, without its first `skip` bytes. */
  entry(skip: number, room: Room = OWN_ROOM): Uint8Array {
    return this.tree.leaves.entry(this.leaf, this.indexes[0], skip, room);
  }

  get entryLength(): number {
    return this.tree.leaves.entryLength(this.leaf, this.indexes[0]);
  }

  private locate(bytes: Uint8Array, match: KeyMatch): boolean {
    const { tree, numbers, indexes } = this;
    this.version = NO_PATH;
    if (tree.height === 0) return false;
    const key = tree.searchKey.load(bytes, 0, bytes.length);
    const bound = match === 'greater' || match === 'less-or-equal' ? Bound.above : Bound.atOrAbove;
    let number = tree.root;
    for (let level = tree.height - 1; level > 0; level--) {
      const branch = tree.branches.get((numbers[level] = number));
      indexes[level] = tree.branches.search(branch, key, bound);
      number = tree.branches.child(branch, indexes[level]);
    }
    this.leaf = tree.leaves.get((numbers[0] = number));
    const forward = match !== 'less' && match !== 'less-or-equal';
    indexes[0] = tree.leaves.search(this.leaf, key, bound) - (forward ? 0 : 1);
    if (!this.settle(forward)) return false;
    if (match !== 'equal') return true;
    return tree.leaves.compare(this.leaf, indexes[0], key) === 0;
  }

  /** If the index has run off its leaf, goes on to the neighbouring leaf. No leaf is empty. */
  private settle(forward: boolean): boolean {
    const { numbers, indexes } = this;
    if (indexes[0] >= 0 && indexes[0] < this.leaf.count) return true;
    const { branches, leaves, height } = this.tree;
    const edgeOf = (block: Block, isEnd: boolean): number => (isEnd ? block.count - 1 : 0);
    let level = 1;
    while (level < height && indexes[level] === edgeOf(branches.get(numbers[level]), forward))
      level++;
    if (level === height) return false;
    indexes[level] += forward ? 1 : -1;
    for (; level > 0; level--) {
      const number = branches.child(branches.get(numbers[level]), indexes[level]);
      const block = level > 1 ? branches.get(number) : (this.leaf = leaves.getWhole(number));
      numbers[level - 1] = number;
      indexes[level - 1] = edgeOf(block, !forward);
    }
    return true;
  }

  private arrive(state: 'waiting' | 'returned'): true {
    this.tree.leaves.key(this.leaf, this.indexes[0], this.key);
    this.state = state;
    this.version = this.tree.version;
    return true;
  }
}
