import { StoreError } from '../../errors.js';
import type { Connection } from './connection.js';
import type { Pool } from './pool.js';

/** A connection that is borrowed when first needed, and goes back when nobody needs it any more. */
export class Lease {
  /** Present from the first use until the last user has left, also if it has broken meanwhile. */
  connection: Connection | undefined = undefined;
  private taking: Promise<Connection> | undefined = undefined;
  private users = 0;
  private interrupt: ((error: StoreError) => void) | undefined = undefined;

  constructor(private readonly pool: Pool) {}

  /** Call `leave` later, even if this fails. */
  join(): Promise<Connection> {
    this.users++;
    return (this.taking ??= new Promise((resolve, reject) => {
      let isWanted = true;
      this.interrupt = (error) => {
        isWanted = false;
        reject(error);
      };
      this.pool.take().then((connection) => {
        if (isWanted) {
          this.connection = connection;
          resolve(connection);
        } else this.pool.giveBack(connection);
      }, reject);
    }));
  }

  leave(): void {
    if (--this.users > 0) return;
    const { connection } = this;
    this.connection = this.taking = this.interrupt = undefined;
    if (connection) this.pool.giveBack(connection);
  }

  /** Fails whatever is waiting, on the connection or for it. */
  abandon(): void {
    this.connection?.destroy();
    this.interrupt?.(new StoreError('unavailable', 'The wait for a connection was given up.'));
  }
}
