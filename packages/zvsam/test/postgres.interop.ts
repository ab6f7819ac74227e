import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { PostgresProxy } from '../../../tools/postgres-proxy.js';
import { PostgresServer, query } from '../../../tools/postgres-server.js';
import { MemoryFileSystem, readFile, writeFile } from '../src/index.js';
import { PostgresStore } from '../src/postgres/index.js';
import { codeOf, contents, KEYED, loaded, storeContract } from './support/contract.js';
import { bytes, digits, text } from './support/text.js';

const UPDATE = { access: 'update' };
const SOON = { timeout: 60_000 };
let server;

beforeAll(async () => {
  const settings = [
    'fsync=off',
    'deadlock_timeout=50ms',
    'max_prepared_transactions=4',
    'max_connections=30',
  ];
  server = await PostgresServer.create(...settings);
});
afterAll(() => server?.remove());

async function emptied() {
  await query(server.url(), 'DROP SCHEMA IF EXISTS zframe CASCADE');
  return server.url();
}

async function connect(url, options) {
  const store = await PostgresStore.connect(url, options);
  onTestFinished(() => store.close().catch(() => {}));
  return store;
}

async function proxied(options) {
  const proxy = await PostgresProxy.before(await emptied());
  onTestFinished(() => proxy.close());
  return { proxy, store: await connect(proxy.url, options) };
}

/** Two stores with one cluster open for update, and a session in each. */
async function twoRegions() {
  const url = await emptied();
  const stores = [await connect(url, { holder: 'region A' }), await connect(url)];
  const dataSets = [
    await loaded(stores[0], 'K', ['01a', '02b']),
    await stores[1].open('K', UPDATE),
  ];
  return stores.map((store, at) => ({
    store,
    dataSet: dataSets[at],
    session: store.sharing.session(),
  }));
}

const lockWaits = async () =>
  Number((await query(server.url(), 'SELECT count(*) FROM pg_locks WHERE NOT granted'))[0].count);

for (const exclusive of [false, true]) {
  storeContract(`${exclusive ? 'an exclusive' : 'a sharing'} PostgreSQL store`, async () => {
    const url = await emptied();
    return () => PostgresStore.connect(url, { exclusive });
  });
}

describe('connecting', () => {
  it('refuses a schema of a later release', async () => {
    const url = await emptied();
    await Promise.all([connect(url), connect(url)]);
    await query(url, 'UPDATE zframe.version SET version = 2');
    expect(await codeOf(() => connect(url))).toBe('newer-format');
  });

  it.each([
    (port) => `postgres://zframe:s3cret@127.0.0.1:${port}/missing`,
    (port) => `postgres://nobody@127.0.0.1:${port}/postgres?password=s3cret`,
    (port) => `postgres://127.0.0.1:${port}/s3cret@127.0.0.1:${port}/postgres`,
    (port) => `mysql://zframe:s3cret@127.0.0.1:${port}/postgres`,
  ])('fails without showing the password (%#)', async (url) => {
    const error = await connect(url(server.port)).catch((failure) => failure);
    expect(error.name).toBe('StoreError');
    expect(error.stack).not.toContain('s3cret');
  });
});

describe('sharing', () => {
  it('keeps a batch job from updating beside regions, and them beside it', async () => {
    const [a, b] = await twoRegions();
    const job = await connect(server.url(), { exclusive: true, holder: 'job LOAD' });
    await b.dataSet.close();
    await expect(job.open('K', UPDATE)).rejects.toThrow(
      /K is open for update by region A \(process/,
    );
    expect(await contents(await job.open('K'))).toEqual(['01a', '02b']);
    await a.dataSet.close();
    await job.open('K', UPDATE);
    await expect(a.store.open('K', UPDATE)).rejects.toThrow(/by job LOAD/);
  });

  it('resets a cluster only if no other process has it open', async () => {
    const [a, b] = await twoRegions();
    await (await loaded(a.store, 'R', ['01'], { ...KEYED, reuse: true })).close();
    const reader = await b.store.open('R');
    const reset = () => a.store.open('R', { ...UPDATE, reset: true });
    expect(await codeOf(reset)).toBe('in-use');
    await reader.close();
    const [emptied] = await Promise.all([
      reset(),
      ...Array.from({ length: 9 }, () => a.store.open('K')),
    ]);
    expect(await emptied.count()).toBe(0);
  });

  it("shows a unit's changes to its session alone, and holds a record until the end", async () => {
    const [a, b] = await twoRegions();
    await a.session.readForUpdate(a.dataSet, bytes('01'));
    await a.dataSet.update(bytes('01'), bytes('01new'), a.session.unit());
    expect(await contents(a.session.view(a.dataSet))).toEqual(['01new', '02b']);
    expect(await contents(b.dataSet)).toEqual(['01a', '02b']);

    await b.dataSet.insert(bytes('03c'), b.session.unit());
    const read = () => b.session.readForUpdate(b.dataSet, bytes('01'));
    expect(await codeOf(() => b.session.withoutWaiting(read))).toBe('busy');
    const waiting = read();
    await expect.poll(lockWaits, SOON).toBe(1);
    await a.session.unit().commit();
    expect(text((await waiting).data)).toBe('01new');
    await b.session.unit().commit();
    expect(await contents(a.dataSet)).toEqual(['01new', '02b', '03c']);
  });

  it('gives a waiter the record that was deleted and written again', async () => {
    const [a, b] = await twoRegions();
    await a.dataSet.delete(bytes('01'), a.session.unit());
    await a.dataSet.insert(bytes('01again'), a.session.unit());
    const waiting = b.session.readForUpdate(b.dataSet, bytes('01'));
    await expect.poll(lockWaits, SOON).toBe(1);
    await a.session.unit().commit();
    expect(text((await waiting).data)).toBe('01again');
  });

  it('gives out dense RBAs to units that add to an ESDS at once', async () => {
    const stores = (await twoRegions()).map(({ store }) => store);
    const logs = [
      await loaded(stores[0], 'E', [], {
        organization: 'nonindexed',
        recordSize: KEYED.recordSize,
      }),
    ];
    logs.push(await stores[1].open('E', UPDATE));
    const add = (at) =>
      stores[at % 2].sharing.transact((session) =>
        session.withoutWaiting(() =>
          logs[at % 2].insert(bytes('x'.repeat(1 + (at % 8))), session.unit()),
        ),
      );
    await Promise.all(Array.from({ length: 40 }, (_, at) => add(at)));
    const cursor = logs[0].cursor();
    let end = 0;
    for (let record; (record = await cursor.next()); end += record.data.length)
      expect(record.key).toBe(end);
    expect(end).toBe(180);
  });

  it('fails one side of a deadlock between a record and a name', async () => {
    const [a, b] = await twoRegions();
    await a.session.readForUpdate(a.dataSet, bytes('01'));
    await b.session.lock('NAME');
    const outcomes = await Promise.all([
      codeOf(() => a.session.lock('NAME')),
      codeOf(() => b.session.readForUpdate(b.dataSet, bytes('01'))).finally(() =>
        b.session.unlock('NAME'),
      ),
    ]);
    expect(outcomes.sort()).toEqual(['deadlock', 'no error']);
  });

  it('frees the locks of a session that gives up its wait', async () => {
    const [a, b] = await twoRegions();
    await a.session.lock('NAME');
    await b.dataSet.update(bytes('02'), bytes('02lost'), b.session.unit());
    const waiting = codeOf(() => b.session.lock('NAME'));
    await expect.poll(lockWaits, SOON).toBe(1);
    b.session.abandon();
    expect(await waiting).toBe('unavailable');
    await b.session.settled();
    expect(text((await a.session.readForUpdate(a.dataSet, bytes('02'))).data)).toBe('02b');
    expect(await codeOf(() => b.session.unit().commit())).toBe('unavailable');
  });

  it('goes beyond its connections when all stand still, and refuses at the limit of the server', async () => {
    const store = await connect(await emptied(), { connections: 1, patience: 0 });
    const lock = (number) => codeOf(() => store.sharing.session().lock(`N${number}`));
    expect(await Promise.all([1, 2, 3].map(lock))).toEqual(Array(3).fill('no error'));
    const greedy = await connect(server.url(), { connections: 40, patience: 0 });
    const outcomes = await Promise.all(
      Array.from({ length: 30 }, (_, at) => codeOf(() => greedy.sharing.session().lock(`M${at}`))),
    );
    expect(new Set(outcomes)).toEqual(new Set(['no error', 'unavailable']));
  });

  it('keeps a prepared unit and its locks through a restart of the database', async () => {
    const [a, b] = await twoRegions();
    await a.dataSet.update(bytes('01'), bytes('01new'), a.session.unit());
    await a.session.unit().prepare("A's 1");
    await a.store.close();
    await server.stop('immediate');
    await server.start();
    expect(await b.store.sharing.prepared('A')).toEqual(["A's 1"]);
    b.session.unit();
    const read = () => b.session.readForUpdate(b.dataSet, bytes('01'));
    expect(await codeOf(() => b.session.withoutWaiting(read))).toBe('busy');
    await b.store.sharing.resolve("A's 1", true);
    await b.store.sharing.resolve("A's 1", true);
    expect(text((await read()).data)).toBe('01new');
  });

  it('shares files, and refuses a change to one that is out of date', async () => {
    const [a, b] = (await twoRegions()).map(({ store }) =>
      store.mirror(new MemoryFileSystem(), ['sets']),
    );
    const large = bytes('0123456789'.repeat(250_000));
    writeFile(a, 'sets/PDS/ONE', large);
    writeFile(a, 'sets/PDS/TWO', bytes(''));
    writeFile(a, 'private', bytes('mine'));
    a.rename('sets/PDS', 'sets/LIB');
    await a.publish();
    await b.fetch('sets');
    expect([b.list('sets'), b.list('sets/LIB'), b.exists('private')]).toEqual([
      ['LIB'],
      ['ONE', 'TWO'],
      false,
    ]);
    expect(text(readFile(b, 'sets/LIB/ONE')) === text(large)).toBe(true);
    b.remove('sets/LIB/ONE');
    writeFile(b, 'sets/LIB/TWO', bytes('first'));
    await b.publish();
    writeFile(a, 'sets/LIB/TWO', bytes('second'));
    expect(await codeOf(() => a.publish())).toBe('in-use');
    await a.fetch('sets/LIB');
    expect([a.list('sets/LIB'), text(readFile(a, 'sets/LIB/TWO'))]).toEqual([['TWO'], 'first']);
  });
});

describe('a broken connection', () => {
  /** The first commit after this meets the fate. The record travels with it. */
  async function commitMeeting(fate, options, afterwards = () => {}) {
    const { proxy, store } = await proxied(options);
    const dataSet = await loaded(store, 'K', ['01a']);
    const unit = store.begin();
    await dataSet.update(bytes('01'), bytes('01new'), unit);
    let sent = 0;
    proxy.fateOf = (request) => {
      if (!request.includes(Buffer.from('01new').toString('hex'))) return undefined;
      sent++;
      afterwards(proxy);
      return fate;
    };
    const outcome = await codeOf(() => unit.commit());
    proxy.isDown = false;
    return { outcome, sent, records: await contents(dataSet) };
  }

  it('finds that a commit without an answer happened', async () => {
    expect(await commitMeeting('unanswered')).toEqual({
      outcome: 'no error',
      sent: 1,
      records: ['01new'],
    });
  });

  it('finds that a commit which never arrived did not', async () => {
    expect(await commitMeeting('lost')).toEqual({
      outcome: 'unavailable',
      sent: 1,
      records: ['01a'],
    });
  });

  it('says that the outcome is unknown while the database stays away', async () => {
    const goDown = (proxy) => {
      proxy.isDown = true;
      proxy.fateOf = () => (proxy.isDown ? 'lost' : undefined);
    };
    const { outcome, sent } = await commitMeeting('unanswered', { patience: 200 }, goDown);
    expect([outcome, sent]).toEqual(['in-doubt', 1]);
  });

  it.each([
    ['commit', 'in-doubt'],
    ['prepare', 'unavailable'],
  ])('lets no %s take effect after it was found not to have', async (verb, code) => {
    const { proxy, store } = await proxied({ patience: 200 });
    const dataSet = await loaded(store, 'K', ['01a']);
    const unit = store.begin();
    await dataSet.update(bytes('01'), bytes('01new'), unit);
    proxy.fateOf = (request) => {
      if (!request.includes(Buffer.from('01new').toString('hex'))) {
        return proxy.isDown ? 'lost' : undefined;
      }
      proxy.isDown = verb === 'commit';
      return 'late';
    };
    expect(await codeOf(() => unit[verb]('LATE 1'))).toBe(code);
    proxy.isDown = false;
    expect(await contents(dataSet)).toEqual(['01a']);
    await proxy.deliverLate();
    expect([await contents(dataSet), await store.sharing.prepared('LATE')]).toEqual([['01a'], []]);
  });

  it('takes its claims again, and stops if another has taken one', async () => {
    const news = [];
    const { proxy, store } = await proxied({
      notify: (failure) => news.push(failure?.code ?? 'back'),
    });
    const other = await connect(server.url());
    await store.sharing.claim('REGION', true);
    proxy.breakAll();
    await expect.poll(() => news, SOON).toEqual(['unavailable', 'back']);
    expect(await codeOf(() => other.sharing.claim('REGION', true))).toBe('in-use');
    proxy.isDown = true;
    proxy.breakAll();
    await expect
      .poll(() => codeOf(() => other.sharing.claim('REGION', true)), SOON)
      .toBe('no error');
    proxy.isDown = false;
    await expect.poll(() => news.at(-1), SOON).toBe('io');
    await expect(store.catalog.list()).rejects.toThrow(/REGION is in use/);
  });

  it('fails every request that waits on a connection that breaks', async () => {
    const { proxy, store } = await proxied();
    const dataSet = await loaded(store, 'K', ['01a']);
    const unit = store.begin();
    await dataSet.insert(bytes('02b'), unit);
    proxy.fateOf = () => 'lost';
    const insert = () => codeOf(() => dataSet.insert(bytes('03c'), unit));
    const codes = await Promise.all(Array.from({ length: 10_000 }, insert));
    proxy.fateOf = () => undefined;
    expect(new Set(codes)).toEqual(new Set(['unavailable']));
  });

  it('fails a batch job whose writes it may have lost', async () => {
    const { proxy, store } = await proxied({ exclusive: true });
    const dataSet = await loaded(store, 'K', ['01a', '02b']);
    proxy.breakAll();
    expect(await codeOf(() => dataSet.close())).toBe('unavailable');
  });
});

describe('a process that adds many records to an ESDS', () => {
  const LOG = { organization: 'nonindexed', recordSize: KEYED.recordSize, reuse: true };
  const LEASES = `SELECT pid FROM pg_locks JOIN pg_stat_activity USING (pid)
    WHERE locktype = 'advisory' AND classid = x'7a660001'::int AND state = 'idle'`;

  /** Adds records until one costs no round trip, which shows that the process has a lease. */
  async function addUntilLeased(log, unit) {
    for (let count = 1; count < 50_000; count++) {
      const adding = log.insert(bytes('own'), unit);
      const isAtOnce = await Promise.race([adding, new Promise((done) => setImmediate(done))]);
      await adding;
      if (isAtOnce) return count;
    }
    throw new Error('Every record has cost a round trip.');
  }

  /** The records, after checking that their RBAs leave no gap. */
  async function denseContents(log) {
    const cursor = log.cursor();
    const records = [];
    for (let end = 0, record; (record = await cursor.next()); end += record.data.length) {
      expect(record.key).toBe(end);
      records.push(text(record.data));
    }
    return records;
  }

  async function twoLogs() {
    const { proxy, store } = await proxied();
    const own = await loaded(store, 'E', [], LOG);
    const other = await (await connect(server.url())).open('E', UPDATE);
    return { proxy, store, own, other };
  }

  it('needs no round trip for each, and its session sees them', async () => {
    const { proxy, store, own } = await twoLogs();
    const session = store.sharing.session();
    const first = await addUntilLeased(own, session.unit());
    const before = proxy.roundTrips;
    for (let at = 0; at < 2000; at++) await own.insert(bytes(digits(at, 4)), session.unit());
    expect(proxy.roundTrips - before).toBeLessThan(1000);
    expect(await session.view(own).count()).toBe(first + 2000);
    await session.unit().commit();
    expect(await denseContents(own)).toHaveLength(first + 2000);
  });

  it("keeps the order of its records and another's, and leaves no gap", async () => {
    const { store, own, other } = await twoLogs();
    const unit = store.begin();
    const first = await addUntilLeased(own, unit);
    const later = Array.from({ length: 60 }, (_, at) => digits(at, 4));
    for (const [at, record] of later.entries()) {
      // Each of its own is the first statement of a unit.
      await (at % 3 === 2 ? other : own).insert(bytes(record));
    }
    await unit.commit();
    expect((await denseContents(other)).slice(first)).toEqual(later);
  });

  it('gives its RBAs back when it closes the cluster, and starts afresh after a reset', async () => {
    const { store, own, other } = await twoLogs();
    const unit = store.begin();
    const count = await addUntilLeased(own, unit);
    await Promise.all([unit.commit(), own.close()]);
    expect(await query(server.url(), LEASES)).toEqual([]);
    expect((await other.insert(bytes('next'))).primaryKey).toBe(3 * count);
    await other.close();
    const again = await store.open('E', { ...UPDATE, reset: true });
    expect((await again.insert(bytes('new'))).primaryKey).toBe(0);
  });

  it('gives no RBA to a unit that still waits for a connection, and so would outlive a crash', async () => {
    const store = await connect(await emptied(), { connections: 1 });
    const own = await loaded(store, 'E', [], LOG);
    const [first, waiting] = [store.begin(), store.begin()];
    await addUntilLeased(own, first);
    const late = own.insert(bytes('late'), waiting);
    const { primaryKey } = await own.insert(bytes('own'), first);
    await first.commit();
    expect((await late).primaryKey).toBe(primaryKey + 3);
  });

  it('keeps its RBAs from others when its connections break, and goes on afterwards', async () => {
    const { proxy, store, own, other } = await twoLogs();
    const unit = store.begin();
    const count = await addUntilLeased(own, unit);
    proxy.breakAll();
    const { primaryKey } = await other.insert(bytes('other'));
    expect(primaryKey).toBeGreaterThanOrEqual(3 * count);
    expect(await codeOf(() => unit.commit())).toBe('unavailable');
    await expect.poll(() => codeOf(() => own.insert(bytes('back'))), SOON).toBe('no error');
    expect(await contents(other)).toEqual(['other', 'back']);
  });
});

describe('an exclusive store', () => {
  it('loads, browses and rewrites without a round trip for each record', async () => {
    const { proxy, store } = await proxied({ exclusive: true });
    await store.catalog.define({
      kind: 'cluster',
      name: 'K',
      key: { offset: 0, length: 4 },
      recordSize: 6,
    });
    await store.catalog.define({
      kind: 'alternate-index',
      name: 'X',
      relate: 'K',
      key: { offset: 4, length: 1 },
      unique: false,
    });
    const dataSet = await store.open('K', UPDATE);
    const before = proxy.roundTrips;
    for (let at = 0; at < 3000; at++)
      await dataSet.insert(bytes(`${digits((at * 7) % 3000, 4)}${at % 10}a`));
    const cursor = dataSet.cursor();
    for (let record; (record = await cursor.next());) {
      await dataSet.update(record.key, bytes(text(record.data).replace('a', 'b')));
    }
    await dataSet.close();
    const records = await contents(await (await connect(proxy.url)).open('X'));
    expect(records.filter((record) => record.endsWith('b'))).toHaveLength(3000);
    expect(proxy.roundTrips - before).toBeLessThan(300);
  });

  it('undoes a batch that fails', async () => {
    const store = await connect(await emptied(), { exclusive: true });
    const dataSet = await loaded(store, 'E', [], {
      organization: 'nonindexed',
      recordSize: KEYED.recordSize,
    });
    const fail = async () => {
      for (let at = 0; at < 600; at++) await dataSet.insert(bytes('lost'));
      throw new Error('A bad record');
    };
    await expect(dataSet.batch(fail)).rejects.toThrow('A bad record');
    expect([await dataSet.count(), await dataSet.isUnloaded()]).toEqual([0, true]);
    expect((await dataSet.batch(() => dataSet.insert(bytes('kept')))).primaryKey).toBe(0);
    expect(await contents(await (await connect(server.url())).open('E'))).toEqual(['kept']);
  });

  it('finds an index that does not match its base', async () => {
    const store = await connect(await emptied(), { exclusive: true });
    await (await loaded(store, 'K', ['01a', '02b'])).close();
    const { id } = await store.catalog.define({
      kind: 'alternate-index',
      name: 'X',
      relate: 'K',
      key: { offset: 2, length: 1 },
    });
    await store.buildIndex('X');
    await query(server.url(), `DELETE FROM zframe.pointers_${id} WHERE place = 'a'`);
    expect(await store.verify('K')).toMatchObject({
      state: 'damaged',
      messages: [expect.stringContaining('X has')],
    });
  });
});
