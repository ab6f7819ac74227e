/**
 * A cursor reads ahead by pages, which grow while it keeps going one way. It drops a page that a
 * change by this process bears on. It learns of other processes' changes with the next page, and no
 * page is kept for long.
 */
import { searchBytes } from '../../access/keys.js';
import type { KeyField } from '../../catalog/entries.js';
import type { Awaitable, Cursor, KeyMatch, RecordKey, StoredRecord } from '../../record-store.js';
import type { Runner } from '../connections/connection.js';
import { bytea, fromHex, hexOf, toHex } from '../hex.js';
import type { Hex } from '../hex.js';
import type { Change, Index, Sphere } from './sphere.js';
import { primaryKeyOf } from './writer.js';

const FIRST_PAGE = 16;
const GROWTH = 4;
const LARGEST_PAGE = 1024;
const MOST_PAGE_BYTES = 4 * 1024 * 1024;
/** In milliseconds. */
const PAGE_LIFE = 250;

/** An open data set, as its cursors see it. */
export interface Opening {
  readonly name: string;
  readonly key: KeyField | undefined;
  readonly sphere: Sphere;
  readonly index: Index | undefined;
  readonly reader: Runner;
  /** Throws if it cannot be used. */
  check(): void;
}

/** A record, with its place in the order of reading. */
export interface Row {
  readonly place: Hex;
  readonly primaryKey: Hex;
  readonly data: Hex;
  readonly moreDuplicates: boolean;
}

const isForward = (match: KeyMatch): boolean => !match.startsWith('less');

/** The record that a whole or generic key selects, and those that follow it in that direction. */
export async function scan(
  { sphere, index, reader }: Opening,
  key: Hex,
  match: KeyMatch,
  count: number,
): Promise<Row[]> {
  const { scan: statements, placeLength } = (index ?? sphere).sql;
  const isAfterAll = match === 'greater' || match === 'less-or-equal';
  const bound = isAfterAll ? key.padEnd(2 * placeLength, 'f') : key;
  const keyDigits = index && !index.entry.unique ? 2 * index.entry.key.length : 0;
  const text = statements[match === 'equal' ? 'greater-or-equal' : match];
  // One more row tells whether the last has a duplicate.
  const [rows] = await reader.run([text, bytea(bound), count + Math.sign(keyDigits)]);
  if (match === 'equal' && !rows[0]?.[0].startsWith(bytea(key))) return [];
  return rows.slice(0, count).map(([column, primaryKey, data], at) => {
    const place = hexOf(column);
    const moreDuplicates =
      keyDigits > 0 && rows[at + 1]?.[0].startsWith(bytea(place.slice(0, keyDigits))) === true;
    return { place, primaryKey: hexOf(primaryKey), data: hexOf(data), moreDuplicates };
  });
}

export function recordOf(
  { sphere, index }: Pick<Opening, 'sphere' | 'index'>,
  row: Row,
): StoredRecord {
  const primaryKey = primaryKeyOf(sphere.cluster, row.primaryKey);
  const key = index ? fromHex(row.place.slice(0, 2 * index.entry.key.length)) : primaryKey;
  return { data: fromHex(row.data), key, primaryKey, moreDuplicates: row.moreDuplicates };
}

/** Undefined for a number that no record can have. */
export function searchHex({ name, key: field }: Opening, key: RecordKey): Hex | undefined {
  const bytes = searchBytes(name, field, key);
  return bytes && toHex(bytes);
}

interface Page {
  readonly rows: readonly Row[];
  readonly forward: boolean;
  readonly expires: number;
  /** The row to give next. */
  at: number;
  /** The version of the sphere at which the rows were last known to be right. */
  version: number;
}

export class PagedCursor implements Cursor {
  private place: Hex = '';
  private state: 'waiting' | 'returned' = 'waiting';
  private page: Page | undefined = undefined;

  constructor(private readonly opening: Opening) {}

  async seek(key: RecordKey, match: KeyMatch = 'greater-or-equal'): Promise<boolean> {
    this.opening.check();
    const hex = searchHex(this.opening, key);
    const page = hex === undefined ? undefined : await this.fetch(hex, match, FIRST_PAGE);
    if (!page?.rows.length) return false;
    this.page = page;
    this.place = page.rows[0].place;
    this.state = 'waiting';
    return true;
  }

  next(): Awaitable<StoredRecord | undefined> {
    return this.step(true);
  }

  previous(): Awaitable<StoredRecord | undefined> {
    return this.step(false);
  }

  repeat(): void {
    if (this.state === 'returned') this.page = undefined;
    this.state = 'waiting';
  }

  private step(forward: boolean): Awaitable<StoredRecord | undefined> {
    this.opening.check();
    const { page } = this;
    const isSpent = page?.forward === forward && page.at === page.rows.length;
    if (page?.forward === forward && !isSpent && this.isFresh(page)) return this.take(page);
    const side = forward ? 'greater' : 'less';
    const match = this.state === 'waiting' ? (`${side}-or-equal` as const) : side;
    const size = Math.max(page?.forward === forward ? page.at * GROWTH : 0, FIRST_PAGE);
    return this.fetch(this.place, match, size).then((fetched) => {
      this.page = fetched.rows.length > 0 ? fetched : undefined;
      return this.page && this.take(fetched);
    });
  }

  private take(page: Page): StoredRecord {
    const { sphere } = this.opening;
    const row = page.rows[page.at++];
    this.place = row.place;
    this.state = 'returned';
    if (page.version === sphere.version)
      sphere.solo?.remember(sphere.nameOf(row.primaryKey), row.data);
    return recordOf(this.opening, row);
  }

  private async fetch(key: Hex, match: KeyMatch, wanted: number): Promise<Page> {
    const { version, cluster } = this.opening.sphere;
    const room = Math.ceil(MOST_PAGE_BYTES / cluster.recordSize.maximum);
    const rows = await scan(this.opening, key, match, Math.min(wanted, LARGEST_PAGE, room));
    return { rows, forward: isForward(match), expires: Date.now() + PAGE_LIFE, at: 0, version };
  }

  private isFresh(page: Page): boolean {
    const { sphere } = this.opening;
    if (!sphere.solo && Date.now() > page.expires) return false;
    if (page.version === sphere.version) return true;
    if (sphere.hasChanged(page.version, (change) => this.bearsOn(page, change))) return false;
    page.version = sphere.version;
    return true;
  }

  private bearsOn({ rows, at, forward }: Page, { key, moved }: Change): boolean {
    if (this.opening.index) {
      return moved || rows.some((row, index) => index >= at && row.primaryKey === key);
    }
    if (key === this.place) return this.state === 'waiting';
    const last = rows[rows.length - 1].place;
    return forward ? key > this.place && key <= last : key < this.place && key >= last;
  }
}
