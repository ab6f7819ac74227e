import { DataSets } from '@z/mvs';
import { type FileSystem, type MirroredFileSystem, Store } from '@z/zvsam';
import { DiskFileSystem } from '@z/zvsam/node';
import type { PostgresOptions, PostgresStore } from '@z/zvsam/postgres';
import { retainClustersInDoubt } from './in-doubt.js';
import { tuneForBatch } from './optimizer.js';

/** Where data is: in a home folder, or in a database whose address `store` has. */
export interface Place {
  readonly home: string;
  readonly store?: string;
}

/** The data of a home. */
export interface Home {
  readonly place: Place;
  readonly files: FileSystem | MirroredFileSystem;
  readonly store: Store | PostgresStore;
  readonly dataSets: DataSets;
}

/** How to use a home's data. Each kind of store takes what concerns it. */
interface Use extends Pick<PostgresOptions, 'exclusive' | 'notify'> {
  readonly cacheSize?: number;
}

/** The folder of sequential and partitioned data sets. */
export const DATA_SETS = 'datasets';
/** The file that says that the first-start jobs have run. */
export const LOADED = 'loaded';

/** Batch programs go through whole files, and end. A region keeps to the store's smaller default. */
const BATCH_CACHE_SIZE = 200 * 1024 * 1024;

async function openHome(place: Place, holder: string, use: Use): Promise<Home> {
  const local = new DiskFileSystem(place.home);
  const homeOf = (store: Home['store'], files: Home['files']): Home => ({
    place,
    files,
    store,
    dataSets: new DataSets(store.catalog, files, holder),
  });
  if (!place.store) {
    const store = Store.open(local, { holder, cacheSize: use.cacheSize });
    // A region settles its own units.
    if (use.exclusive !== false) retainClustersInDoubt(store);
    return homeOf(store, local);
  }
  const { PostgresStore } = await import('@z/zvsam/postgres');
  const store = await PostgresStore.connect(place.store, { holder, exclusive: true, ...use });
  return homeOf(store, store.mirror(local, [DATA_SETS, LOADED]));
}

/** Runs work on a home's data, and closes it afterwards. Other processes see `holder` as its user. */
export async function withHome<T>(
  place: Place,
  holder: string,
  work: (home: Home) => T | Promise<T>,
  use: Use = {},
): Promise<T> {
  const home = await openHome(place, holder, use);
  try {
    return await work(home);
  } finally {
    await home.store.close();
  }
}

/** Like {@link withHome}, for running batch programs. */
export function withBatchHome<T>(
  place: Place,
  holder: string,
  work: (home: Home) => T | Promise<T>,
): Promise<T> {
  tuneForBatch();
  return withHome(place, holder, work, { cacheSize: BATCH_CACHE_SIZE });
}
