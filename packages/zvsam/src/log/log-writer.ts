import { StoreError } from '../errors.js';
import { randomId } from '../files/binary.js';
import type { Claim, FileSystem, RandomAccessFile } from '../files/file-system.js';
import { encodeLabel, LABEL_SIZE } from '../files/label.js';
import { ChangeList } from './change-list.js';
import { FRAME_HEADER_SIZE, logPath, logResource, sealFrame } from './log-file.js';

/** Committed changes are written once this many bytes wait, even if nobody asks for a sync. */
const FRAME_TARGET = 256 * 1024;
/** Small frames extend the file by up to this much, since a sync within its size is quicker. */
const LARGEST_EXTENSION = 1024 * 1024;
const SMALL_FRAME = 32 * 1024;
/** The sequence number of a frame that only says what is durable. */
const RECEIPT = 0;

/** This process's log. */
export class LogWriter {
  readonly id = randomId();
  /** Committed changes that are not written yet. */
  readonly pending = new ChangeList(FRAME_HEADER_SIZE);
  /** The number of the last frame written. */
  sequence = 0;
  /** Set while a checkpoint is likely to supersede the frames before anybody asks for a sync. */
  isTransient = false;
  private durable = 0;
  /** During a batch: the number of the frame that is left out at the front of the log. */
  private withheld: number | undefined = undefined;
  private isClosed = false;
  private readonly emptyFrame = new Uint8Array(FRAME_HEADER_SIZE);
  private position = LABEL_SIZE;
  private fileSize = LABEL_SIZE;
  /** The background sync that has been asked for last, and the one that has not started yet. */
  private lastSync: Promise<unknown> = Promise.resolve();
  private nextSync: Promise<void> | undefined = undefined;
  private readonly claim: Claim;
  private readonly file: RandomAccessFile;

  constructor(fileSystem: FileSystem, holder: string) {
    this.claim = fileSystem.claim(logResource(this.id), holder);
    try {
      this.file = fileSystem.open(logPath(this.id), 'create');
      this.file.write(encodeLabel('ZVSAMLOG', { id: this.id }, LABEL_SIZE), 0);
      this.file.sync();
    } catch (error) {
      this.claim.release();
      throw error;
    }
  }

  /** The bytes logged since the last checkpoint. */
  get size(): number {
    return this.position - LABEL_SIZE + this.pending.size;
  }

  get isFull(): boolean {
    return this.pending.size >= FRAME_TARGET;
  }

  get isInBatch(): boolean {
    return this.withheld !== undefined;
  }

  sync(): void {
    this.refuseInBatch();
    this.writeFrame();
    if (this.durable === this.sequence) return;
    this.file.sync();
    this.noteDurable(this.sequence);
  }

  /** Takes a checkpoint that holds all the changes in the log, which then needs no sync. */
  supersede(checkpoint: () => void): void {
    this.refuseInBatch();
    this.writeFrame();
    checkpoint();
    this.durable = this.sequence;
  }

  /**
   * Leaves out the first frame of a log that has just been rewound. Recovery stops at a gap, so
   * the frames that follow count only once `commitBatch` has filled it.
   */
  startBatch(): void {
    this.withheld = ++this.sequence;
    this.position += FRAME_HEADER_SIZE;
  }

  commitBatch(): void {
    this.writeFrame();
    this.file.sync();
    this.writeEmptyFrame(this.withheld!, LABEL_SIZE);
    this.withheld = undefined;
    this.sync();
  }

  /** The batch's frames must be gone for good before their numbers are used again. */
  dropBatch(): void {
    this.pending.clear(0);
    this.file.truncate(LABEL_SIZE);
    this.file.sync();
    this.position = this.fileSize = LABEL_SIZE;
    this.sequence = this.withheld! - 1;
    this.withheld = undefined;
  }

  /**
   * Group commit: all who ask while one sync runs share the next. `guard` wraps each use of the
   * file, so that none follows a failure.
   */
  syncInBackground(guard: (action: () => void) => void): Promise<void> {
    if (this.pending.size === 0 && this.durable === this.sequence) return Promise.resolve();
    if (this.nextSync !== undefined) return this.nextSync;
    this.nextSync = this.lastSync.then(async () => {
      this.nextSync = undefined;
      if (this.pending.size === 0 && this.durable === this.sequence) return;
      guard(() => this.writeFrame());
      const { sequence } = this;
      await this.file.syncInBackground().catch((error: unknown) =>
        guard(() => {
          throw error;
        }),
      );
      if (sequence > this.durable && !this.isClosed) guard(() => this.noteDurable(sequence));
    });
    this.lastSync = this.nextSync.catch(() => undefined);
    return this.nextSync;
  }

  /** Starts again at the front, once every frame's changes are in a checkpoint. */
  rewind(): void {
    this.position = LABEL_SIZE;
  }

  close(): void {
    this.isClosed = true;
    try {
      this.file.close();
    } finally {
      this.claim.release();
    }
  }

  /** Call only between whole writes, as a frame must never hold part of one. */
  writeFrame(): void {
    if (this.pending.size === 0) return;
    const frame = this.pending.bytes;
    sealFrame(frame, this.id, this.sequence + 1, this.durable);
    const end = this.position + frame.length;
    if (end > this.fileSize && frame.length < SMALL_FRAME) {
      const zeros = new Uint8Array(Math.min(end, LARGEST_EXTENSION));
      this.file.write(zeros, end);
      this.fileSize = end + zeros.length;
    }
    this.file.write(frame, this.position, this.isTransient && !this.isInBatch);
    this.sequence++;
    this.position = end;
    this.fileSize = Math.max(this.fileSize, end);
    this.pending.clear(8 * FRAME_TARGET);
  }

  private refuseInBatch(): void {
    if (this.isInBatch) throw new StoreError('invalid-request', 'A batch can only read and write.');
  }

  /**
   * Leaves a receipt for the next frame to overwrite. Without it, damage to the last commit would
   * look like a commit that a crash cut short.
   */
  private noteDurable(sequence: number): void {
    this.durable = sequence;
    this.writeEmptyFrame(RECEIPT, this.position);
  }

  private writeEmptyFrame(sequence: number, position: number): void {
    sealFrame(this.emptyFrame, this.id, sequence, this.durable);
    this.file.write(this.emptyFrame, position);
  }
}
