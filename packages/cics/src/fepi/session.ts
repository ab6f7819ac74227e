/**
 * One session with a back end, and the terminal that it simulates.
 *
 * TN3270 has records where SNA has chains, brackets and direction, so those are inferred. A record
 * is a chain. An attention gives the back end the turn, and a record that unlocks the keyboard ends
 * the bracket (EB), after which either side may send. A read command changes direction (CD).
 */
import type { CodePage } from '@z/codec';
import { DataStreamError, parseOutbound, Screen, Wcc } from '@z/tn3270';
import type { OutboundRecord } from '@z/tn3270';
import type { FepiChannel } from './port.js';
import { modelOf } from './resources.js';
import type { PropertySet } from './resources.js';

export type EndStatus = 'EB' | 'CD' | 'LIC';

/** A record from the back end, and what it does to the turn. */
export interface Chain {
  readonly bytes: Uint8Array;
  readonly unlocks: boolean;
  readonly reads: boolean;
  /** Whether it is a write without orders, which only erases, unlocks or sounds the alarm. */
  readonly isBare: boolean;
}

/** A back end that sends more than this without being read loses its session. */
const MOST_UNREAD_RECORDS = 1024;
const READ_PARTITION = 0x01;
const OUTBOUND_3270 = 0x40;

function parsed(bytes: Uint8Array): OutboundRecord | undefined {
  try {
    return parseOutbound(bytes);
  } catch (error) {
    if (error instanceof DataStreamError) return undefined;
    throw error;
  }
}

function chainOf(bytes: Uint8Array): Chain {
  // The command and the WCC of a malformed write still count.
  const record = parsed(bytes) ?? parsed(bytes.subarray(0, 2));
  const chain = { bytes, unlocks: false, reads: false, isBare: false };
  if (!record) return chain;
  if ('orders' in record) {
    const unlocks = (record.wcc & Wcc.restoreKeyboard) !== 0;
    return { ...chain, unlocks, isBare: bytes.length <= 2 };
  }
  if ('fields' in record) {
    const writes = record.fields.filter(({ id }) => id === OUTBOUND_3270);
    const unlocks = writes.some(({ data }) => chainOf(data.subarray(1, 3)).unlocks);
    return { ...chain, unlocks, reads: record.fields.at(-1)?.id === READ_PARTITION };
  }
  const unlocks = record.command === 'eraseAllUnprotected';
  return { ...chain, unlocks, reads: !unlocks };
}

export class Session {
  readonly screen: Screen;
  readonly inbound: Chain[] = [];
  /** Whose turn it is to send. */
  turn: 'frontEnd' | 'backEnd' | 'either' = 'backEnd';
  /** Whether the back end has yet to unlock the keyboard, and has been sent nothing. */
  isOpening = true;
  /** Whether an application has had a conversation on it. */
  isUsed = false;
  /** Why it has ended, once it has. */
  ending?: string = undefined;
  alarm = false;
  /** What a RECEIVE had no room for, and how it ends. */
  remainder?: { readonly bytes: Uint8Array; readonly status: EndStatus } = undefined;
  /** What SENDs without INVITE have gathered. */
  outbound: Uint8Array[] = [];
  private wake?: () => void = undefined;

  constructor(
    private readonly channel: FepiChannel,
    private readonly properties: PropertySet,
    codePage: CodePage,
  ) {
    const model = modelOf(properties.device);
    this.screen = new Screen({ model, codePage, onAlarm: () => (this.alarm = true) });
  }

  /** Starts to take records. `onChange` hears of each, and of the end. */
  listen(onChange: () => void): void {
    const changed = (): void => {
      this.wake?.();
      onChange();
    };
    this.channel.onRecord((record) => {
      this.inbound.push(chainOf(record));
      if (this.inbound.length > MOST_UNREAD_RECORDS) {
        this.close(`The back end has sent over ${MOST_UNREAD_RECORDS} records that nobody reads.`);
      }
      if (this.properties.format === 'FORMATTED') this.answerReads();
      changed();
    });
    this.channel.onClose(() => {
      this.ending ??= 'The back end has closed the connection.';
      changed();
    });
  }

  get hasInbound(): boolean {
    return this.inbound.length > 0 || this.remainder !== undefined;
  }

  /** Resolves when a record arrives or the session ends. */
  nextEvent(): Promise<void> {
    return new Promise((resolve) => (this.wake = resolve));
  }

  /** Sends a record, and gives the back end the turn. */
  send(record: Uint8Array): void {
    this.turn = 'backEnd';
    this.isOpening = false;
    this.channel.send(record);
  }

  /** Gives false if the transport has no Attn key. */
  signalAttention(): boolean {
    this.channel.signalAttention?.();
    return this.channel.signalAttention !== undefined;
  }

  /** Takes the next chain as data, and says how it ends. */
  take(): { readonly bytes: Uint8Array; readonly status: EndStatus } {
    const { bytes, unlocks, reads } = this.inbound.shift() as Chain;
    if (unlocks) this.isOpening = false;
    if (reads) this.turn = 'frontEnd';
    else if (unlocks) this.turn = 'either';
    return { bytes, status: reads ? 'CD' : this.turn === 'backEnd' ? 'LIC' : 'EB' };
  }

  /**
   * Takes the next chain onto the screen, which answers it if it is a read.
   * @throws DataStreamError
   */
  display(): void {
    const { turn } = this;
    const { bytes, status } = this.take();
    if (status === 'CD') this.turn = turn;
    const reply = this.screen.receive(bytes);
    if (reply) this.channel.send(reply);
  }

  /** The simulated terminal answers reads and queries, as soon as the writes before them show. */
  answerReads(): void {
    while (this.inbound[0]?.reads) this.displayIfSound();
  }

  /** Drops what has arrived. A late reply reaches the screen, and other data if it is `accepted`. */
  discardInbound(accepted: boolean): void {
    this.remainder = undefined;
    while (this.inbound.length > 0) {
      const isReply = this.turn === 'backEnd' && !this.isOpening;
      if (accepted || isReply || this.inbound[0].reads) this.displayIfSound();
      else this.take();
    }
  }

  private displayIfSound(): void {
    try {
      this.display();
    } catch (error) {
      if (!(error instanceof DataStreamError)) throw error;
    }
  }

  /** Forgets what a conversation has left half sent. */
  abandonOutbound(): void {
    this.outbound = [];
    if (this.turn === 'frontEnd') this.turn = 'either';
    this.screen.press('RESET');
  }

  close(reason: string): void {
    this.ending ??= reason;
    this.inbound.length = 0;
    this.channel.close();
    this.wake?.();
  }
}
