import type { RecordKey, RecordStore, UnitOfWork } from '@z/zvsam';
import type { RegionState, StateChange } from '../recovery/region-state.js';

/** A record as a unit of work has left it: enough to make the change again after a restart. */
export interface AfterImage {
  readonly cluster: string;
  readonly change: 'insert' | 'update' | 'delete';
  readonly primaryKey: RecordKey;
  readonly data?: Uint8Array;
}

/** Takes over the syncpoints of a task that has partners in other regions. */
export interface Syncpointer {
  /** Whether a backout may undo something in another region. */
  readonly hasChanges: boolean;
  /** It must call `endHere` once, whatever happens. */
  end(commit: boolean, endHere: (commit: boolean) => Promise<void>): Promise<void>;
}

/** What a task has done since its last syncpoint. */
export class Work {
  /** Present once the task has changed a recoverable file. */
  storeUnit?: UnitOfWork = undefined;
  /** Whether the task has made or seen changes that may have yet to reach the disk. */
  unsynced = false;
  /** The protected STARTs that the task has taken up. They go with its first commit. */
  readonly startsTaken: StateChange[] = [];
  readonly stateChanges: StateChange[] = [];
  /** The changes that `storeUnit` holds, in order. */
  readonly images: AfterImage[] = [];
  syncpointer?: Syncpointer = undefined;
  /** On a shared store, gives the unit of the task's session. */
  beginUnit?: () => UnitOfWork = undefined;
  private readonly endings: ((committed: boolean) => void)[] = [];

  constructor(
    private readonly store: RecordStore,
    private readonly state: RegionState,
  ) {}

  /** Whether a backout would undo anything. */
  get hasChanges(): boolean {
    const here = this.storeUnit !== undefined || this.stateChanges.length > 0;
    return here || (this.syncpointer?.hasChanges ?? false);
  }

  /** Registers what to do at the syncpoint. A backout runs these last first. */
  onEnd(ending: (committed: boolean) => void): void {
    this.endings.push(ending);
  }

  /** Changes the region's stored state, together with the files, if the work is committed. */
  storeOnCommit(changes: readonly StateChange[]): void {
    for (const change of changes) this.stateChanges.push(change);
  }

  /** Changes the region's stored state, whatever becomes of the work. */
  storeNow(changes: readonly StateChange[]): void {
    this.state.applyInTurn(changes);
    this.unsynced = true;
  }

  async sync(): Promise<void> {
    if (!this.unsynced) return;
    if (this.state.backlog) await this.state.backlog;
    await this.store.sync();
    this.unsynced = false;
  }

  /**
   * Resolves when all that lasts is durable. If a commit fails, the work counts as backed out.
   * @param releaseLocks - Called early if the store lets others build on the unit before its sync.
   */
  end(commit: boolean, releaseLocks: () => void): Promise<void> {
    if (!this.syncpointer) return this.endHere(commit, releaseLocks);
    return this.syncpointer.end(commit, (decided) => this.endHere(decided, releaseLocks));
  }

  private async endHere(commit: boolean, releaseLocks: () => void): Promise<void> {
    const changes = this.stateChanges.splice(0);
    this.images.length = 0;
    if (commit) changes.push(...this.startsTaken);
    let unit = this.storeUnit;
    this.storeUnit = undefined;
    let committed = false;
    let over = false;
    try {
      // A number from a counter must be in the log before a record that holds it.
      if (this.state.backlog) await this.state.backlog;
      if (commit && changes.length > 0) {
        await this.state.apply(changes, (unit ??= this.beginUnit?.() ?? this.store.begin()));
      } else if (commit) void unit?.ended().then(() => over || releaseLocks());
      const ending = commit ? unit?.commit() : unit?.backout();
      unit = undefined;
      // A backlog that has come since is other tasks', and its failure says nothing of this commit.
      await Promise.all([ending, this.unsynced && this.store.sync()]);
      committed = commit;
      if (committed) this.startsTaken.length = 0;
    } finally {
      over = true;
      this.unsynced = false;
      const endings = this.endings.splice(0);
      for (const ending of committed ? endings : endings.reverse()) ending(committed);
      await unit?.backout();
    }
  }
}
