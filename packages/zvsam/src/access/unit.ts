import type { Component } from '../components/component.js';
import { StoreError } from '../errors.js';
import { ChangeList, changesIn, Operation } from '../log/change-list.js';
import type { Journal, Uncommitted } from '../log/journal.js';
import type { UnitOfWork } from '../record-store.js';

/** A unit of work in the embedded store. */
export interface EmbeddedUnit extends UnitOfWork {
  backout(): void;
  /** Ends the unit, and returns once it is durable. */
  commitSync(): void;
}

/** Something that stays open while a unit has changes in it. */
export interface Participant {
  join(): void;
  leave(): void;
}

function lockName(component: number, tree: number, key: Uint8Array): string {
  return `${component} ${tree} ${String.fromCharCode.apply(null, key as unknown as number[])}`;
}

/**
 * Which unit has changed which key. A unit's keys are entered only when someone else comes to
 * write, so a unit that works alone pays nothing for locks.
 */
export class LockTable {
  readonly holders = new Map<string, Unit>();
  private lastWriter: Unit | undefined = undefined;

  /** Call before each write, with its unit if it has one. */
  admit(writer: Unit | undefined): void {
    if (writer === this.lastWriter) return;
    this.lastWriter?.enterLocks();
    this.lastWriter = writer;
  }

  /** The other unit that holds the key at `offset` in `bytes`, in a component's first tree. */
  rival(component: Component, bytes: Uint8Array, offset: number): Unit | undefined {
    if (this.holders.size === 0) return undefined;
    const key = bytes.subarray(offset, offset + component.trees[0].key.length);
    const holder = this.holders.get(lockName(component.id, 0, key));
    return holder === this.lastWriter ? undefined : holder;
  }
}

/** A unit changes the trees at once, and keeps in memory how to redo and undo each change. */
export class Unit implements EmbeddedUnit, Uncommitted {
  readonly redo = new ChangeList();
  readonly undo = new ChangeList();
  private isActive = true;
  private readonly participants = new Set<Participant>();
  private readonly lockNames: string[] = [];
  /** How much of `undo` has had its keys entered in the lock table. */
  private entered = 0;
  private waiters: (() => void)[] = [];

  constructor(
    readonly journal: Journal,
    private readonly locks: LockTable,
  ) {}

  /** Call before the unit changes a participant. */
  involve(participant: Participant): void {
    this.checkActive();
    if (this.participants.has(participant)) return;
    this.journal.refuseInBatch();
    this.participants.add(participant);
    this.journal.uncommitted.add(this);
    participant.join();
  }

  async commit(): Promise<void> {
    if (this.submit()) await this.journal.syncInBackground();
  }

  commitSync(): void {
    if (this.submit()) this.journal.sync();
  }

  /** Does nothing if the unit has ended, so it is safe in a `finally`. */
  backout(): void {
    if (!this.isActive) return;
    try {
      if (this.journal.failure === undefined) this.journal.guard(() => this.withdraw());
    } finally {
      this.end();
    }
  }

  ended(): Promise<void> {
    return this.isActive ? new Promise((done) => this.waiters.push(done)) : Promise.resolve();
  }

  withdraw(): void {
    for (const change of [...changesIn(this.undo.bytes)].reverse()) {
      this.journal.componentOf(change).apply(change);
    }
  }

  reapply(): void {
    for (const change of changesIn(this.redo.bytes)) this.journal.componentOf(change).apply(change);
  }

  enterLocks(): void {
    if (!this.isActive) return;
    for (const change of changesIn(this.undo.bytes.subarray(this.entered))) {
      const { offset, length } = this.journal.componentOf(change).trees[change.tree].key;
      const start = change.operation === Operation.put ? offset : 0;
      const key = change.bytes.subarray(start, start + length);
      const name = lockName(change.component, change.tree, key);
      this.locks.holders.set(name, this);
      this.lockNames.push(name);
    }
    this.entered = this.undo.size;
  }

  /**
   * Hands the changes to the log, and says whether there were any. Locks go before the sync: whoever
   * builds on these changes comes later in the same log, and so cannot outlast them.
   */
  private submit(): boolean {
    this.checkActive();
    const hasChanges = this.redo.size > 0;
    try {
      if (hasChanges) this.journal.guard(() => this.journal.pending.addAll(this.redo));
    } finally {
      this.end();
    }
    return hasChanges;
  }

  private checkActive(): void {
    if (!this.isActive) throw new StoreError('invalid-request', 'The unit of work has ended.');
  }

  private end(): void {
    this.isActive = false;
    this.redo.clear(0);
    this.undo.clear(0);
    this.journal.uncommitted.delete(this);
    for (const name of this.lockNames) this.locks.holders.delete(name);
    for (const done of this.waiters) done();
    this.waiters = [];
    for (const participant of this.participants) participant.leave();
  }
}
