import type { Target } from '../catalog/catalog.js';
import type { Access } from '../catalog/claims.js';
import type { AlternateIndexEntry, ClusterEntry, KeyField } from '../catalog/entries.js';
import { primaryKeyField } from '../components/entry-formats.js';
import { StoreError } from '../errors.js';
import { compareBytes } from '../files/binary.js';
import { LentRoom, OWN_ROOM } from '../files/copies.js';
import type { Room } from '../files/copies.js';
import type {
  DataSet,
  KeyMatch,
  RecordKey,
  StoredRecord,
  UnitOfWork,
  WriteResult,
} from '../record-store.js';
import { AddressedView } from './addressed-view.js';
import { BaseCursor, PathCursor, readBase } from './cursors.js';
import type { EmbeddedCursor, Opening } from './cursors.js';
import { searchBytes, wholePrimaryKey } from './keys.js';
import type { Sphere } from './sphere.js';
import { Updater } from './updater.js';

/** Which records to go through. Both ends are included, and may be generic keys. */
export interface RecordRange {
  /** The lowest key. */
  readonly from?: RecordKey;
  /** The highest key. */
  readonly to?: RecordKey;
  /** Stands for both `from` and `to`: the records whose keys start so. */
  readonly prefix?: Uint8Array;
  /** Goes from the highest key down. */
  readonly reverse?: boolean;
}

/** An open data set of the embedded store, which answers at once. Iterating gives all its records. */
export interface EmbeddedDataSet extends DataSet, Iterable<StoredRecord> {
  count(): number;
  isUnloaded(): boolean;
  read(key: RecordKey, match?: KeyMatch): StoredRecord | undefined;
  readPrimary(primaryKey: RecordKey): StoredRecord | undefined;
  cursor(): EmbeddedCursor;
  byAddress(): DataSet | undefined;
  /** Goes through records in key order. The data set may be changed meanwhile. */
  records(range?: RecordRange): IterableIterator<StoredRecord>;
  insert(data: Uint8Array, unit?: UnitOfWork): WriteResult;
  insertAt(position: number, data: Uint8Array, unit?: UnitOfWork): WriteResult;
  update(primaryKey: RecordKey, data: Uint8Array, unit?: UnitOfWork): WriteResult;
  delete(primaryKey: RecordKey, unit?: UnitOfWork): WriteResult;
  /**
   * Runs synchronous work whose writes are durable if it returns, and undone if it throws. Unlike a
   * unit, it may be larger than memory. The work may only read and write this data set, without
   * units, and no unit of the store may have changes when it starts.
   */
  batch<T>(work: () => T): T;
  close(): void;
}

export class OpenDataSet implements EmbeddedDataSet, Opening {
  readonly name: string;
  readonly cluster: ClusterEntry;
  readonly alternateIndex: AlternateIndexEntry | undefined;
  readonly key: KeyField | undefined;
  readonly room: Room;
  private readonly updater: Updater;
  private isOpen = true;

  constructor(
    readonly sphere: Sphere,
    readonly target: Target,
    private readonly access: Access,
    borrow: boolean,
  ) {
    this.name = target.name;
    this.cluster = target.cluster;
    this.alternateIndex = target.index;
    this.key = target.index?.key ?? target.cluster.key;
    this.room = borrow ? new LentRoom() : OWN_ROOM;
    this.updater = new Updater(sphere, target, borrow);
  }

  check(): void {
    if (!this.isOpen) throw new StoreError('closed', `${this.name} is closed.`);
    this.sphere.check();
  }

  count(): number {
    this.check();
    const { sphere, alternateIndex: index } = this;
    return (index ? sphere.indexWithId(index.id).component : sphere.base).trees[0].count;
  }

  isUnloaded(): boolean {
    this.check();
    return !this.sphere.base.isLoaded;
  }

  read(key: RecordKey, match: KeyMatch = 'equal'): StoredRecord | undefined {
    if (match === 'equal' && this.alternateIndex === undefined) {
      this.check();
      const bytes = searchBytes(this.name, this.key, key);
      if (bytes?.length === primaryKeyField(this.cluster).length)
        return readBase(this.sphere, bytes, this.room);
    }
    const cursor = this.cursor();
    if (!cursor.seek(key, match)) return undefined;
    return match.startsWith('less') ? cursor.previous() : cursor.next();
  }

  readPrimary(primaryKey: RecordKey): StoredRecord | undefined {
    this.check();
    const key = wholePrimaryKey(this.cluster, primaryKey);
    return key && readBase(this.sphere, key, this.room);
  }

  cursor(): EmbeddedCursor {
    this.check();
    return this.alternateIndex ? new PathCursor(this, this.alternateIndex) : new BaseCursor(this);
  }

  byAddress(): DataSet | undefined {
    return this.key && !this.alternateIndex ? new AddressedView(this) : undefined;
  }

  *records(range: RecordRange = {}): IterableIterator<StoredRecord> {
    const { prefix, from = prefix, to = prefix, reverse = false } = range;
    const [first, last] = reverse ? [to, from] : [from, to];
    if (last !== undefined) searchBytes(this.name, this.key, last);
    const cursor = this.cursor();
    const match = reverse ? 'less-or-equal' : 'greater-or-equal';
    if (first !== undefined && !cursor.seek(first, match)) return;
    for (;;) {
      const record = reverse ? cursor.previous() : cursor.next();
      if (record === undefined) return;
      if (last !== undefined && compareKeys(record.key, last) * (reverse ? -1 : 1) > 0) return;
      yield record;
    }
  }

  [Symbol.iterator](): Iterator<StoredRecord> {
    return this.records();
  }

  insert(data: Uint8Array, unit?: UnitOfWork): WriteResult {
    return this.writable().insert(data, unit);
  }

  insertAt(position: number, data: Uint8Array, unit?: UnitOfWork): WriteResult {
    return this.writable().insertAt(position, data, unit);
  }

  update(primaryKey: RecordKey, data: Uint8Array, unit?: UnitOfWork): WriteResult {
    return this.writable().update(primaryKey, data, unit);
  }

  delete(primaryKey: RecordKey, unit?: UnitOfWork): WriteResult {
    return this.writable().delete(primaryKey, unit);
  }

  batch<T>(work: () => T): T {
    return this.writable().batch(work);
  }

  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    const { journal } = this.sphere.services;
    try {
      if (this.access !== 'update' || journal.failure?.code === 'closed') return;
      const endsInCheckpoint = this.sphere.hasOneUpdater && journal.hasOneComponent;
      if (endsInCheckpoint) journal.check();
      else journal.sync();
    } finally {
      this.sphere.release(this.access);
    }
  }

  private writable(): Updater {
    this.check();
    if (this.access === 'update') return this.updater;
    throw new StoreError('invalid-request', `${this.name} is open for reading only.`);
  }
}

function compareKeys(left: RecordKey, right: RecordKey): number {
  if (typeof left === 'number' || typeof right === 'number') return Number(left) - Number(right);
  return compareBytes(left, right);
}
