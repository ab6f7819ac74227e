import { OpenDataSet } from './access/data-set.js';
import type { EmbeddedDataSet } from './access/data-set.js';
import { Sphere } from './access/sphere.js';
import type { Services } from './access/sphere.js';
import { LockTable, Unit } from './access/unit.js';
import type { EmbeddedUnit } from './access/unit.js';
import { BlockCache } from './blocks/block-cache.js';
import { CatalogFile } from './catalog/catalog.js';
import type { EmbeddedCatalog } from './catalog/catalog.js';
import type { CatalogEntry } from './catalog/entries.js';
import { removeSpentLogs } from './components/recovery.js';
import { StoreError } from './errors.js';
import type { FileSystem, RandomAccessFile } from './files/file-system.js';
import { MemoryFileSystem } from './files/memory-file-system.js';
import { Journal } from './log/journal.js';
import { backup, restore } from './maintenance/backup.js';
import type { RestoreOptions } from './maintenance/backup.js';
import { buildIndex } from './maintenance/build-index.js';
import { verify } from './maintenance/verify.js';
import type { IndexBuild, OpenOptions, RecordStore, Verification } from './record-store.js';

const DEFAULT_SIZE = 32 * 1024 * 1024;
/** The part of the cache's size that is left for the buffers of the log and the files. */
const BUFFERS = 2 * 1024 * 1024;

/** How to run a store. */
export interface StoreOptions {
  /** What other processes are told when this one keeps them from a cluster. */
  readonly holder?: string;
  /** The most bytes of memory for blocks and buffers, taken as they are needed. 32 MB by default. */
  readonly cacheSize?: number;
  /** The bytes of log that bring on a checkpoint: by default twice the cache's size, and at least 32 MB. */
  readonly logSize?: number;
}

/** The embedded record store. Any number of processes may have one on the same folder. */
export class Store implements RecordStore {
  readonly catalog: EmbeddedCatalog;
  private readonly services: Services;

  private constructor(
    readonly fileSystem: FileSystem,
    options: StoreOptions,
  ) {
    const { holder = 'a program', cacheSize = DEFAULT_SIZE } = options;
    const { logSize = Math.max(2 * cacheSize, DEFAULT_SIZE) } = options;
    const catalog = new CatalogFile(fileSystem);
    const journal = new Journal(fileSystem, holder, logSize);
    this.catalog = catalog;
    this.services = {
      fileSystem,
      holder,
      catalog,
      cache: new BlockCache(
        cacheSize - Math.min(cacheSize / 16, BUFFERS),
        (error) => journal.stop(error),
        fileSystem,
      ),
      journal,
      locks: new LockTable(),
      spheres: new Map(),
    };
  }

  /** Opens the store in a file system, by default a new one in memory. Nothing is written yet. */
  static open(fileSystem: FileSystem = new MemoryFileSystem(), options: StoreOptions = {}): Store {
    const store = new Store(fileSystem, options);
    store.catalog.list();
    return store;
  }

  /** If a process died with the cluster open, this recovers it first. */
  open(name: string, options: OpenOptions = {}): EmbeddedDataSet {
    const { access = 'read', reset = false, borrow = false } = options;
    if (reset && access !== 'update') {
      throw new StoreError('invalid-request', `${name} can be reset only when opened for update.`);
    }
    const { sphere, target } = Sphere.use(this.services, name, access);
    try {
      if (reset) sphere.reset();
      const index = target.index && sphere.indexWithId(target.index.id);
      if (index?.component.state === 'unbuilt' && sphere.base.trees[0].count > 0) {
        throw new StoreError('not-built', `Alternate index ${index.entry.name} is not built yet.`);
      }
      return new OpenDataSet(sphere, target, access, borrow);
    } catch (error) {
      sphere.release(access);
      throw error;
    }
  }

  /**
   * Makes this store refuse to update, alter, replace or delete a cluster. It can still be read, and
   * other processes are not affected.
   * @param reason Completes the refusal, after "because".
   */
  retain(cluster: string, reason: string): void {
    this.services.catalog.retained.set(cluster, reason);
  }

  begin(): EmbeddedUnit {
    return new Unit(this.services.journal, this.services.locks);
  }

  /**
   * Runs synchronous work in a unit, which is committed if the work returns and backed out if it
   * throws.
   */
  transaction<T>(work: (unit: EmbeddedUnit) => T): T {
    const unit = this.begin();
    try {
      const result = work(unit);
      if (result instanceof Promise) {
        throw new StoreError('invalid-request', 'Asynchronous work needs begin and commit.');
      }
      unit.commitSync();
      return result;
    } finally {
      unit.backout();
    }
  }

  sync(): Promise<void> {
    return this.services.journal.syncInBackground();
  }

  buildIndex(name: string): IndexBuild {
    const { sphere, target } = Sphere.use(this.services, name, 'update');
    try {
      if (target.index === undefined) {
        throw new StoreError('invalid-request', `${name} is not an alternate index.`);
      }
      return buildIndex(sphere, sphere.indexWithId(target.index.id));
    } finally {
      sphere.release('update');
    }
  }

  verify(name: string): Verification {
    return verify(this.services, name);
  }

  /**
   * Writes clusters, with their indexes and paths, as they were at one commit. Another process may
   * be updating them meanwhile. Returns the entries that it saved.
   */
  backup(names: readonly string[], file: RandomAccessFile): CatalogEntry[] {
    return backup(this.services, names, file);
  }

  /** Brings back all that a backup holds, or nothing. Returns the new entries. */
  restore(file: RandomAccessFile, options: RestoreOptions = {}): CatalogEntry[] {
    return restore(this.services, file, options);
  }

  close(): void {
    const { journal, spheres, fileSystem } = this.services;
    if (journal.failure?.code === 'closed') return;
    const failures: unknown[] = [];
    const attempt = (step: () => void): void => {
      try {
        step();
      } catch (error) {
        failures.push(error);
      }
    };
    for (const unit of [...journal.uncommitted]) attempt(() => unit.backout());
    for (const sphere of [...spheres.values()]) attempt(() => sphere.close());
    attempt(() => journal.close());
    if (failures.length > 0) throw failures[0];
    removeSpentLogs(fileSystem, () => this.catalog.list());
  }
}
