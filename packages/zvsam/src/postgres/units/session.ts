/**
 * All that a session holds or waits for is on one connection: records by row locks, and names by
 * advisory locks. So the server sees every cycle of waits, whichever processes it runs through.
 */
import { createHash } from 'node:crypto';
import { StoreError } from '../../errors.js';
import type { DataSet, RecordKey, StoredRecord } from '../../record-store.js';
import type { Session } from '../../sharing.js';
import type { Rows, Runner, Statement } from '../connections/connection.js';
import { OpenDataSet } from '../access/data-set.js';
import { hasCode } from '../connections/database.js';
import type { Database } from '../connections/database.js';
import { Lease } from '../connections/lease.js';
import type { Pool } from '../connections/pool.js';
import { ShownWait } from './shown-wait.js';
import { REFUSE_TO_WAIT, Unit, WAIT_FOR_LOCKS } from './unit.js';

const lockKey = (name: string): string =>
  createHash('sha256').update(name).digest().readBigInt64BE().toString();

export class DatabaseSession implements Session, Runner {
  private readonly lease: Lease;
  private readonly locks = new Set<string>();
  private current: Unit | undefined = undefined;
  private releasing: Promise<void> | undefined = undefined;
  private shown: ShownWait | undefined = undefined;
  private mayWait = true;

  constructor(
    private readonly database: Database,
    pool: Pool,
  ) {
    this.lease = new Lease(pool);
  }

  unit(): Unit {
    if (!this.current?.isUnderWay) this.current = new Unit(this.database, this.lease);
    return this.current;
  }

  view(dataSet: DataSet): DataSet {
    return OpenDataSet.behind(dataSet).seenBy(this);
  }

  readForUpdate(dataSet: DataSet, primaryKey: RecordKey): Promise<StoredRecord | undefined> {
    return OpenDataSet.behind(dataSet).readForUpdate(primaryKey, this.unit());
  }

  holds(dataSet: DataSet, primaryKey: RecordKey): boolean {
    const unit = this.current;
    return unit !== undefined && OpenDataSet.behind(dataSet).isHeld(primaryKey, unit);
  }

  /** Throws if locks that the session counts on have gone with its connection. */
  check(): void {
    const { failure } = this.lease.connection ?? {};
    if (failure && this.locks.size > 0) throw failure;
  }

  /** For reads. */
  run(...statements: Statement[]): Promise<Rows[]> {
    if (this.current?.isOpen) return this.current.run(...statements);
    return this.locks.size > 0 ? this.runHeld(statements) : this.database.run(...statements);
  }

  async lock(name: string): Promise<void> {
    this.check();
    if (this.locks.has(name)) return;
    // The lock keeps the connection, as one of its users.
    const joining = this.lease.join();
    try {
      await joining;
      const verb = this.mayWait ? 'pg_advisory_lock' : 'pg_try_advisory_lock';
      const [[[answer]]] = await this.runHeld([[`SELECT ${verb}($1)`, lockKey(name)]]);
      if (answer === 'f') throw new StoreError('busy', `Somebody else holds ${name}.`);
      this.locks.add(name);
    } catch (error) {
      this.lease.leave();
      throw error;
    }
  }

  unlock(name: string): void {
    if (!this.locks.delete(name)) return;
    const { connection } = this.lease;
    if (!connection || connection.failure) return this.lease.leave();
    // A lock must never stay on a connection that goes back to the pool.
    const unlocking = connection.run(['SELECT pg_advisory_unlock($1)', lockKey(name)]);
    this.awaitRelease(unlocking.catch(() => connection.destroy()).then(() => this.lease.leave()));
  }

  settled(): Promise<void> | undefined {
    const { current, releasing } = this;
    return current?.isEnding ? current.ended().then(() => releasing) : releasing;
  }

  async withoutWaiting<T>(requests: () => Promise<T>): Promise<T> {
    const unit = this.current?.isUnderWay ? this.current : undefined;
    await unit?.run(['SAVEPOINT brief'], REFUSE_TO_WAIT);
    const records = new Map(unit?.records);
    this.mayWait = false;
    if (unit) unit.toleratesBusy = true;
    try {
      return await requests();
    } catch (error) {
      if (unit?.isOpen && hasCode(error, 'busy')) {
        await unit.run(['ROLLBACK TO brief']);
        unit.records.clear();
        for (const [key, record] of records) unit.records.set(key, record);
      }
      throw error;
    } finally {
      this.mayWait = true;
      if (unit) unit.toleratesBusy = false;
      unit?.defer(WAIT_FOR_LOCKS);
      unit?.defer(['RELEASE brief']);
    }
  }

  async showWait(other?: Session): Promise<boolean> {
    const awaited = (other as DatabaseSession | undefined)?.lease.connection;
    const { connection } = this.lease;
    if (this.shown?.awaited !== awaited) {
      this.shown?.withdraw();
      this.shown = awaited && connection && new ShownWait(this.lease, connection, awaited);
    }
    return this.shown?.isDeadlocked() ?? false;
  }

  abandon(): void {
    const { connection } = this.lease;
    this.lease.abandon();
    // Otherwise the server would go on waiting for a moment, and could take that for a deadlock.
    if (connection) this.awaitRelease(this.database.run(...this.database.bury(connection)));
  }

  private awaitRelease(release: Promise<unknown>): void {
    const releasing: Promise<void> = Promise.allSettled([this.releasing, release]).then(() => {
      if (this.releasing === releasing) this.releasing = undefined;
    });
    this.releasing = releasing;
  }

  /** Runs statements on the session's own connection, within the transaction if there is one. */
  private async runHeld(statements: Statement[]): Promise<Rows[]> {
    if (this.current?.isOpen) return this.current.run(...statements);
    try {
      return await (await this.lease.join()).run(...statements);
    } finally {
      this.lease.leave();
    }
  }
}
