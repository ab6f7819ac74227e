import { HOUR, sleepWhile } from '../../interval-control/calendar.js';
import type { Services } from '../../services.js';
import type { Terminal } from '../../terminals/terminal.js';
import type { Connection } from '../connection.js';
import { mayAttach, refusal, userFor } from '../origin.js';
import type { Session } from '../wire/link.js';
import type { MessageOf, ShippedTerminal } from '../wire/messages.js';
import { Surrogate } from './surrogate.js';

const MOST_SURROGATES = 20_000;
/** As in CICS, the name that is given in place of one that is taken starts with this. */
const ALIAS_PREFIX = '{';

/** The terminals that other regions have shipped. Each goes with its terminal or its link. */
export class Surrogates {
  /** DELETSHIPPED: how often the idle ones are deleted, where 0 is never, and what idle means. */
  interval = 12 * HOUR;
  idle = 2 * HOUR;
  private readonly byTerminal = new Map<Terminal | undefined, Surrogate>();
  private readonly byToken = new Map<string, Surrogate>();
  private timing?: object = undefined;

  constructor(private readonly region: Services) {}

  of(terminal: Terminal | undefined): Surrogate | undefined {
    return this.byTerminal.get(terminal);
  }

  private freeId({ id: wanted, netName }: ShippedTerminal): string {
    const { terminals, network } = this.region;
    // A definition here may be for this very terminal.
    const defined = network.definitionFor(netName)?.name;
    if (defined !== undefined && !terminals.has(defined)) return defined;
    for (let number = 0, id = wanted; ; number++) {
      if (!terminals.has(id) && !network.reserves(id)) return id;
      id = ALIAS_PREFIX + number.toString(36).toUpperCase().padStart(3, '0');
    }
  }

  /** Finds or makes the surrogate of a terminal, if there is room. */
  install(connection: Connection, shipped: ShippedTerminal): Surrogate | undefined {
    const { terminals, starts, transientData } = this.region;
    const known = this.byToken.get(`${connection.sysid} ${shipped.token}`);
    if (known?.terminal.connected) return known;
    if (this.byTerminal.size >= MOST_SURROGATES) return undefined;
    const surrogate = new Surrogate(this.region, connection, shipped, this.freeId(shipped));
    const { terminal } = surrogate;
    this.byToken.set(`${connection.sysid} ${shipped.token}`, surrogate);
    this.byTerminal.set(terminal, surrogate);
    terminals.set(terminal.id, terminal);
    if (this.byTerminal.size === 1) this.restartTimer();
    starts.terminalConnected(terminal.id);
    transientData.checkTriggers(terminal.id);
    return surrogate;
  }

  run(connection: Connection, session: Session, route: MessageOf<'route'>): void {
    const { region } = this;
    const userId = userFor(region, connection, route);
    if (typeof userId !== 'string') return session.close(userId);
    // The dispatcher checks the user, who may be one that has signed on here.
    const transaction = region.transactions.get(route.transaction)?.definition;
    if (transaction && !mayAttach(region, connection, undefined, transaction)) {
      return session.close(refusal('security', 'The user of the link may not run it.'));
    }
    const surrogate = this.install(connection, route.terminal);
    if (!surrogate || surrogate.session) {
      return session.close(refusal('unavailable', 'It has no room for the terminal.'));
    }
    surrogate.run(session, route, userId);
  }

  /** Called when any terminal has been removed. */
  forget(terminal: Terminal): void {
    const surrogate = this.byTerminal.get(terminal);
    const key = `${surrogate?.connection.sysid} ${surrogate?.token}`;
    this.byTerminal.delete(terminal);
    if (this.byToken.get(key) === surrogate) this.byToken.delete(key);
  }

  remove({ sysid }: Connection, token: string): void {
    this.byToken.get(`${sysid} ${token}`)?.terminal.disconnect();
  }

  removeAll(connection: Connection): void {
    for (const each of this.byTerminal.values()) {
      // One that is in use goes when its session ends, and so sends nothing more.
      if (each.connection === connection && !each.session) each.terminal.disconnect();
    }
  }

  /** Gives how many have gone. */
  deleteIdle(): number {
    const now = this.region.clock.now();
    const idle = [...this.byTerminal.values()].filter(
      ({ session, terminal, lastUsed }) =>
        !session && terminal.initiations.length === 0 && now - lastUsed >= this.idle,
    );
    for (const { terminal } of idle) terminal.disconnect();
    return idle.length;
  }

  restartTimer(): void {
    this.timing = {};
    void this.deleteAtIntervals(this.timing);
  }

  private async deleteAtIntervals(timing: object): Promise<void> {
    const isWanted = (): boolean =>
      this.timing === timing && this.interval > 0 && this.byTerminal.size > 0;
    while (isWanted()) {
      await sleepWhile(this.region.clock, this.interval, isWanted);
      if (isWanted()) this.deleteIdle();
    }
  }
}
