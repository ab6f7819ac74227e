import type { AlternateIndexEntry, ClusterEntry } from '../../catalog/entries.js';
import type { Target } from '../../catalog/rules.js';
import type { Claim, Claims } from '../claims.js';
import type { Runner } from '../connections/connection.js';
import type { Database } from '../connections/database.js';
import type { Hex } from '../hex.js';
import type { Solo } from '../units/solo.js';
import { AddressLease } from './address-lease.js';
import { addressStatements, pointerStatements, recordStatements } from '../tables.js';
import type { PointerStatements, RecordStatements } from '../tables.js';
import type { Participant } from '../units/unit.js';

/** How many of the latest changes are kept, for cursors to see whether any concerns them. */
const RECENT_CHANGES = 32;

export interface Index {
  readonly entry: AlternateIndexEntry;
  readonly sql: PointerStatements;
  /** `unbuilt`, `current`, or `stale` once the base has changed without it. */
  state: string;
}

/** A change to one record. */
export interface Change {
  readonly key: Hex;
  /** Whether the record came, went, or moved in an alternate index. */
  readonly moved: boolean;
}

/** What all the spheres of a store share. */
export interface Services {
  readonly database: Database;
  readonly claims: Claims;
  /** The open spheres, by the id of their cluster. */
  readonly spheres: Map<number, Sphere>;
}

/** A cluster and its alternate indexes, as all their users in this process know them. */
export class Sphere implements Participant {
  readonly sql: RecordStatements;
  /** Present for an ESDS. */
  readonly addresses: AddressLease | undefined;
  indexes: Index[] = [];
  /** Whether the database is known to have it as loaded. */
  isLoaded = false;
  /** Present while no other process can update the cluster, and no unit of work does. */
  solo: Solo | undefined = undefined;
  /** The units that have changes here. */
  units = 0;
  /** Counts this process's changes. */
  version = 0;
  /** One for each time that it is open. */
  readonly openings = new Set<Claim>();
  /** The claims of those who have closed it, which last until the units end. */
  private readonly lingering: Claim[] = [];
  private readonly recent: (Change | undefined)[] = [];

  constructor(
    readonly services: Services,
    readonly cluster: ClusterEntry,
  ) {
    this.sql = recordStatements(cluster);
    this.addresses =
      cluster.organization === 'nonindexed'
        ? new AddressLease(services.database, addressStatements(cluster))
        : undefined;
  }

  /** Sees all that has been written outside units of work. */
  get reader(): Runner {
    return this.solo ?? this.services.database;
  }

  /** Takes in what the catalog says now: an index may have been defined or built. */
  refresh({ indexes }: Target, stateOf: (id: number) => string): void {
    this.indexes = indexes.map((entry) => {
      const known = this.indexes.find((index) => index.entry.id === entry.id);
      const index = known ?? { entry, sql: pointerStatements(entry, this.cluster), state: '' };
      index.state = stateOf(entry.id);
      return index;
    });
  }

  indexWithId(id: number): Index {
    return this.indexes.find((index) => index.entry.id === id) as Index;
  }

  /** What channels call a record. */
  nameOf(key: Hex): string {
    return `${this.cluster.id} ${key}`;
  }

  /** @param change Undefined if anything may have changed. */
  note(change?: Change): void {
    this.recent[this.version++ % RECENT_CHANGES] = change;
  }

  /** Whether any change since a version may be of concern. */
  hasChanged(since: number, concerns: (change: Change) => boolean): boolean {
    if (this.version - since > RECENT_CHANGES) return true;
    for (let version = since; version < this.version; version++) {
      const change = this.recent[version % RECENT_CHANGES];
      if (change === undefined || concerns(change)) return true;
    }
    return false;
  }

  join(): void {
    this.units++;
  }

  async leave(): Promise<void> {
    this.units--;
    this.note();
    if (this.lingering.length > 0) await this.settle();
  }

  /** From now on each write finds its outcome in the database. */
  async endSolo(): Promise<void> {
    const { solo } = this;
    try {
      await solo?.close();
    } finally {
      this.solo = undefined;
    }
  }

  async release(claim: Claim): Promise<void> {
    if (!this.openings.delete(claim)) return;
    try {
      await this.addresses?.end();
      const updates = [...this.openings].some(({ mode }) => mode === 'update');
      if (!updates) await this.endSolo();
      else if (claim.mode === 'update') await this.solo?.sync();
    } finally {
      this.lingering.push(claim);
      await this.settle();
    }
  }

  private async settle(): Promise<void> {
    if (this.units > 0) return;
    const { claims, spheres } = this.services;
    const isCurrent = spheres.get(this.cluster.id) === this;
    if (this.openings.size === 0 && isCurrent) spheres.delete(this.cluster.id);
    for (const claim of this.lingering.splice(0)) await claims.release(claim);
  }
}
