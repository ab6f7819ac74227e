/**
 * A B+tree of entries that carry their own keys. Leaves are in the data file and branches in the
 * index file. Blocks move when first changed after a checkpoint, so leaves have no sibling links.
 *
 * An operation descends once and keeps its path. An insertion that finds no room splits the leaf
 * and starts again; one past the last key starts an empty leaf instead, so a load fills its blocks.
 */
import type { Block } from '../blocks/block.js';
import type { BlockCache } from '../blocks/block-cache.js';
import type { BlockFile } from '../blocks/block-file.js';
import type { KeyField } from '../catalog/entries.js';
import { OWN_ROOM } from '../files/copies.js';
import type { Room } from '../files/copies.js';
import { Branches } from './branches.js';
import { Leaves } from './leaves.js';
import { Bound, SearchKey } from './search-key.js';

/** What a checkpoint keeps of a tree. */
export interface TreeRoot {
  readonly root: number;
  /** The number of levels: 0 for an empty tree, 1 if the root is a leaf. */
  readonly height: number;
  readonly count: number;
}

/** Hears of the changes to a tree that alter the total length of its entries. */
export interface Watcher {
  /** An entry comes or goes. Its key is at `offset` in `bytes`. */
  resized(bytes: Uint8Array, offset: number): void;
  restarted(): void;
}

export const EMPTY_TREE: TreeRoot = { root: 0, height: 0, count: 0 };

/** A leaf with less than this share in use joins a neighbour, if both fit in the larger share. */
const MERGE_BELOW = 0.35;
const MERGE_UP_TO = 0.85;

const NO_PATH = -1;

export class Tree implements TreeRoot {
  root = 0;
  height = 0;
  count = 0;
  /** Changes whenever a cursor's path may have become wrong. */
  version = 0;
  watcher: Watcher | undefined = undefined;
  readonly leaves: Leaves;
  readonly branches: Branches;
  readonly cache: BlockCache;
  readonly searchKey = new SearchKey();
  /** The blocks of the last descent, by level: the leaf is level 0. */
  private readonly path: Block[] = [];
  private readonly indexes: number[] = [];
  /** If the path leads to an entry: `version` plus the cache's evictions at the time. Both only rise. */
  private pathStamp = NO_PATH;
  /** The bytes of a leaf that a load leaves empty, and the entries that it puts in a branch. */
  private readonly leafReserve: number;
  private readonly branchFill: number;

  constructor(
    data: BlockFile,
    index: BlockFile,
    readonly key: KeyField,
    start: TreeRoot,
  ) {
    this.leaves = new Leaves(data, key);
    this.branches = new Branches(index, key.length);
    this.cache = data.options.cache;
    this.leafReserve = Math.floor((this.leaves.capacity * data.options.layout.freeSpace) / 100);
    const fill = 1 - index.options.layout.freeSpace / 100;
    this.branchFill = Math.max(2, Math.floor(this.branches.capacity * fill));
    this.restart(start);
  }

  restart({ root, height, count }: TreeRoot): void {
    this.root = root;
    this.height = height;
    this.count = count;
    this.version++;
    this.watcher?.restarted();
  }

  has(key: Uint8Array, offset: number): boolean {
    this.cache.trim();
    return this.find(key, offset);
  }

  /** The entry whose key is at `offset` in `key`, without its first `skip` bytes. */
  get(
    key: Uint8Array,
    offset: number,
    skip: number,
    room: Room = OWN_ROOM,
  ): Uint8Array | undefined {
    if (!this.has(key, offset)) return undefined;
    return this.leaves.entry(this.path[0], this.indexes[0], skip, room);
  }

  /** Adds an entry, or replaces the one with its key. */
  put(entry: Uint8Array): void {
    if (this.has(entry, this.key.offset)) this.replace(entry);
    else this.add(entry);
  }

  /** Replaces the entry that `has` has just found, with no use of the cache since. */
  replace(entry: Uint8Array): void {
    this.change(0);
    if (this.leaves.overwrite(this.path[0], this.indexes[0], entry)) return;
    this.leaves.remove(this.path[0], this.indexes[0]);
    this.count--;
    this.add(entry);
  }

  delete(key: Uint8Array): void {
    if (!this.has(key, 0)) return;
    const leaf = this.path[0];
    this.watcher?.resized(key, 0);
    this.change(0);
    this.leaves.remove(leaf, this.indexes[0]);
    this.count--;
    if (leaf.count === 0) this.unlink(0);
    else if (this.height > 1) this.mergeIfSparse(leaf);
    this.lowerRoot();
  }

  /** Leaves the path at the key, or at the place for it. */
  private find(bytes: Uint8Array, offset: number): boolean {
    if (this.height === 0) return false;
    const { branches, leaves, path, indexes } = this;
    const key = this.searchKey.load(bytes, offset, this.key.length);
    if (this.isOnPath(key)) return true;
    this.pathStamp = NO_PATH;
    let number = this.root;
    for (let level = this.height - 1; level > 0; level--) {
      const branch = branches.get(number);
      path[level] = branch;
      const index = branches.search(branch, key, Bound.above);
      indexes[level] = index;
      number = branches.child(branch, index);
    }
    const leaf = leaves.get(number);
    path[0] = leaf;
    const index = leaves.find(leaf, key);
    const isFound = index < 0;
    indexes[0] = isFound ? ~index : index;
    if (isFound) this.pathStamp = this.version + this.cache.evictions;
    return isFound;
  }

  /** An update follows the read of its record, and need not descend again. */
  private isOnPath(key: SearchKey): boolean {
    if (this.pathStamp !== this.version + this.cache.evictions) return false;
    return this.leaves.compare(this.path[0], this.indexes[0], key) === 0;
  }

  /** Readies a block of the path for a change. If it moves, its ancestors follow. */
  private change(level: number): void {
    this.version++;
    const block = this.path[level];
    if (!this.fileAt(level).change(block)) return;
    if (level === this.height - 1) {
      this.root = block.number;
    } else {
      this.change(level + 1);
      this.branches.setChild(this.path[level + 1], this.indexes[level + 1], block.number);
    }
  }

  private fileAt(level: number): BlockFile {
    return level === 0 ? this.leaves.file : this.branches.file;
  }

  /** Adds an entry whose key `has` has just failed to find, with no use of the cache since. */
  add(entry: Uint8Array): void {
    if (this.height === 0) {
      this.restart({ root: this.leaves.create(0).number, height: 1, count: 0 });
      this.find(entry, this.key.offset);
    }
    const cost = this.leaves.costOf(entry.length);
    while (!this.hasRoom(cost)) {
      this.splitLeaf(entry);
      this.find(entry, this.key.offset);
    }
    this.change(0);
    this.leaves.insert(this.path[0], this.indexes[0], entry, this.searchKey);
    this.count++;
    this.watcher?.resized(entry, this.key.offset);
  }

  private hasRoom(cost: number): boolean {
    const spare = this.leaves.freeBytes(this.path[0]) - cost;
    if (spare < 0) return false;
    return spare >= this.leafReserve || this.path[0].count === 0 || !this.isAppending();
  }

  private isAppending(): boolean {
    for (let level = 1; level < this.height; level++) {
      if (this.indexes[level] !== this.path[level].count - 1) return false;
    }
    return this.indexes[0] === this.path[0].count;
  }

  private splitLeaf(entry: Uint8Array): void {
    const leaf = this.path[0];
    const isAppending = this.isAppending();
    const at = isAppending || leaf.count === 1 ? this.indexes[0] : this.leaves.middle(leaf);
    if (at < leaf.count) this.change(0);
    const right = this.leaves.split(leaf, at);
    const { offset, length } = this.key;
    const key =
      right.count > 0 ? this.leaves.key(right, 0) : entry.subarray(offset, offset + length);
    this.link(1, key, right.number, isAppending);
  }

  /** Puts a new child into the branch at `level`, after the child that the path goes through. */
  private link(level: number, key: Uint8Array, child: number, isAppending: boolean): void {
    const { branches } = this;
    if (level === this.height) {
      const root = branches.create(0);
      branches.insert(root, 0, key, this.root);
      branches.insert(root, 1, key, child);
      this.restart({ root: root.number, height: level + 1, count: this.count });
      return;
    }
    const branch = this.path[level];
    const index = this.indexes[level] + 1;
    this.change(level);
    if (branch.count < (isAppending ? this.branchFill : branches.capacity)) {
      branches.insert(branch, index, key, child);
      return;
    }
    const at = isAppending ? index : branch.count >>> 1;
    const right = branches.split(branch, at);
    if (index >= at) branches.insert(right, index - at, key, child);
    else branches.insert(branch, index, key, child);
    this.link(level + 1, branches.key(right, 0), right.number, isAppending);
  }

  /** Frees the empty block of the path at `level`, and the branches that this leaves empty. */
  private unlink(level: number): void {
    this.fileAt(level).free(this.path[level]);
    if (level === this.height - 1) return this.restart(EMPTY_TREE);
    const parent = this.path[level + 1];
    this.change(level + 1);
    this.branches.remove(parent, this.indexes[level + 1]);
    if (parent.count === 0) this.unlink(level + 1);
  }

  private mergeIfSparse(leaf: Block): void {
    const { leaves, branches } = this;
    const usedBy = (block: Block): number => 1 - leaves.freeBytes(block) / leaves.capacity;
    if (usedBy(leaf) >= MERGE_BELOW) return;
    const parent = this.path[1];
    const index = this.indexes[1];
    for (const side of [index - 1, index + 1]) {
      if (side < 0 || side === parent.count) continue;
      const neighbour = leaves.get(branches.child(parent, side));
      if (usedBy(leaf) + usedBy(neighbour) > MERGE_UP_TO) continue;
      leaves.absorb(leaf, side < index ? 0 : leaf.count, neighbour);
      leaves.file.free(neighbour);
      this.change(1);
      branches.remove(parent, Math.max(side, index));
      branches.setChild(parent, Math.min(side, index), leaf.number);
      return;
    }
  }

  private lowerRoot(): void {
    while (this.height > 1) {
      const root = this.branches.get(this.root);
      if (root.count > 1) return;
      this.root = this.branches.child(root, 0);
      this.height--;
      this.branches.file.free(root);
    }
  }
}
