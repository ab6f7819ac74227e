/**
 * Who has a cluster open, or holds a name. A claim is a shared advisory lock on a connection that a
 * store keeps for the purpose, so it lapses when its process dies. After the database has been away,
 * the claims are taken again.
 */
import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ClusterEntry } from '../catalog/entries.js';
import { StoreError } from '../errors.js';
import type { Connection, Rows, Statement } from './connections/connection.js';
import { hasCode, RETRY_INTERVAL } from './connections/database.js';
import type { Database } from './connections/database.js';
import { LOCK_CATALOG, LockClass } from './schema.js';

/** A mode's place here is a part of its lock, so new ones go at the end. */
const MODES = ['read', 'update', 'shared-read', 'shared-update', 'name', 'exclusive-name'] as const;
export type Mode = (typeof MODES)[number];

export const OPEN_MODES: readonly Mode[] = ['read', 'update', 'shared-read', 'shared-update'];
export const UPDATE_MODES: readonly Mode[] = ['update', 'shared-update'];

const HOLDERS = `SELECT classid, application_name FROM pg_locks JOIN pg_stat_activity USING (pid)
  WHERE locktype = 'advisory' AND objsubid = 2 AND datname = current_database()
    AND classid = ANY ($1::oid[]) AND objid = $2::int4::oid`;
const TAKE = `WITH rivals AS (${HOLDERS} AND pid <> pg_backend_pid())
  SELECT classid::text, application_name FROM rivals
  UNION ALL SELECT NULL, pg_advisory_lock_shared($3, $2)::text WHERE NOT EXISTS (SELECT FROM rivals)`;

/** A cluster, or a name that stands for anything else. */
export interface Subject {
  readonly name: string;
  readonly id: number;
}

export interface Claim {
  readonly subject: Subject;
  readonly mode: Mode;
  readonly rivals: readonly Mode[];
  /** Set if somebody else took it while the database was away. */
  lost?: StoreError;
}

const classOf = (mode: Mode): number => LockClass.claim + MODES.indexOf(mode);
const classesOf = (modes: readonly Mode[]): string => `{${modes.map(classOf).join()}}`;

export function subjectNamed(name: string): Subject {
  return { name, id: createHash('sha256').update(name).digest().readUInt32BE() };
}

/** Processes that share records never exclude each other. Between any others, the share option rules. */
export function rivalsOf(mode: Mode, { shareOption }: ClusterEntry): Mode[] {
  return OPEN_MODES.filter((other) => {
    if (mode.startsWith('shared') && other.startsWith('shared')) return false;
    const updaters = [mode, other].filter((each) => UPDATE_MODES.includes(each)).length;
    return updaters >= (shareOption === 1 ? 1 : 2);
  });
}

/** Finds all who have a cluster open, in this process too. */
export function holdersOf({ id }: Subject): Statement {
  return [HOLDERS, classesOf(OPEN_MODES), id | 0];
}

export function refuseIfHeld({ name }: Subject, holders: Rows): void {
  const [lockClass, holder] = holders.at(0) ?? [];
  if (!lockClass) return;
  const mode = MODES[Number(lockClass) - LockClass.claim];
  const purpose = UPDATE_MODES.includes(mode) ? 'open for update' : 'open for reading';
  const state = OPEN_MODES.includes(mode) ? purpose : 'in use';
  throw new StoreError('in-use', `${name} is ${state} by ${holder}.`);
}

export class Claims {
  private readonly held = new Set<Claim>();
  private connection: Promise<Connection> | undefined = undefined;
  /** The last connection that broke. The server may hold its locks still. */
  private broken: Connection | undefined = undefined;

  /** @param notify Is told when the database goes away, and when it is back. */
  constructor(
    private readonly database: Database,
    private readonly notify: (failure?: StoreError) => void,
  ) {}

  async take(subject: Subject, mode: Mode, rivals: readonly Mode[]): Promise<Claim> {
    const claim = { subject, mode, rivals };
    await this.withConnection((connection) => enter(connection, claim));
    this.held.add(claim);
    return claim;
  }

  /** A statement, for any connection, that finds the other processes with a subject in any of some modes. */
  async rivals({ id }: Subject, modes: readonly Mode[]): Promise<Statement> {
    const { pid } = await this.connect();
    return [`${HOLDERS} AND pid <> $3`, classesOf(modes), id | 0, pid];
  }

  async release(claim: Claim): Promise<void> {
    if (!this.held.delete(claim) || claim.lost) return;
    const { mode, subject } = claim;
    try {
      const connection = await this.connection;
      await connection?.run([
        'SELECT pg_advisory_unlock_shared($1, $2)',
        classOf(mode),
        subject.id | 0,
      ]);
    } catch (error) {
      // The claim has gone with its connection.
      if (!(error instanceof StoreError)) throw error;
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.held].map((claim) => this.release(claim)));
    await (await this.connection?.catch(() => undefined))?.close();
  }

  private async withConnection<T>(use: (connection: Connection) => Promise<T>): Promise<T> {
    try {
      return await use(await this.connect());
    } catch (error) {
      if (!hasCode(error, 'unavailable')) throw error;
      return use(await this.connect());
    }
  }

  private connect(): Promise<Connection> {
    this.connection ??= this.reclaim().catch((error: unknown) => {
      this.connection = undefined;
      throw error;
    });
    return this.connection;
  }

  private async reclaim(): Promise<Connection> {
    const connection = await this.database.connect();
    try {
      if (this.broken) await connection.run(...this.database.bury(this.broken));
      for (const claim of this.held) await this.renew(connection, claim);
    } catch (error) {
      connection.destroy();
      throw error;
    }
    connection.onEnd = () => void this.recover(connection);
    return connection;
  }

  private async renew(connection: Connection, claim: Claim): Promise<void> {
    try {
      if (!claim.lost) await enter(connection, claim);
    } catch (error) {
      if (!hasCode(error, 'in-use')) throw error;
      claim.lost = new StoreError('io', `Since the database came back, ${error.message}`);
      // Whatever a name guards, this process must touch it no more.
      if (claim.mode === 'exclusive-name') this.database.failure ??= claim.lost;
      this.notify(claim.lost);
    }
  }

  private async recover(broken: Connection): Promise<void> {
    this.broken = broken;
    this.connection = undefined;
    if (!this.database.failure) this.notify(broken.failure);
    while (!this.database.failure) {
      if (await this.connect().catch(() => false)) {
        if (!this.database.failure) this.notify();
        return;
      }
      await sleep(RETRY_INTERVAL);
    }
  }
}

async function enter(connection: Connection, { subject, mode, rivals }: Claim): Promise<void> {
  const take: Statement = [TAKE, classesOf(rivals), subject.id | 0, classOf(mode)];
  refuseIfHeld(subject, (await connection.run(LOCK_CATALOG, take))[1]);
}
