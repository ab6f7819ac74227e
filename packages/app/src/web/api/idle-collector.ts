import type { Region } from '@z/cics';

const SECOND = 1000;
const MINUTE = 60 * SECOND;

/** Finds what has been idle for too long, by the intervals that CEMT SET WEB can change. */
export class IdleCollector<Item> {
  private readonly lastUses = new Map<Item, number>();
  private lastCollection = performance.now();
  private timer?: NodeJS.Timeout = undefined;

  constructor(
    private readonly region: Pick<Region, 'inquire'>,
    private readonly expire: (item: Item) => void,
  ) {}

  touch(item: Item): void {
    this.lastUses.set(item, performance.now());
    this.timer ??= setInterval(() => this.collect(), SECOND).unref();
  }

  forget(item: Item): void {
    this.lastUses.delete(item);
    if (this.lastUses.size > 0) return;
    clearInterval(this.timer);
    this.timer = undefined;
  }

  private collect(): void {
    const { GARBAGEINT, TIMEOUTSECS } = this.region.inquire('WEB')[0].attributes;
    const now = performance.now();
    if (now - this.lastCollection < Number(GARBAGEINT) * MINUTE) return;
    this.lastCollection = now;
    for (const [item, lastUse] of this.lastUses) {
      if (now - lastUse >= Number(TIMEOUTSECS) * SECOND) this.expire(item);
    }
  }
}
