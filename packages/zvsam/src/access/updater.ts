import type { Target } from '../catalog/catalog.js';
import type { ClusterEntry } from '../catalog/entries.js';
import { POSITION_LENGTH, primaryKeyField, recordStart } from '../components/entry-formats.js';
import { StoreError } from '../errors.js';
import { compareBytes, copyInto, getDoubleword } from '../files/binary.js';
import { LentRoom } from '../files/copies.js';
import type { RecordKey, UnitOfWork, WriteResult } from '../record-store.js';
import { TreeCursor } from '../tree/tree-cursor.js';
import type { AlternateIndex } from './alternate-index.js';
import { Editor } from './editor.js';
import { keyAt, positionBytes, wholePrimaryKey } from './keys.js';
import type { Sphere } from './sphere.js';
import { Unit } from './unit.js';
import { isValidPosition } from './validity.js';

const UNLOGGED = new Editor();

/** A record's move within one alternate index. */
interface Move {
  readonly index: AlternateIndex;
  readonly from: Uint8Array | undefined;
  readonly to: Uint8Array | undefined;
}

const NO_MOVES: readonly Move[] = [];

function applyMoves(editor: Editor, moves: readonly Move[], primaryKey: Uint8Array): void {
  for (const { index, from, to } of moves) {
    if (from !== undefined) index.remove(editor, from, primaryKey);
    if (to !== undefined) index.add(editor, to, primaryKey);
  }
}

/** The rules of writing. Every reason to refuse is found before the first change is made. */
export class Updater {
  private readonly cluster: ClusterEntry;
  private readonly keyOffset: number;
  private readonly keyEnd: number;
  private readonly recordStart: number;
  /** Where the key of a result goes, if the caller borrows it. */
  private readonly lentKey: Uint8Array | undefined;
  private readonly entryRoom = new LentRoom();
  /** The editor of writes outside units. */
  private logged: Editor | undefined = undefined;

  constructor(
    private readonly sphere: Sphere,
    private readonly target: Target,
    borrow: boolean,
  ) {
    this.cluster = target.cluster;
    const { offset, length } = primaryKeyField(this.cluster);
    this.keyOffset = offset;
    this.keyEnd = offset + length;
    this.recordStart = recordStart(this.cluster);
    this.lentKey = borrow ? new Uint8Array(length) : undefined;
  }

  insert(data: Uint8Array, unit: UnitOfWork | undefined): WriteResult {
    if (!this.hasValidLength(data)) return { status: 'wrong-length' };
    if (this.cluster.key !== undefined) return this.write(undefined, data, unit);
    return this.write(undefined, this.entryOf(positionBytes(this.nextPosition()), data), unit);
  }

  insertAt(position: number, data: Uint8Array, unit: UnitOfWork | undefined): WriteResult {
    if (!isValidPosition(this.cluster, position)) return { status: 'invalid-key' };
    if (!this.hasValidLength(data)) return { status: 'wrong-length' };
    return this.write(undefined, this.entryOf(positionBytes(position), data), unit);
  }

  update(primaryKey: RecordKey, data: Uint8Array, unit: UnitOfWork | undefined): WriteResult {
    const key = wholePrimaryKey(this.cluster, primaryKey);
    if (key === undefined) return { status: 'invalid-key' };
    if (!this.hasValidLength(data)) return { status: 'wrong-length' };
    const after = this.recordStart === 0 ? data : this.entryOf(key, data);
    if (compareBytes(after, key, this.keyOffset) !== 0) return { status: 'key-changed' };
    const { base, indexes } = this.sphere;
    const keepsLength = this.cluster.organization === 'nonindexed';
    if (unit === undefined && indexes.length === 0 && !keepsLength) return this.overwrite(after);
    const before = base.trees[0].get(key, 0, 0);
    if (before === undefined) return this.absent(key, unit);
    if (keepsLength && before.length !== after.length) return { status: 'wrong-length' };
    return this.write(before, after, unit);
  }

  delete(primaryKey: RecordKey, unit: UnitOfWork | undefined): WriteResult {
    const { organization } = this.cluster;
    if (organization === 'nonindexed' || organization === 'linear')
      return { status: 'not-allowed' };
    const key = wholePrimaryKey(this.cluster, primaryKey);
    if (key === undefined) return { status: 'invalid-key' };
    const before = this.sphere.base.trees[0].get(key, 0, 0);
    return before === undefined ? this.absent(key, unit) : this.write(before, undefined, unit);
  }

  batch<T>(work: () => T): T {
    this.markStaleIndexes();
    return this.sphere.services.journal.batch(work);
  }

  private hasValidLength({ length }: Uint8Array): boolean {
    const { fixedLength, recordSize, key } = this.cluster;
    if (fixedLength) return length === recordSize.maximum;
    return length <= recordSize.maximum && length >= (key === undefined ? 1 : this.keyEnd);
  }

  /** A record behind its position. It is good until the next write. */
  private entryOf(position: Uint8Array, data: Uint8Array): Uint8Array {
    const entry = this.entryRoom.take(POSITION_LENGTH + data.length);
    copyInto(entry, 0, position);
    copyInto(entry, POSITION_LENGTH, data);
    return entry;
  }

  private nextPosition(): number {
    const isNumbered = this.cluster.organization === 'numbered';
    const last = new TreeCursor(this.sphere.base.trees[0]);
    if (!last.step(false)) return isNumbered ? 1 : 0;
    const extent = last.entryLength - POSITION_LENGTH + (this.cluster.addressGap ?? 0);
    return getDoubleword(last.key, 0) + (isNumbered ? 1 : extent);
  }

  /** A record that an unfinished unit has deleted may yet come back. */
  private absent(key: Uint8Array, unit: UnitOfWork | undefined): WriteResult {
    const { locks } = this.sphere.services;
    locks.admit(this.own(unit));
    const holder = locks.rival(this.sphere.base, key, 0);
    return holder === undefined ? { status: 'not-found' } : { status: 'locked', holder };
  }

  private own(unit: UnitOfWork | undefined): Unit | undefined {
    if (unit === undefined) return undefined;
    if (unit instanceof Unit && unit.journal === this.sphere.services.journal) return unit;
    throw new StoreError('invalid-request', 'The unit of work belongs to another store.');
  }

  /** An update for which nobody needs the old record: no unit, no index and no rule of length. */
  private overwrite(entry: Uint8Array): WriteResult {
    const { base, services } = this.sphere;
    const editor = this.prepare(undefined);
    const holder = services.locks.rival(base, entry, this.keyOffset);
    if (holder !== undefined) return { status: 'locked', holder };
    if (!base.trees[0].has(entry, this.keyOffset)) return { status: 'not-found' };
    try {
      editor.overwrite(base, 0, entry);
    } catch (error) {
      throw services.journal.stop(error);
    }
    return this.written(keyAt(entry, base.trees[0].key, this.lentKey), false);
  }

  /** Turns one entry of the base into another. Either may be missing. */
  private write(
    before: Uint8Array | undefined,
    after: Uint8Array | undefined,
    unit: UnitOfWork | undefined,
  ): WriteResult {
    const { base, indexes, services } = this.sphere;
    const entry = (after ?? before)!;
    const editor = this.prepare(this.own(unit));
    const holder = services.locks.rival(base, entry, this.keyOffset);
    if (holder !== undefined) return { status: 'locked', holder };

    if (before === undefined && base.trees[0].has(entry, this.keyOffset)) {
      return { status: 'duplicate-key' };
    }
    const moves = indexes.length === 0 ? NO_MOVES : this.movesFor(before, after);
    let sharesAlternateKey = false;
    for (let at = 0; at < moves.length; at++) {
      const move = moves[at];
      const rival = this.rivalFor(move);
      if (rival !== undefined) return { status: 'locked', holder: rival };
      if (move.to === undefined || !move.index.has(move.to)) continue;
      if (move.index.entry.unique) return { status: 'duplicate-alternate-key' };
      sharesAlternateKey = true;
    }

    const key = keyAt(entry, base.trees[0].key, this.lentKey);
    try {
      if (before === undefined && moves.length === 0) editor.add(base, 0, entry);
      else if (before === undefined) editor.insert(base, 0, entry);
      else if (after === undefined) editor.remove(base, 0, before);
      else editor.replace(base, 0, before, after);
      if (moves.length > 0) applyMoves(editor, moves, key);
    } catch (error) {
      throw services.journal.stop(error);
    }
    return this.written(key, sharesAlternateKey);
  }

  private written(key: Uint8Array, sharesAlternateKey: boolean): WriteResult {
    const primaryKey = this.recordStart === 0 ? key : getDoubleword(key, 0);
    return { status: 'ok', primaryKey, sharesAlternateKey };
  }

  /** Does what has to come before a write, and says how its changes are to be noted. */
  private prepare(unit: Unit | undefined): Editor {
    const { base, services } = this.sphere;
    const { journal, locks } = services;
    journal.tidy();
    if (this.sphere.indexes.length > 0) this.markStaleIndexes();
    locks.admit(unit);
    if (unit === undefined)
      return base.isLoading ? UNLOGGED : (this.logged ??= new Editor(journal.pending));
    if (base.isLoading && base.isChanged) journal.save(base);
    base.isLoading = false;
    unit.involve(this.sphere);
    return new Editor(unit.redo, unit.undo);
  }

  private markStaleIndexes(): void {
    for (const index of this.sphere.indexes) {
      if (index.component.state !== 'current' || this.upgrades(index)) continue;
      index.component.state = 'stale';
      this.sphere.services.journal.checkpoint();
    }
  }

  private upgrades({ entry, component }: AlternateIndex): boolean {
    if (component.state === 'unbuilt') return false;
    const { index, path } = this.target;
    return entry.id === index?.id || (entry.upgrade && (path?.update ?? true));
  }

  private movesFor(before: Uint8Array | undefined, after: Uint8Array | undefined): Move[] {
    const moves: Move[] = [];
    for (const index of this.sphere.indexes) {
      if (!this.upgrades(index)) continue;
      const from = index.keyOf(before?.subarray(this.recordStart));
      const to = index.keyOf(after?.subarray(this.recordStart));
      const stays = from && to ? compareBytes(from, to) === 0 : from === to;
      if (!stays) moves.push({ index, from, to });
    }
    return moves;
  }

  /** A unique key that a unit has given up is locked, as backout needs it again. */
  private rivalFor({ index, to }: Move): Unit | undefined {
    if (to === undefined || !index.entry.unique) return undefined;
    return this.sphere.services.locks.rival(index.component, to, 0);
  }
}
