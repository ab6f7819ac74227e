import type { FileSystem } from '../files/file-system.js';
import { Block, Slab } from './block.js';

const LARGEST_SLAB = 256 << 20;
const STRETCH = 4 << 20;

export type MemorySource = Pick<FileSystem, 'prepareMemory'>;

/** A part of a slab that is not used yet. */
interface Stretch {
  readonly slab: Slab;
  start: number;
  readonly end: number;
}

const fits = ({ start, end }: Stretch, size: number): boolean => start + size <= end;

/**
 * Cuts blocks from slabs, which is much quicker than a buffer for each. Slabs grow fast: each may
 * bring on a garbage collection, and costs memory only as it is used.
 */
export class Slabs {
  private total = 0;
  /** What is left of the last slab, and of the stretch that blocks are cut from. */
  private rest: Stretch = { slab: new Slab(0), start: 0, end: 0 };
  private current: Stretch = this.rest;
  /** The stretch to come, once its memory is prepared. */
  private next: Stretch | undefined = undefined;
  private isPreparing = false;

  constructor(private readonly memory: MemorySource) {}

  /** @param room The most bytes that later blocks can take. */
  cut(size: number, room: number): Block {
    if (!fits(this.current, size)) {
      this.current = this.next && fits(this.next, size) ? this.next : this.claim(size, room);
      this.next = undefined;
      const goesOn = this.total >= STRETCH && room >= 2 * (STRETCH + size);
      if (goesOn) void this.prepareNext(size, room - STRETCH - size);
    }
    const { slab, start } = this.current;
    this.current.start += size;
    this.total += size;
    return new Block(size, slab, start);
  }

  private claim(size: number, room: number): Stretch {
    if (!fits(this.rest, size)) {
      const more = Math.min(15 * this.total, room, LARGEST_SLAB);
      const slab = new Slab(size + Math.max(0, Math.floor(more)));
      this.rest = { slab, start: 0, end: slab.size };
    }
    const { slab, start, end } = this.rest;
    this.rest.start = Math.min(end, start + size * Math.ceil(STRETCH / size));
    return { slab, start, end: this.rest.start };
  }

  private async prepareNext(size: number, room: number): Promise<void> {
    if (this.isPreparing || !this.memory.prepareMemory) return;
    this.isPreparing = true;
    const stretch = this.claim(size, room);
    const bytes = stretch.slab.bytes.subarray(stretch.start, stretch.end);
    // Memory that could not be prepared is as good, only slower.
    await this.memory.prepareMemory(bytes).catch(() => undefined);
    this.next = stretch;
    this.isPreparing = false;
  }
}
