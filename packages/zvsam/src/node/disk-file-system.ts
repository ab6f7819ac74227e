import fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { StoreError } from '../errors.js';
import type { Claim, FileMode, FileSystem, RandomAccessFile } from '../files/file-system.js';
import { checkPath } from '../files/whole-file.js';
import { ClaimFolder } from './claim-folder.js';
import { WriteBehind } from './write-behind.js';

const FLAGS: Record<FileMode, string> = { read: 'r', update: 'r+', create: 'w+' };

function failure(cause: unknown, path: string): StoreError {
  if (cause instanceof StoreError) return cause;
  const { code, message } = cause as NodeJS.ErrnoException;
  if (code === 'ENOENT') return new StoreError('not-found', `File ${path} does not exist.`);
  if (code === 'ENOSPC' || code === 'EDQUOT' || code === 'EFBIG') {
    return new StoreError('disk-full', `There is no room on the disk for ${path}.`, { cause });
  }
  return new StoreError('io', `Cannot use ${path}: ${message}.`, { cause });
}

function attempt<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    throw failure(cause, path);
  }
}

class DiskFile implements RandomAccessFile {
  /** Closing waits for these, lest the descriptor's number be given to another file. */
  private backgroundSyncs = 0;
  private closed = false;
  private readonly behind: WriteBehind;

  constructor(
    private readonly descriptor: number,
    private readonly path: string,
  ) {
    this.behind = new WriteBehind(path);
  }

  read(buffer: Uint8Array, position: number): number {
    try {
      let done = 0;
      while (done < buffer.length) {
        const count = fs.readSync(
          this.descriptor,
          buffer,
          done,
          buffer.length - done,
          position + done,
        );
        if (count === 0) break;
        done += count;
      }
      return done;
    } catch (cause) {
      throw failure(cause, this.path);
    }
  }

  write(bytes: Uint8Array, position: number, isTransient: boolean = false): void {
    try {
      for (let done = 0; done < bytes.length;) {
        done += fs.writeSync(this.descriptor, bytes, done, bytes.length - done, position + done);
      }
    } catch (cause) {
      throw failure(cause, this.path);
    }
    if (!isTransient) this.behind.noteWrite(position, bytes.length);
  }

  size(): number {
    return attempt(this.path, () => fs.fstatSync(this.descriptor).size);
  }

  truncate(size: number): void {
    attempt(this.path, () => fs.ftruncateSync(this.descriptor, size));
  }

  sync(): void {
    this.behind.noteSync();
    attempt(this.path, () => fs.fdatasyncSync(this.descriptor));
  }

  syncInBackground(): Promise<void> {
    this.behind.noteSync();
    this.backgroundSyncs++;
    return new Promise((done, fail) => {
      fs.fdatasync(this.descriptor, (cause) => {
        if (--this.backgroundSyncs === 0 && this.closed) fs.close(this.descriptor);
        if (cause) fail(failure(cause, this.path));
        else done();
      });
    });
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.behind.release();
    if (this.backgroundSyncs === 0) attempt(this.path, () => fs.closeSync(this.descriptor));
  }
}

/** A folder on disk, which is made when something is first written to it. */
export class DiskFileSystem implements FileSystem {
  /** The absolute path of the folder. */
  readonly folder: string;
  private readonly claims: ClaimFolder;

  constructor(folder: string) {
    this.folder = resolve(folder);
    this.claims = new ClaimFolder(join(this.folder, 'claims'));
  }

  open(path: string, mode: FileMode): RandomAccessFile {
    return this.at(path, (place) => {
      if (mode === 'create') makeFolder(dirname(place));
      const file = new DiskFile(fs.openSync(place, FLAGS[mode]), place);
      if (mode === 'create') syncFolder(dirname(place));
      return file;
    });
  }

  exists(path: string): boolean {
    return this.at(path, fs.existsSync);
  }

  list(folder: string): string[] {
    return this.at(folder, (place) => (fs.existsSync(place) ? fs.readdirSync(place).sort() : []));
  }

  rename(from: string, to: string): void {
    const target = this.at(to, (place) => place);
    this.at(from, (source) => {
      makeFolder(dirname(target));
      fs.renameSync(source, target);
      for (const folder of new Set([dirname(target), dirname(source)])) syncFolder(folder);
    });
  }

  remove(path: string): void {
    this.at(path, (place) => {
      if (!fs.existsSync(place)) return;
      fs.rmSync(place, { recursive: true, force: true });
      syncFolder(dirname(place));
    });
  }

  exclusively<T>(action: () => T): T {
    const turn = attempt(this.folder, () => this.claims.takeTurn());
    try {
      return action();
    } finally {
      turn.release();
    }
  }

  claim(resource: string, holder: string): Claim {
    return attempt(this.folder, () => this.claims.claim(resource, holder));
  }

  holders(resource: string): string[] {
    return attempt(this.folder, () => this.claims.holders(resource));
  }

  /** Windows has no file of zeros, and gains nothing. */
  async prepareMemory(bytes: Uint8Array): Promise<void> {
    if (process.platform === 'win32') return;
    const zeros = fs.openSync('/dev/zero', 'r');
    await new Promise((done) => fs.read(zeros, bytes, 0, bytes.length, null, done));
    fs.closeSync(zeros);
  }

  private at<T>(path: string, action: (place: string) => T): T {
    checkPath(path);
    const place = join(this.folder, path);
    return attempt(place, () => action(place));
  }
}

function makeFolder(folder: string): void {
  if (fs.existsSync(folder)) return;
  makeFolder(dirname(folder));
  fs.mkdirSync(folder, { recursive: true });
  syncFolder(dirname(folder));
}

/** Makes a change to a folder's list of files durable. Windows has no call for this. */
function syncFolder(folder: string): void {
  if (process.platform === 'win32') return;
  const descriptor = fs.openSync(folder, 'r');
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
