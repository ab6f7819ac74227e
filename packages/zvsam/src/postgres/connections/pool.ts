import { StoreError } from '../../errors.js';
import type { Connection } from './connection.js';

/** How long a pool may stand still, in milliseconds, before it goes beyond its size. */
const PATIENCE = 200;

interface Waiter {
  resolve(connection: Connection): void;
  reject(error: unknown): void;
}

/**
 * Connections, lent in order of asking. The size is no hard limit, since all who hold a connection
 * may be waiting for someone who needs one. If none comes back for a while, the first in line gets
 * a new one, or else the server's refusal. Either way something moves.
 */
export class Pool {
  private readonly all = new Set<Connection>();
  private readonly idle: Connection[] = [];
  private readonly waiters: Waiter[] = [];
  private opening = 0;
  private watch: NodeJS.Timeout | undefined = undefined;
  /** When a connection last came back. */
  private lastReturn = 0;
  private isClosed = false;

  constructor(
    private readonly open: () => Promise<Connection>,
    private readonly size: number,
  ) {}

  take(): Promise<Connection> {
    if (this.isClosed) return Promise.reject(closed());
    const connection = this.idle.pop();
    if (connection) return Promise.resolve(connection);
    return new Promise((resolve, reject) => {
      this.waiters.push({ resolve, reject });
      this.fill();
    });
  }

  giveBack(connection: Connection): void {
    if (connection.failure) return;
    this.lastReturn = performance.now();
    this.place(connection);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.watch);
    for (const waiter of this.waiters.splice(0)) waiter.reject(closed());
    await Promise.all([...this.all].map((connection) => connection.close()));
  }

  private get standsStill(): boolean {
    return performance.now() - this.lastReturn >= PATIENCE;
  }

  private place(connection: Connection): void {
    const waiter = this.waiters.shift();
    if (waiter) return waiter.resolve(connection);
    if (this.all.size <= this.size) {
      this.idle.push(connection);
      return;
    }
    this.all.delete(connection);
    void connection.close();
  }

  private fill(): void {
    while (this.waiters.length > this.opening && this.all.size + this.opening < this.size) {
      void this.grow();
    }
    if (this.waiters.length > 0) this.watch ??= setInterval(() => this.relieve(), PATIENCE);
  }

  private relieve(): void {
    if (this.waiters.length === 0) {
      clearInterval(this.watch);
      this.watch = undefined;
    } else if (this.standsStill && this.opening === 0) void this.grow();
  }

  private async grow(): Promise<void> {
    this.opening++;
    try {
      const connection = await this.open();
      if (this.isClosed) return await connection.close();
      this.all.add(connection);
      connection.onEnd = () => this.forget(connection);
      this.place(connection);
    } catch (error) {
      // With no connection left to come back, nobody in line has anything to wait for.
      const refused = this.all.size === 0 ? this.waiters.length : Number(this.standsStill);
      for (const waiter of this.waiters.splice(0, refused)) waiter.reject(error);
    } finally {
      this.opening--;
    }
  }

  private forget(connection: Connection): void {
    this.all.delete(connection);
    const at = this.idle.indexOf(connection);
    if (at >= 0) this.idle.splice(at, 1);
    this.fill();
  }
}

export function closed(): StoreError {
  return new StoreError('closed', 'The store is closed.');
}
