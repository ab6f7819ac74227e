import { copyInto } from '../files/binary.js';

/** Offsets in the header that every block starts with. Numbers are big-endian words. */
export const Header = {
  checksum: 0,
  /** The generation of the checkpoint that the block was written for. */
  generation: 4,
  kind: 8,
  /** Entries in a leaf or branch; bytes in a block of a chain. */
  count: 12,
  /** Leaf: where the lowest cell starts. */
  heap: 16,
  /** Chain: the next block, or 0. */
  next: 16,
  /** Leaf: the bytes above `heap` that no cell uses. */
  garbage: 20,
  size: 24,
} as const;

export const BlockKind = { leaf: 1, branch: 2, segment: 3, spaceMap: 4 } as const;
export type BlockKind = (typeof BlockKind)[keyof typeof BlockKind];

/** Keys are compared a word at a time, so a comparison may look this far past the block. */
const OVERRUN = 12;

/** The bytes that are kept beside so many of blocks, for notes that are never stored. */
export const notesFor = (bytes: number): number => bytes >> 5;

/** What the cache needs of the file that a block belongs to. */
export interface BlockOwner {
  /** Writes the block if need be, and forgets it. False if it has to stay in memory. */
  evict(block: Block): boolean;
}

/** Memory that one block or many lie in, and after them their notes. */
export class Slab {
  readonly buffer: ArrayBuffer;
  readonly bytes: Uint8Array;
  readonly view: DataView;

  constructor(readonly size: number) {
    this.buffer = new ArrayBuffer(size + notesFor(size) + OVERRUN);
    this.bytes = new Uint8Array(this.buffer);
    this.view = new DataView(this.buffer);
  }
}

/**
 * A buffer of the cache. A reference to one is good only until the cache is next trimmed. It keeps
 * no views of its own: in a large cache, each would be one more wait for memory.
 */
export class Block {
  /** The slab's view, in which the block starts at `offset`. */
  readonly view: DataView;
  /** Where its notes start in the view. Their first word is zero while there are none. */
  readonly notes: number;
  number = 0;
  /** How many more times the cache passes it over. */
  credit = 0;
  dirty = false;
  /** Undefined once the block has been freed or its file closed. */
  owner: BlockOwner | undefined = undefined;
  nextInQueue: Block | undefined = undefined;
  nextInBucket: Block | undefined = undefined;

  constructor(
    readonly size: number,
    readonly slab: Slab = new Slab(size),
    readonly offset: number = 0,
  ) {
    this.view = slab.view;
    this.notes = slab.size + notesFor(offset);
  }

  get count(): number {
    return this.word(Header.count);
  }

  set count(count: number) {
    this.setWord(Header.count, count);
  }

  get generation(): number {
    return this.unsignedWord(Header.generation);
  }

  get kind(): number {
    return this.word(Header.kind);
  }

  word(at: number): number {
    return this.view.getInt32(this.offset + at);
  }

  unsignedWord(at: number): number {
    return this.view.getUint32(this.offset + at);
  }

  setWord(at: number, value: number): void {
    this.view.setInt32(this.offset + at, value);
  }

  /** A live view of some of the block, by default all. */
  bytes(start: number = 0, length: number = this.size - start): Uint8Array {
    return new Uint8Array(this.slab.buffer, this.offset + start, length);
  }

  store(at: number, bytes: Uint8Array): void {
    copyInto(this.slab.bytes, this.offset + at, bytes);
  }

  /** Copies the bytes from `start` to `end` to another place in the block. */
  move(to: number, start: number, end: number): void {
    const { offset } = this;
    this.slab.bytes.copyWithin(offset + to, offset + start, offset + end);
  }

  dropNotes(): void {
    this.view.setInt32(this.notes, 0);
  }

  clear(): void {
    this.slab.bytes.fill(0, this.offset, this.offset + this.size);
  }
}
