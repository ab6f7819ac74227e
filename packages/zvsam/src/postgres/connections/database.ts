/** The connections of one store, and what is done when they break. */
import { setTimeout as sleep } from 'node:timers/promises';
import { StoreError } from '../../errors.js';
import type { UnitOfWork } from '../../record-store.js';
import { COMMIT, ConnectFailure, Connection } from './connection.js';
import type { Endpoint, Rows, Runner, Statement } from './connection.js';
import { closed, Pool } from './pool.js';

/** The connections for changes outside units of work, and as many again for single statements. */
const BRIEF_CONNECTIONS = 3;
/** How long such a change waits for a record that a unit of work holds. */
const BRIEF_LOCK_WAIT = '30s';
export const RETRY_INTERVAL = 100;

const WRITE_RECEIPT = `INSERT INTO zframe.receipts VALUES ($1, $2, now())
  ON CONFLICT (connection) DO UPDATE SET serial = excluded.serial, written = excluded.written`;
const READ_RECEIPT = 'SELECT 1 FROM zframe.receipts WHERE connection = $1 AND serial = $2';
const END_SERVER_PROCESS = `SELECT pg_terminate_backend(pid) FROM pg_locks
  WHERE locktype = 'advisory' AND objsubid = 1 AND mode = 'ExclusiveLock'
    AND (classid::int8 << 32 | objid::int8) = $1`;

export function hasCode(error: unknown, code: StoreError['code']): error is StoreError {
  return error instanceof StoreError && error.code === code;
}

export class Database implements Runner {
  /** For sessions, which keep a connection for as long as they hold a lock. */
  readonly sessions: Pool;
  readonly brief: Pool;
  /** Whoever has one of these needs no other, so those who hold another may ask for one. */
  private readonly single: Pool;
  /** The units that this process has prepared, by id. Each ends when it is decided. */
  readonly prepared = new Map<string, UnitOfWork>();
  /** Once set, it is the answer to every request. */
  failure: StoreError | undefined = undefined;
  /**
   * Broken connections whose commit or prepare may still be on its way to the server. They are
   * buried before anything is read or resolved, so that it cannot take effect afterwards.
   */
  readonly unburied = new Set<Connection>();
  private wasReached = false;

  /** @param patience How long to wait for a database that has gone away, in milliseconds. */
  constructor(
    readonly endpoint: Endpoint,
    connections: number,
    private readonly patience: number,
  ) {
    this.sessions = new Pool(() => this.connect(), connections);
    const connectBriefly = (): Promise<Connection> =>
      this.connect({ lock_timeout: BRIEF_LOCK_WAIT });
    this.brief = new Pool(connectBriefly, BRIEF_CONNECTIONS);
    this.single = new Pool(connectBriefly, BRIEF_CONNECTIONS);
  }

  check(): void {
    if (this.failure) throw this.failure;
  }

  async connect(settings: Record<string, string> = {}): Promise<Connection> {
    for (const deadline = Date.now() + this.patience; ; await sleep(RETRY_INTERVAL)) {
      this.check();
      try {
        const connection = await Connection.open(this.endpoint, settings);
        this.wasReached = true;
        return connection;
      } catch (error) {
        const mayPass = error instanceof ConnectFailure && error.mayPass && this.wasReached;
        if (!mayPass || Date.now() >= deadline) throw error;
      }
    }
  }

  /** For statements that do no harm if they run twice, as they do when a connection breaks. */
  async run(...statements: Statement[]): Promise<Rows[]> {
    for (let attempt = 0; ; attempt++) {
      this.check();
      const connection = await this.single.take();
      try {
        for (const broken of this.unburied) {
          await connection.run(...this.bury(broken));
          this.unburied.delete(broken);
        }
        return await connection.run(...statements);
      } catch (error) {
        if (!connection.failure || attempt > BRIEF_CONNECTIONS) throw error;
      } finally {
        this.single.giveBack(connection);
      }
    }
  }

  /**
   * Runs the last statements of a transaction, and commits it. If no answer comes, the commit is not
   * sent again: a receipt that is a part of the transaction tells what became of it. Its id would
   * not, because after a crash the server may give the id of a lost transaction to another.
   */
  async commit(connection: Connection, statements: readonly Statement[]): Promise<void> {
    if (connection.failure) throw connection.failure;
    const receipt = [connection.identity, ++connection.commits];
    try {
      await connection.run(...statements, [WRITE_RECEIPT, ...receipt], COMMIT);
    } catch (error) {
      if (!connection.failure) throw error;
      const found = await this.afterEnd(connection, [READ_RECEIPT, ...receipt]);
      if (found?.length === 0) throw error;
      if (found) return;
      this.unburied.add(connection);
      throw new StoreError(
        'in-doubt',
        `The connection to ${this.endpoint.description} broke during a commit, and its outcome is unknown. ` +
          `It was committed if zframe.receipts has the row (${receipt.join(', ')}).`,
      );
    }
  }

  /** Makes sure that the server has finished with a broken connection. It may not have noticed. */
  bury({ identity }: Connection): Statement[] {
    return [
      [END_SERVER_PROCESS, identity],
      ['SELECT pg_advisory_xact_lock_shared($1)', identity],
    ];
  }

  async close(): Promise<void> {
    this.failure = closed();
    await Promise.all([this.sessions.close(), this.brief.close(), this.single.close()]);
  }

  /** Asks a question once a broken connection can change nothing more. Undefined if there is no answer. */
  private async afterEnd(broken: Connection, question: Statement): Promise<Rows | undefined> {
    for (const deadline = Date.now() + this.patience; ; await sleep(RETRY_INTERVAL)) {
      try {
        return (await this.run(...this.bury(broken), question)).at(-1);
      } catch {
        if (this.failure || Date.now() >= deadline) return undefined;
      }
    }
  }
}
