/**
 * Files that are kept whole in the database, and used through copies in a local folder. Each version
 * of a file has a number, so that a change to one that is no longer the latest is refused.
 */
import { randomUUID } from 'node:crypto';
import { StoreError } from '../errors.js';
import type { Claim, FileMode, FileSystem, RandomAccessFile } from '../files/file-system.js';
import type { MirroredFileSystem } from '../sharing.js';
import type { Database } from './connections/database.js';
import { fromHex, hexOf } from './hex.js';
import { SNAPSHOT } from './maintenance.js';
import { LockClass } from './schema.js';
import { change, transact } from './units/transact.js';
import type { Unit } from './units/unit.js';

const COPIES = 'copies';
const PART_SIZE = 1024 * 1024;
/** How soon a change is published if nobody asks for it, and tried again, in milliseconds. */
const DELAY = 200;
const RETRY_DELAY = 5000;
/** A file that is still being written. */
const DRAFT = /[~.]new$/;
const AT_OR_BELOW = "(path = $1 OR (path > $1 || '/' AND path < $1 || '0'))";

const isAtOrBelow = (path: string, top: string): boolean =>
  path === top || path.startsWith(`${top}/`);

export class Mirror implements MirroredFileSystem {
  private readonly id = randomUUID();
  private ownership: Claim | undefined = undefined;
  private readonly copies = new Set<string>();
  /** The version that each copy was made from. */
  private readonly versions = new Map<string, string>();
  /** The files and folders that have been fetched, so that whatever has no version was absent. */
  private readonly fetched = new Set<string>();
  /** The files and folders whose changes are not published yet. */
  private readonly changed = new Set<string>();
  /** How often each file is open for writing. */
  private readonly writers = new Map<string, number>();
  private turn: Promise<unknown> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined = undefined;
  /** Why changes were refused when there was nobody to tell. */
  private failure: StoreError | undefined = undefined;

  constructor(
    private readonly database: Database,
    private readonly local: FileSystem,
    private readonly names: readonly string[],
    private readonly notify?: (failure: StoreError) => void,
  ) {}

  open(path: string, mode: FileMode): RandomAccessFile {
    const file = this.local.open(this.locate(path), mode);
    if (mode === 'read' || !this.isShared(path)) return file;
    const count = (step: number): void =>
      void this.writers.set(path, (this.writers.get(path) ?? 0) + step);
    let isWritten = mode === 'create';
    count(1);
    this.copies.add(path);
    return {
      read: (buffer, position) => file.read(buffer, position),
      size: () => file.size(),
      sync: () => file.sync(),
      syncInBackground: () => file.syncInBackground(),
      write(bytes, position) {
        isWritten = true;
        file.write(bytes, position);
      },
      truncate(size) {
        isWritten = true;
        file.truncate(size);
      },
      close: () => {
        count(-1);
        file.close();
        if (isWritten) this.note(path);
      },
    };
  }

  exists(path: string): boolean {
    return this.local.exists(this.locate(path));
  }

  list(folder: string): string[] {
    return this.local.list(this.locate(folder));
  }

  rename(from: string, to: string): void {
    this.local.rename(this.locate(from), this.locate(to));
    for (const path of this.dropCopies(from)) this.copies.add(to + path.slice(from.length));
    this.note(from);
    this.note(to);
  }

  remove(path: string): void {
    this.local.remove(this.locate(path));
    this.dropCopies(path);
    this.note(path);
  }

  exclusively<T>(action: () => T): T {
    return this.local.exclusively(action);
  }

  claim(resource: string, holder: string): Claim {
    return this.local.claim(resource, holder);
  }

  holders(resource: string): string[] {
    return this.local.holders(resource);
  }

  fetch(top: string): Promise<void> {
    return this.inTurn(async () => {
      if (!this.isShared(top)) return;
      await this.publishChanges();
      await transact(this.database, (unit) => this.download(unit, top));
      this.fetched.add(top);
    });
  }

  publish(): Promise<void> {
    return this.inTurn(() => this.publishChanges());
  }

  async close(): Promise<void> {
    try {
      await this.publish();
    } finally {
      clearTimeout(this.timer);
      if (this.ownership) this.local.remove(`${COPIES}/${this.id}`);
      this.ownership?.release();
    }
  }

  private isShared(path: string): boolean {
    return this.names.some((name) => isAtOrBelow(path.replace(DRAFT, ''), name));
  }

  private locate(path: string): string {
    if (!this.isShared(path)) return path;
    this.ownership ??= this.local.exclusively(() => {
      // The copies of a process that was killed are of no use.
      for (const id of this.local.list(COPIES)) {
        if (this.local.holders(`${COPIES}.${id}`).length === 0)
          this.local.remove(`${COPIES}/${id}`);
      }
      return this.local.claim(`${COPIES}.${this.id}`, this.database.endpoint.holder);
    });
    return `${COPIES}/${this.id}/${path}`;
  }

  private note(path: string): void {
    if (!this.isShared(path) || DRAFT.test(path)) return;
    this.changed.add(path);
    this.publishAfter(DELAY);
  }

  private publishAfter(delay: number): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.publish().catch((error: StoreError) => {
        if (!this.notify) {
          this.failure = error;
          return;
        }
        this.notify(error);
        if (this.changed.size > 0) this.publishAfter(RETRY_DELAY);
      });
    }, delay).unref();
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.turn.then(work);
    this.turn = done.catch(() => {});
    return done;
  }

  private isBeingWritten(path: string): boolean {
    return (this.writers.get(path) ?? 0) > 0;
  }

  private async download(unit: Unit, top: string): Promise<void> {
    const [, rows] = await unit.run(SNAPSHOT, [
      `SELECT path, version FROM zframe.files WHERE ${AT_OR_BELOW}`,
      top,
    ]);
    const latest = new Map(rows.map(([path, version]) => [path, version]));
    const isOurs = (path: string): boolean =>
      this.isBeingWritten(path) || [...this.changed].some((each) => isAtOrBelow(path, each));
    for (const path of this.versions.keys()) {
      if (!isAtOrBelow(path, top) || latest.has(path) || isOurs(path)) continue;
      this.local.remove(this.locate(path));
      this.copies.delete(path);
      this.versions.delete(path);
    }
    for (const [path, version] of latest) {
      if (this.versions.get(path) === version || isOurs(path)) continue;
      const draft = `${COPIES}/${this.id}/incoming`;
      const place = this.locate(path);
      const file = this.local.open(draft, 'create');
      try {
        for (let part = 0; ; part++) {
          const [[row]] = await unit.run([
            'SELECT data FROM zframe.file_parts WHERE path = $1 AND part = $2',
            path,
            part,
          ]);
          if (!row) break;
          file.write(fromHex(hexOf(row[0])), part * PART_SIZE);
        }
      } finally {
        file.close();
      }
      if (isOurs(path)) continue;
      this.local.rename(draft, place);
      this.copies.add(path);
      this.versions.set(path, version);
    }
  }

  /** All that has changed goes in one transaction, so a file that was renamed is never missing. */
  private async publishChanges(): Promise<void> {
    const { failure } = this;
    this.failure = undefined;
    if (failure?.code === 'in-use') throw failure;
    const tops = [...this.changed].filter((path) => !this.isBeingWritten(path)).sort();
    if (tops.length === 0) return;
    for (const top of tops) this.changed.delete(top);
    const stored = new Map<string, string>();
    const forget = (top: string): void => {
      for (const path of this.versions.keys())
        if (isAtOrBelow(path, top)) this.versions.delete(path);
    };
    let current = '';
    try {
      await change(this.database, async (unit) => {
        for (current of tops) {
          await this.clear(unit, current, stored);
          for (const path of this.copiesAt(current)) {
            if (!DRAFT.test(path)) stored.set(path, await this.upload(unit, path));
          }
        }
      });
    } catch (error) {
      const isOvertaken = error instanceof StoreError && error.code === 'in-use';
      for (const top of tops) if (!isOvertaken || top !== current) this.changed.add(top);
      throw error;
    }
    tops.forEach(forget);
    for (const [path, version] of stored) this.versions.set(path, version);
  }

  private async clear(unit: Unit, top: string, stored: ReadonlyMap<string, string>): Promise<void> {
    const [, removed] = await unit.run(
      ['SELECT pg_advisory_xact_lock($1, hashtext($2))', LockClass.file, top],
      [`DELETE FROM zframe.files WHERE ${AT_OR_BELOW} RETURNING path, version`, top],
    );
    for (const [path, version] of removed) {
      const wasAbsent = [...this.fetched].some((each) => isAtOrBelow(path, each));
      const base = stored.get(path) ?? this.versions.get(path) ?? (wasAbsent ? 'none' : version);
      if (base === version || !this.exists(path)) continue;
      // Only another fetch makes the copy good again.
      this.versions.set(path, 'none');
      throw new StoreError(
        'in-use',
        `Another process has changed ${path} meanwhile, so the changes made here are not kept.`,
      );
    }
  }

  private copiesAt(top: string): string[] {
    return [...this.copies].filter((path) => isAtOrBelow(path, top));
  }

  private dropCopies(top: string): string[] {
    const paths = this.copiesAt(top);
    for (const path of paths) this.copies.delete(path);
    return paths;
  }

  private async upload(unit: Unit, path: string): Promise<string> {
    const file = this.open(path, 'read');
    try {
      const size = file.size();
      const enter =
        "INSERT INTO zframe.files VALUES ($1, nextval('zframe.stamps')) RETURNING version";
      let version = '';
      for (let part = 0; part === 0 || part * PART_SIZE < size; part++) {
        const data = Buffer.alloc(Math.min(PART_SIZE, size - part * PART_SIZE));
        file.read(data, part * PART_SIZE);
        if (part === 0) [[[version]]] = await unit.run([enter, path]);
        await unit.run(['INSERT INTO zframe.file_parts VALUES ($1, $2, $3)', path, part, data]);
      }
      return version;
    } finally {
      file.close();
    }
  }
}
