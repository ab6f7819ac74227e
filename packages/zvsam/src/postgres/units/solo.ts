/**
 * The channel of a process that is alone in updating a cluster. It knows enough to tell the outcome
 * of most writes itself, and sends them hundreds at a time, without waiting for the disk. If one of
 * those fails after all, so does everything after it, until the cluster is closed.
 */
import { Channel } from './channel.js';
import { BEGIN, ROLLBACK } from '../connections/connection.js';
import type { Connection, Rows, Statement } from '../connections/connection.js';
import type { Database } from '../connections/database.js';
import { hexOf } from '../hex.js';
import type { Hex } from '../hex.js';
import { KnownKeys } from './known-keys.js';
import type { Order } from '../tables.js';

const MOST_RECORDS = 1024;
const LONGEST_KEPT = 64 * 1024;
const DURABLY: Statement = ['SET LOCAL synchronous_commit TO DEFAULT'];

export class Solo extends Channel {
  /** Where the next record goes in a cluster without keys, once that is known. */
  nextPosition: number | undefined = undefined;
  private readonly keys = new Map<Order, KnownKeys>();
  private connection: Promise<Connection> | undefined = undefined;
  private last: Statement | undefined = undefined;
  private failure: unknown = undefined;
  private isUnsynced = false;
  private isInBatch = false;

  constructor(private readonly database: Database) {
    super();
  }

  async keysOf(table: Order): Promise<KnownKeys> {
    let keys = this.keys.get(table);
    if (keys) return keys;
    const [[[highest] = []]] = await this.run(table.highest);
    keys = new KnownKeys(highest === undefined ? '' : hexOf(highest));
    this.keys.set(table, keys);
    return keys;
  }

  /** Like {@link keysOf}, if they have been asked for before. */
  knownKeys(table: Order): KnownKeys | undefined {
    return this.keys.get(table);
  }

  /** Leaves a statement for the end of the next round trip, in place of any that was left so. */
  deferLast(statement: Statement): void {
    this.last = statement;
  }

  /** Call for each change. */
  touch(): void {
    if (this.failure) throw this.failure;
    this.isUnsynced = true;
  }

  /** Keeps a record at hand, as the next request may be to change it. */
  remember(name: string, record: Hex | null): void {
    if (this.records.size >= MOST_RECORDS) this.records.clear();
    if (record === null || record.length <= LONGEST_KEPT) this.records.set(name, record);
    else this.records.delete(name);
  }

  /** Call when the tables have been changed in some other way. */
  forget(): void {
    this.keys.clear();
    this.records.clear();
    this.nextPosition = undefined;
  }

  /** A commit that waits for the disk takes all earlier ones with it. */
  async sync(): Promise<void> {
    if (this.failure) throw this.failure;
    if (!this.isUnsynced || this.isInBatch) return;
    this.isUnsynced = false;
    await this.commit([BEGIN, ...this.takeDeferred()]);
  }

  /** Runs work whose writes are durable if it resolves, and undone if it fails. */
  async batch<T>(work: () => Promise<T>): Promise<T> {
    await this.sync();
    this.defer(BEGIN);
    this.isInBatch = true;
    try {
      const result = await work();
      await this.commit(this.takeDeferred());
      return result;
    } catch (error) {
      this.takeDeferred();
      this.forget();
      if (!this.failure) await this.send([ROLLBACK]);
      throw error;
    } finally {
      this.isInBatch = this.isUnsynced = false;
    }
  }

  async close(): Promise<void> {
    try {
      await this.sync();
    } finally {
      await (await this.connection?.catch(() => undefined))?.close();
    }
  }

  protected override takeDeferred(): Statement[] {
    if (this.last) this.defer(this.last);
    this.last = undefined;
    return super.takeDeferred();
  }

  protected send(statements: Statement[]): Promise<Rows[]> {
    return this.use((connection) => connection.run(...statements));
  }

  private commit(statements: Statement[]): Promise<void> {
    return this.use((connection) => this.database.commit(connection, [...statements, DURABLY]));
  }

  private async use<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    if (this.failure) throw this.failure;
    try {
      return await work(
        await (this.connection ??= this.database.connect({ synchronous_commit: 'off' })),
      );
    } catch (error) {
      throw (this.failure ??= error);
    }
  }
}
