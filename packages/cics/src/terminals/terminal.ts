import { Command, DEFAULT_SIZE, encodeOutbound, toGraphic, Wcc } from '@z/tn3270';
import type { InboundRecord, Order, ScreenSize, TerminalConnection } from '@z/tn3270';
import { Paging } from '../bms/paging.js';
import type { Channel } from '../containers/channels.js';
import { mapsAfter } from '../front-ends/named-fields.js';
import type { ShownMap } from '../front-ends/named-fields.js';
import { ScreenHistory } from '../diagnosis/dumps/screen-history.js';
import type { SystemParameters } from '../options.js';
import type { TerminalSettings } from '../system-programming/network.js';
import type { Initiation } from '../tasks/dispatcher.js';
import type { CicsTask } from '../tasks/task.js';

export type TerminalInput = Pick<InboundRecord, 'aid' | 'cursor' | 'data' | 'fields'>;

/** What RETURN TRANSID leaves for the next task of a pseudo-conversation. */
export interface Continuation {
  readonly transaction: string;
  readonly commarea?: Uint8Array;
  readonly channel?: Channel;
  readonly input?: TerminalInput;
  readonly immediate?: boolean;
}

/** Whether a write clears the screen first, and to which of its sizes. */
export type Erase = 'default' | 'alternate' | undefined;

export function writeCommand(erase: Erase): 'write' | 'eraseWrite' | 'eraseWriteAlternate' {
  if (!erase) return 'write';
  return erase === 'alternate' ? 'eraseWriteAlternate' : 'eraseWrite';
}

/** What a task waits for in a RECEIVE. */
export const TERMINAL_INPUT = 'terminal input';

const WRITE_COMMANDS: readonly number[] = [
  Command.write,
  Command.eraseWrite,
  Command.eraseWriteAlternate,
];
/** A keyboard locks at each key, so only a faulty client sends more than this ahead. */
const MOST_INPUTS_AHEAD = 8;

/** A display in session with the region. Output waits here until it is flushed. */
export class Terminal {
  readonly netName: string;
  screen: ScreenSize = DEFAULT_SIZE;
  /** The size that the display itself is in, which held output may be about to change. */
  shownSize: 'default' | 'alternate' = 'default';
  task?: CicsTask = undefined;
  continuation?: Continuation = undefined;
  readonly settings: TerminalSettings = { inService: true, ati: true, tti: true, priority: 0 };
  /** Whether a task waits for its turn under MXT. */
  occupied = false;
  /** Whether the region, and not a program, wrote what is on the screen. */
  showsOwnScreen = false;
  /** The address of the terminal's user area, once a program has asked for it. */
  userArea?: number = undefined;
  connected = true;
  /** Whether the session is to end with the task, after ISSUE PASS or a release. */
  passed = false;
  /** Takes the next record, which answers a Read Buffer, in place of `inputs`. */
  bufferReader?: (input: TerminalInput) => void = undefined;
  /** Which trace levels its tasks have, as CETR sets it. */
  tracing: 'STANDARD' | 'SPECIAL' | 'SUPPRESSED' = 'STANDARD';
  readonly history: ScreenHistory;
  readonly paging: Paging = new Paging(this);
  readonly inputs: TerminalInput[] = [];
  readonly initiations: Initiation[] = [];

  /** The maps that the display shows, and those that it will show once held output is sent. */
  shownMaps: readonly ShownMap[] = [];
  private heldMaps: readonly ShownMap[] = [];
  private output: Uint8Array[] = [];
  private keyboardLocked = true;
  private wake?: () => void = undefined;

  constructor(
    readonly id: string,
    readonly connection: TerminalConnection,
    public upperCase: SystemParameters['UCTRAN'],
    readonly onReady?: () => void,
  ) {
    this.netName = connection.deviceName?.slice(0, 8) ?? `TERM${id}`;
    this.history = new ScreenHistory(connection.size);
  }

  get extended(): boolean {
    return this.connection.extended;
  }

  addInput(input: TerminalInput): void {
    if (this.bufferReader) return this.bufferReader(input);
    this.keyboardLocked = true;
    this.history.received(input);
    if (this.inputs.length < MOST_INPUTS_AHEAD) this.inputs.push(input);
    this.wake?.();
  }

  addInitiation(initiation: Initiation): void {
    this.initiations.push(initiation);
    this.wake?.();
  }

  /** Resolves when input or a request for a task arrives, or the terminal goes. */
  nextEvent(): Promise<void> {
    return new Promise((resolve) => (this.wake = resolve));
  }

  /** Takes a waiting START for its data, which then starts no task. */
  takeStart(transaction: string): Initiation | undefined {
    const index = this.initiations.findIndex(
      (waiting) => waiting.transaction === transaction && waiting.startData,
    );
    return index < 0 ? undefined : this.initiations.splice(index, 1)[0];
  }

  sizeAfter(erase: Erase): ScreenSize {
    if (!erase) return this.screen;
    return erase === 'alternate' ? this.connection.size : DEFAULT_SIZE;
  }

  write(erase: Erase, wcc: number, orders: readonly Order[], maps: readonly ShownMap[] = []): void {
    this.addMaps(maps, Boolean(erase));
    this.screen = this.sizeAfter(erase);
    this.addRecord(encodeOutbound({ command: writeCommand(erase), wcc, orders }));
  }

  addMaps(maps: readonly ShownMap[], erases: boolean): void {
    this.heldMaps = erases ? maps : mapsAfter(this.heldMaps, maps);
  }

  addRecord(record: Uint8Array): void {
    this.showsOwnScreen = false;
    this.output.push(record);
  }

  get heldRecords(): number {
    return this.output.length;
  }

  discardOutput(): void {
    this.heldMaps = this.shownMaps;
    this.output = [];
  }

  /**
   * Sends the held records. Only the last frees the keyboard, so no user types into half a screen.
   */
  flush(unlockKeyboard: boolean): void {
    this.shownMaps = this.heldMaps;
    const records = this.output;
    this.output = [];
    const writes = records.filter(([command]) => WRITE_COMMANDS.includes(command));
    const unlock =
      (unlockKeyboard && this.keyboardLocked && this.inputs.length === 0) ||
      writes.some(([, wcc]) => wcc & Wcc.restoreKeyboard);
    for (const record of writes) record[1] = toGraphic(record[1] & ~Wcc.restoreKeyboard);
    if (unlock) {
      const last = records.at(-1);
      if (last && last === writes.at(-1)) last[1] = toGraphic(last[1] | Wcc.restoreKeyboard);
      else records.push(Uint8Array.of(Command.write, toGraphic(Wcc.restoreKeyboard)));
      this.keyboardLocked = false;
    }
    for (const record of records) {
      if (record[0] === Command.eraseWrite) this.shownSize = 'default';
      if (record[0] === Command.eraseWriteAlternate) this.shownSize = 'alternate';
      this.history.sent(record);
      this.connection.send(record);
    }
  }

  disconnect(): void {
    this.connected = false;
    this.wake?.();
    this.connection.close();
  }
}
