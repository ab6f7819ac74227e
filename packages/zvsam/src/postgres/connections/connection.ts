/** One connection, on which any number of prepared statements make one round trip together. */
import { randomBytes } from 'node:crypto';
import type { Duplex } from 'node:stream';
import pg from 'pg';
import { StoreError } from '../../errors.js';
import type { StoreErrorCode } from '../../errors.js';
import { type Parameter, RequestWriter } from './request.js';

/** SQL and its parameters. */
export type Statement = readonly [text: string, ...values: Parameter[]];
/** A statement's rows, with each column as text. */
export type Rows = string[][];

/** Something that runs statements in order, and gives the rows of each. */
export interface Runner {
  run(...statements: Statement[]): Promise<Rows[]>;
}

/** How to reach a database. */
export interface Endpoint {
  readonly url: string;
  /** For messages. */
  readonly description: string;
  /** What others are told about this process. */
  readonly holder: string;
}

export const BEGIN: Statement = ['BEGIN'];
export const COMMIT: Statement = ['COMMIT'];
export const ROLLBACK: Statement = ['ROLLBACK'];

const CONNECT_TIMEOUT = 10_000;
const KEEP_ALIVE = 10_000;

/**
 * Every access goes by a key, whatever the statistics say of a table that was empty a moment ago.
 * The server must notice a process or machine that has died, also while it waits on its behalf.
 */
const SETTINGS: Readonly<Record<string, string>> = {
  default_transaction_isolation: 'read committed',
  bytea_output: 'hex',
  plan_cache_mode: 'force_generic_plan',
  enable_seqscan: 'off',
  enable_bitmapscan: 'off',
  enable_hashjoin: 'off',
  enable_mergejoin: 'off',
  jit: 'off',
  client_connection_check_interval: '250',
  tcp_keepalives_idle: '10',
  tcp_keepalives_interval: '5',
  tcp_keepalives_count: '3',
  tcp_user_timeout: '25000',
};

/** By SQLSTATE. */
const ERROR_CODES: Readonly<Record<string, StoreErrorCode>> = {
  '40P01': 'deadlock',
  '55P03': 'busy',
  '53100': 'disk-full',
  XX001: 'damaged',
  XX002: 'damaged',
};
/** Class 08, too many connections, and a server that is stopping or starting. */
const OUT_OF_REACH = /^(08|53300|57P)/;

/** A connection that could not be made. */
export class ConnectFailure extends StoreError {
  constructor(
    endpoint: Endpoint,
    readonly mayPass: boolean,
    reason: string,
  ) {
    super('unavailable', `Cannot connect to ${endpoint.description}: ${reason}.`);
  }
}

function reasonOf(error: unknown): string {
  const { message, code } = error as NodeJS.ErrnoException;
  if (message?.includes('client password must be')) return 'it asks for a password';
  return (message || code || 'no reason is known').replace(/\.$/, '');
}

function send(stream: Duplex, request: Buffer): void {
  if (stream.writable) stream.write(request);
}

/** What `pg` calls a submittable: it writes its own messages, and is told of each answer. */
class Exchange implements pg.Submittable {
  private readonly results: Rows[] = [];
  private rows: Rows = [];

  constructor(
    private readonly request: Buffer,
    private readonly resolve: (results: Rows[]) => void,
    readonly handleError: (error: unknown) => void,
  ) {}

  submit(wire: pg.Connection): void {
    // A write wakes the server, which may take this processor. So tasks that are ready run first.
    setImmediate(send, wire.stream, this.request);
  }

  handleDataRow({ fields }: { fields: string[] }): void {
    this.rows.push(fields);
  }

  handleCommandComplete(): void {
    this.results.push(this.rows);
    this.rows = [];
  }

  handleReadyForQuery(): void {
    this.resolve(this.results);
  }
}

export class Connection implements Runner {
  /** An advisory lock that the server holds for as long as it serves this connection. */
  readonly identity: string = randomBytes(8).readBigInt64BE().toString();
  /** The server process. */
  pid = '';
  /** Counts the commits that were sent. */
  commits = 0;
  /** Set once the connection is of no more use. */
  failure: StoreError | undefined = undefined;
  onEnd: (() => void) | undefined = undefined;
  /** The name of each prepared statement, by its text. */
  private readonly names = new Map<string, string>();
  private lastName = 0;
  private readonly requests = new RequestWriter();
  /** Starts each request that is not answered yet. The first is under way. */
  private readonly queue: (() => void)[] = [];

  private constructor(
    private readonly client: pg.Client,
    private readonly endpoint: Endpoint,
  ) {
    client.on('error', (error) => this.lose(reasonOf(error)));
    client.on('end', () => this.lose('it is closed'));
  }

  static async open(endpoint: Endpoint, settings: Record<string, string>): Promise<Connection> {
    let connection: Connection | undefined;
    try {
      const client = new pg.Client({
        connectionString: endpoint.url,
        connectionTimeoutMillis: CONNECT_TIMEOUT,
        keepAlive: true,
        keepAliveInitialDelayMillis: KEEP_ALIVE,
      });
      connection = new Connection(client, endpoint);
      await client.connect();
      const all = { ...SETTINGS, application_name: endpoint.holder, ...settings };
      [[[connection.pid]]] = await connection.run(
        ['SELECT pg_backend_pid()'],
        ['SELECT set_config(key, value, false) FROM json_each_text($1)', JSON.stringify(all)],
        ['SELECT pg_advisory_lock($1)', connection.identity],
      );
      return connection;
    } catch (error) {
      connection?.destroy();
      const isRefusal = error instanceof pg.DatabaseError && !OUT_OF_REACH.test(error.code ?? '');
      throw new ConnectFailure(endpoint, !isRefusal, reasonOf(error));
    }
  }

  /** Outside a transaction, the statements make one of their own. */
  run(...statements: Statement[]): Promise<Rows[]> {
    return new Promise((resolve, reject) => {
      const start = (): void =>
        this.exchange(
          statements,
          (results) => {
            resolve(results);
            this.startAfter(start);
          },
          (error) => {
            reject(error);
            this.startAfter(start);
          },
        );
      if (this.queue.push(start) === 1) start();
    });
  }

  /** Drops the connection at once, whatever it waits for. The server backs out, and frees its locks. */
  destroy(): void {
    this.lose('it was given up');
  }

  async close(): Promise<void> {
    this.onEnd = undefined;
    if (this.queue.length > 0) this.destroy();
    if (!this.failure) await this.client.end();
  }

  private exchange(
    statements: readonly Statement[],
    resolve: (results: Rows[]) => void,
    reject: (error: StoreError) => void,
  ): void {
    if (this.failure) return reject(this.failure);
    const parsed: string[] = [];
    const fail = (error: unknown): void => {
      // The server skips all that follows an error.
      for (const text of parsed) this.names.delete(text);
      reject(this.explain(error));
    };
    try {
      for (const statement of statements) this.write(statement, parsed);
      this.client.query(new Exchange(this.requests.finish(), resolve, fail));
    } catch (error) {
      fail(error);
    }
  }

  private startAfter(finished: () => void): void {
    if (this.queue[0] !== finished) return;
    this.queue.shift();
    // Those that fail at once are out of the queue by then, so the stack stays shallow.
    for (const start of this.failure ? this.queue.splice(0) : this.queue.slice(0, 1)) start();
  }

  private write(statement: Statement, parsed: string[]): void {
    const [text, ...given] = statement;
    let name = this.names.get(text);
    if (name === undefined) {
      const recurs = given.length > 0 || statement === BEGIN || statement === COMMIT;
      name = recurs ? `z${++this.lastName}` : '';
      this.requests.parse(name, text);
      if (recurs) this.names.set(text, name);
      parsed.push(text);
    }
    this.requests.execute(name, given);
  }

  private explain(error: unknown): StoreError {
    const isAnswer = error instanceof pg.DatabaseError && !OUT_OF_REACH.test(error.code ?? '');
    if (!isAnswer || error.severity === 'FATAL' || error.severity === 'PANIC') {
      return this.lose(reasonOf(error));
    }
    const message = `${this.endpoint.description} says: ${reasonOf(error)}.`;
    return new StoreError(ERROR_CODES[error.code ?? ''] ?? 'io', message, { cause: error });
  }

  private lose(reason: string): StoreError {
    if (this.failure) return this.failure;
    const message = `The connection to ${this.endpoint.description} is lost: ${reason}.`;
    this.failure = new StoreError('unavailable', message);
    this.client.connection.stream.destroy();
    this.onEnd?.();
    return this.failure;
  }
}
