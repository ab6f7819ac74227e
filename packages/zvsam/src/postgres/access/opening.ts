/** Opening a cluster: the claim, what the catalog says of it, and any reset. */
import { targetOf } from '../../catalog/rules.js';
import type { Target } from '../../catalog/rules.js';
import { StoreError } from '../../errors.js';
import { ALL_ENTRIES, entriesIn } from '../catalog.js';
import { OPEN_MODES, refuseIfHeld, rivalsOf, UPDATE_MODES } from '../claims.js';
import type { Claim, Mode } from '../claims.js';
import type { Statement } from '../connections/connection.js';
import { Solo } from '../units/solo.js';
import { Sphere } from './sphere.js';
import type { Services } from './sphere.js';
import { LOCK_CATALOG } from '../schema.js';
import { restartAddresses, tableOf } from '../tables.js';
import { change } from '../units/transact.js';

/** A use of a sphere, which ends with `sphere.release(claim)`. */
export interface Use {
  readonly sphere: Sphere;
  readonly target: Target;
  readonly claim: Claim;
}

export const ALL_STATES: Statement = ['SELECT id, state, loaded FROM zframe.components'];

export const setState = (id: number, state: string): Statement => [
  'UPDATE zframe.components SET state = $2 WHERE id = $1',
  id,
  state,
];

/** Finds and claims what a name stands for. With `beside`, whatever others are doing with it. */
export async function useSphere(
  services: Services,
  name: string,
  mode: Mode,
  beside = false,
): Promise<Use> {
  const { database, claims, spheres } = services;
  const { cluster } = targetOf(entriesIn((await database.run(ALL_ENTRIES))[0]), name);
  const claim = await claims.take(cluster, mode, beside ? [] : rivalsOf(mode, cluster));
  const sphere = spheres.get(cluster.id) ?? new Sphere(services, cluster);
  spheres.set(cluster.id, sphere);
  sphere.openings.add(claim);
  try {
    // Only now is the entry sure to stay as it is.
    const [entries, rows] = await sphere.reader.run(ALL_ENTRIES, ALL_STATES);
    const target = targetOf(entriesIn(entries), name);
    if (JSON.stringify(target.cluster) === JSON.stringify(cluster)) {
      const states = new Map(rows.map(([id, ...rest]) => [Number(id), rest]));
      sphere.refresh(target, (id) => states.get(id)?.[0] ?? 'unbuilt');
      sphere.isLoaded = states.get(cluster.id)?.[1] === 't';
      return { sphere, target, claim };
    }
  } catch (error) {
    await sphere.release(claim);
    throw error;
  }
  await sphere.release(claim);
  return useSphere(services, name, mode, beside);
}

export async function isEmpty({ reader, sql }: Sphere): Promise<boolean> {
  return (await reader.run(sql.highest))[0].length === 0;
}

export function refuseIfInUnit({ units, cluster }: Sphere): void {
  if (units === 0) return;
  throw new StoreError('in-use', `${cluster.name} has changes that are not committed yet.`);
}

/** An index over an empty cluster needs no building, unless a writer elsewhere knows nothing of it. */
async function adoptIndexes(sphere: Sphere): Promise<void> {
  const unbuilt = sphere.indexes.filter(({ state }) => state === 'unbuilt');
  if (unbuilt.length === 0 || sphere.units > 0 || !(await isEmpty(sphere))) return;
  const [writers] = await sphere.reader.run(
    await sphere.services.claims.rivals(sphere.cluster, UPDATE_MODES),
  );
  if (writers.length > 0) return;
  await sphere.reader.run(...unbuilt.map(({ entry }) => setState(entry.id, 'current')));
  for (const index of unbuilt) index.state = 'current';
}

/** Empties the cluster and its indexes, all in one step. */
async function reset(sphere: Sphere): Promise<void> {
  const { cluster, indexes, services } = sphere;
  const markLoaded: Statement = [
    'UPDATE zframe.components SET loaded = true WHERE id = $1',
    cluster.id,
  ];
  if (sphere.units === 0 && (await isEmpty(sphere))) {
    await sphere.reader.run(markLoaded);
    return;
  }
  if (!cluster.reuse) {
    throw new StoreError('invalid-request', `${cluster.name} is neither reusable nor empty.`);
  }
  refuseIfInUnit(sphere);
  if (sphere.openings.size > 1) {
    const { holder } = services.database.endpoint;
    throw new StoreError('in-use', `${cluster.name} is open already in ${holder}.`);
  }
  const findRivals = await services.claims.rivals(cluster, OPEN_MODES);
  await change(services.database, async (unit) => {
    refuseIfHeld(cluster, (await unit.run(LOCK_CATALOG, findRivals))[1]);
    const entries = indexes.map(({ entry }) => entry);
    await unit.run(
      [`TRUNCATE ${[cluster, ...entries].map(tableOf).join(', ')}`],
      markLoaded,
      ...entries.map(({ id }) => setState(id, 'current')),
      ...restartAddresses(cluster),
    );
  });
  for (const index of indexes) index.state = 'current';
  sphere.note();
}

export async function prepareForUpdate({ sphere, claim }: Use, resets: boolean): Promise<void> {
  await sphere.addresses?.end();
  if (resets) await reset(sphere);
  await adoptIndexes(sphere);
  if (claim.mode === 'update' && sphere.units === 0)
    sphere.solo ??= new Solo(sphere.services.database);
}
