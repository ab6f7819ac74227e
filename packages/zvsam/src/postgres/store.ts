import { hostname } from 'node:os';
import type { CatalogEntry } from '../catalog/entries.js';
import { StoreError } from '../errors.js';
import type { FileSystem, RandomAccessFile } from '../files/file-system.js';
import type { RestoreOptions } from '../maintenance/backup-file.js';
import type {
  Catalog,
  IndexBuild,
  OpenOptions,
  RecordStore,
  UnitOfWork,
  Verification,
} from '../record-store.js';
import type { MirroredFileSystem, Sharing } from '../sharing.js';
import { describeUrl } from './connections/address.js';
import { backup, restore } from './backup.js';
import { DatabaseCatalog } from './catalog.js';
import { Claims, subjectNamed } from './claims.js';
import { OpenDataSet } from './access/data-set.js';
import type { PostgresDataSet } from './access/data-set.js';
import { Database } from './connections/database.js';
import { buildIndex, verify } from './maintenance.js';
import { Mirror } from './mirror.js';
import { isEmpty, prepareForUpdate, useSphere } from './access/opening.js';
import type { Use } from './access/opening.js';
import { listPrepared, resolvePrepared } from './units/prepared.js';
import { prepareSchema } from './schema.js';
import { DatabaseSession } from './units/session.js';
import type { Services } from './access/sphere.js';
import { transact } from './units/transact.js';

const DEFAULT_CONNECTIONS = 16;
const DEFAULT_PATIENCE = 5000;
/** The server cuts an application's name to this length. */
const LONGEST_HOLDER = 63;

/** How to use a database. */
export interface PostgresOptions {
  /** What other processes are told when this one keeps them from a cluster. */
  readonly holder?: string;
  /**
   * By default, any number of stores may update a cluster together, as regions do. An exclusive
   * store updates it alone, as a batch job does, and so can send its writes by the hundred.
   */
  readonly exclusive?: boolean;
  /** The connections for units of work, 16 by default. More are opened if all of those stand still. */
  readonly connections?: number;
  /** The milliseconds that a request waits for a database that has gone away. 5,000 by default. */
  readonly patience?: number;
  /** Is told of trouble that no request reports, and without an argument when the database is back. */
  readonly notify?: (failure?: StoreError) => void;
}

/** The record store in a PostgreSQL database, which processes on many machines can share. */
export class PostgresStore implements RecordStore {
  readonly catalog: Catalog;
  readonly sharing: Sharing;
  /** The database's address without its password, for messages. */
  readonly description: string;
  private readonly services: Services;
  private readonly mirrors: Mirror[] = [];

  private constructor(
    database: Database,
    private readonly options: PostgresOptions,
  ) {
    const claims = new Claims(database, options.notify ?? (() => {}));
    this.services = { database, claims, spheres: new Map() };
    this.catalog = new DatabaseCatalog(database);
    this.sharing = sharingOf(this.services);
    this.description = database.endpoint.description;
  }

  /**
   * Connects to `postgres://USER:PASSWORD@HOST:PORT/DATABASE`, and creates the schema `zframe` there
   * unless it exists.
   * @throws A `StoreError`: `unavailable`, or `newer-format` if a later release made the schema.
   */
  static async connect(url: string, options: PostgresOptions = {}): Promise<PostgresStore> {
    const { connections = DEFAULT_CONNECTIONS, patience = DEFAULT_PATIENCE } = options;
    const place = ` (process ${process.pid} on ${hostname().slice(0, 16)})`;
    const holder = (options.holder ?? 'a program').slice(0, LONGEST_HOLDER - place.length) + place;
    const endpoint = { url, description: describeUrl(url), holder };
    const database = new Database(endpoint, connections, patience);
    try {
      await prepareSchema(database);
    } catch (error) {
      await database.close();
      throw error;
    }
    return new PostgresStore(database, options);
  }

  async open(name: string, options: OpenOptions = {}): Promise<PostgresDataSet> {
    const { access = 'read', reset = false } = options;
    if (reset && access !== 'update') {
      throw new StoreError('invalid-request', `${name} can be reset only when opened for update.`);
    }
    const use = await useSphere(
      this.services,
      name,
      this.options.exclusive ? access : `shared-${access}`,
    );
    const { sphere, target, claim } = use;
    try {
      if (access === 'update') await prepareForUpdate(use, reset);
      const index = target.index && sphere.indexWithId(target.index.id);
      if (index?.state === 'unbuilt' && (access === 'update' || !(await isEmpty(sphere)))) {
        throw new StoreError('not-built', `Alternate index ${index.entry.name} is not built yet.`);
      }
      return new OpenDataSet(sphere, target, claim);
    } catch (error) {
      await sphere.release(claim);
      throw error;
    }
  }

  begin(): UnitOfWork {
    return this.sharing.session().unit();
  }

  async sync(): Promise<void> {
    if (!this.options.exclusive) return;
    for (const { solo } of this.services.spheres.values()) await solo?.sync();
  }

  async buildIndex(name: string): Promise<IndexBuild> {
    return during([await useSphere(this.services, name, 'update')], ([use]) => buildIndex(use));
  }

  async verify(name: string): Promise<Verification> {
    return during([await useSphere(this.services, name, 'shared-read', true)], ([use]) =>
      verify(use),
    );
  }

  /** Like the embedded store's, and in the same format. */
  async backup(names: readonly string[], file: RandomAccessFile): Promise<CatalogEntry[]> {
    await this.sync();
    return during([], async (uses) => {
      for (const name of names)
        uses.push(await useSphere(this.services, name, 'shared-read', true));
      const clusters = uses.map(({ target }) => target.cluster.name);
      return backup(this.services.database, clusters, file);
    });
  }

  /** Brings back all that a backup of either store holds, or nothing. Returns the new entries. */
  restore(file: RandomAccessFile, options: RestoreOptions = {}): Promise<CatalogEntry[]> {
    return restore(this.services.database, file, options);
  }

  /**
   * A file system like `local`, except that the files at or below some of its top-level names are in
   * the database. Those are used through copies in the folder `copies`, which go when the store closes.
   */
  mirror(local: FileSystem, names: readonly string[]): MirroredFileSystem {
    const mirror = new Mirror(this.services.database, local, names, this.options.notify);
    this.mirrors.push(mirror);
    return mirror;
  }

  async close(): Promise<void> {
    const { database, claims, spheres } = this.services;
    if (database.failure?.code === 'closed') return;
    const outcomes = await Promise.allSettled([
      ...[...spheres.values()].map((sphere) => sphere.endSolo()),
      ...[...spheres.values()].map((sphere) => sphere.addresses?.end()),
      ...this.mirrors.map((mirror) => mirror.close()),
    ]);
    await database.close();
    await claims.close();
    const failed = outcomes.find((outcome) => outcome.status === 'rejected');
    if (failed) throw failed.reason;
  }
}

async function during<T>(uses: Use[], work: (uses: Use[]) => Promise<T>): Promise<T> {
  try {
    return await work(uses);
  } finally {
    for (const { sphere, claim } of uses) await sphere.release(claim);
  }
}

function sharingOf({ database, claims }: Services): Sharing {
  return {
    session: () => new DatabaseSession(database, database.sessions),
    transact(work) {
      const session = new DatabaseSession(database, database.brief);
      return transact(database, () => work(session), session.unit());
    },
    async claim(name, exclusive) {
      const claim = await (exclusive
        ? claims.take(subjectNamed(name), 'exclusive-name', ['name', 'exclusive-name'])
        : claims.take(subjectNamed(name), 'name', ['exclusive-name']));
      return { release: () => claims.release(claim) };
    },
    prepared: (prefix) => listPrepared(database, prefix),
    async resolve(id, commit) {
      const unit = database.prepared.get(id);
      if (!unit) await resolvePrepared(database, id, commit);
      else if (commit) await unit.commit();
      else await unit.backout();
    },
  };
}
