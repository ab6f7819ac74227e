import { StoreError } from '../../errors.js';
import type { UnitOfWork } from '../../record-store.js';
import { Channel } from './channel.js';
import { BEGIN, ROLLBACK } from '../connections/connection.js';
import type { Connection, Rows, Statement } from '../connections/connection.js';
import { hasCode } from '../connections/database.js';
import type { Database } from '../connections/database.js';
import type { Lease } from '../connections/lease.js';
import { literal, resolvePrepared } from './prepared.js';

export const REFUSE_TO_WAIT: Statement = ['SET LOCAL lock_timeout = 1'];
export const WAIT_FOR_LOCKS: Statement = ['SET LOCAL lock_timeout = 0'];

/** Something that stays open while a unit has changes in it. */
export interface Participant {
  join(): void;
  leave(): Promise<void>;
}

/** A unit of work is a transaction, which begins with the first statement that has to be sent. */
export class Unit extends Channel implements UnitOfWork {
  isActive = true;
  /** Set while a statement that would wait is to fail, and leave the transaction sound. */
  toleratesBusy = false;
  hasChanges = false;
  /** What has doomed the unit. The transaction is over, and only `backout` succeeds. */
  private failure: unknown = undefined;
  private connection: Promise<Connection> | undefined = undefined;
  private preparedAs: string | undefined = undefined;
  private readonly participants = new Set<Participant>();
  private readonly waiters: (() => void)[] = [];
  private hasEnded = false;

  constructor(
    readonly database: Database,
    private readonly lease: Lease,
  ) {
    super();
  }

  /** Whether reads must go through the transaction to see all that the unit has done. */
  get isOpen(): boolean {
    return this.isActive && this.connection !== undefined;
  }

  /** Whether it has a connection, with which it stands or falls. */
  get hasBegun(): boolean {
    return this.isOpen && this.lease.connection !== undefined;
  }

  /** Whether more work can be a part of it. */
  get isUnderWay(): boolean {
    return this.isActive && this.preparedAs === undefined;
  }

  get isEnding(): boolean {
    return !this.isActive && !this.hasEnded;
  }

  check(): void {
    this.database.check();
    if (this.failure) throw this.failure;
    if (!this.isUnderWay) {
      throw new StoreError('invalid-request', 'The unit of work has ended.');
    }
  }

  /** Call before the unit changes a participant. */
  involve(participant: Participant): void {
    this.check();
    this.hasChanges = true;
    if (this.participants.has(participant)) return;
    this.participants.add(participant);
    participant.join();
  }

  async prepare(id: string): Promise<void> {
    this.check();
    const prepare: Statement = [`PREPARE TRANSACTION ${literal(id)}`];
    const { connection } = this.lease;
    try {
      if (this.connection) await this.run(prepare);
    } catch (error) {
      if (connection?.failure) this.database.unburied.add(connection);
      // Without an answer, it may be prepared after all.
      if (hasCode(error, 'unavailable')) await resolvePrepared(this.database, id, false);
      throw error;
    }
    this.preparedAs = id;
    this.database.prepared.set(id, this);
    this.letGo();
  }

  async commit(): Promise<void> {
    if (this.isActive && this.preparedAs !== undefined) return this.decide(this.preparedAs, true);
    try {
      this.check();
      // Locks that the work has relied on may have gone with the connection.
      if (this.lease.connection?.failure) throw this.lease.connection.failure;
    } catch (error) {
      await this.backout();
      throw error;
    }
    if (!this.hasChanges) return this.backout();
    this.isActive = false;
    try {
      if (this.connection) await this.database.commit(await this.connection, this.takeDeferred());
      this.letGo();
    } finally {
      await this.end();
    }
  }

  /** Does nothing if the unit has ended, so it is safe in a `finally`. */
  async backout(): Promise<void> {
    if (!this.isActive) return;
    if (this.preparedAs !== undefined) return this.decide(this.preparedAs, false);
    this.isActive = false;
    await this.end();
  }

  ended(): Promise<void> {
    return this.hasEnded ? Promise.resolve() : new Promise((done) => this.waiters.push(done));
  }

  /** After an error the server has undone the transaction, so nothing more can be a part of it. */
  async doom(failure: unknown): Promise<void> {
    this.failure ??= failure;
    await this.rollBack();
  }

  protected async send(statements: Statement[]): Promise<Rows[]> {
    this.check();
    try {
      if (!this.connection) return await this.begin(statements);
      return await (this.lease.connection ?? (await this.connection)).run(...statements);
    } catch (error) {
      if (!(this.toleratesBusy && hasCode(error, 'busy'))) await this.doom(error);
      throw error;
    }
  }

  private async begin(statements: Statement[]): Promise<Rows[]> {
    this.connection = this.lease.join();
    return (await (await this.connection).run(BEGIN, ...statements)).slice(1);
  }

  private async decide(id: string, commit: boolean): Promise<void> {
    this.isActive = false;
    this.database.prepared.delete(id);
    try {
      await resolvePrepared(this.database, id, commit);
    } finally {
      await this.end();
    }
  }

  private async rollBack(): Promise<void> {
    const { connection } = this;
    if (!connection) return;
    this.connection = undefined;
    // If this fails the connection has gone, and the transaction with it.
    await connection.then((open) => open.run(ROLLBACK)).catch(() => {});
    this.lease.leave();
  }

  private letGo(): void {
    if (this.connection) this.lease.leave();
    this.connection = undefined;
  }

  private async end(): Promise<void> {
    if (this.connection) await this.rollBack();
    this.records.clear();
    for (const participant of this.participants) await participant.leave();
    this.hasEnded = true;
    for (const done of this.waiters) done();
  }
}
