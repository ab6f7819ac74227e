/**
 * A leaf has a slot for each entry, in key order after the header, and cells that grow down from
 * the end of the block. A slot holds the position of its cell's key. A cell is the entry's length
 * and the entry. An entry too long for a block lies in a chain of segments instead: its slot has
 * the top bit set, and its cell is the length, the first segment and the key.
 */
import { Block, BlockKind, Header } from '../blocks/block.js';
import type { BlockFile } from '../blocks/block-file.js';
import type { KeyField } from '../catalog/entries.js';
import { copyInto } from '../files/binary.js';
import type { Room } from '../files/copies.js';
import { hasNotes, noteEntry, searchNotes, takeNotes, UNKNOWN } from './leaf-notes.js';
import { keyPlace, POSITION, SLOT, slotAt, SPANNED } from './slots.js';
import { Bound } from './search-key.js';
import type { SearchKey } from './search-key.js';

const LENGTH = 4;
const SEGMENT_POINTER = 4;
/** Of a larger leaf, a browse may well want only a part. */
const LARGEST_PREFETCHED = 16 * 1024;
/** Up to this many slots are quicker to move one by one than with a call. */
const MOST_SINGLE_MOVES = 24;

/** What an entry costs in a leaf, beyond its own bytes. */
export const ENTRY_OVERHEAD = SLOT + LENGTH;

/** Twice the size of the largest leaf packed so far: a copy of it, then room to pack its cells. */
let scratch = new Block(0);

function copyOf(leaf: Block): Block {
  if (scratch.size < 2 * leaf.size) scratch = new Block(2 * leaf.size);
  scratch.store(0, leaf.bytes());
  return scratch;
}

/** The operations on the leaves of one tree. The caller marks a leaf as changed first. */
export class Leaves {
  /** The bytes for slots and cells in one leaf. */
  readonly capacity: number;
  private readonly keyOffset: number;
  private readonly keyLength: number;

  constructor(
    readonly file: BlockFile,
    key: KeyField,
  ) {
    this.capacity = file.blockSize - Header.size;
    this.keyOffset = key.offset;
    this.keyLength = key.length;
  }

  get(number: number): Block {
    return this.file.get(number, BlockKind.leaf);
  }

  create(near: number): Block {
    const leaf = this.file.create(BlockKind.leaf, near);
    leaf.setWord(Header.heap, this.file.blockSize);
    return leaf;
  }

  /** Gets a leaf whose entries are to be read in turn. */
  getWhole(number: number): Block {
    const leaf = this.get(number);
    if (leaf.size <= LARGEST_PREFETCHED) this.file.prefetch(leaf);
    return leaf;
  }

  /** The index at which a whole key belongs, or the complement of it if the key is there. */
  find(leaf: Block, key: SearchKey): number {
    if (!hasNotes(leaf)) takeNotes(leaf, this.keyLength);
    const index = searchNotes(leaf, key);
    if (index >= 0) return index;
    const isFound = index !== UNKNOWN && this.compare(leaf, ~index, key) === 0;
    return isFound ? index : this.search(leaf, key, Bound.exact);
  }

  search({ view, offset, count }: Block, key: SearchKey, bound: Bound): number {
    return key.search(view, offset + Header.size, SLOT, count, offset, bound);
  }

  /** -1, 0 or 1, as the key of an entry is below, equal to or above the given one. */
  compare(leaf: Block, index: number, key: SearchKey): number {
    return key.compareAt(leaf.view, keyPlace(leaf, index));
  }

  /** A copy of an entry's key. */
  key(leaf: Block, index: number, copy: Uint8Array = new Uint8Array(this.keyLength)): Uint8Array {
    const { bytes } = leaf.slab;
    const start = keyPlace(leaf, index);
    for (let at = 0, { length } = copy; at < length; at++) copy[at] = bytes[start + at];
    return copy;
  }

  entryLength(leaf: Block, index: number): number {
    return leaf.unsignedWord(this.cellStart(slotAt(leaf, index)));
  }

  /** A copy of an entry, without its first `skip` bytes. */
  entry(leaf: Block, index: number, skip: number, room: Room): Uint8Array {
    const slot = slotAt(leaf, index);
    if (slot < 0) return this.file.readChain(this.firstSegment(leaf, index)).subarray(skip);
    const start = slot - this.keyOffset;
    const length = leaf.word(start - LENGTH) - skip;
    const copy = room.take(length);
    copyInto(copy, 0, leaf.bytes(start + skip, length));
    return copy;
  }

  /** Zero unless the entry is spanned. */
  firstSegment(leaf: Block, index: number): number {
    const slot = slotAt(leaf, index);
    return slot < 0 ? leaf.unsignedWord((slot & POSITION) - SEGMENT_POINTER) : 0;
  }

  /** The room that an entry of this length takes in a leaf. */
  costOf(length: number): number {
    return ENTRY_OVERHEAD + (this.isSpanned(length) ? SEGMENT_POINTER + this.keyLength : length);
  }

  freeBytes(leaf: Block): number {
    return this.gap(leaf) + leaf.word(Header.garbage);
  }

  /** The leaf must have room. @param key The entry's own. */
  insert(leaf: Block, index: number, entry: Uint8Array, key: SearchKey): void {
    const start = this.reserve(leaf, index, this.costOf(entry.length) - SLOT);
    noteEntry(leaf, index, key);
    let slot = start + LENGTH + this.keyOffset;
    leaf.setWord(start, entry.length);
    if (this.isSpanned(entry.length)) {
      const position = start + LENGTH + SEGMENT_POINTER;
      leaf.setWord(start + LENGTH, this.file.writeChain(entry));
      leaf.store(position, entry.subarray(this.keyOffset, this.keyOffset + this.keyLength));
      slot = position | SPANNED;
    } else {
      leaf.store(start + LENGTH, entry);
    }
    leaf.setWord(Header.size + SLOT * index, slot);
  }

  /** Replaces an entry where it lies, if the new one is as long. */
  overwrite(leaf: Block, index: number, entry: Uint8Array): boolean {
    const slot = slotAt(leaf, index);
    if (slot < 0 || this.entryLength(leaf, index) !== entry.length) return false;
    leaf.store(slot - this.keyOffset, entry);
    return true;
  }

  remove(leaf: Block, index: number): void {
    const first = this.firstSegment(leaf, index);
    if (first !== 0) {
      for (const segment of this.file.chain(first, BlockKind.segment)) this.file.free(segment);
    }
    leaf.setWord(Header.garbage, leaf.word(Header.garbage) + this.costAt(leaf, index) - SLOT);
    const at = Header.size + SLOT * index;
    leaf.move(at, at + SLOT, Header.size + SLOT * leaf.count);
    leaf.count--;
    leaf.dropNotes();
  }

  /** The index that parts a leaf of two or more entries into halves of about equal size. */
  middle(leaf: Block): number {
    const half = (this.capacity - this.freeBytes(leaf)) / 2;
    let index = 1;
    for (let sum = this.costAt(leaf, 0); sum < half && index < leaf.count - 1; index++) {
      sum += this.costAt(leaf, index);
    }
    return index;
  }

  /** Moves the entries from `index` on to a new leaf. */
  split(leaf: Block, index: number): Block {
    const right = this.create(leaf.number);
    if (index < leaf.count) {
      const original = copyOf(leaf);
      this.pack(right, original, index, original.count);
      this.pack(leaf, original, 0, index);
      takeNotes(leaf, this.keyLength);
      takeNotes(right, this.keyLength);
    }
    return right;
  }

  /** Copies all the entries of `source` into `target`, from `index` on. */
  absorb(target: Block, index: number, source: Block): void {
    target.dropNotes();
    for (let from = 0; from < source.count; from++) {
      const slot = slotAt(source, from);
      const start = this.cellStart(slot);
      const size = this.costAt(source, from) - SLOT;
      const place = this.reserve(target, index + from, size);
      target.store(place, source.bytes(start, size));
      target.setWord(Header.size + SLOT * (index + from), slot + place - start);
    }
  }

  private isSpanned(length: number): boolean {
    return ENTRY_OVERHEAD + length > this.capacity;
  }

  private cellStart(slot: number): number {
    return (slot & POSITION) - LENGTH - (slot < 0 ? SEGMENT_POINTER : this.keyOffset);
  }

  private costAt(leaf: Block, index: number): number {
    return this.costOf(this.entryLength(leaf, index));
  }

  private gap(leaf: Block): number {
    return leaf.word(Header.heap) - Header.size - SLOT * leaf.count;
  }

  /** Opens a slot, for the caller to fill, and returns where its cell starts. */
  private reserve(leaf: Block, index: number, size: number): number {
    const { count } = leaf;
    if (this.gap(leaf) < size + SLOT) this.pack(leaf, copyOf(leaf), 0, count);
    const at = Header.size + SLOT * index;
    const end = Header.size + SLOT * count;
    if (count - index > MOST_SINGLE_MOVES) leaf.move(at + SLOT, at, end);
    else for (let to = end; to > at; to -= SLOT) leaf.setWord(to, leaf.word(to - SLOT));
    leaf.count = count + 1;
    const start = leaf.word(Header.heap) - size;
    leaf.setWord(Header.heap, start);
    return start;
  }

  /** Makes a leaf hold some entries of a `copyOf`, with no garbage between their cells. */
  private pack(leaf: Block, copy: Block, from: number, to: number): void {
    const { size } = leaf;
    let heap = size;
    for (let index = from; index < to; index++) {
      const slot = slotAt(copy, index);
      const start = this.cellStart(slot);
      const length = this.costAt(copy, index) - SLOT;
      heap -= length;
      copy.move(size + heap, start, start + length);
      leaf.setWord(Header.size + SLOT * (index - from), slot + heap - start);
    }
    leaf.store(heap, copy.bytes(size + heap, size - heap));
    leaf.count = to - from;
    leaf.setWord(Header.heap, heap);
    leaf.setWord(Header.garbage, 0);
  }
}
