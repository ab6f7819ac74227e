import { expect, test } from 'vitest';
import { MemoryFileSystem, Store } from '../src/index.js';
import { seeded } from './support/random.js';

/** Bytes on both sides of the sign bit, and few enough for keys to share long stretches. */
const ALPHABET = [0x00, 0x7f, 0x80, 0xff];
const hex = (bytes) => Buffer.from(bytes).toString('hex');

/** Each key is an earlier one with a new tail, so that keys first differ at every offset. */
function relatedKeys(random, length, count) {
  const keys = [new Uint8Array(length)];
  while (keys.length < count) {
    const from = random.below(length);
    keys.push(random.pick(keys).map((byte, at) => (at < from ? byte : random.pick(ALPHABET))));
  }
  return keys;
}

test.each([3, 4, 5, 8, 10, 12, 13, 19, 20, 21, 40])(
  'keys of %i bytes are found and kept in order, wherever they first differ',
  (length) => {
    const random = seeded(length);
    const store = Store.open();
    const recordSize = { average: 100, maximum: 400 };
    store.catalog.define({ kind: 'cluster', name: 'A', key: { offset: 1, length }, recordSize });
    const dataSet = store.open('A', { access: 'update' });
    const keys = relatedKeys(random, length, 600);
    const sizes = new Map();
    for (let step = 0; step < 6000; step++) {
      const key = random.pick(keys);
      const isThere = sizes.has(hex(key));
      expect(dataSet.read(key)?.data.length).toBe(sizes.get(hex(key)));
      const record = new Uint8Array(50 + random.below(random.pick([100, 350]))).fill(step);
      record.set(key, 1);
      if (random.chance(25)) {
        expect(dataSet.delete(key).status).toBe(isThere ? 'ok' : 'not-found');
        sizes.delete(hex(key));
        continue;
      }
      expect(dataSet.insert(record).status).toBe(isThere ? 'duplicate-key' : 'ok');
      if (isThere) expect(dataSet.update(key, record).status).toBe('ok');
      sizes.set(hex(key), record.length);
    }
    expect([...dataSet].map(({ key }) => hex(key))).toEqual([...sizes.keys()].sort());
  },
);

test.each(['succeeds', 'fails'])(
  'the cache leaves memory alone until its preparation %s',
  async (outcome) => {
    const pending = [];
    class Preparing extends MemoryFileSystem {
      async prepareMemory(bytes) {
        await new Promise((go) => pending.push(go));
        bytes.fill(0);
        if (outcome === 'fails') throw new Error('There is no file of zeros.');
      }
    }
    const store = Store.open(new Preparing(), { cacheSize: 64 << 20 });
    const layout = { key: { offset: 0, length: 4 }, recordSize: 4000 };
    store.catalog.define({ kind: 'cluster', name: 'A', ...layout });
    const dataSet = store.open('A', { access: 'update' });
    const recordFor = (number) => {
      const record = Buffer.alloc(4000, 1 + (number % 255));
      record.writeUInt32BE(number);
      return record;
    };
    let prepared = 0;
    for (let number = 0; number < 8000; number++) {
      dataSet.insert(recordFor(number));
      if (number % 1500 > 0) continue;
      prepared += pending.length;
      pending.pop()?.();
      await new Promise(setImmediate);
    }
    expect(prepared).toBeGreaterThan(2);
    const intact = [...dataSet].filter(({ data }, number) => recordFor(number).equals(data));
    expect(intact.length).toBe(8000);
  },
);
