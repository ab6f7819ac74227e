import type { Block } from './block.js';

const FIRST_BUCKETS = 64;
const NO_MEMORY = new Uint8Array(1);

/**
 * The cached blocks of one file, by number. It grows with the cache and not with the file, and is
 * quicker than a Map, because block numbers are dense.
 */
export class BlockTable {
  /** Of no use, but to keep the compiler from dropping the reads that are made ahead. */
  prefetched = 0;
  private count = 0;
  private heads: (Block | undefined)[] = [];
  /** Where the bytes of each bucket's first block are. */
  private slabs: Uint8Array[] = [];
  private offsets = new Int32Array(0);

  constructor() {
    this.empty(FIRST_BUCKETS);
  }

  /** It reads the block's first byte, so that the waits for the object and its bytes overlap. */
  find(number: number): Block | undefined {
    const bucket = this.bucketOf(number);
    this.prefetched = this.slabs[bucket][this.offsets[bucket]];
    let block = this.heads[bucket];
    while (block !== undefined && block.number !== number) block = block.nextInBucket;
    return block;
  }

  add(block: Block): void {
    if (this.count === this.heads.length) {
      for (const other of this.empty(2 * this.count)) this.add(other);
    }
    const bucket = this.bucketOf(block.number);
    block.nextInBucket = this.heads[bucket];
    this.setHead(bucket, block);
    this.count++;
  }

  remove(block: Block): void {
    const bucket = this.bucketOf(block.number);
    let before = this.heads[bucket]!;
    if (before === block) {
      this.setHead(bucket, block.nextInBucket);
    } else {
      while (before.nextInBucket !== block) before = before.nextInBucket!;
      before.nextInBucket = block.nextInBucket;
    }
    block.nextInBucket = undefined;
    this.count--;
  }

  all(): Block[] {
    const blocks: Block[] = [];
    for (let block of this.heads) {
      for (; block !== undefined; block = block.nextInBucket) blocks.push(block);
    }
    return blocks;
  }

  /** Returns the blocks that it had. */
  empty(buckets: number = FIRST_BUCKETS): Block[] {
    const blocks = this.all();
    this.heads = new Array<Block | undefined>(buckets).fill(undefined);
    this.slabs = new Array<Uint8Array>(buckets).fill(NO_MEMORY);
    this.offsets = new Int32Array(buckets);
    this.count = 0;
    return blocks;
  }

  private bucketOf(number: number): number {
    return number & (this.heads.length - 1);
  }

  private setHead(bucket: number, block: Block | undefined): void {
    this.heads[bucket] = block;
    this.slabs[bucket] = block?.slab.bytes ?? NO_MEMORY;
    this.offsets[bucket] = block?.offset ?? 0;
  }
}
