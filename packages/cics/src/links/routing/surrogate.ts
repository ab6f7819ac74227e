import { Command } from '@z/tn3270';
import type { TerminalConnection } from '@z/tn3270';
import type { ShownMap } from '../../front-ends/named-fields.js';
import type { Services } from '../../services.js';
import type { Initiation } from '../../tasks/dispatcher.js';
import { serveTerminal } from '../../terminals/attach.js';
import { Terminal } from '../../terminals/terminal.js';
import type { TerminalInput } from '../../terminals/terminal.js';
import type { Connection } from '../connection.js';
import { channelFrom, shipChannel } from '../shipping/channels.js';
import { FrameTooLong } from '../wire/frames.js';
import type { Session } from '../wire/link.js';
import type { MessageOf, ShippedTerminal } from '../wire/messages.js';
import { routingSessions, withinSession } from './relay.js';
import { erases, shipDisplay, shipInput, shipMap, takeDisplay } from './shipped-terminals.js';

/** Stands for another region's terminal. It reaches the display only while a relay task runs. */
export class Surrogate {
  readonly terminal: Terminal;
  /** The terminal's name in its own region. */
  readonly id: string;
  readonly token: string;
  hops = 0;
  lastUsed: number;
  session?: Session = undefined;
  /** The user that came with the last task. One who has signed on here goes before it. */
  private shippedUser?: string = undefined;
  /** The maps that the terminal's own region has been told of since the last erasure. */
  private toldMaps: readonly ShownMap[] = [];
  private hasAsked = false;
  private isScheduled = false;

  constructor(
    private readonly region: Services,
    readonly connection: Connection,
    shipped: ShippedTerminal,
    localId: string,
  ) {
    const { id, token, netName, terminalType, size, extended, upperCase } = shipped;
    const display: TerminalConnection = {
      ...{ terminalType, size, extended, deviceName: netName, remoteAddress: connection.netName },
      send: (record) => this.show(record),
      onRecord() {},
      onClose() {},
      close: () => serveTerminal(region, this.terminal),
    };
    this.id = id;
    this.token = token;
    this.lastUsed = region.clock.now();
    this.terminal = new Terminal(localId, display, upperCase, () => this.askForInput());
  }

  private show(record: Uint8Array): void {
    const { shownMaps } = this.terminal;
    const news = shownMaps.filter((map) => erases(record) || !this.toldMaps.includes(map));
    this.toldMaps = shownMaps;
    this.session?.send({ type: 'screen', record, maps: news.map(shipMap) });
    if (record[0] === Command.readBuffer) this.askForInput();
  }

  private askForInput(): void {
    if (!this.hasAsked) this.session?.send({ type: 'ready' });
    this.hasAsked = true;
  }

  run(session: Session, route: MessageOf<'route'>, userId: string): void {
    const { region, terminal } = this;
    this.session = session;
    this.hasAsked = false;
    this.hops = route.hops;
    if (route.by === 'start') this.isScheduled = false;
    session.listen((message) => {
      if (message.type !== 'input') return session.reject(message);
      this.hasAsked = false;
      terminal.addInput(message.input);
      serveTerminal(region, terminal);
    });
    session.onClose(() => this.session === session && terminal.disconnect());
    takeDisplay(region, terminal, route);
    if (userId !== this.shippedUser || terminal.settings.userId === undefined) {
      terminal.settings.userId = userId === region.sit.DFLTUSER ? undefined : userId;
    }
    this.shippedUser = userId;

    if (this.isCancelled(route)) {
      if (terminal.settings.userId !== userId) region.security.signOff(terminal);
      return this.end([], 'session');
    }
    const initiation = route.by === 'start' ? terminal.initiations.shift() : this.requested(route);
    if (initiation) region.dispatcher.attach(initiation, terminal);
    serveTerminal(region, terminal);
  }

  /** CANCEL and CSSF end the innermost routing session. */
  private isCancelled({ by, input, commarea }: MessageOf<'route'>): boolean {
    if (by !== 'session' || !input || commarea || routingSessions.has(this.terminal)) return false;
    const typed = this.region.codePage.decode(input.fields[0]?.data ?? input.data);
    return /^\s*(CANCEL|CSSF)(?![^\s\p{Cc}])/iu.test(typed);
  }

  private requested(route: MessageOf<'route'>): Initiation {
    const { terminal } = this;
    const { transaction, startCode, input, commarea, channel, startData, startNames } = route;
    // The key has locked the keyboard, and the task is to have it as its first input.
    if (input) terminal.addInput(input);
    terminal.inputs.length = 0;
    const names = startNames && new Map(startNames.map(({ option, value }) => [option, value]));
    return withinSession(terminal, {
      ...{ transaction, startCode, input, commarea },
      channel: channel && channelFrom(channel),
      startData: names && { data: startData, names },
    });
  }

  /** Called whenever the terminal has no task. */
  serve(): void {
    const { region, terminal } = this;
    const { paging, inputs } = terminal;
    if (!terminal.connected) return this.end([], 'terminal');
    if (!this.session) return this.schedule();
    // The pages of a message are here, so the relay stays for as long as its user turns them.
    while (paging.messages.length > 0 && !terminal.continuation?.immediate) {
      if (paging.showWaiting()) terminal.flush(true);
      const input = inputs.shift();
      if (!input) return this.askForInput();
      if (paging.take(region, input)) continue;
      inputs.unshift(input);
      break;
    }
    this.end(inputs.splice(0));
    if (terminal.initiations.length > 0) this.schedule();
  }

  private end(unused: readonly TerminalInput[], ends?: MessageOf<'ended'>['ends']): void {
    const { region, terminal, session } = this;
    const next = terminal.continuation;
    this.session = terminal.continuation = undefined;
    this.lastUsed = region.clock.now();
    try {
      session?.close({
        type: 'ended',
        ...shipDisplay(region, terminal),
        next: next && {
          ...next,
          channel: next.channel && shipChannel(next.channel),
          input: next.input && shipInput(next.input),
        },
        unusedInputs: unused.map(shipInput),
        ends,
      });
    } catch (failure) {
      if (!(failure instanceof FrameTooLong)) throw failure;
      region.log.message('DFHIS1002', `The channel at ${terminal.id} is too large to route.`);
      session?.close();
    }
  }

  /** Asks the terminal's own region for a relay task, for a START or a message that waits here. */
  private schedule(): void {
    const { terminal, id, token } = this;
    const [first] = terminal.initiations;
    if (this.isScheduled || !(first || terminal.paging.messages.length > 0)) return;
    this.isScheduled = true;
    const transaction = first?.transaction ?? 'CSPG';
    void this.connection
      .exchange({ type: 'schedule', id, token, transaction })
      .then((answer) => answer?.type === 'refused' && terminal.disconnect());
  }
}
