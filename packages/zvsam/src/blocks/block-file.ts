import type { FileLayout } from '../catalog/entries.js';
import { damaged } from '../errors.js';
import type { StoreError } from '../errors.js';
import { join } from '../files/binary.js';
import { checksum } from '../files/checksum.js';
import type { RandomAccessFile } from '../files/file-system.js';
import { LABEL_SIZE } from '../files/label.js';
import { Block, BlockKind, Header } from './block.js';
import type { BlockOwner } from './block.js';
import type { BlockCache } from './block-cache.js';
import { BlockTable } from './block-table.js';
import { SpaceMap } from './space-map.js';
import { WriteRun } from './write-run.js';

/** Block 0 is the prefix: two copies of the label. */
export const PREFIX_SIZE = 2 * LABEL_SIZE;
const CACHE_LINE = 64;

export interface BlockFileOptions {
  readonly path: string;
  readonly file: RandomAccessFile;
  readonly layout: FileLayout;
  readonly cache: BlockCache;
  /** Seeds the checksums, with the block's number, so that a misplaced block is caught. */
  readonly salt: number;
  /** The generation of the last checkpoint. */
  readonly generation: number;
  /** The first block of the space map's chain, or 0. */
  readonly spaceMap: number;
  /** If false, changed blocks stay in memory. */
  readonly writable: boolean;
  /** How hard its blocks cling to the cache. */
  readonly credit: number;
}

/**
 * A file of checksummed blocks. No block of the last checkpoint is ever overwritten: the first
 * change moves it to a free place. So a torn or lost write can only hit a block that recovery
 * does not read.
 */
export class BlockFile implements BlockOwner {
  readonly path: string;
  readonly blockSize: number;
  readonly space: SpaceMap;
  /** The generation of the checkpoint to come. Its blocks are changed in place. */
  private generation: number;
  private mapBlocks: number[] = [];
  private readonly cached = new BlockTable();
  private readonly run: WriteRun;

  constructor(readonly options: BlockFileOptions) {
    this.path = options.path;
    this.run = new WriteRun(options.file);
    this.blockSize = options.layout.blockSize;
    this.generation = options.generation + 1;
    const chain = [...this.chain(options.spaceMap, BlockKind.spaceMap)];
    this.mapBlocks = chain.map((block) => block.number);
    this.space = new SpaceMap(join(...chain.map(payloadOf)));
  }

  get(number: number, kind: BlockKind): Block {
    const block = this.cached.find(number);
    if (block === undefined) return this.load(number, kind);
    block.credit = this.options.credit;
    return block;
  }

  /** Reads a byte from each line of a block, so that the waits for memory overlap. */
  prefetch({ slab: { bytes }, offset, size }: Block): void {
    let bits = 0;
    for (let at = offset, end = offset + size; at < end; at += CACHE_LINE) bits |= bytes[at];
    this.cached.prefetched = bits;
  }

  /** A new block, which is empty but for its header. */
  create(kind: BlockKind, near: number): Block {
    const block = this.options.cache.take(this.blockSize);
    block.clear();
    block.setWord(Header.kind, kind);
    this.place(block, near);
    return block;
  }

  /** Call before changing a block. True if it moved, so that its parent has to follow. */
  change(block: Block): boolean {
    if (block.generation === this.generation) {
      block.dirty = true;
      return false;
    }
    this.free(block);
    this.place(block, block.number);
    return true;
  }

  free(block: Block): void {
    this.space.free(block.number, block.generation !== this.generation);
    this.forget(block);
  }

  freeAll(): void {
    this.forgetAll();
    this.space.freeAll();
    this.mapBlocks = [];
  }

  /** Writes bytes to a chain of new blocks, and returns the number of the first. */
  writeChain(bytes: Uint8Array): number {
    const blocks: Block[] = [];
    while (blocks.length * this.chainPayload < bytes.length) {
      blocks.push(this.create(BlockKind.segment, blocks.at(-1)?.number ?? 0));
    }
    return this.fillChain(blocks, bytes);
  }

  readChain(first: number): Uint8Array {
    const blocks = [...this.chain(first, BlockKind.segment)];
    const bytes = new Uint8Array(blocks.reduce((sum, block) => sum + block.count, 0));
    blocks.forEach((block, index) => bytes.set(payloadOf(block), index * this.chainPayload));
    return bytes;
  }

  *chain(first: number, kind: BlockKind): Generator<Block> {
    for (let number = first; number !== 0;) {
      const block = this.get(number, kind);
      number = block.unsignedWord(Header.next);
      yield block;
    }
  }

  /** Writes all changes and a new space map, whose first block it returns. It does not sync. */
  flush(): number {
    this.space.endLoad();
    for (const number of this.mapBlocks) this.free(this.get(number, BlockKind.spaceMap));
    const blocks: Block[] = [];
    while (this.space.blockCount > Math.max(1, blocks.length * this.chainPayload * 8)) {
      blocks.push(this.create(BlockKind.spaceMap, 0));
    }
    this.mapBlocks = blocks.map((block) => block.number);
    const first = this.fillChain(blocks, this.space.bits);
    const changed = this.cached.all().filter((block) => block.dirty);
    for (const block of changed.sort((a, b) => a.number - b.number)) this.write(block);
    this.run.flush();
    return first;
  }

  /** Forgets every change since the checkpoint whose space map starts at this block. */
  revert(spaceMap: number): void {
    this.run.flush();
    this.forgetAll();
    this.space.revert(join(...[...this.chain(spaceMap, BlockKind.spaceMap)].map(payloadOf)));
  }

  /** Call once a checkpoint is durable: its blocks must not be overwritten from now on. */
  startGeneration(): void {
    this.generation++;
  }

  /** The blocks that the file has room for, counting the prefix and any torn one at the end. */
  get physicalBlocks(): number {
    return 1 + Math.ceil((this.options.file.size() - PREFIX_SIZE) / this.blockSize);
  }

  /** Gives the free blocks at the end back to the file system. */
  shrink(): void {
    const size = this.positionOf(this.space.blockCount);
    if (size < this.options.file.size()) this.options.file.truncate(size);
  }

  /** The free blocks that are neither blank nor sound. Only a crash leaves such blocks. */
  *unsoundFreeBlocks(): Generator<number> {
    const block = new Block(this.blockSize);
    for (let number = 1, end = this.physicalBlocks; number < end; number++) {
      if (this.space.isUsed(number)) continue;
      block.clear();
      if (this.read(block, number) === undefined) continue;
      if (block.bytes().some((byte) => byte !== 0)) yield number;
    }
  }

  /** Blanks what a crash left half written, so that any later fault is known to be damage. */
  scrub(): void {
    for (const number of this.unsoundFreeBlocks()) {
      this.options.file.write(new Uint8Array(this.blockSize), this.positionOf(number));
    }
  }

  evict(block: Block): boolean {
    if (block.dirty && !this.options.writable) return false;
    if (block.dirty) this.write(block);
    this.forget(block);
    return true;
  }

  forgetAll(): void {
    for (const block of this.cached.empty()) block.owner = undefined;
  }

  damage(number: number, fault: string): StoreError {
    return damaged(this.path, number, fault);
  }

  private get chainPayload(): number {
    return this.blockSize - Header.size;
  }

  private fillChain(blocks: readonly Block[], bytes: Uint8Array): number {
    blocks.forEach((block, index) => {
      const part = bytes.subarray(index * this.chainPayload, (index + 1) * this.chainPayload);
      block.store(Header.size, part);
      block.count = part.length;
      block.setWord(Header.next, blocks[index + 1]?.number ?? 0);
    });
    return blocks[0]?.number ?? 0;
  }

  private place(block: Block, near: number): void {
    block.setWord(Header.generation, this.generation);
    this.remember(block, this.space.allocate(near));
    block.dirty = true;
  }

  private remember(block: Block, number: number): void {
    block.number = number;
    block.owner = this;
    block.dirty = false;
    block.credit = this.options.credit - 1;
    this.cached.add(block);
  }

  private forget(block: Block): void {
    this.cached.remove(block);
    block.owner = undefined;
  }

  private load(number: number, kind: BlockKind): Block {
    const block = this.options.cache.take(this.blockSize);
    const fault = this.read(block, number);
    if (fault !== undefined) throw this.damage(number, fault);
    if (block.kind !== kind || block.generation > this.generation) {
      throw this.damage(number, 'it is not the block that was expected');
    }
    this.remember(block, number);
    return block;
  }

  /** Returns what is wrong with the block, if anything is. */
  private read(block: Block, number: number): string | undefined {
    const length = this.run.read(block.bytes(), this.positionOf(number));
    if (length < this.blockSize) return 'the file ends too soon';
    const isSound = block.word(Header.checksum) === this.checksumOf(block, number);
    return isSound ? undefined : 'its checksum is wrong';
  }

  private write(block: Block): void {
    block.setWord(Header.checksum, this.checksumOf(block, block.number));
    this.run.write(block.bytes(), this.positionOf(block.number));
    block.dirty = false;
  }

  private checksumOf({ view, offset, size }: Block, number: number): number {
    return checksum(view, offset + Header.generation, offset + size, this.options.salt ^ number);
  }

  private positionOf(number: number): number {
    return PREFIX_SIZE + (number - 1) * this.blockSize;
  }
}

function payloadOf(block: Block): Uint8Array {
  return block.bytes(Header.size, block.count);
}
