/** The rules of writing. A write that is refused leaves nothing changed. */
import { wholePrimaryKey } from '../../access/keys.js';
import { isValidPosition } from '../../access/validity.js';
import type { ClusterEntry } from '../../catalog/entries.js';
import type { Target } from '../../catalog/rules.js';
import { StoreError } from '../../errors.js';
import type { RecordKey, UnitOfWork, WriteResult } from '../../record-store.js';
import type { Channel } from '../units/channel.js';
import type { Statement } from '../connections/connection.js';
import { bytea, fieldOf, fromHex, hexOf, positionHex, toHex } from '../hex.js';
import type { Hex } from '../hex.js';
import { Solo } from '../units/solo.js';
import type { AddressLease } from './address-lease.js';
import type { Index, Sphere } from './sphere.js';
import { addressesOf } from '../tables.js';
import { transact } from '../units/transact.js';
import { REFUSE_TO_WAIT, Unit, WAIT_FOR_LOCKS } from '../units/unit.js';

/** A record's move within one alternate index. */
interface Move {
  readonly index: Index;
  readonly from: Hex | undefined;
  readonly to: Hex | undefined;
}

export function keyHex(cluster: ClusterEntry, primaryKey: RecordKey): Hex | undefined {
  const bytes = wholePrimaryKey(cluster, primaryKey);
  return bytes && toHex(bytes);
}

export function primaryKeyOf(cluster: ClusterEntry, key: Hex): RecordKey {
  return cluster.key ? fromHex(key) : parseInt(key, 16);
}

function remember(channel: Channel, name: string, record: Hex | null): void {
  if (channel instanceof Solo) channel.remember(name, record);
  else channel.records.set(name, record);
}

/** A record as it is now, which stays so until the channel changes it or its unit ends. */
export async function lockRecord(
  channel: Channel,
  sphere: Sphere,
  key: Hex,
): Promise<Hex | undefined> {
  const name = sphere.nameOf(key);
  const known = channel.records.get(name);
  if (known !== undefined) return known ?? undefined;
  const { read, lock } = sphere.sql;
  const isAlone = channel instanceof Solo;
  for (;;) {
    const [[row]] = await channel.run([isAlone ? read : lock, bytea(key)]);
    if (row) {
      remember(channel, name, hexOf(row[0]));
      return hexOf(row[0]);
    }
    // A statement that has waited does not see a record that was deleted and written again meanwhile.
    if (isAlone || (await channel.run([read, bytea(key)]))[0].length === 0) return undefined;
  }
}

export class Writer {
  private readonly cluster: ClusterEntry;

  constructor(
    private readonly sphere: Sphere,
    private readonly target: Target,
  ) {
    this.cluster = target.cluster;
  }

  async insert(data: Uint8Array, unit: UnitOfWork | undefined): Promise<WriteResult> {
    if (!this.hasValidLength(data)) return { status: 'wrong-length' };
    const record = toHex(data);
    const key = this.cluster.key && fieldOf(record, this.cluster.key);
    return this.write(unit, (channel) =>
      key === undefined ? this.append(channel, record) : this.add(channel, key, record),
    );
  }

  async insertAt(
    position: number,
    data: Uint8Array,
    unit: UnitOfWork | undefined,
  ): Promise<WriteResult> {
    if (!isValidPosition(this.cluster, position)) return { status: 'invalid-key' };
    if (!this.hasValidLength(data)) return { status: 'wrong-length' };
    const record = toHex(data);
    return this.write(unit, (channel) => {
      if (channel instanceof Solo) channel.nextPosition = undefined;
      return this.add(channel, positionHex(position), record);
    });
  }

  async update(
    primaryKey: RecordKey,
    data: Uint8Array,
    unit: UnitOfWork | undefined,
  ): Promise<WriteResult> {
    const { cluster, sphere } = this;
    const key = keyHex(cluster, primaryKey);
    if (key === undefined) return { status: 'invalid-key' };
    if (!this.hasValidLength(data)) return { status: 'wrong-length' };
    const after = toHex(data);
    if (cluster.key && fieldOf(after, cluster.key) !== key) return { status: 'key-changed' };
    return this.write(unit, async (channel) => {
      const before = await lockRecord(channel, sphere, key);
      if (before === undefined) return { status: 'not-found' };
      if (cluster.organization === 'nonindexed' && before.length !== after.length) {
        return { status: 'wrong-length' };
      }
      return this.finish(channel, key, before, after, [
        sphere.sql.update,
        bytea(key),
        bytea(after),
      ]);
    });
  }

  async delete(primaryKey: RecordKey, unit: UnitOfWork | undefined): Promise<WriteResult> {
    const { cluster, sphere } = this;
    if (cluster.organization === 'nonindexed' || cluster.organization === 'linear') {
      return { status: 'not-allowed' };
    }
    const key = keyHex(cluster, primaryKey);
    if (key === undefined) return { status: 'invalid-key' };
    return this.write(unit, async (channel) => {
      const before = await lockRecord(channel, sphere, key);
      if (before === undefined) return { status: 'not-found' };
      if (channel instanceof Solo) channel.nextPosition = undefined;
      return this.finish(channel, key, before, undefined, [sphere.sql.delete, bytea(key)]);
    });
  }

  private hasValidLength({ length }: Uint8Array): boolean {
    const { fixedLength, recordSize, key } = this.cluster;
    if (fixedLength) return length === recordSize.maximum;
    return length <= recordSize.maximum && length >= (key ? key.offset + key.length : 1);
  }

  /** Finds the channel for a write: the unit, else the solo, else a transaction of its own. */
  private async write(
    unit: UnitOfWork | undefined,
    work: (channel: Channel) => Promise<WriteResult>,
  ): Promise<WriteResult> {
    const { sphere } = this;
    const { database } = sphere.services;
    if (unit && !(unit instanceof Unit && unit.database === database)) {
      throw new StoreError('invalid-request', 'The unit of work belongs to another store.');
    }
    if (unit && sphere.solo) await sphere.endSolo();
    if (!sphere.isLoaded || sphere.indexes.length > 0) await this.noteStates();
    const channel = unit ?? sphere.solo;
    if (!channel) return transact(database, (own) => this.write(own, work));
    if (channel instanceof Solo) channel.touch();
    else channel.involve(sphere);
    const result = await work(channel);
    if (channel.isFull) await channel.run();
    return result;
  }

  /** Not as a part of a unit, in which the rows would keep all other writers waiting. */
  private async noteStates(): Promise<void> {
    const { sphere } = this;
    const stale = sphere.indexes.filter(
      (index) => index.state === 'current' && !this.upgrades(index),
    );
    const statements = stale.map(({ entry }): Statement => [
      "UPDATE zframe.components SET state = 'stale' WHERE id = $1",
      entry.id,
    ]);
    if (!sphere.isLoaded) {
      statements.push([
        'UPDATE zframe.components SET loaded = true WHERE id = $1',
        this.cluster.id,
      ]);
    }
    if (statements.length > 0) await sphere.reader.run(...statements);
    sphere.isLoaded = true;
    for (const index of stale) index.state = 'stale';
  }

  private upgrades({ entry, state }: Index): boolean {
    if (state === 'unbuilt') return false;
    const { index, path } = this.target;
    return entry.id === index?.id || (entry.upgrade && (path?.update ?? true));
  }

  private async add(channel: Channel, key: Hex, record: Hex): Promise<WriteResult> {
    const { sql } = this.sphere;
    const values = [bytea(key), bytea(record)];
    if (channel instanceof Solo) {
      const isTaken =
        (await channel.keysOf(sql)).has(key) ??
        (await lockRecord(channel, this.sphere, key)) !== undefined;
      if (isTaken) return { status: 'duplicate-key' };
      return this.finish(channel, key, undefined, record, [sql.insert, ...values]);
    }
    const [added] = await channel.run([sql.insertIfNew, ...values]);
    return added.length > 0 ? this.finishAdding(channel, key, record) : { status: 'duplicate-key' };
  }

  private async finishAdding(channel: Channel, key: Hex, record: Hex): Promise<WriteResult> {
    const result = await this.finish(channel, key, undefined, record);
    if (result.status !== 'ok') channel.defer([this.sphere.sql.delete, bytea(key)]);
    return result;
  }

  private async append(channel: Channel, record: Hex): Promise<WriteResult> {
    const { cluster, sphere } = this;
    const isEntrySequenced = cluster.organization === 'nonindexed';
    const extent = record.length / 2 + (cluster.addressGap ?? 0);
    const step = cluster.organization === 'numbered' ? 1 : extent;
    if (channel instanceof Solo) {
      const position = channel.nextPosition ?? (await this.endOf(channel));
      const result = await this.add(channel, positionHex(position), record);
      if (result.status !== 'ok') return result;
      channel.nextPosition = position + step;
      if (isEntrySequenced) {
        channel.deferLast([`SELECT setval('${addressesOf(cluster)}', $1, false)`, position + step]);
      }
      return result;
    }
    if (sphere.addresses)
      return this.appendInUnit(channel as Unit, sphere.addresses, record, extent);
    for (;;) {
      const result = await this.add(channel, positionHex(await this.endOf(channel)), record);
      // Otherwise another has come first to the same slot.
      if (result.status !== 'duplicate-key') return result;
    }
  }

  private appendInUnit(
    unit: Unit,
    addresses: AddressLease,
    record: Hex,
    extent: number,
  ): Promise<WriteResult> {
    return addresses.append(extent, {
      begin: () => (unit.hasBegun ? undefined : unit.run()),
      at: (position) => {
        const key = positionHex(position);
        const insert: Statement = [this.sphere.sql.insert, bytea(key), bytea(record)];
        return this.finish(unit, key, undefined, record, insert);
      },
      askingDatabase: () => this.appendAnywhere(unit, record, extent),
    });
  }

  private async appendAnywhere(unit: Unit, record: Hex, extent: number): Promise<WriteResult> {
    // The moment for which another has the next RBA does not make a record busy.
    const isImpatient = unit.toleratesBusy;
    if (isImpatient) unit.defer(WAIT_FOR_LOCKS);
    const [[[key]]] = await unit.run([this.sphere.sql.append, bytea(record), extent]);
    if (isImpatient) unit.defer(REFUSE_TO_WAIT);
    return this.finishAdding(unit, hexOf(key), record);
  }

  /** The position after the last record. */
  private async endOf(channel: Channel): Promise<number> {
    const { organization, addressGap = 0 } = this.cluster;
    const [[last]] = await channel.run([this.sphere.sql.scan.less, bytea('ff'), 1]);
    const position = last ? parseInt(hexOf(last[0]), 16) : 0;
    if (organization === 'numbered') return position + 1;
    return last ? position + hexOf(last[2]).length / 2 + addressGap : 0;
  }

  /** Moves a record's pointers, and then makes the change to the record itself unless it is made. */
  private async finish(
    channel: Channel,
    key: Hex,
    before: Hex | undefined,
    after: Hex | undefined,
    statement?: Statement,
  ): Promise<WriteResult> {
    const { sphere } = this;
    const moves = this.movesFor(before, after);
    const sharesAlternateKey = moves.length > 0 && (await movePointers(channel, key, moves));
    if (sharesAlternateKey === undefined) return { status: 'duplicate-alternate-key' };
    if (statement) channel.defer(statement);
    remember(channel, sphere.nameOf(key), after ?? null);
    if (channel instanceof Solo) {
      if (before === undefined) channel.knownKeys(sphere.sql)?.add(key);
      if (after === undefined) channel.knownKeys(sphere.sql)?.remove(key);
    }
    sphere.note({ key, moved: moves.length > 0 });
    return { status: 'ok', primaryKey: primaryKeyOf(this.cluster, key), sharesAlternateKey };
  }

  private movesFor(before: Hex | undefined, after: Hex | undefined): Move[] {
    return this.sphere.indexes
      .filter((index) => this.upgrades(index))
      .map((index) => {
        const { key } = index.entry;
        return { index, from: fieldOf(before, key), to: fieldOf(after, key) };
      })
      .filter(({ from, to }) => from !== to);
  }
}

async function isIndexed(channel: Channel, { sql }: Index, key: Hex): Promise<boolean> {
  const known = channel instanceof Solo ? (await channel.keysOf(sql)).has(key) : undefined;
  return known ?? (await channel.run([sql.nextKey, bytea(key)]))[0][0]?.[0] === bytea(key);
}

/** Says whether the record now shares an alternate key. Undefined if a unique one is taken. */
async function movePointers(
  channel: Channel,
  key: Hex,
  moves: readonly Move[],
): Promise<boolean | undefined> {
  const pointer = (text: string, alternate: Hex): Statement => [text, bytea(alternate), bytea(key)];
  const inserted = new Map<Index, Hex>();
  let shares = false;
  for (const { index, to } of moves) {
    if (to === undefined) continue;
    let isTaken: boolean;
    if (index.entry.unique && !(channel instanceof Solo)) {
      // Only an insertion waits for a unit that has taken the key, or given it up.
      isTaken = (await channel.run(pointer(index.sql.insertIfNew, to)))[0].length === 0;
      if (!isTaken) inserted.set(index, to);
    } else isTaken = await isIndexed(channel, index, to);
    if (isTaken && index.entry.unique) {
      for (const [{ sql }, alternate] of inserted) channel.defer(pointer(sql.delete, alternate));
      return undefined;
    }
    shares ||= isTaken;
  }
  for (const { index, from, to } of moves) {
    const known = channel instanceof Solo ? channel.knownKeys(index.sql) : undefined;
    if (from !== undefined) {
      channel.defer(pointer(index.sql.delete, from));
      known?.remove(from);
    }
    if (to !== undefined && !inserted.has(index)) {
      channel.defer(pointer(index.sql.insert, to));
      known?.add(to);
    }
  }
  return shares;
}
