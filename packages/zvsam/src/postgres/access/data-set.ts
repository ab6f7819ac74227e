import type { AlternateIndexEntry, ClusterEntry, KeyField } from '../../catalog/entries.js';
import type { Target } from '../../catalog/rules.js';
import { StoreError } from '../../errors.js';
import type {
  Cursor,
  DataSet,
  KeyMatch,
  RecordKey,
  StoredRecord,
  UnitOfWork,
  WriteResult,
} from '../../record-store.js';
import { AddressedView, Addresses } from './addressed-view.js';
import { UPDATE_MODES } from '../claims.js';
import type { Claim } from '../claims.js';
import type { Runner } from '../connections/connection.js';
import { PagedCursor, recordOf, scan, searchHex } from './cursor.js';
import type { Opening } from './cursor.js';
import { bytea, hexOf } from '../hex.js';
import type { Hex } from '../hex.js';
import type { Index, Sphere } from './sphere.js';
import { resumeAddresses } from '../tables.js';
import type { Unit } from '../units/unit.js';
import { keyHex, lockRecord, Writer } from './writer.js';

/** An open data set of the PostgreSQL store. */
export interface PostgresDataSet extends DataSet {
  /**
   * Runs work whose writes are durable if it resolves, and undone if it fails. The store must be
   * `exclusive`, and the work may only read and write this data set, without units.
   */
  batch<T>(work: () => Promise<T>): Promise<T>;
}

/** A session, as the data sets that it views see it. */
interface Viewer extends Runner {
  check(): void;
}

export class OpenDataSet implements PostgresDataSet, Opening {
  readonly name: string;
  readonly cluster: ClusterEntry;
  readonly alternateIndex: AlternateIndexEntry | undefined;
  readonly key: KeyField | undefined;
  readonly index: Index | undefined;
  private readonly writer: Writer;
  private addresses: Addresses | undefined = undefined;

  constructor(
    readonly sphere: Sphere,
    private readonly target: Target,
    private readonly claim: Claim,
    private readonly viewer?: Viewer,
  ) {
    this.name = target.name;
    this.cluster = target.cluster;
    this.alternateIndex = target.index;
    this.key = target.index?.key ?? target.cluster.key;
    this.index = target.index && sphere.indexWithId(target.index.id);
    this.writer = new Writer(sphere, target);
  }

  static behind(dataSet: DataSet): OpenDataSet {
    const keyed = dataSet instanceof AddressedView ? dataSet.keyed : dataSet;
    if (keyed instanceof OpenDataSet) return keyed;
    throw new StoreError('invalid-request', `${dataSet.name} belongs to another store.`);
  }

  get reader(): Runner {
    return this.sphere.solo ?? this.viewer ?? this.sphere.reader;
  }

  seenBy(viewer: Viewer): OpenDataSet {
    return new OpenDataSet(this.sphere, this.target, this.claim, viewer);
  }

  check(): void {
    if (!this.sphere.openings.has(this.claim)) {
      throw new StoreError('closed', `${this.name} is closed.`);
    }
    this.sphere.services.database.check();
    if (this.claim.lost) throw this.claim.lost;
  }

  async count(): Promise<number> {
    this.check();
    const [[[count]]] = await this.reader.run((this.index ?? this.sphere).sql.count);
    return Number(count);
  }

  async isUnloaded(): Promise<boolean> {
    this.check();
    const question = 'SELECT 1 FROM zframe.components WHERE id = $1 AND loaded';
    return (await this.reader.run([question, this.cluster.id]))[0].length === 0;
  }

  async read(key: RecordKey, match: KeyMatch = 'equal'): Promise<StoredRecord | undefined> {
    this.check();
    const hex = searchHex(this, key);
    if (hex === undefined) return undefined;
    const isWhole = !this.index && hex.length === 2 * this.sphere.sql.placeLength;
    if (isWhole && match === 'equal') return this.readBase(hex);
    const [row] = await scan(this, hex, match, 1);
    return row && recordOf(this, row);
  }

  async readPrimary(primaryKey: RecordKey): Promise<StoredRecord | undefined> {
    this.check();
    const key = keyHex(this.cluster, primaryKey);
    return key === undefined ? undefined : this.readBase(key);
  }

  async readForUpdate(primaryKey: RecordKey, unit: Unit): Promise<StoredRecord | undefined> {
    this.check();
    unit.check();
    const key = keyHex(this.cluster, primaryKey);
    if (key === undefined) return undefined;
    if (this.sphere.solo) await this.sphere.endSolo();
    return this.baseRecord(key, await lockRecord(unit, this.sphere, key));
  }

  isHeld(primaryKey: RecordKey, unit: Unit): boolean {
    return unit.records.has(this.sphere.nameOf(keyHex(this.cluster, primaryKey) ?? ''));
  }

  cursor(): Cursor {
    this.check();
    return new PagedCursor(this);
  }

  byAddress(): DataSet | undefined {
    if (!this.key || this.alternateIndex) return undefined;
    return new AddressedView(this, (this.addresses ??= new Addresses(this)));
  }

  async insert(data: Uint8Array, unit?: UnitOfWork): Promise<WriteResult> {
    return this.writable().insert(data, unit);
  }

  async insertAt(position: number, data: Uint8Array, unit?: UnitOfWork): Promise<WriteResult> {
    return this.writable().insertAt(position, data, unit);
  }

  async update(primaryKey: RecordKey, data: Uint8Array, unit?: UnitOfWork): Promise<WriteResult> {
    return this.writable().update(primaryKey, data, unit);
  }

  async delete(primaryKey: RecordKey, unit?: UnitOfWork): Promise<WriteResult> {
    return this.writable().delete(primaryKey, unit);
  }

  async batch<T>(work: () => Promise<T>): Promise<T> {
    this.writable();
    const { sphere } = this;
    const { solo, isLoaded } = sphere;
    if (!solo) throw new StoreError('invalid-request', `A batch needs ${this.name} to itself.`);
    const states = sphere.indexes.map(({ state }) => state);
    try {
      return await solo.batch(work);
    } catch (error) {
      sphere.isLoaded = isLoaded;
      states.forEach((state, at) => (sphere.indexes[at].state = state));
      sphere.note();
      await solo.run(...resumeAddresses(this.cluster));
      throw error;
    }
  }

  close(): Promise<void> {
    return this.sphere.release(this.claim);
  }

  private async readBase(key: Hex): Promise<StoredRecord | undefined> {
    const { sphere } = this;
    if (sphere.solo) return this.baseRecord(key, await lockRecord(sphere.solo, sphere, key));
    const [[row]] = await this.reader.run([sphere.sql.read, bytea(key)]);
    return this.baseRecord(key, row && hexOf(row[0]));
  }

  private baseRecord(key: Hex, data: Hex | undefined): StoredRecord | undefined {
    if (data === undefined) return undefined;
    const row = { place: key, primaryKey: key, data, moreDuplicates: false };
    return recordOf({ sphere: this.sphere, index: undefined }, row);
  }

  private writable(): Writer {
    this.check();
    this.viewer?.check();
    if (UPDATE_MODES.includes(this.claim.mode)) return this.writer;
    throw new StoreError('invalid-request', `${this.name} is open for reading only.`);
  }
}
