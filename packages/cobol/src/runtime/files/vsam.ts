/** Files on clusters: indexed on a KSDS, relative on an RRDS, and sequential on an ESDS. */
import type {
  Awaitable,
  Cursor,
  DataSet,
  KeyMatch,
  RecordKey,
  StoredRecord,
  WriteResult,
} from '@z/mvs';
import { after, type FileDescription, type Key, OpenFile, Status } from './open-file.js';

const REFUSALS: Readonly<Record<Exclude<WriteResult['status'], 'ok'>, Status>> = {
  'duplicate-key': Status.duplicateKey,
  'duplicate-alternate-key': Status.duplicateKey,
  'not-found': Status.notFound,
  'wrong-length': Status.wrongLength,
  'key-changed': Status.outOfSequence,
  'invalid-key': Status.outOfBounds,
  'not-allowed': Status.logicError,
  locked: Status.inUse,
};

function statusOf(result: Awaitable<WriteResult>): Awaitable<Status> {
  if (result instanceof Promise) return result.then(statusOf);
  if (result.status !== 'ok') return REFUSALS[result.status];
  return result.sharesAlternateKey ? Status.duplicateAlternateKey : Status.ok;
}

/** As for reading, a number that no slot can have finds no record. */
function statusOfChange(result: Awaitable<WriteResult>): Awaitable<Status> {
  if (result instanceof Promise) return result.then(statusOfChange);
  return result.status === 'invalid-key' ? Status.notFound : statusOf(result);
}

/** A sequential file, and what the other two organizations share with it. */
export class ClusterFile extends OpenFile {
  protected readonly base: DataSet;
  /** The record last read. Its key costs a copy, so it is asked for only when needed. */
  private last: StoredRecord | undefined = undefined;
  /** Reads along the key of reference. */
  private cursor: Cursor;
  /** Whether a random read has left the cursor behind. Most are not followed by READ NEXT. */
  private cursorIsStale = false;

  /** @param paths The cluster, then a path for each alternate key. */
  constructor(
    private readonly paths: readonly DataSet[],
    protected readonly description: FileDescription,
  ) {
    super();
    this.base = paths[0];
    this.cursor = this.base.cursor();
  }

  readNext(): Awaitable<Status> {
    if (!this.cursorIsStale) return this.take(this.cursor.next(), false);
    this.cursorIsStale = false;
    this.cursor = this.base.cursor();
    return after(this.cursor.seek(this.current, 'greater'), (found) =>
      found ? this.readNext() : Status.atEnd,
    );
  }

  override read(keyNumber: number, key: Key): Awaitable<Status> {
    if (keyNumber === 0 && !this.base.alternateIndex) return this.take(this.base.read(key), true);
    return after(this.start(keyNumber, key, 'equal'), (status) =>
      status === Status.ok ? this.readNext() : status,
    );
  }

  override start(keyNumber: number, key: Key, match: KeyMatch): Awaitable<Status> {
    this.cursorIsStale = false;
    this.cursor = this.paths[keyNumber].cursor();
    return after(this.cursor.seek(key, match), (found) => (found ? Status.ok : Status.notFound));
  }

  override write(record: Uint8Array, _number: number): Awaitable<Status> {
    return statusOf(this.base.insert(record));
  }

  override rewrite(record: Uint8Array, _number: number): Awaitable<Status> {
    return this.update(this.current, record);
  }

  override delete(key: Key): Awaitable<Status> {
    const target = this.description.sequentialAccess ? this.current : key;
    return statusOfChange(this.base.delete(target));
  }

  close(): Awaitable<void> {
    return this.paths.reduce<Awaitable<void>>(
      (done, path) => after(done, () => path.close()),
      undefined,
    );
  }

  /** The primary key of the record last read. */
  protected get current(): RecordKey {
    return this.last?.primaryKey ?? 0;
  }

  protected update(key: RecordKey, record: Uint8Array): Awaitable<Status> {
    return statusOfChange(this.base.update(key, record));
  }

  private take(found: Awaitable<StoredRecord | undefined>, isRandom: boolean): Awaitable<Status> {
    if (found instanceof Promise) return found.then((record) => this.take(record, isRandom));
    if (isRandom) this.cursorIsStale = true;
    if (!found) return isRandom ? Status.notFound : Status.atEnd;
    this.record = found.data;
    this.last = found;
    if (this.description.organization === 'relative') this.recordNumber = Number(found.primaryKey);
    return found.moreDuplicates ? Status.duplicateAlternateKey : Status.ok;
  }
}

function compareKeys(first: Uint8Array, second: Uint8Array): number {
  for (let at = 0; at < first.length; at++) {
    if (first[at] !== second[at]) return first[at] - second[at];
  }
  return 0;
}

export class IndexedFile extends ClusterFile {
  /** With sequential access, each record written must have a greater key than this. */
  highestKey: Uint8Array | undefined = undefined;
  private keyed: { record: Uint8Array; key: Uint8Array } | undefined = undefined;

  override write(record: Uint8Array, number: number): Awaitable<Status> {
    const { sequentialAccess } = this.description;
    return sequentialAccess ? this.append(record, number) : super.write(record, number);
  }

  private append(record: Uint8Array, number: number): Awaitable<Status> {
    const key = this.keyOf(record).slice();
    if (this.highestKey && compareKeys(key, this.highestKey) <= 0) return Status.outOfSequence;
    return after(super.write(record, number), (status) => {
      if (status < Status.atEnd) this.highestKey = key;
      return status;
    });
  }

  /** A file that is opened on a path reaches records by the key of the base cluster. */
  override rewrite(record: Uint8Array): Awaitable<Status> {
    const byPosition = this.description.sequentialAccess || this.base.alternateIndex;
    return this.update(byPosition ? this.current : this.keyOf(record), record);
  }

  override delete(key: Key): Awaitable<Status> {
    if (!this.base.alternateIndex) return super.delete(key);
    return after(this.base.read(key), (found) =>
      found ? super.delete(found.primaryKey) : Status.notFound,
    );
  }

  /** A live view. Most statements name the same record area as the last. */
  private keyOf(record: Uint8Array): Uint8Array {
    if (record === this.keyed?.record) return this.keyed.key;
    const { offset, length } = this.description.keys[0];
    this.keyed = { record, key: record.subarray(offset, offset + length) };
    return this.keyed.key;
  }
}

export class RelativeFile extends ClusterFile {
  override write(record: Uint8Array, number: number): Awaitable<Status> {
    const slot = this.description.sequentialAccess ? this.recordNumber + 1 : number;
    if (slot < 1 || slot > number) return Status.outOfBounds;
    return after(this.base.insertAt(slot, record), (result) => {
      if (result.status === 'ok') this.recordNumber = slot;
      return statusOf(result);
    });
  }

  override rewrite(record: Uint8Array, number: number): Awaitable<Status> {
    return this.update(this.description.sequentialAccess ? this.current : number, record);
  }
}
