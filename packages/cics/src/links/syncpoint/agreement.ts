/**
 * Two-phase commit with presumed abort, for a task that has partners. The task that takes the
 * syncpoint coordinates. Each that it asks is its subordinate, and coordinates its own partners.
 *
 *     coordinator                          subordinate
 *     prepare                         →    stores its changes as a record, and is in doubt
 *                                     ←    vote
 *     commits, storing the decision
 *     commit                          →    commits, removing its record
 *     forgets the decision            ←    committed
 */
import { StoreError } from '@z/zvsam';
import { SECOND } from '../../interval-control/calendar.js';
import { LONGEST_STATE_VALUE } from '../../recovery/region-state.js';
import { TransactionAbend } from '../../tasks/abends.js';
import type { CicsTask } from '../../tasks/task.js';
import type { Syncpointer } from '../../tasks/unit-of-work.js';
import { uniqueName } from '../wire/handshake.js';
import type { PrepareRequest } from '../wire/messages.js';
import { force } from './resynchronization.js';
import { settled, UNIT_VERSION } from './stored-unit.js';
import type { Branch, StoredUnit } from './stored-unit.js';
import { titleOf } from './units.js';
import type { Unit } from './units.js';

/** A subordinate that has changes, and so is now in doubt, names the log which holds them. */
export type Vote = { readonly logName?: string } | 'no';

/** A task in another region. Only `prepare` may fail, when this task is purged. */
interface Partner {
  readonly netName: string;
  /** @param abends - Whether this task is ending, and so waits for nobody. */
  backOut(abends: boolean): Promise<void>;
  /** Ends the session without a word, which leaves a partner that has voted in doubt. */
  abandon(): void;
}

export interface Subordinate extends Partner {
  readonly mayHaveChanges: boolean;
  /** Why the program may not take a syncpoint now. */
  objection?(): string | undefined;
  /** @param isLast - Whether the task is ending. */
  prepare(request: PrepareRequest, isLast: boolean): Promise<Vote>;
  /** Whether it has answered that it has committed. */
  commit(): Promise<boolean>;
}

export interface Coordinator extends Partner {
  vote(logName: string | undefined): Promise<'commit' | 'backout' | 'lost'>;
  acknowledge(): void;
}

/** A commit that has become a backout. SYNCPOINT turns it into a condition. */
export class RolledBack extends TransactionAbend {
  constructor(reason: string) {
    super('ASP3', reason);
  }
}

type EndHere = (commit: boolean) => Promise<void>;

export class Agreement implements Syncpointer {
  readonly subordinates = new Set<Subordinate>();
  /** The partner that has asked this task to prepare. */
  asked?: { readonly coordinator: Coordinator; readonly request: PrepareRequest } = undefined;
  /** Whether the syncpoint that is under way comes from a SYNCPOINT command. */
  isRequested = false;
  /** Whether the task has been backed out because it is ending. */
  hasAbended = false;
  /** Why the unit can only be backed out, whatever its partners have voted or asked. */
  veto?: string = undefined;
  private readonly votes = new Map<Subordinate, { readonly branch: string; vote: Vote }>();
  private networkId?: string = undefined;

  private constructor(private readonly task: CicsTask) {}

  static of(task: CicsTask): Agreement {
    return (task.work.syncpointer ??= new Agreement(task)) as Agreement;
  }

  get hasChanges(): boolean {
    return [...this.subordinates].some(({ mayHaveChanges }) => mayHaveChanges);
  }

  /** The name of the whole unit, in all regions. */
  private get unitName(): string {
    const { APPLID } = this.task.region.sit;
    return this.asked?.request.networkId ?? (this.networkId ??= `${APPLID}.${uniqueName()}`);
  }

  /** Asks once in each unit of work, whether ISSUE PREPARE or the syncpoint comes first. */
  async prepare(subordinate: Subordinate, isLast: boolean = false): Promise<Vote> {
    const known = this.votes.get(subordinate);
    if (known) return known.vote;
    const { units } = this.task.region.links;
    const logName = await units.nameLog();
    const part = { branch: uniqueName(), vote: 'no' as Vote };
    this.votes.set(subordinate, part);
    units.undecided.add(part.branch);
    const request = { branch: part.branch, logName, networkId: this.unitName };
    part.vote = await subordinate.prepare(request, isLast);
    return part.vote;
  }

  async end(commit: boolean, endHere: EndHere): Promise<void> {
    const { units } = this.task.region.links;
    if (!commit) this.hasAbended ||= !this.isRequested;
    try {
      if (!commit) await this.backOut(endHere);
      else if (this.asked) await this.follow(endHere);
      else await this.lead(endHere);
    } finally {
      for (const { branch } of this.votes.values()) units.undecided.delete(branch);
      this.votes.clear();
      this.asked = this.networkId = this.veto = undefined;
    }
  }

  /** Without the coordinator, which in a conversation is among the partners too. */
  private others(): Subordinate[] {
    return [...this.subordinates].filter((each) => (each as Partner) !== this.asked?.coordinator);
  }

  private async backOut(endHere: EndHere, abends: boolean = this.hasAbended): Promise<void> {
    try {
      await endHere(false);
    } finally {
      this.task.region.locks.releaseAll(this.task, 'unit');
      for (const partner of this.others()) await partner.backOut(abends);
      await this.asked?.coordinator.backOut(abends);
    }
  }

  /** Backs out what was to be committed. A screen that would have confirmed it is dropped. */
  private async fail(endHere: EndHere, failure: unknown): Promise<never> {
    this.task.terminal?.discardOutput();
    await this.backOut(endHere, !(failure instanceof RolledBack || failure instanceof StoreError));
    throw failure;
  }

  /** The first phase. It gives the subordinates that are now in doubt. */
  private async collectVotes(): Promise<Branch[]> {
    const { task } = this;
    const others = this.others();
    const objection = others.map((each) => each.objection?.()).find(Boolean);
    if (objection) task.abend('ASP2', objection);
    if (this.veto) throw new RolledBack(this.veto);
    const isLast = !this.isRequested && task.levels.length === 0;
    for (const each of others) {
      if ((await this.prepare(each, isLast)) !== 'no') continue;
      throw new RolledBack(`The task in ${each.netName} has backed out, or its link has failed.`);
    }
    return [...this.votes].flatMap(([{ netName }, { branch, vote }]) =>
      vote !== 'no' && vote.logName ? { netName, branch, logName: vote.logName } : [],
    );
  }

  private describe(subordinates: readonly Branch[]): StoredUnit {
    const { transaction, number, userId, terminal, region } = this.task;
    const { wait = true, minutes, action = 'BACKOUT' } = transaction.inDoubt ?? {};
    const since = Math.floor(region.clock.now());
    return {
      version: UNIT_VERSION,
      state: 'COMMIT',
      networkId: this.unitName,
      transaction: transaction.name,
      task: number,
      userId,
      terminalId: terminal?.id,
      since,
      subordinates,
      action,
      deadline: wait ? minutes && since + minutes * 60 * SECOND : 0,
      images: [],
      changes: [],
      locks: [],
    };
  }

  private async lead(endHere: EndHere): Promise<void> {
    const { work, region } = this.task;
    const { units } = region.links;
    const prepared = await this.collectVotes().catch((failure) => this.fail(endHere, failure));
    const unit = prepared.length > 0 ? units.add(this.describe(prepared), this.task) : undefined;
    if (unit) work.storeOnCommit([units.changeTo(unit, unit.stored)]);
    try {
      await endHere(true);
    } catch (failure) {
      if (unit) unit.unsure = true;
      this.leave(unit);
      throw failure;
    }
    await this.announceCommit(unit);
  }

  /** The second phase. */
  private async announceCommit(unit: Unit | undefined): Promise<void> {
    const { locks, links } = this.task.region;
    locks.releaseAll(this.task, 'unit');
    const committed: string[] = [];
    for (const [subordinate, { branch }] of this.votes) {
      links.units.undecided.delete(branch);
      if (await subordinate.commit()) committed.push(branch);
    }
    if (!unit) return;
    links.units.acknowledge(unit, committed);
    unit.task = undefined;
    if (links.units.all.has(unit.id)) links.wake();
  }

  /** Hands a unit over to resynchronization. */
  private leave(unit: Unit | undefined): void {
    for (const partner of this.others()) partner.abandon();
    this.asked?.coordinator.abandon();
    this.task.terminal?.discardOutput();
    if (unit) unit.task = undefined;
    this.task.region.links.wake();
  }

  /** Stores all that a commit will need, unless there is nothing to commit. */
  private async storeInDoubt(prepared: readonly Branch[]): Promise<Unit | undefined> {
    const { task } = this;
    const { work, region } = task;
    const { coordinator, request } = this.asked as NonNullable<Agreement['asked']>;
    await task.syncOutput();
    const { storeUnit } = work;
    if (!storeUnit && work.stateChanges.length + prepared.length === 0) return undefined;
    const name = storeUnit?.prepare && region.links.units.preparedPrefix + uniqueName();
    const owned = region.locks.list().filter(({ owner }) => owner === task);
    const stored: StoredUnit = {
      ...this.describe(prepared),
      state: 'INDOUBT',
      coordinator: {
        netName: coordinator.netName,
        branch: request.branch,
        logName: request.logName,
      },
      prepared: name,
      images: name ? [] : [...work.images],
      changes: [...work.stateChanges],
      // As in CICS, the locks of ENQ are not retained.
      locks: owned.flatMap(({ name }) =>
        typeof name === 'string' && !name.startsWith('ENQ ') ? name : [],
      ),
    };
    const { units } = region.links;
    const unit = units.add(stored, task);
    try {
      const change = units.changeTo(unit, stored);
      if ((change.value?.length ?? 0) > LONGEST_STATE_VALUE) {
        throw new StoreError('invalid-request', 'Its changes take more than 16 MB.');
      }
      await units.nameLog();
      await region.state.commit([change]);
      if (name) await storeUnit.prepare?.(name);
      return unit;
    } catch (failure) {
      const reason = `${titleOf(unit)} cannot be prepared. ${(failure as Error).message}`;
      region.log.message('DFHRM0125', reason);
      this.leaveToBackOut(unit);
      throw new RolledBack(reason);
    }
  }

  /** The store may hold something of the unit, which is removed as soon as the store allows. */
  private leaveToBackOut(unit: Unit): void {
    unit.verdict = { commit: false, forced: false };
    unit.task = undefined;
    this.task.region.links.wake();
  }

  /** A unit that the store has prepared ends by itself, before the region's state is changed. */
  private async endPrepared(unit: Unit | undefined, commit: boolean): Promise<void> {
    if (!unit?.stored.prepared) return;
    const { work } = this.task;
    const { storeUnit } = work;
    work.storeUnit = undefined;
    await (commit ? storeUnit?.commit() : storeUnit?.backout());
  }

  private async follow(endHere: EndHere): Promise<void> {
    const { work, region } = this.task;
    const { units } = region.links;
    const { coordinator } = this.asked as NonNullable<Agreement['asked']>;
    const unit = await this.collectVotes()
      .then((prepared) => this.storeInDoubt(prepared))
      .catch((failure) => this.fail(endHere, failure));
    const outcome = await coordinator.vote(unit && units.logName);
    if (outcome === 'lost') return this.shunt(unit, endHere);
    if (outcome === 'backout') {
      await this.endPrepared(unit, false).then(
        () => unit && units.amend(unit, settled(unit.stored, false, false)),
        () => unit && this.leaveToBackOut(unit),
      );
      return this.fail(endHere, new RolledBack(`The task in ${coordinator.netName} backed out.`));
    }
    const after = unit && settled(unit.stored, true, false);
    if (unit && after) work.storeOnCommit([units.changeTo(unit, after)]);
    try {
      await this.endPrepared(unit, true).catch(async (failure) => {
        await endHere(false);
        throw failure;
      });
      await endHere(true);
    } catch (failure) {
      this.leave(unit);
      if (!unit) throw failure;
      Object.assign(unit, { unsure: true, verdict: { commit: true, forced: false } });
      units.retainLocks(unit);
      throw this.abend('ASP1', `${failure}`, 'Updates will be committed when the store allows.');
    }
    if (unit && after) units.note(unit, after);
    await this.announceCommit(unit);
    coordinator.acknowledge();
  }

  private async shunt(unit: Unit | undefined, endHere: EndHere): Promise<never> {
    const { work, region } = this.task;
    const { units } = region.links;
    const netName = this.asked?.coordinator.netName;
    const reason = `The link to its coordinator, ${netName}, has failed during the syncpoint.`;
    if (unit) {
      unit.held = unit.stored.prepared ? undefined : work.storeUnit;
      work.storeUnit = undefined;
      units.retainLocks(unit);
    }
    const waits = unit?.stored.deadline !== 0;
    try {
      await endHere(false);
      region.locks.releaseAll(this.task, 'unit');
      if (unit && !waits) await force(units, unit);
    } finally {
      this.leave(unit);
    }
    if (!unit) throw this.abend('ASPR', reason, 'It had made no recoverable updates.');
    if (!waits) {
      const commits = unit.stored.action === 'COMMIT';
      const outcome = `Updates are ${commits ? 'committed' : 'backed out'} without the coordinator.`;
      throw this.abend(commits ? 'ASPO' : 'ASPP', reason, outcome);
    }
    region.log.message('DFHRM0106', `${titleOf(unit)} is in doubt, and waits for ${netName}.`);
    throw this.abend('ASP1', reason, 'Updates are in doubt until the coordinator is heard.');
  }

  /** No HANDLE ABEND takes it, and it needs no dump. */
  private abend(code: string, reason: string, outcome: string): TransactionAbend {
    return Object.assign(new TransactionAbend(code, reason, false), { outcome });
  }
}
