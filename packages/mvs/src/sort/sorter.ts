/**
 * An external merge sort. Records gather in memory until it is full; that run is then ordered and
 * appended to a work file. At the end the runs are merged, the last one straight from memory.
 */
import type { FileSystem, RandomAccessFile } from '@z/zvsam';
import { ByteWriter } from '../data-sets/buffers.js';
import { KEY_OFFSET, WORD } from './entries.js';
import { type KeyEncoder, keyEncoder, type SortKey } from './keys.js';
import { FileRun, MemoryRun, Merge, type Run } from './merge.js';
import { INDEX_BYTES_PER_ENTRY, RadixSorter } from './radix.js';

/** Settings of a {@link Sorter}. */
export interface SorterOptions {
  /** The major key first. */
  readonly keys: readonly SortKey[];
  /** Where runs spill. Without it, they all stay in memory. */
  readonly workFiles?: FileSystem;
  /** The bytes that a run may take: 64 MB by default. */
  readonly memory?: number;
}

const DEFAULT_MEMORY = 64 << 20;
const FIRST_BUFFER = 1 << 16;
const WORK_FOLDER = 'sortwork';

/** Sorts records of any lengths. Those with equal keys stay in the order that they came in. */
export class Sorter {
  /** The number of records added. */
  count = 0;

  private readonly encoder: KeyEncoder;
  private readonly keyEnd: number;
  private readonly radix: RadixSorter;
  private readonly memory: number;
  private readonly runs: Run[] = [];
  private bytes = new Uint8Array(FIRST_BUFFER);
  private view = new DataView(this.bytes.buffer);
  private offsets = new Uint32Array(1024);
  private entries = 0;
  private used = 0;
  private work: { file: RandomAccessFile; writer: ByteWriter; discard(): void } | undefined =
    undefined;
  private merge: Merge | undefined = undefined;

  constructor(private readonly options: SorterOptions) {
    this.encoder = keyEncoder(options.keys);
    this.keyEnd = KEY_OFFSET + Math.ceil(this.encoder.length / WORD) * WORD;
    this.radix = new RadixSorter(this.keyEnd);
    this.memory = options.memory ?? DEFAULT_MEMORY;
  }

  /** Takes a copy of a record. */
  add(record: Uint8Array): void {
    if (this.merge) throw new Error('Records cannot be added once reading has begun.');
    const length = this.keyEnd + record.length;
    const taken = this.used + this.entries * INDEX_BYTES_PER_ENTRY;
    if (taken + length > this.memory && this.entries > 0) this.endRun();
    if (this.used + length > this.bytes.length || this.entries === this.offsets.length) {
      this.grow(length);
    }
    const { bytes, view, used, keyEnd } = this;
    view.setUint32(used + keyEnd - WORD, 0);
    view.setUint32(used, record.length);
    this.encoder.encode(record, bytes, used + KEY_OFFSET);
    bytes.set(record, used + keyEnd);
    this.offsets[this.entries++] = used;
    this.used += length;
    this.count++;
  }

  /** The next record in order, or undefined at the end. The bytes are good until the next read. */
  read(): Uint8Array | undefined {
    this.merge ??= new Merge([...this.runs, this.orderedRun()], this.keyEnd);
    return this.merge.next();
  }

  /** Removes the work file. */
  close(): void {
    this.work?.discard();
    this.work = undefined;
  }

  private grow(length: number): void {
    const needed = this.used + length;
    if (needed > this.bytes.length) {
      const larger = new Uint8Array(Math.max(needed, Math.min(8 * this.bytes.length, this.memory)));
      larger.set(this.bytes.subarray(0, this.used));
      this.bytes = larger;
      this.view = new DataView(larger.buffer);
    }
    if (this.entries === this.offsets.length) {
      const larger = new Uint32Array(2 * this.entries);
      larger.set(this.offsets);
      this.offsets = larger;
    }
  }

  private orderedRun(): MemoryRun {
    const offsets = this.offsets.subarray(0, this.entries);
    this.radix.sort(this.view, offsets);
    return new MemoryRun(this.bytes, offsets);
  }

  private endRun(): void {
    const run = this.orderedRun();
    const { workFiles } = this.options;
    if (workFiles) {
      const { file, writer } = (this.work ??= createWorkFile(workFiles));
      const start = writer.position;
      while (run.advance()) {
        const end = run.at + this.keyEnd + run.view.getUint32(run.at);
        writer.put(run.bytes.subarray(run.at, end));
      }
      writer.flush();
      this.runs.push(new FileRun(file, start, writer.position, this.keyEnd));
    } else {
      this.runs.push(run);
      this.bytes = new Uint8Array(this.bytes.length);
      this.view = new DataView(this.bytes.buffer);
      this.offsets = new Uint32Array(this.offsets.length);
    }
    this.entries = this.used = 0;
  }
}

/** A work file is claimed while it is in use, so that those left by a killed sort can be removed. */
function createWorkFile(files: FileSystem): {
  file: RandomAccessFile;
  writer: ByteWriter;
  discard(): void;
} {
  const name = `sortwork-${crypto.randomUUID()}`;
  const claim = files.claim(name, 'a sort');
  for (const other of files.list(WORK_FOLDER)) {
    if (files.holders(other).length === 0) files.remove(`${WORK_FOLDER}/${other}`);
  }
  const file = files.open(`${WORK_FOLDER}/${name}`, 'create');
  return {
    file,
    writer: new ByteWriter(file, 0),
    discard() {
      file.close();
      files.remove(`${WORK_FOLDER}/${name}`);
      claim.release();
    },
  };
}
