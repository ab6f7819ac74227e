import type { ConnectionDefinition } from '../definitions/resources.js';
import { SECOND } from '../interval-control/calendar.js';
import type { Services } from '../services.js';
import type { LinkFigure } from '../system-programming/activity.js';
import type { CicsTask } from '../tasks/task.js';
import { serveSession } from './inbound.js';
import type { LinkPartner } from './options.js';
import { SessionGroup } from './session-group.js';
import type { LocalQueue } from './shipping/local-queue.js';
import { systemError } from './unavailable.js';
import { call } from './wire/handshake.js';
import type { Greeted } from './wire/handshake.js';
import { Link } from './wire/link.js';
import type { Session } from './wire/link.js';
import type { Message } from './wire/messages.js';

const SESSIONS_WITHOUT_DEFINITION = 999;
/** Both regions may call at once. More than that are left over from a broken network. */
const MOST_LINKS = 4;

export interface SessionWish {
  readonly modeName?: string;
  readonly noQueue?: boolean;
}

/** An installed CONNECTION. Its link is made when a task first needs one. */
export class Connection {
  inService: boolean;
  /** Whether an operator has released it, which AUTOCONNECT respects. */
  released = false;
  /** Why the last call failed. */
  failure = '';
  private links: Link[] = [];
  private acquiring?: Promise<void> = undefined;
  private readonly implied: SessionGroup;

  constructor(
    private readonly region: Services,
    public definition: ConnectionDefinition,
  ) {
    this.inService = definition.inService ?? true;
    const maximum = definition.sessionCount ?? SESSIONS_WITHOUT_DEFINITION;
    this.implied = new SessionGroup({
      kind: 'sessions',
      name: '',
      connection: this.sysid,
      maximum,
    });
  }

  get sysid(): string {
    return this.definition.name.slice(0, 4);
  }

  get netName(): string {
    return this.definition.netName;
  }

  /** For messages. */
  get title(): string {
    return `system ${this.sysid} (${this.netName})`;
  }

  get isAppc(): boolean {
    return this.definition.protocol === 'APPC';
  }

  get isMro(): boolean {
    return this.definition.accessMethod === 'IRC' || this.definition.accessMethod === 'XM';
  }

  get partner(): LinkPartner | undefined {
    return this.region.links.partners?.(this.sysid, this.netName);
  }

  get localQueue(): LocalQueue {
    return this.region.links.localQueueOf(this.sysid);
  }

  get link(): Link | undefined {
    return this.links.findLast(({ draining }) => !draining);
  }

  get status(): 'ACQUIRED' | 'OBTAINING' | 'FREEING' | 'RELEASED' {
    if (this.link) return 'ACQUIRED';
    if (this.acquiring) return 'OBTAINING';
    return this.links.length > 0 ? 'FREEING' : 'RELEASED';
  }

  get groups(): SessionGroup[] {
    const all = [...this.region.links.groups.values()];
    const own = all.filter(({ definition }) => definition.connection === this.sysid);
    return own.length > 0 ? own : [this.implied];
  }

  /** Whether the region should keep calling, though no task asks. */
  get wantsLink(): boolean {
    const automatic = [this, ...this.groups].some(({ definition }) => definition.autoConnect);
    // A backout is not remembered, so a subordinate that waits for one, and cannot call, is called.
    const mayBeAwaited = this.region.links.units.logName !== undefined;
    const wanted = this.localQueue.length > 0 || ((automatic || mayBeAwaited) && !this.released);
    return wanted && !this.link && !this.refusal && this.partner?.dial !== undefined;
  }

  /** Why it neither makes nor accepts a link now. */
  get refusal(): string | undefined {
    if (!this.inService) return `Connection ${this.sysid} is out of service.`;
    const { links } = this.region;
    if (links.stopped) return 'The region is shutting down.';
    return this.isMro && !links.ircOpen ? 'IRC is closed.' : undefined;
  }

  count(figure: LinkFigure): void {
    this.region.statistics.activity.count(figure, this.sysid);
  }

  /** Gives the link, after calling the partner if there is none. */
  async acquire(): Promise<Link | undefined> {
    if (this.refusal) return undefined;
    if (!this.link) await (this.acquiring ??= this.dial().finally(() => delete this.acquiring));
    return this.link;
  }

  private async dial(): Promise<void> {
    const { links, log } = this.region;
    const { partner } = this;
    try {
      if (!partner) throw new Error('It has been given no secret.');
      if (!partner.dial) throw new Error('It has been given no address, and has not called.');
      this.adopt(await call(await partner.dial(), links.identity, this.netName, partner.secret));
    } catch (error) {
      const { message } = error as Error;
      // Every request tries again, and one line in the log is enough.
      if (message !== this.failure) {
        log.message('DFHIS1011', `There is no link to ${this.title}. ${message}`);
      }
      this.failure = message;
    }
  }

  adopt(greeted: Greeted): void {
    const { region } = this;
    if (this.refusal || region.links.connections.get(this.sysid) !== this) {
      return greeted.wire.close();
    }
    for (const old of this.links) {
      const isStale = old.partner.run !== greeted.partner.run || this.links.length >= MOST_LINKS;
      if (isStale) old.close();
    }
    const link: Link = new Link(greeted, {
      opened: (session, first) => serveSession(region, this, session, first),
      closed: (fault) => this.lose(link, fault),
    });
    const where = link.remoteAddress ? ` at ${link.remoteAddress}` : '';
    if (!this.link) region.log.message('DFHIS2000', `The link to ${this.title}${where} is made.`);
    this.links.push(link);
    this.failure = '';
    this.released = false;
    link.start();
    region.links.wake();
  }

  private lose(link: Link, fault?: string): void {
    const { log, links } = this.region;
    this.links = this.links.filter((each) => each !== link);
    if (fault) log.message('DFHIS1002', `The link to ${this.title} is ended. ${fault}`);
    if (this.links.length > 0) return;
    if (!fault) log.message('DFHIS2010', `The link to ${this.title} has ended.`);
    links.surrogates.removeAll(this);
    links.wake();
  }

  /** @param atOnce - Whether the sessions that are in use fail, and are not waited for. */
  release(atOnce: boolean): void {
    this.released = true;
    for (const group of this.groups) group.dismissWaiters();
    for (const link of this.links) {
      if (atOnce) link.close();
      else link.drain();
    }
  }

  /** Gives a task a session, or raises SYSIDERR. */
  async allocate(task: CicsTask, wish: SessionWish = {}): Promise<Session> {
    if (this.definition.protocol === 'EXCI') {
      throw systemError('notForThis', `Connection ${this.sysid} is for EXCI.`);
    }
    this.count('allocates');
    const group = await this.takeSession(task, wish);
    try {
      const link = (!this.refusal && this.link) || (await task.wait(this.acquire(), this.title));
      if (!link) {
        this.count('allocates without a link');
        const reason = `There is no link to ${this.title}. ${this.refusal ?? this.failure}`;
        throw systemError('outOfService', reason);
      }
      const session = link.open();
      session.onClose(() => group.giveBack());
      return session;
    } catch (error) {
      group.giveBack();
      throw error;
    }
  }

  private takeSession(
    task: CicsTask,
    { modeName, noQueue }: SessionWish,
  ): SessionGroup | Promise<SessionGroup> {
    const named = this.groups.filter((group) => !modeName || group.modeName === modeName);
    if (named.length === 0) throw systemError('unknownMode', `There is no mode ${modeName}.`);
    const open = named.filter(({ available }) => available > 0);
    if (open.length === 0) throw systemError('modeClosed', `${this.sysid} allows no sessions.`);
    const free = open.find((group) => group.tryTake());
    if (free) return free;
    this.count(noQueue ? 'allocates refused' : 'allocates queued');
    if (noQueue) throw systemError('busy', `All sessions to ${this.title} are in use.`);
    return this.awaitSession(task, open[0]);
  }

  private async awaitSession(task: CicsTask, group: SessionGroup): Promise<SessionGroup> {
    const { queueLimit, queueTime } = this.definition;
    const full = systemError('cancelled', `No session to ${this.title} has come free.`);
    if (group.waiters.size >= (queueLimit ?? Infinity)) throw full;
    let granted = false;
    let waiter = (): void => {};
    const answered = new Promise<void>((resolve) => (waiter = resolve));
    const notify = (outcome: boolean): void => {
      granted = outcome;
      waiter();
    };
    group.waiters.add(notify);
    const limits = [queueLimit === undefined ? 0 : queueTime, task.transaction.deadlockTimeout];
    const seconds = Math.min(...limits.map((limit) => limit || Infinity));
    try {
      await task.waitAtMost(answered, seconds * SECOND, `a session to ${this.title}`);
    } catch (abend) {
      if (granted) group.giveBack();
      throw abend;
    } finally {
      group.waiters.delete(notify);
    }
    if (!granted) throw full;
    return group;
  }

  /** Sends one message on a session of its own, and gives the answer if there is one. */
  async exchange(message: Message): Promise<Message | undefined> {
    const session = (await this.acquire())?.open();
    session?.send(message);
    return session?.next().finally(() => session.close());
  }
}
