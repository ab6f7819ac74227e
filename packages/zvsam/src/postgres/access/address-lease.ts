/**
 * The RBA of a new ESDS record costs a round trip, as other processes may be adding records too. A
 * process that adds many, and seems to be alone in that, keeps the lock on the RBAs for a short term
 * and gives them out itself. Others wait for the end of the term, so records stay in order of arrival.
 */
import type { Connection } from '../connections/connection.js';
import type { Database } from '../connections/database.js';
import type { AddressStatements } from '../tables.js';

/** Times are in milliseconds. */
const TERM = 25;
/** So many records within this time are worth a lease, and with fewer in a term it is not renewed. */
const BURST = { records: 16, time: 100 };
const LEAST_IN_TERM = 2;
/** A lease is for this many records at first. What a killed process has not used stays a gap. */
const FIRST_RECORDS = 64;
/** After a sign of another process, or a failure, there is no lease for this long. */
const RESTRAINT = 5000;
/** The connection outlasts a lease by this long. */
const LINGER = 1000;
/** The server ends the lease of a process that has stalled. */
const SETTINGS = { idle_session_timeout: String(2 * LINGER), synchronous_commit: 'off' };

interface Term {
  readonly connection: Connection;
  readonly expires: number;
  readonly first: number;
  readonly limit: number;
  next: number;
  records: number;
}

/** The two ways to add a record. */
export interface Appender<T> {
  /**
   * Starts the transaction, unless it is under way. A crash may undo a lease, and must then take
   * with it every transaction that has one of its RBAs.
   */
  begin(): Promise<unknown> | undefined;
  at(position: number): Promise<T>;
  askingDatabase(): Promise<T>;
}

export class AddressLease {
  private connection: Connection | undefined = undefined;
  private isConnecting = false;
  private term: Term | undefined = undefined;
  /** The round trip that starts, renews or ends a term. */
  private changing: Promise<void> | undefined = undefined;
  private timer: NodeJS.Timeout | undefined = undefined;
  /** Those who ask the database now would wait for a lease of their own process. */
  private asking = 0;
  private burst = { start: 0, records: 0 };
  private restrainedUntil = 0;

  constructor(
    private readonly database: Database,
    private readonly sql: AddressStatements,
  ) {}

  /** @param extent The RBAs that the record takes. */
  async append<T>(extent: number, appender: Appender<T>): Promise<T> {
    if (!this.term && !this.changing && this.isBursting()) this.start(extent);
    while (this.changing ?? this.term) {
      const { term } = this;
      const beginning = appender.begin();
      if (!beginning && term && isGood(term) && term.next + extent <= term.limit) {
        term.records++;
        term.next += extent;
        return appender.at(term.next - extent);
      }
      await (beginning ?? this.changing ?? this.review(extent));
    }
    this.asking++;
    try {
      return await appender.askingDatabase();
    } finally {
      this.asking--;
    }
  }

  /** Gives back the RBAs that are left. Call before they are changed in any other way. */
  async end(): Promise<void> {
    while (this.changing ?? this.term) await (this.changing ?? this.change(0));
    this.burst.records = 0;
    this.disconnect();
  }

  private isBursting(): boolean {
    const now = performance.now();
    if (now - this.burst.start > BURST.time) this.burst = { start: now, records: 0 };
    return ++this.burst.records > BURST.records && now >= this.restrainedUntil;
  }

  private start(extent: number): void {
    if (!this.connection) void this.connect();
    else if (this.asking === 0) void this.change(FIRST_RECORDS * extent);
  }

  /** Renews or ends a term that has run out of time or of RBAs. */
  private review(extent: number): Promise<void> {
    const { first, next, records, connection } = this.term as Term;
    const goesOn = records >= LEAST_IN_TERM && !connection.failure;
    return this.change(goesOn ? 2 * (next - first) + extent : 0);
  }

  /** Ends any term, and starts one for so many RBAs unless that is zero. */
  private change(size: number): Promise<void> {
    const { term } = this;
    const connection = (term?.connection ?? this.connection) as Connection;
    this.term = undefined;
    clearTimeout(this.timer);
    return (this.changing = this.exchange(connection, term, size)
      .catch(() => {
        // That frees the lock, if it is held.
        connection.destroy();
        this.restrain();
      })
      .then(() => {
        this.changing = undefined;
        this.schedule();
      }));
  }

  private async exchange(
    connection: Connection,
    old: Term | undefined,
    size: number,
  ): Promise<void> {
    const { giveBack, take } = this.sql;
    const ending = old ? [giveBack(old.next)] : [];
    if (size === 0) return void (await connection.run(...ending));
    const [[answer]] = (await connection.run(...ending, take(size))).at(-1) as string[][];
    if (answer === null) return this.restrain();
    const first = Number(answer);
    if (old && first !== old.next) {
      this.restrain();
      return void (await connection.run(giveBack(first)));
    }
    const expires = performance.now() + TERM;
    this.term = { connection, expires, first, limit: first + size, next: first, records: 0 };
  }

  private restrain(): void {
    this.restrainedUntil = performance.now() + RESTRAINT;
  }

  private schedule(): void {
    clearTimeout(this.timer);
    this.timer = this.term
      ? setTimeout(() => void this.review(0), TERM)
      : setTimeout(() => this.disconnect(), LINGER);
    this.timer.unref();
  }

  private async connect(): Promise<void> {
    if (this.isConnecting) return;
    this.isConnecting = true;
    try {
      const connection = await this.database.connect(SETTINGS);
      if (this.burst.records === 0) return await connection.close();
      this.connection = connection;
      this.schedule();
    } catch {
      this.restrain();
    } finally {
      this.isConnecting = false;
    }
  }

  private disconnect(): void {
    clearTimeout(this.timer);
    void this.connection?.close();
    this.connection = undefined;
  }
}

function isGood({ connection, expires }: Term): boolean {
  return !connection.failure && performance.now() < expires;
}
