import type { FileLayout } from '../catalog/entries.js';

/** How far past a block to look for a free neighbour. */
const NEIGHBOURHOOD = 64;

const maskOf = (number: number): number => 0x80 >>> (number & 7);

/**
 * Which blocks of a file are in use, one bit each. A block that the last checkpoint uses stays
 * held, even when freed, until a later checkpoint has replaced that one. Block 0 is the prefix.
 */
export class SpaceMap {
  private used: Uint8Array;
  /** The blocks that may not be given out: all of `used`, and more. */
  private held: Uint8Array;
  /** No block below this one is available. */
  private lowest = 1;
  /** No block from this one on is held. */
  private end = 1;
  /** While set, the file is being loaded, and gaps are left in it. */
  private gaps: FileLayout['freeBlocks'] | undefined = undefined;
  private loadedBlocks = 0;

  constructor(bits: Uint8Array) {
    this.used = bits;
    this.held = bits;
    this.releaseHeld();
  }

  /** One more than the highest block in use. */
  get blockCount(): number {
    const index = this.used.findLastIndex((byte) => byte !== 0);
    if (index < 0) return 1;
    const byte = this.used[index];
    return index * 8 + Math.clz32(byte & -byte) - 23;
  }

  get bits(): Uint8Array {
    return this.used.subarray(0, Math.ceil(this.blockCount / 8));
  }

  isUsed(number: number): boolean {
    return (this.used[number >>> 3] & maskOf(number)) !== 0;
  }

  /** Gives out a block, close behind `near` if that is not 0 and one is free there. */
  allocate(near: number): number {
    const number = this.gaps === undefined ? this.findFree(near) : this.nextInLoad(this.gaps);
    this.reach(number + 1);
    this.used[number >>> 3] |= maskOf(number);
    this.held[number >>> 3] |= maskOf(number);
    return number;
  }

  free(number: number, isInCheckpoint: boolean): void {
    this.used[number >>> 3] &= ~maskOf(number);
    if (isInCheckpoint) return;
    this.held[number >>> 3] &= ~maskOf(number);
    this.lowest = Math.min(this.lowest, number);
  }

  freeAll(): void {
    this.used.fill(0);
  }

  /** Goes back to an earlier map. Blocks given out since stay held until the next checkpoint. */
  revert(bits: Uint8Array): void {
    this.freeAll();
    this.used.set(bits);
  }

  /** Makes freed blocks available, once nobody needs an earlier checkpoint. */
  releaseHeld(): void {
    this.held = this.used.slice();
    this.lowest = 1;
    this.end = this.blockCount;
  }

  /** Holds every block below `end`, for readers of unknown earlier checkpoints. */
  holdAll(end: number): void {
    this.reach(end);
    for (let number = 1; number < end; number++) this.held[number >>> 3] |= maskOf(number);
  }

  startLoad(freeBlocks: FileLayout['freeBlocks']): void {
    this.gaps = freeBlocks.count > 0 ? freeBlocks : undefined;
    this.loadedBlocks = 0;
  }

  endLoad(): void {
    this.gaps = undefined;
  }

  private isHeld(number: number): boolean {
    return (this.held[number >>> 3] & maskOf(number)) !== 0;
  }

  private findFree(near: number): number {
    while (this.lowest < this.end && this.isHeld(this.lowest)) this.lowest++;
    if (near > this.lowest) {
      const limit = Math.min(near + NEIGHBOURHOOD, this.end);
      for (let number = near + 1; number < limit; number++) {
        if (!this.isHeld(number)) return number;
      }
    }
    return this.lowest;
  }

  private nextInLoad({ count, every }: FileLayout['freeBlocks']): number {
    const filled = this.loadedBlocks++;
    const isGapDue = every === 0 ? filled === 0 : filled > 0 && filled % every === 0;
    return this.end + (isGapDue ? count : 0);
  }

  private reach(end: number): void {
    this.end = Math.max(this.end, end);
    if (end <= this.used.length * 8) return;
    const grow = (bits: Uint8Array): Uint8Array => {
      const larger = new Uint8Array(Math.ceil(end / 4));
      larger.set(bits);
      return larger;
    };
    this.used = grow(this.used);
    this.held = grow(this.held);
  }
}
