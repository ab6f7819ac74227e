import type { BlockCache } from '../blocks/block-cache.js';
import type { CatalogFile, Target } from '../catalog/catalog.js';
import { claimCluster, holdersOf, refuseIfOpen } from '../catalog/claims.js';
import type { Access } from '../catalog/claims.js';
import type { AlternateIndexEntry, ClusterEntry, ComponentEntry } from '../catalog/entries.js';
import { Component } from '../components/component.js';
import { indexKeyFields, primaryKeyField } from '../components/entry-formats.js';
import { readDataPrefix } from '../components/prefix.js';
import { openSnapshot, recover, removeSpentLogs } from '../components/recovery.js';
import { StoreError } from '../errors.js';
import type { Claim, FileSystem } from '../files/file-system.js';
import { Operation } from '../log/change-list.js';
import type { Journal } from '../log/journal.js';
import { AlternateIndex } from './alternate-index.js';
import type { LockTable, Participant } from './unit.js';

/** What all the spheres of a store share. */
export interface Services {
  readonly fileSystem: FileSystem;
  readonly holder: string;
  readonly catalog: CatalogFile;
  readonly cache: BlockCache;
  readonly journal: Journal;
  readonly locks: LockTable;
  /** The open spheres, by the id of their cluster. */
  readonly spheres: Map<number, Sphere>;
}

export function openComponent(
  { fileSystem, cache }: Pick<Services, 'fileSystem' | 'cache'>,
  cluster: ClusterEntry,
  entry: ComponentEntry,
  writable: boolean,
): Component {
  const keys =
    entry.id === cluster.id
      ? [primaryKeyField(cluster)]
      : indexKeyFields(entry as AlternateIndexEntry, cluster);
  const hasReaders = (): boolean => holdersOf(fileSystem, cluster, 'read').length > 0;
  return new Component(entry, keys, { fileSystem, cache, writable, hasReaders });
}

/**
 * A cluster and its alternate indexes, open once for all their users in this process, with the
 * strongest access that any of them needs.
 */
export class Sphere implements Participant {
  base!: Component;
  indexes: AlternateIndex[] = [];
  /** The units that have changes here. */
  units = 0;
  private readonly users = { read: 0, update: 0 };
  /** How the components are open, if they are. */
  private access: Access | undefined = undefined;
  private claim: Claim | undefined = undefined;
  /** The generations that a snapshot is of; empty if it included a log. */
  private snapshot = '';

  private constructor(
    readonly services: Services,
    private target: Target,
  ) {}

  /** Finds and claims what a name stands for. The caller calls `release` later. */
  static use(services: Services, name: string, access: Access): { sphere: Sphere; target: Target } {
    services.journal.check();
    if (access === 'update') services.catalog.refuseIfRetained(name);
    const { target, sphere } = services.fileSystem.exclusively(() => {
      const found = services.catalog.resolve(name);
      const claimed = services.spheres.get(found.cluster.id) ?? new Sphere(services, found);
      if (claimed.access !== 'update' && claimed.access !== access) claimed.reclaim(access);
      return { target: found, sphere: claimed };
    });
    services.spheres.set(target.cluster.id, sphere);
    sphere.target = target;
    sphere.users[access]++;
    try {
      if (sphere.access === 'update' || access === 'update') sphere.openForUpdate();
      else sphere.openForReading();
    } catch (error) {
      sphere.release(access);
      throw error;
    }
    return { sphere, target };
  }

  get cluster(): ClusterEntry {
    return this.target.cluster;
  }

  get components(): Component[] {
    if (this.access === undefined) return [];
    return [this.base, ...this.indexes.map((index) => index.component)];
  }

  get hasOneUpdater(): boolean {
    return this.users.update === 1 && this.units === 0;
  }

  /** Throws unless the sphere can be used. */
  check(): void {
    this.services.journal.check();
    if (this.access === undefined)
      throw new StoreError('closed', `${this.cluster.name} is closed.`);
  }

  indexWithId(id: number): AlternateIndex {
    return this.indexes.find((index) => index.entry.id === id)!;
  }

  release(access: Access): void {
    this.users[access]--;
    this.settle();
  }

  join(): void {
    this.units++;
  }

  leave(): void {
    this.units--;
    this.settle();
  }

  /** Closes the sphere, whoever uses it. */
  close(): void {
    try {
      this.closeComponents();
    } finally {
      this.claim?.release();
      this.claim = undefined;
      this.services.spheres.delete(this.cluster.id);
    }
  }

  refuseIfInUnit(): void {
    if (this.units === 0) return;
    throw new StoreError('in-use', `${this.cluster.name} has changes that are not committed yet.`);
  }

  /** Empties the cluster and its indexes, all in one step. */
  reset(): void {
    const { journal, fileSystem, holder } = this.services;
    const { cluster } = this;
    if (this.base.trees[0].count === 0 && this.units === 0) {
      // It is empty already, but counts as loaded from now on.
      return this.base.clear();
    }
    if (!cluster.reuse) {
      throw new StoreError('invalid-request', `${cluster.name} is neither reusable nor empty.`);
    }
    this.refuseIfInUnit();
    refuseIfOpen(fileSystem, cluster, ['read']);
    if (this.users.read + this.users.update > 1) {
      throw new StoreError('in-use', `${cluster.name} is open already in ${holder}.`);
    }
    journal.guard(() => {
      for (const component of this.components) {
        component.clear();
        journal.pending.add(Operation.clear, component.id, 0, new Uint8Array(0));
      }
    });
    this.closeComponents();
    this.openForUpdate();
  }

  /** Trades the claim for another, or keeps it if the other is refused. */
  private reclaim(access: Access): void {
    const { fileSystem, holder } = this.services;
    fileSystem.exclusively(() => {
      const hadClaim = this.claim !== undefined;
      this.claim?.release();
      this.claim = undefined;
      try {
        this.claim = claimCluster(fileSystem, this.cluster, access, holder);
      } catch (error) {
        if (hadClaim) this.claim = claimCluster(fileSystem, this.cluster, 'read', holder);
        throw error;
      }
    });
  }

  /** Gives up whatever access is no longer needed. */
  private settle(): void {
    if (this.users.update + this.units > 0 || this.claim === undefined) return;
    if (this.users.read === 0 || this.services.journal.failure !== undefined) return this.close();
    if (this.access === 'read') return;
    this.closeComponents();
    this.reclaim('read');
    this.openForReading();
  }

  private get entries(): ComponentEntry[] {
    return [this.cluster, ...this.target.indexes];
  }

  private openForReading(): void {
    const { fileSystem } = this.services;
    const checkpoints = this.entries.map((entry) => readDataPrefix(fileSystem, entry).content);
    const isClosed = checkpoints.every((checkpoint) => checkpoint.log === 0);
    const snapshot = isClosed ? checkpoints.map(({ generation }) => generation).join() : '';
    if (this.access === 'read' && isClosed && snapshot === this.snapshot) return;
    if (!isClosed) this.recoverIfAbandoned();
    const open = (entry: ComponentEntry): Component =>
      openComponent(this.services, this.cluster, entry, false);
    const components = openSnapshot(fileSystem, this.entries, open);
    this.closeComponents();
    this.adopt(components, 'read');
    this.snapshot = snapshot;
  }

  /** If the updater is alive after all, the snapshot reads its log instead. */
  private recoverIfAbandoned(): void {
    try {
      this.reclaim('update');
    } catch (error) {
      if (error instanceof StoreError && error.code === 'in-use') return;
      throw error;
    }
    try {
      this.closeComponents();
      for (const component of this.openRecovered(this.entries)) component.close();
    } finally {
      this.reclaim('read');
    }
  }

  /** Opens the components that are not open for update yet: an index may have been defined. */
  private openForUpdate(): void {
    if (this.access === 'read') this.closeComponents();
    const open = this.components;
    const missing = this.entries.filter(({ id }) => !open.some((other) => other.id === id));
    if (missing.length === 0) return;
    const added = this.openRecovered(missing);
    this.adopt([...open, ...added], 'update');

    const isEmpty = this.base.trees[0].count === 0 && this.units === 0;
    for (const component of added) {
      if (isEmpty && component.trees[0].count === 0) component.state = 'current';
      this.services.journal.enlist(component);
      if (isEmpty) component.leaveFreeBlocks();
    }
    // Without the log, nothing would keep a base and its indexes in step.
    if (this.base.isLoading) this.services.journal.save(this.base);
    this.base.isLoading = isEmpty && this.indexes.length === 0;
  }

  private openRecovered(entries: readonly ComponentEntry[]): Component[] {
    const { fileSystem, catalog } = this.services;
    const components: Component[] = [];
    try {
      // Look at all the files first, so that one of a newer format leaves all untouched.
      for (const entry of entries) openComponent(this.services, this.cluster, entry, false).close();
      for (const entry of entries) {
        components.push(openComponent(this.services, this.cluster, entry, true));
      }
      if (components.some((component) => component.checkpoint.log !== 0)) {
        recover(fileSystem, components);
        removeSpentLogs(fileSystem, () => catalog.list());
      }
      return components;
    } catch (error) {
      for (const component of components) component.close();
      throw error;
    }
  }

  private adopt([base, ...rest]: readonly Component[], access: Access): void {
    const known = this.access === undefined ? [] : this.indexes;
    this.base = base;
    this.indexes = rest.map(
      (component) =>
        known.find((index) => index.component === component) ??
        new AlternateIndex(component.entry as AlternateIndexEntry, component),
    );
    this.access = access;
  }

  private closeComponents(): void {
    const { components, access } = this;
    this.access = undefined;
    try {
      if (access !== 'update') return;
      for (const component of components) this.services.journal.release(component);
    } finally {
      for (const component of components) component.close();
    }
  }
}
