import type {
  ConnectionDefinition,
  PartnerDefinition,
  SessionsDefinition,
} from '../definitions/resources.js';
import { SECOND, sleepWhile } from '../interval-control/calendar.js';
import type { Services } from '../services.js';
import { Connection } from './connection.js';
import type { LinkChannel, LinkPartners } from './options.js';
import { Surrogates } from './routing/surrogates.js';
import { SessionGroup } from './session-group.js';
import { LocalQueue } from './shipping/local-queue.js';
import { resynchronize } from './syncpoint/resynchronization.js';
import { Units } from './syncpoint/units.js';
import { systemError } from './unavailable.js';
import { answer, uniqueName } from './wire/handshake.js';
import type { Identity, Welcome } from './wire/handshake.js';

const MOST_UNPROVED_CALLERS = 64;
const FIRST_RETRY = SECOND;
const SLOWEST_RETRY = 8 * SECOND;

/** A region's connections to others, and the work that spans them. */
export class Links {
  /** By SYSID. */
  readonly connections = new Map<string, Connection>();
  /** By the name of their SESSIONS definition. */
  readonly groups = new Map<string, SessionGroup>();
  readonly partnerDefinitions = new Map<string, PartnerDefinition>();
  readonly units: Units;
  readonly surrogates: Surrogates;
  ircOpen = true;
  /** Whether CIND is on. */
  failsInDoubt = false;
  stopped = false;
  private started = false;
  private run?: string = undefined;
  /** By SYSID. A start brings them back before all connections may be installed. */
  private readonly localQueues = new Map<string, LocalQueue>();
  /** Oldest first. */
  private readonly unproved = new Set<LinkChannel>();
  private lastRefusal = '';
  /** Counts the calls of {@link wake}, each of which replaces the retries of the last. */
  private wakings = 0;

  constructor(
    private readonly region: Services,
    readonly partners?: LinkPartners,
  ) {
    this.units = new Units(region);
    this.surrogates = new Surrogates(region);
  }

  get identity(): Identity {
    return { applid: this.region.sit.APPLID, run: (this.run ??= uniqueName()) };
  }

  /** Adds or replaces a definition. If it cannot, it logs the reason and gives it. */
  install(
    definition: ConnectionDefinition | SessionsDefinition | PartnerDefinition,
  ): string | void {
    const { name } = definition;
    if (definition.kind === 'partner') {
      this.partnerDefinitions.set(name, definition);
      return undefined;
    }
    if (definition.kind === 'sessions') {
      const group = this.groups.get(name) ?? new SessionGroup(definition);
      group.definition = definition;
      group.setAvailable(definition.maximum);
      this.groups.set(name, group);
      return this.wake();
    }
    const connection = new Connection(this.region, definition);
    const old = this.connections.get(connection.sysid);
    if (old && old.status !== 'RELEASED') {
      if (JSON.stringify(old.definition) === JSON.stringify(definition)) return;
      const reason = `Connection ${name} is in use, and is not replaced.`;
      this.region.log.message('DFHAM4834', reason);
      return reason;
    }
    this.connections.set(connection.sysid, connection);
    this.wake();
  }

  /** The connection that carries requests for a system. It raises SYSIDERR if there is none. */
  connectionTo(system: string): Connection {
    const named = this.connections.get(system);
    const { accessMethod, indirectSystem = '' } = named?.definition ?? {};
    const direct = accessMethod === 'INDIRECT' ? this.connections.get(indirectSystem) : named;
    if (direct && direct.definition.accessMethod !== 'INDIRECT') return direct;
    throw systemError('unknownSystem', `There is no connection to system ${system}.`);
  }

  localQueueOf(sysid: string): LocalQueue {
    const queue = this.localQueues.get(sysid) ?? new LocalQueue(this.region, sysid);
    this.localQueues.set(sysid, queue);
    return queue;
  }

  byNetName(netName: string): Connection | undefined {
    return [...this.connections.values()].find(
      ({ definition }) => definition.netName === netName && definition.accessMethod !== 'INDIRECT',
    );
  }

  /** Takes a call from another region, if that can prove who it is. */
  async accept(channel: LinkChannel): Promise<void> {
    const { unproved } = this;
    // The oldest makes way, so that callers who say nothing cannot keep a partner out.
    const [oldest] = unproved;
    if (unproved.size >= MOST_UNPROVED_CALLERS && unproved.delete(oldest)) oldest.close();
    unproved.add(channel);
    try {
      const greeted = await answer(channel, this.identity, (applid) => this.welcomeFor(applid));
      const connection = this.byNetName(greeted.partner.applid);
      this.lastRefusal = '';
      if (connection) connection.adopt(greeted);
      else channel.close();
    } catch (error) {
      const caller = channel.remoteAddress ?? 'another region';
      const text = `A call from ${caller} is refused. ${(error as Error).message}`;
      if (text !== this.lastRefusal && !this.stopped) this.region.log.message('DFHIS1005', text);
      this.lastRefusal = text;
    } finally {
      unproved.delete(channel);
    }
  }

  private welcomeFor(applid: string): Welcome | undefined {
    const connection = this.byNetName(applid);
    const secret = connection?.partner?.secret;
    return secret ? { secret, refusal: connection.refusal } : undefined;
  }

  start(): void {
    this.started = true;
    this.wake();
  }

  /** Makes links, sends queued STARTs and settles units, and keeps trying while any of them wait. */
  wake(): void {
    if (this.started) void this.retry(++this.wakings);
  }

  private async retry(waking: number): Promise<void> {
    const isCurrent = (): boolean => waking === this.wakings && !this.stopped;
    await Promise.resolve();
    for (let pause = FIRST_RETRY; isCurrent(); pause = Math.min(2 * pause, SLOWEST_RETRY)) {
      const connections = [...this.connections.values()];
      const unlinked = connections.filter(({ wantsLink }) => wantsLink);
      const behind = connections.filter(({ link, localQueue }) => link && localQueue.length > 0);
      const unsettled = this.units.unattended();
      if (unlinked.length + behind.length + unsettled.length === 0) return;
      for (const connection of unlinked) void connection.acquire();
      for (const connection of behind) void connection.localQueue.send(connection);
      for (const unit of unsettled) void resynchronize(this.region, unit);
      await sleepWhile(this.region.clock, pause, isCurrent);
    }
  }

  async stop(): Promise<void> {
    this.stopped = true;
    for (const channel of this.unproved) channel.close();
    for (const connection of this.connections.values()) connection.release(true);
    await this.units.close();
  }
}
