import { expect, test } from 'vitest';
import { Store } from '../src/index.js';
import { FailingDisk } from './support/failing-disk.js';
import { checkLedger, defineLedger, runLedger } from './support/ledger.js';
import { seeded } from './support/random.js';
import { bytes, codeOf, digits, texts } from './support/text.js';

const SEED = Number(process.env.CRASH_SEED ?? 1);
/** Small enough for evictions and checkpoints to happen in the middle of units. */
const TIGHT = { cacheSize: 6000, logSize: 5000 };
const UNITS = 9;

function newDisk() {
  const disk = new FailingDisk();
  defineLedger(Store.open(disk));
  return disk;
}

/** Two sessions, so that opening and closing are part of the workload. */
async function workload(disk, progress) {
  for (const count of [UNITS - 2, 2]) {
    const store = Store.open(disk, TIGHT);
    try {
      await runLedger(store, count, (stage, n) => (progress[stage] = n));
    } finally {
      store.close();
    }
  }
}

function expectWithin(disk, { committed, committing }, options) {
  const store = Store.open(disk, TIGHT);
  const count = checkLedger(store, options);
  store.close();
  expect(count).toBeGreaterThanOrEqual(committed);
  expect(count).toBeLessThanOrEqual(committing);
  return count;
}

/** Runs the workload once, and notes the disk that `leave` makes before each write and sync. */
async function disksLeftBy(leave) {
  const disk = newDisk();
  const progress = { committed: 0, committing: 0 };
  const left = [];
  disk.hook = () => left.push([leave(disk), { ...progress }]);
  await workload(disk, progress);
  expect(left.length).toBeGreaterThan(200);
  return left;
}

test('a power failure at any write or sync keeps all committed work, and no other', async () => {
  const random = seeded(SEED);
  for (const [disk, progress] of await disksLeftBy((disk) => disk.afterPowerFailure(random))) {
    expectWithin(disk, progress, { isVerified: random.chance(50) });
    expect(disk.list('log')).toEqual([]);
  }
});

test('a power failure at any point of recovery does no harm', async () => {
  const random = seeded(SEED);
  const left = await disksLeftBy((disk) => (random.chance(3) ? disk.afterKill() : undefined));
  let failures = 0;
  for (const [disk, progress] of left.filter(([disk]) => disk !== undefined)) {
    const again = [];
    disk.hook = () => again.push(disk.afterPowerFailure(random));
    const count = expectWithin(disk, progress);
    for (const twice of again) expectWithin(twice, progress);
    // What recovery has shown to anyone is there for good.
    expect(expectWithin(disk.afterPowerFailure(random), progress)).toBe(count);
    failures += again.length;
  }
  expect(failures).toBeGreaterThan(100);
});

test('a disk that is full at any write or sync gives an error, and loses nothing', async () => {
  const random = seeded(SEED);
  const steps = (await disksLeftBy(() => undefined)).length;
  let errors = 0;
  for (let failing = 0; failing < steps; failing++) {
    const disk = newDisk();
    const progress = { committed: 0, committing: 0 };
    let step = 0;
    disk.hook = () => {
      if (step++ === failing) disk.roomLeft = random.below(400);
    };
    await workload(disk, progress).catch((error) => {
      expect(error.code).toBe('disk-full');
      errors++;
    });
    disk.roomLeft = undefined;
    expectWithin(disk, progress);
  }
  // Only removing the two spent logs cannot fail for want of room.
  expect(errors).toBe(steps - 2);
});

test.each([1, 2])(
  'writes without units to %i clusters last in order, and all of them once a close returns',
  (clusters) => {
    const random = seeded(SEED);
    const disk = new FailingDisk();
    const store = Store.open(disk, TIGHT);
    const names = ['A', 'B'].slice(0, clusters);
    const openAll = () => names.map((name) => store.open(name, { access: 'update' }));
    const record = (n) => digits(n, 4) + digits(n, 196);
    for (const name of names) {
      store.catalog.define({
        kind: 'cluster',
        name,
        key: { offset: 0, length: 4 },
        recordSize: 200,
      });
    }
    let [written, closed] = [0, 0];
    const left = [];
    for (const count of [clusters, 70, 20, 70]) {
      const dataSets = openAll();
      for (const end = written + count; written < end; written++) {
        dataSets[written % clusters].insert(bytes(record(written)));
        if (random.chance(4)) store.sync();
      }
      for (const dataSet of dataSets) {
        dataSet.close();
        closed = written;
      }
      disk.hook = () => left.push([disk.afterPowerFailure(random), closed]);
      disk.hook();
    }
    expect(left.length).toBeGreaterThan(50);
    for (const [crashed, least] of left) {
      const after = Store.open(crashed);
      const found = names.flatMap((name) => texts(after.open(name))).sort();
      expect(found.length).toBeGreaterThanOrEqual(least);
      expect(found).toEqual(Array.from(found, (_, n) => record(n)));
    }
  },
);

test('defining, loading, indexing, resetting and deleting each happen whole or not at all', () => {
  const random = seeded(SEED);
  const disk = new FailingDisk();
  const records = Array.from({ length: 40 }, (_, n) => digits(n, 4) + digits(99 - n, 96));
  const left = [];
  disk.hook = () => left.push(disk.afterPowerFailure(random));
  const store = Store.open(disk, TIGHT);
  const cluster = { kind: 'cluster', key: { offset: 0, length: 4 }, recordSize: 100, reuse: true };
  store.catalog.define({ ...cluster, name: 'BASE', data: { blockSize: 512 } });
  const base = store.open('BASE', { access: 'update' });
  for (const record of records) base.insert(bytes(record));
  base.close();
  const key = { offset: 96, length: 4 };
  store.catalog.define({ kind: 'alternate-index', name: 'AIX', relate: 'BASE', key });
  store.buildIndex('AIX');
  store.open('BASE', { access: 'update', reset: true }).close();
  store.catalog.delete('BASE');

  const counts = left.map((crashed) => {
    const after = Store.open(crashed);
    if (after.catalog.get('BASE') === undefined) return 'absent';
    expect(after.verify('BASE').state).not.toBe('damaged');
    const found = texts(after.open('BASE'));
    if (codeOf(() => after.open('AIX')) === 'no error') {
      expect(texts(after.open('AIX'))).toEqual(found.toReversed());
    }
    return found.length;
  });
  expect(new Set(counts)).toEqual(new Set(['absent', 0, records.length]));
});
