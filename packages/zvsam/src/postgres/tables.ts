/**
 * Each cluster and alternate index is a table, named by its id. A `bytea` sorts byte by byte, so keys
 * keep their EBCDIC order whatever the database's collation.
 *
 *   records_ID    key, data            the key of an ESDS, LDS or RRDS is its position, in 8 bytes
 *   pointers_ID   place, primary_key   the place is the alternate key, and unless that is unique a
 *                                      stamp of 8 bytes, which keeps duplicates in order of arrival
 */
import type { AlternateIndexEntry, ClusterEntry } from '../catalog/entries.js';
import { primaryKeyField, STAMP_LENGTH } from '../components/entry-formats.js';
import type { KeyMatch } from '../record-store.js';
import type { Statement } from './connections/connection.js';
import { LockClass } from './schema.js';

export type Component = ClusterEntry | AlternateIndexEntry;
export type Comparison = Exclude<KeyMatch, 'equal'>;

/** An order in which records can be read. */
export interface Order {
  readonly placeLength: number;
  /** Each gives place, primary key and data, for at most $2 records from the place $1 on. */
  readonly scan: Readonly<Record<Comparison, string>>;
  readonly count: Statement;
  /** The highest key. */
  readonly highest: Statement;
}

/** The statements on the records of a cluster. They take the key and then the data. */
export interface RecordStatements extends Order {
  readonly read: string;
  readonly lock: string;
  readonly insert: string;
  /** Gives a row if it has inserted one. */
  readonly insertIfNew: string;
  /** For an ESDS. It takes the data and the RBAs that it needs, and gives the key. */
  readonly append: string;
  readonly update: string;
  readonly delete: string;
}

/** The statements with which a process has the RBAs of an ESDS to itself. */
export interface AddressStatements {
  /** Takes the lock and some RBAs, and gives the first of them, or null if the lock is held. */
  readonly take: (count: number) => Statement;
  /** Gives back the RBAs from `next` on, and the lock. */
  readonly giveBack: (next: number) => Statement;
}

/** The statements on the pointers of an alternate index. They take its key and then the primary key. */
export interface PointerStatements extends Order {
  /** The pointers that lead to a record with their key. */
  readonly countSound: Statement;
  /** The records that are long enough to have the key. */
  readonly countIndexable: Statement;
  /** The first key that is equal or greater. */
  readonly nextKey: string;
  readonly insert: string;
  readonly insertIfNew: string;
  readonly delete: string;
  readonly build: Statement;
}

export const tableOf = ({ kind, id }: Component): string =>
  `zframe.${kind === 'cluster' ? 'records' : 'pointers'}_${id}`;

export const addressesOf = ({ id }: ClusterEntry): string => `zframe.addresses_${id}`;

export function createTable(entry: Component, state: string, loaded = false): Statement[] {
  const table = tableOf(entry);
  const note: Statement = [
    'INSERT INTO zframe.components VALUES ($1, $2, $3)',
    entry.id,
    state,
    String(loaded),
  ];
  if (entry.kind !== 'cluster') {
    return [
      note,
      [`CREATE TABLE ${table} (place bytea PRIMARY KEY, primary_key bytea NOT NULL)`],
      [`CREATE INDEX ON ${table} (primary_key)`],
    ];
  }
  const columns = '(key bytea PRIMARY KEY, data bytea NOT NULL)';
  const statements: Statement[] = [
    note,
    [`CREATE TABLE ${table} ${columns} WITH (fillfactor = 90)`],
  ];
  if (entry.organization !== 'nonindexed') return statements;
  return [
    ...statements,
    [`CREATE SEQUENCE ${addressesOf(entry)} MINVALUE 0 OWNED BY ${table}.key`],
  ];
}

export function dropTable(entry: Component): Statement[] {
  return [
    [`DROP TABLE ${tableOf(entry)}`],
    ['DELETE FROM zframe.components WHERE id = $1', entry.id],
  ];
}

/** Unlike `setval`, this is undone with its transaction. */
export function restartAddresses(cluster: ClusterEntry): Statement[] {
  const isEntrySequenced = cluster.organization === 'nonindexed';
  return isEntrySequenced ? [[`ALTER SEQUENCE ${addressesOf(cluster)} RESTART`]] : [];
}

/** Makes the next RBA of an ESDS the one after its last record. */
export function resumeAddresses(cluster: ClusterEntry): Statement[] {
  if (cluster.organization !== 'nonindexed') return [];
  const end = `('x' || encode(key, 'hex'))::bit(64)::int8 + length(data) + ${cluster.addressGap ?? 0}`;
  const last = `SELECT ${end} FROM ${tableOf(cluster)} ORDER BY key DESC LIMIT 1`;
  return [[`SELECT setval('${addressesOf(cluster)}', coalesce((${last}), 0), false)`]];
}

const addressLock = ({ id }: ClusterEntry): string => `${LockClass.address}, (${id | 0})::int4`;

/**
 * Takes $2 RBAs, and gives the first. No transaction waits for another's commit, so a backout leaves a
 * gap. CASE runs the steps in order, at a fraction of the cost of a procedure.
 */
function reservation(cluster: ClusterEntry): string {
  const addresses = `'${addressesOf(cluster)}'`;
  const lock = addressLock(cluster);
  return `CASE
    WHEN pg_advisory_lock(${lock}) IS NULL THEN NULL
    WHEN setval(${addresses}, nextval(${addresses}) + $2::int8 - 1) IS NULL THEN NULL
    WHEN pg_advisory_unlock(${lock}) THEN currval(${addresses}) - $2::int8 + 1
  END`;
}

export function addressStatements(cluster: ClusterEntry): AddressStatements {
  const addresses = `'${addressesOf(cluster)}'`;
  const lock = addressLock(cluster);
  const take = `SELECT CASE WHEN pg_try_advisory_lock(${lock})
    THEN setval(${addresses}, nextval(${addresses}) + $1::int8 - 1) - $1::int8 + 1 END`;
  const giveBack = `SELECT CASE WHEN setval(${addresses}, $1, false) IS NOT NULL
    THEN pg_advisory_unlock(${lock}) END`;
  return { take: (count) => [take, count], giveBack: (next) => [giveBack, next] };
}

function scans(select: string, place: string): Order['scan'] {
  const scan = (operator: string, direction: string): string =>
    `${select} ${place} ${operator} $1 ORDER BY ${place} ${direction} LIMIT $2`;
  return {
    'greater-or-equal': scan('>=', 'ASC'),
    greater: scan('>', 'ASC'),
    'less-or-equal': scan('<=', 'DESC'),
    less: scan('<', 'DESC'),
  };
}

export function recordStatements(cluster: ClusterEntry): RecordStatements {
  const table = tableOf(cluster);
  const read = `SELECT data FROM ${table} WHERE key = $1`;
  return {
    placeLength: primaryKeyField(cluster).length,
    scan: scans(`SELECT key, key, data FROM ${table} WHERE`, 'key'),
    count: [`SELECT count(*) FROM ${table}`],
    highest: [`SELECT key FROM ${table} ORDER BY key DESC LIMIT 1`],
    read,
    lock: `${read} FOR UPDATE`,
    insert: `INSERT INTO ${table} VALUES ($1, $2)`,
    insertIfNew: `INSERT INTO ${table} VALUES ($1, $2) ON CONFLICT DO NOTHING RETURNING 1`,
    append: `INSERT INTO ${table} VALUES (int8send(${reservation(cluster)}), $1) RETURNING key`,
    update: `UPDATE ${table} SET data = $2 WHERE key = $1`,
    delete: `DELETE FROM ${table} WHERE key = $1`,
  };
}

export function pointerStatements(
  index: AlternateIndexEntry,
  cluster: ClusterEntry,
): PointerStatements {
  const [table, records] = [tableOf(index), tableOf(cluster)];
  const { offset, length } = index.key;
  const recordKey = `substring(data FROM ${offset + 1} FOR ${length})`;
  const pointerKey = `substring(place FOR ${length})`;
  const stamped = (key: string): string =>
    index.unique ? key : `${key} || int8send(nextval('zframe.stamps'))`;
  const insert = `INSERT INTO ${table} VALUES (${stamped('$1::bytea')}, $2)`;
  const longEnough = `length(data) >= ${offset + length}`;
  // In a stale index, pointers that have gone wrong are skipped.
  const sound = `FROM ${table}, LATERAL (SELECT data FROM ${records} WHERE key = primary_key OFFSET 0) AS base
    WHERE ${recordKey} = ${pointerKey}`;
  return {
    placeLength: length + (index.unique ? 0 : STAMP_LENGTH),
    scan: scans(`SELECT place, primary_key, data ${sound} AND`, 'place'),
    count: [`SELECT count(*) FROM ${table}`],
    countSound: [`SELECT count(*) ${sound}`],
    countIndexable: [`SELECT count(*) FROM ${records} WHERE ${longEnough}`],
    highest: [`SELECT ${pointerKey} FROM ${table} ORDER BY place DESC LIMIT 1`],
    nextKey: `SELECT ${pointerKey} FROM ${table} WHERE place >= $1 ORDER BY place LIMIT 1`,
    insert,
    insertIfNew: `${insert} ON CONFLICT DO NOTHING RETURNING 1`,
    delete: `DELETE FROM ${table} WHERE ${pointerKey} = $1 AND primary_key = $2`,
    build: [
      `INSERT INTO ${table} SELECT ${stamped('alternate')}, key
       FROM (SELECT ${recordKey} AS alternate, key FROM ${records} WHERE ${longEnough} ORDER BY key) AS base
       ON CONFLICT DO NOTHING`,
    ],
  };
}
