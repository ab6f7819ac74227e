/**
 * The units of work that other regions have a part in, from when they are prepared or decided until
 * all have heard the outcome. One that loses its coordinator while in doubt is shunted: its task
 * ends, but its locks are retained, and its changes wait in the store: in a prepared unit if the
 * store has such, and otherwise in an open one, which a restart makes again from after-images.
 */
import type { UnitOfWork } from '@z/zvsam';
import { fromJsonBytes, toJsonBytes } from '../../recovery/region-state.js';
import type { StateChange, StateKey, StateRecord } from '../../recovery/region-state.js';
import type { Services } from '../../services.js';
import type { LockName } from '../../tasks/locks.js';
import type { CicsTask } from '../../tasks/task.js';
import { uniqueName } from '../wire/handshake.js';
import { pack } from '../wire/packing.js';
import { redoInStorage, redoRecords } from './redo.js';
import { isForgotten, readUnit, settled } from './stored-unit.js';
import type { StoredUnit } from './stored-unit.js';

export interface Unit {
  readonly id: string;
  readonly sequence: number;
  stored: StoredUnit;
  /** The task that is seeing it through its syncpoint. */
  task?: CicsTask;
  /** While it is shunted: its changes to records. */
  held?: UnitOfWork;
  /** What is to become of it, once that is known and until it is done. */
  verdict?: { readonly commit: boolean; readonly forced: boolean };
  /** Whether a commit has failed in such a way that only the store can tell if it took place. */
  unsure?: boolean;
  /** A partner that has started with a new log, and so knows nothing of the unit. */
  newLogAt?: string;
  /** Whether its partners are being asked or told. */
  resynchronizing?: boolean;
  settling?: Promise<boolean>;
  /** Why it could not be settled. */
  failure?: string;
}

const keyOf = ({ id, sequence }: Unit): StateKey => ({ kind: 'unitOfWork', name: id, sequence });

export const titleOf = ({ id, stored }: Unit): string =>
  `Unit of work ${id} of transaction ${stored.transaction}`;

export class Units {
  readonly all = new Map<string, Unit>();
  /** The subordinates' branches that have been asked to prepare, and have no outcome yet. */
  readonly undecided = new Set<string>();
  /** An initial start gives the log a new name, which tells partners that it has forgotten. */
  logName?: string = undefined;
  private naming?: Promise<string> = undefined;

  constructor(private readonly region: Services) {}

  /** How the names start under which a shared store has this region's prepared units. */
  get preparedPrefix(): string {
    return `${this.region.state.dataSetName} `;
  }

  /** Resolves once the name is durable. */
  async nameLog(): Promise<string> {
    const store = async (): Promise<string> => {
      const name = uniqueName();
      const value = toJsonBytes(name);
      await this.region.state.commit([{ kind: 'logName', name: '', sequence: 0, value }]);
      this.logName = name;
      return name;
    };
    return this.logName ?? (this.naming ??= store().finally(() => delete this.naming));
  }

  add(stored: StoredUnit, task: CicsTask): Unit {
    const unit = { id: uniqueName(), sequence: this.region.state.nextSequence(), stored, task };
    this.all.set(unit.id, unit);
    return unit;
  }

  /** The change to the region's state that makes it say this of a unit. */
  changeTo(unit: Unit, stored: StoredUnit): StateChange {
    return { ...keyOf(unit), value: isForgotten(stored) ? undefined : pack(stored) };
  }

  /** Notes what the region's state now says. */
  note(unit: Unit, stored: StoredUnit): void {
    unit.stored = stored;
    if (isForgotten(stored)) this.all.delete(unit.id);
  }

  /** Makes a change that a crash may lose, because resynchronization would make it again. */
  amend(unit: Unit, amendment: Partial<StoredUnit>): void {
    if (this.region.links.stopped || !this.all.has(unit.id)) return;
    this.note(unit, { ...unit.stored, ...amendment });
    this.region.state.applyInTurn([this.changeTo(unit, unit.stored)]);
  }

  /** Forgets subordinates that have committed. */
  acknowledge(unit: Unit, branches: readonly string[]): void {
    const subordinates = unit.stored.subordinates.filter(
      ({ branch }) => !branches.includes(branch),
    );
    if (subordinates.length < unit.stored.subordinates.length) this.amend(unit, { subordinates });
  }

  unattended(): Unit[] {
    return [...this.all.values()].filter(({ task }) => !task);
  }

  retainLocks({ id, stored, held }: Unit): void {
    const names: LockName[] = held ? [...stored.locks, held] : [...stored.locks];
    for (const name of names) this.region.locks.retained.set(name, id);
  }

  /** Brings a record back. A cold start drops queues and STARTs, but keeps what others rely on. */
  restore(record: StateRecord): boolean {
    if (record.kind === 'logName') {
      this.logName = fromJsonBytes<string>(record);
      return Boolean(this.logName);
    }
    const unit = { id: record.name, sequence: record.sequence, stored: readUnit(record) };
    this.all.set(unit.id, unit);
    if (this.region.startType === 'Cold') this.amend(unit, { changes: [] });
    return true;
  }

  /** Shunts the units that were in doubt when the region stopped, before any task can run. */
  async resume(): Promise<void> {
    const { sharing } = this.region.store;
    // A unit is recorded before it is prepared. One without a record has been backed out, or an
    // initial start has forgotten it, so the store must not keep its locks.
    const recorded = new Set([...this.all.values()].map(({ stored }) => stored.prepared));
    for (const name of (await sharing?.prepared(this.preparedPrefix)) ?? []) {
      if (!recorded.has(name)) await sharing?.resolve(name, false);
    }
    for (const unit of this.all.values()) {
      const { state, images, prepared, coordinator } = unit.stored;
      if (state !== 'INDOUBT') continue;
      const text = `${titleOf(unit)} is in doubt, and waits for ${coordinator?.netName}.`;
      this.region.log.message('DFHRM0106', text);
      try {
        if (!prepared) unit.held = await redoRecords(this.region.store, images);
      } catch (error) {
        this.report(unit, error);
      }
      this.retainLocks(unit);
    }
  }

  /** Whether the store has what a unit's last commit was to write, which is not in doubt. */
  async hasCommitted(unit: Unit): Promise<boolean> {
    const { store, state } = this.region;
    await store.sync();
    const record = await state.read(keyOf(unit));
    if (unit.stored.state !== 'INDOUBT') return record !== undefined;
    return !record || readUnit(record).state !== 'INDOUBT';
  }

  /** Acts on a coordinator's decision, or if the unit has been forced, compares the two. */
  async hear(unit: Unit, commit: boolean): Promise<boolean> {
    if (!(await this.settle(unit, commit, false))) return false;
    const { state, coordinator } = unit.stored;
    if (!coordinator) return true;
    const { log } = this.region;
    const decision = `${coordinator.netName} has ${commit ? 'committed' : 'backed out'}`;
    if ((state === 'HEURCOMMIT') === commit) {
      log.message('DFHRM0110', `${titleOf(unit)} was forced, and ${decision} too.`);
    } else {
      const text = `${titleOf(unit)} was forced, but ${decision}. The regions' data disagrees.`;
      log.message('DFHRM0107', text);
    }
    this.amend(unit, { coordinator: undefined });
    return true;
  }

  /** Commits or backs out a shunted unit. If the store fails it gives false, and is tried again. */
  settle(unit: Unit, commit: boolean, forced: boolean): Promise<boolean> {
    if (unit.settling) return unit.settling;
    if (unit.stored.state !== 'INDOUBT' || !this.all.has(unit.id)) return Promise.resolve(true);
    if (this.region.links.stopped) return Promise.resolve(false);
    // A commit that may have begun cannot become a backout.
    const hasBegun = unit.unsure || (unit.stored.prepared && unit.verdict);
    if (!hasBegun) unit.verdict = { commit, forced };
    const fail = (error: unknown): boolean => {
      this.report(unit, error);
      return false;
    };
    unit.settling = this.carryOut(unit).catch(fail);
    return unit.settling.finally(() => delete unit.settling);
  }

  private async carryOut(unit: Unit): Promise<boolean> {
    const { region } = this;
    const { commit, forced } = unit.verdict as NonNullable<Unit['verdict']>;
    const { changes, prepared } = unit.stored;
    const after = settled(unit.stored, commit, forced);
    const { held } = unit;
    unit.held = undefined;
    if (prepared) await region.store.sharing?.resolve(prepared, commit);
    if (!commit) {
      await held?.backout();
      await region.state.commit([this.changeTo(unit, after)]);
    } else {
      if (!unit.unsure || !(await this.hasCommitted(unit))) await this.commit(unit, after, held);
      redoInStorage(region, changes);
    }
    for (const [name, id] of region.locks.retained) {
      if (id === unit.id) region.locks.retained.delete(name);
    }
    unit.verdict = unit.unsure = unit.failure = undefined;
    this.note(unit, after);
    const outcome = commit ? 'committed' : 'backed out';
    if (forced) region.log.message('DFHRM0105', `${titleOf(unit)} is ${outcome} by force.`);
    else region.log.message('DFHRM0201', `${titleOf(unit)} is ${outcome}, as was decided.`);
    region.links.wake();
    return true;
  }

  private async commit(unit: Unit, after: StoredUnit, held?: UnitOfWork): Promise<void> {
    const { store, state } = this.region;
    unit.unsure = false;
    const work = held ?? (await redoRecords(store, unit.stored.images));
    try {
      await state.backlog;
      await state.apply([...unit.stored.changes, this.changeTo(unit, after)], work);
    } catch (error) {
      await work.backout();
      throw error;
    }
    unit.unsure = true;
    await work.commit();
  }

  report(unit: Unit, error: unknown): void {
    const { message } = error as Error;
    if (message !== unit.failure) {
      this.region.log.message('DFHRM0126', `${titleOf(unit)} waits for the store. ${message}`);
    }
    unit.failure = message;
  }

  /** The records of shunted units stay, and the next start makes their changes again. */
  async close(): Promise<void> {
    for (const unit of this.all.values()) {
      await unit.settling;
      await unit.held?.backout();
      unit.held = undefined;
    }
  }
}
