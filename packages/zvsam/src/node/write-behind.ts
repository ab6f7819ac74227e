import fs from 'node:fs';

const STRETCH = 8 << 20;

/**
 * Starts the disk on long runs of writes while the program goes on, so that the next sync finds
 * little left to do. It promises nothing. It has a descriptor of its own, because the system tells
 * each descriptor of a failed write just once, and the real sync must be told.
 */
export class WriteBehind {
  private descriptor: number | undefined = undefined;
  private end = 0;
  private waiting = 0;
  /** The file's owner, and each flush that has not reported back. */
  private users = 1;

  constructor(private readonly path: string) {}

  noteWrite(position: number, length: number): void {
    if (position === this.end) this.waiting += length;
    this.end = position + length;
    if (this.waiting < STRETCH) return;
    this.waiting = 0;
    try {
      this.descriptor ??= fs.openSync(this.path, 'r+');
    } catch {
      return;
    }
    this.users++;
    fs.fdatasync(this.descriptor, () => this.release());
  }

  noteSync(): void {
    this.waiting = 0;
  }

  release(): void {
    if (--this.users === 0 && this.descriptor !== undefined) fs.close(this.descriptor, () => {});
  }
}
