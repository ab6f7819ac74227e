/**
 * What outlasts a region is kept in one KSDS of its store, so that a unit of work spans files and
 * queues. While the region runs, the KSDS holds only what is recoverable. A normal shutdown adds
 * what a warm start brings back.
 */
import type { CodePage } from '@z/codec';
import { StoreError } from '@z/zvsam';
import type { ClusterDefinition, DataSet, RecordStore, UnitOfWork } from '@z/zvsam';

/** The stored code of each kind is its place here, so new kinds go at the end. */
export const STATE_KINDS = [
  'control',
  'tsItem',
  'tdRecord',
  'start',
  'counter',
  'unitOfWork',
  'logName',
  'queuedStart',
] as const;

export interface StateKey {
  readonly kind: (typeof STATE_KINDS)[number];
  readonly name: string;
  readonly sequence: number;
}

export interface StateRecord extends StateKey {
  readonly value: Uint8Array;
}

/** A record to store, or the key of one to remove. */
export type StateChange = StateKey & { readonly value?: Uint8Array };

const NAME_LENGTH = 16;
const SEQUENCE_OFFSET = 1 + NAME_LENGTH;
const KEY_LENGTH = SEQUENCE_OFFSET + 8;
export const LONGEST_STATE_VALUE = 16 * 1024 * 1024;

/** The name of one of a region's own data sets. */
export function systemDataSetName(applid: string, suffix: string): string {
  const qualifier = applid.toUpperCase().replace(/^[^A-Z@#$]|[^A-Z0-9@#$]/g, '#');
  return `CICS.${qualifier}.${suffix}`;
}

/** Opens a data set for update, and defines it first if it is missing. */
export async function openSystemDataSet(
  store: RecordStore,
  definition: ClusterDefinition,
): Promise<DataSet> {
  if (!(await store.catalog.get(definition.name))) await store.catalog.define(definition);
  return store.open(definition.name, { access: 'update' });
}

export class RegionState {
  /** The changes outside units of work that have not reached the store yet. */
  backlog?: Promise<void> = undefined;
  private dataSet?: DataSet = undefined;
  private lastSequence = 0;

  constructor(
    private readonly store: RecordStore,
    readonly dataSetName: string,
    private readonly codePage: CodePage,
  ) {}

  /** Opens the data set, and gives all its records in order of kind, name and sequence. */
  async open(afresh: boolean): Promise<StateRecord[]> {
    const { store, dataSetName: name } = this;
    if (afresh && (await store.catalog.get(name))) await store.catalog.delete(name);
    this.dataSet = await openSystemDataSet(store, {
      kind: 'cluster',
      name,
      key: { offset: 0, length: KEY_LENGTH },
      recordSize: { average: 256, maximum: KEY_LENGTH + LONGEST_STATE_VALUE },
      spanned: true,
    });
    const records: StateRecord[] = [];
    const cursor = this.dataSet.cursor();
    for (let stored = await cursor.next(); stored; stored = await cursor.next()) {
      const record = this.decode(stored.data);
      this.lastSequence = Math.max(this.lastSequence, record.sequence);
      records.push(record);
    }
    return records;
  }

  /** A number above that of every record so far. */
  nextSequence(): number {
    return ++this.lastSequence;
  }

  async apply(changes: Iterable<StateChange>, unit?: UnitOfWork): Promise<void> {
    const { dataSet } = this;
    if (!dataSet) throw new StoreError('closed', `${this.dataSetName} is closed.`);
    for (const change of changes) {
      const data = this.encode(change);
      const key = data.subarray(0, KEY_LENGTH);
      let result = await (change.value ? dataSet.insert(data, unit) : dataSet.delete(key, unit));
      if (result.status === 'duplicate-key') result = await dataSet.update(key, data, unit);
      if (result.status !== 'ok' && result.status !== 'not-found') {
        throw new StoreError('io', `${this.dataSetName} refuses a record: ${result.status}.`);
      }
    }
  }

  /** A record as the store has it now. */
  async read(key: StateKey): Promise<StateRecord | undefined> {
    const { dataSet } = this;
    if (!dataSet) throw new StoreError('closed', `${this.dataSetName} is closed.`);
    const stored = await dataSet.read(this.encode(key));
    return stored && this.decode(stored.data);
  }

  /** Makes changes together, and durably. */
  async commit(changes: Iterable<StateChange>): Promise<void> {
    await this.backlog;
    const unit = this.store.begin();
    await this.apply(changes, unit);
    await unit.commit();
  }

  /** Makes changes that no backout undoes, in turn. A failure shows in {@link backlog}. */
  applyInTurn(changes: readonly StateChange[]): void {
    const apply = (): Promise<void> => this.apply(changes);
    const backlog = this.backlog?.then(apply) ?? apply();
    const forget = (): void => {
      if (this.backlog === backlog) this.backlog = undefined;
    };
    this.backlog = backlog;
    backlog.then(forget, forget);
  }

  async close(): Promise<void> {
    await this.backlog?.catch(() => {});
    const { dataSet } = this;
    this.dataSet = undefined;
    await dataSet?.close();
  }

  private encode({ kind, name, sequence, value }: StateChange): Uint8Array {
    const data = new Uint8Array(KEY_LENGTH + (value?.length ?? 0));
    data[0] = STATE_KINDS.indexOf(kind);
    data.set(this.codePage.encode(name, NAME_LENGTH), 1);
    new DataView(data.buffer).setBigUint64(SEQUENCE_OFFSET, BigInt(sequence));
    if (value) data.set(value, KEY_LENGTH);
    return data;
  }

  private decode(data: Uint8Array): StateRecord {
    if (data.length < KEY_LENGTH || data[0] >= STATE_KINDS.length) {
      throw new StoreError('newer-format', `${this.dataSetName} has a record of an unknown kind.`);
    }
    return {
      kind: STATE_KINDS[data[0]],
      name: this.codePage.decode(data.subarray(1, SEQUENCE_OFFSET)).replace(/ +$/, ''),
      sequence: Number(new DataView(data.buffer, data.byteOffset).getBigUint64(SEQUENCE_OFFSET)),
      value: data.subarray(KEY_LENGTH),
    };
  }
}

export const toJsonBytes = (value: unknown): Uint8Array =>
  new TextEncoder().encode(JSON.stringify(value));

export function fromJsonBytes<Value>({ kind, value }: StateRecord): Value {
  try {
    return JSON.parse(new TextDecoder().decode(value)) as Value;
  } catch {
    throw new StoreError('damaged', `The region's ${kind} record is damaged: start with INITIAL.`);
  }
}
