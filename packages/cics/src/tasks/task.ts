import { EIB_LENGTH, eibLayout, TCTTE_LENGTH, tctteLayout } from '@z/cics-api';
import { localTime, Task } from '@z/mvs';
import type { Abend } from '@z/mvs';
import type { ProfileDefinition, TransactionDefinition } from '../definitions/resources.js';
import type { WatchedTask } from '../diagnosis/edf/watched-task.js';
import { sleepWhile } from '../interval-control/calendar.js';
import type { LinkLevel } from '../program-control/link-level.js';
import type { ExtrapartitionQueue } from '../queues/extrapartition.js';
import type { Services } from '../services.js';
import type { Continuation, Terminal, TerminalInput } from '../terminals/terminal.js';
import { TransactionAbend } from './abends.js';
import type { Initiation } from './dispatcher.js';
import { ControlBlock, Eib } from './eib.js';
import { TaskStorage } from './task-storage.js';
import { Work } from './unit-of-work.js';

/** An abend that the task has had, whether or not a HANDLE ABEND took it. */
export interface AbendRecord {
  readonly abend: Abend;
  readonly program: string;
}

const MEGABYTE = 1024 * 1024;
/** The EIB follows its own name. */
const EYE_CATCHER = { offset: -8, length: 8, type: 'characters' } as const;

class Processor extends Task {
  constructor(
    readonly owner: CicsTask,
    runawayLimit: number,
  ) {
    super(owner.region.space, undefined, { runawayLimit, runawayCode: 'AICA' });
  }
}

/** Node has this; in a browser a timer must do. */
const { setImmediate: afterPendingEvents = setTimeout } = globalThis as {
  setImmediate?: (callback: () => void) => unknown;
};

/** One run of a transaction. */
export class CicsTask {
  /** The registers, and the means to run guest code. */
  readonly processor: Task;
  readonly storage: TaskStorage;
  readonly eib: Eib;
  /** What a zCICS program finds through R10. A task without a terminal has one too. */
  readonly terminalEntry: ControlBlock;
  readonly work: Work;
  /** A sign-on during the task does not change it. */
  readonly userId: string;
  /** By the region's clock. */
  readonly attachedAt: number;
  readonly profile?: ProfileDefinition;
  /** The address of the transaction work area, if the transaction has one. */
  readonly workArea?: number;
  /** The programs that are linked, outermost first. */
  readonly levels: LinkLevel[] = [];
  readonly abends: AbendRecord[] = [];
  readonly unflushedQueues = new Set<ExtrapartitionQueue>();
  /**
   * What `perTask` keeps. In a WeakMap, state that leads back to its task would outlive the young
   * collections, and every task would be copied into the old generation.
   */
  readonly states = new Map<object, unknown>();
  /** Input that the next RECEIVE gets without waiting. */
  input?: TerminalInput;
  /** What RETURN has asked to run next at the terminal. */
  continuation?: Continuation = undefined;
  /** Whether a command has ended the programs of all link levels. */
  returnsToCics = false;
  /** False during a wait that only FORCEPURGE may end. */
  purgeable = true;
  priority = 1;
  commandCount = 0;
  /** The general registers at the last command, for a dump. */
  commandRegisters?: Int32Array = undefined;
  /** Set while CEDF or CEDX watches the task. */
  edf?: WatchedTask = undefined;
  syncpoints = 0;
  /** What the task is suspended on, if it is. */
  waitingFor?: string = undefined;
  /** When the latest wait began, by the region's clock. */
  waitingSince = 0;
  private purgeAbend?: Abend = undefined;
  private interruptWait?: (abend: Abend) => void = undefined;

  constructor(
    readonly region: Services,
    readonly number: number,
    readonly transaction: TransactionDefinition,
    readonly initiation: Initiation,
    readonly terminal?: Terminal,
  ) {
    this.userId = region.security.userFor(initiation, terminal);
    this.attachedAt = region.clock.now();
    const runawayLimit = (transaction.runaway ?? region.sit.ICVR) || Infinity;
    this.processor = new Processor(this, runawayLimit);
    this.storage = new TaskStorage(region.space, region.sit.TASKSTG * MEGABYTE);
    this.work = new Work(region.store, region.state);
    this.profile = region.profiles.get(transaction.profile ?? '');
    if (transaction.twaSize) this.workArea = this.storage.allocate(transaction.twaSize, true);

    const { storage, codePage } = region;
    const blocks = this.storage.allocate(EYE_CATCHER.length + EIB_LENGTH, true);
    this.eib = new Eib(blocks + EYE_CATCHER.length, storage, codePage);
    this.terminalEntry = new ControlBlock(
      this.storage.allocate(TCTTE_LENGTH, true),
      storage,
      codePage,
    );
    this.fillControlBlocks();
    this.input = initiation.input;
    if (this.input) this.noteAttention(this.input);
  }

  private fillControlBlocks(): void {
    const { eib, terminalEntry, region, terminal, initiation } = this;
    eib.setText(EYE_CATCHER, 'DFHEIBLK');
    eib.setTime(localTime(region.clock));
    eib.setText(eibLayout.EIBTRNID, this.transaction.name);
    eib.setNumber(eibLayout.EIBTASKN, this.number);
    if (terminal) eib.setText(eibLayout.EIBTRMID, terminal.id);
    if (initiation.start) eib.setText(eibLayout.EIBREQID, initiation.start.requestId);
    terminalEntry.setText(tctteLayout.TCTTEHED, 'DFHTCTTE');
    terminalEntry.setText(tctteLayout.TCTTETI, terminal?.id ?? '');
    terminalEntry.setText(tctteLayout.TCTTEABC, '');
    terminalEntry.setNumber(tctteLayout.TCTTECWA, region.commonWorkArea ?? 0);
    terminalEntry.setNumber(tctteLayout.TCTTECWL, region.sit.WRKAREA);
    this.storage.anchorChain(terminalEntry.address);
  }

  static of(processor: Task): CicsTask {
    return (processor as Processor).owner;
  }

  get level(): LinkLevel {
    return this.levels[this.levels.length - 1];
  }

  noteAttention({ aid, cursor = 0 }: TerminalInput): void {
    this.eib.setNumber(eibLayout.EIBAID, aid);
    this.eib.setNumber(eibLayout.EIBCPOSN, cursor);
  }

  abend(code: string, reason: string): never {
    throw new TransactionAbend(code, reason);
  }

  /** Abends the task from outside, whether it is waiting or running. */
  purge(code: string, reason: string): void {
    this.purgeAbend ??= new TransactionAbend(code, reason, false);
    if (this.interruptWait) this.interruptWait(this.purgeAbend);
    else this.processor.cancel(this.purgeAbend);
  }

  /** Suspends the task until an event, or until it is purged. */
  async wait<Result>(event: Promise<Result>, description: string): Promise<Result> {
    if (this.purgeAbend) throw this.purgeAbend;
    this.waitingFor = description;
    this.waitingSince = this.region.clock.now();
    try {
      return await new Promise((resolve, reject) => {
        this.interruptWait = reject;
        event.then(resolve, reject);
      });
    } finally {
      this.waitingFor = this.interruptWait = undefined;
    }
  }

  /** Like {@link wait}, but gives false if the time runs out first. */
  async waitAtMost(event: Promise<unknown>, limit: number, description: string): Promise<boolean> {
    let waiting = true;
    const outcomes = [event.then(() => true)];
    if (limit < Infinity) {
      outcomes.push(sleepWhile(this.region.clock, limit, () => waiting).then(() => false));
    }
    try {
      return await this.wait(Promise.race(outcomes), description);
    } finally {
      waiting = false;
    }
  }

  /** Lets other tasks run, and terminals be heard. */
  yield(): Promise<void> {
    return new Promise((resolve) => afterPendingEvents(() => resolve()));
  }

  /** Ends the unit of work, and lets go of its locks. */
  async syncpoint(commit: boolean): Promise<void> {
    this.syncpoints++;
    const releaseLocks = (): void => this.region.locks.releaseAll(this, 'unit');
    try {
      await this.work.end(commit, releaseLocks);
    } finally {
      releaseLocks();
    }
  }

  /** Makes durable all that a backout would not undo. */
  async syncOutput(): Promise<void> {
    await this.work.sync();
    for (const queue of this.unflushedQueues) await queue.flush();
    this.unflushedQueues.clear();
  }

  /** Like {@link releaseOutput}, but not while the task has changes that could still be undone. */
  async releaseSettledOutput(): Promise<void> {
    if (!this.work.hasChanges) await this.releaseOutput();
  }

  /** Sends what the terminal has waiting, which may confirm changes, once those are durable. */
  async releaseOutput(unlockKeyboard: boolean = false): Promise<void> {
    await this.syncOutput();
    this.terminal?.flush(unlockKeyboard);
  }
}
