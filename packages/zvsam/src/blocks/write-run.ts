import type { RandomAccessFile } from '../files/file-system.js';

const LONGEST_RUN = 256 * 1024;

/**
 * Gathers blocks that follow each other into one write. Changed blocks move to new places in the
 * order that they later leave the cache, so even scattered changes mostly make runs.
 */
export class WriteRun {
  private buffer: Uint8Array | undefined = undefined;
  private start = 0;
  private length = 0;

  constructor(private readonly file: RandomAccessFile) {}

  write(block: Uint8Array, position: number): void {
    const fits = this.length + block.length <= LONGEST_RUN;
    if (!fits || position !== this.start + this.length) this.flush();
    if (block.length > LONGEST_RUN) return this.file.write(block, position);
    if (this.length === 0) this.start = position;
    (this.buffer ??= new Uint8Array(LONGEST_RUN)).set(block, this.length);
    this.length += block.length;
  }

  /** Reads a block, from the run if it is still there. */
  read(block: Uint8Array, position: number): number {
    const offset = position - this.start;
    if (offset < 0 || offset >= this.length) return this.file.read(block, position);
    block.set(this.buffer!.subarray(offset, offset + block.length));
    return block.length;
  }

  flush(): void {
    if (this.length > 0) this.file.write(this.buffer!.subarray(0, this.length), this.start);
    this.length = 0;
  }
}
