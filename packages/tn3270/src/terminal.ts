import {
  Channel,
  describeModel,
  terminalChannel,
  type RecordChannel,
  type TerminalConnection,
} from './connection.js';
import type { Field } from './screen/appearance.js';
import { isAidKey, Screen, type Key, type ScreenOptions } from './screen/screen.js';
import { DataStreamError } from './stream/codes.js';

/** How to make a scripted terminal. */
export interface TerminalOptions extends ScreenOptions {
  /** How long a wait lasts before it fails, in milliseconds. The default is 10,000. */
  readonly timeout?: number;
  /** The device (LU) name to ask for. */
  readonly deviceName?: string;
}

/** A script could not go on. The message ends with the text of the screen. */
export class TerminalError extends Error {
  override readonly name = 'TerminalError';
}

export const DEFAULT_TIMEOUT = 10_000;

/** A terminal that a script operates: it types, presses keys, waits and reads. */
export class Terminal {
  readonly screen: Screen;
  private readonly waiting = new Set<() => void>();
  private open = true;
  private fault?: DataStreamError = undefined;

  constructor(
    private readonly channel: RecordChannel,
    private readonly options: TerminalOptions = {},
  ) {
    this.screen = new Screen(options);
    channel.onRecord((record) => this.receive(record));
    channel.onClose(() => {
      this.open = false;
      this.wake();
    });
  }

  /** Whether neither end has closed the connection. */
  get connected(): boolean {
    return this.open;
  }

  /** The visible text of the screen. */
  text(): string {
    return this.screen.text();
  }

  /** The visible text of a row, counted from 1, without its trailing blanks. */
  line(row: number): string {
    return this.screen.lines()[row - 1].trimEnd();
  }

  /** The fields of the screen. */
  fields(): Field[] {
    return this.screen.fields();
  }

  /** Moves the cursor. Rows and columns count from 1. */
  moveTo(row: number, column: number): this {
    this.screen.moveCursor({ row, column });
    return this;
  }

  /** Types at the cursor. A tab character presses Tab. */
  type(text: string): this {
    text.split('\t').forEach((part, index) => {
      if (index > 0) this.screen.press('TAB');
      if (!this.screen.type(part)) throw this.locked();
    });
    return this;
  }

  /** Replaces the content of the first input field after a label on the screen. */
  fill(label: string, text: string): this {
    const found = this.screen.lines().join('').indexOf(label);
    if (found < 0) throw this.failure(`The screen does not show '${label}'.`);
    const last = found + label.length - 1;
    const { columns } = this.screen.size;
    this.moveTo(Math.floor(last / columns) + 1, (last % columns) + 1);
    this.screen.press('TAB');
    this.screen.press('ERASE_EOF');
    return this.type(text);
  }

  /** Presses a key. After an attention key, waits until the host unlocks the keyboard. */
  async press(key: Key): Promise<void> {
    if (key !== 'RESET' && this.screen.lock) throw this.locked();
    if (!this.open) throw this.failure('The connection is closed.');
    const record = this.screen.press(key);
    if (record) this.channel.send(record);
    if (isAidKey(key)) await this.waitForUnlock();
    else if (this.screen.lock) throw this.locked();
  }

  /** Waits until the keyboard is unlocked. */
  waitForUnlock(): Promise<void> {
    return this.waitUntil('the keyboard to unlock', () => this.screen.lock !== 'system');
  }

  /** Waits until the screen shows some text, or text that matches a pattern. */
  waitFor(wanted: string | RegExp): Promise<void> {
    return this.waitUntil(`'${wanted}'`, () =>
      typeof wanted === 'string' ? this.text().includes(wanted) : this.text().search(wanted) >= 0,
    );
  }

  /** Waits until the host closes the connection. */
  waitForClose(): Promise<void> {
    return this.waitUntil('the connection to close', () => !this.open);
  }

  /** Disconnects. */
  close(): void {
    this.channel.close();
  }

  private receive(record: Uint8Array): void {
    try {
      const reply = this.screen.receive(record);
      if (reply) this.channel.send(reply);
    } catch (error) {
      if (!(error instanceof DataStreamError)) throw error;
      this.fault = error;
    }
    this.wake();
  }

  private wake(): void {
    for (const check of this.waiting) check();
  }

  private waitUntil(what: string, condition: () => boolean): Promise<void> {
    return new Promise((resolve, reject) => {
      const finish = (problem?: string): void => {
        clearTimeout(timer);
        this.waiting.delete(check);
        if (problem) reject(this.failure(problem));
        else resolve();
      };
      const check = (): void => {
        if (this.fault) finish(`The host sent a bad record. ${this.fault.message}`);
        else if (condition()) finish();
        else if (!this.open) finish(`The connection closed while waiting for ${what}.`);
      };
      const timeout = this.options.timeout ?? DEFAULT_TIMEOUT;
      const timer = setTimeout(finish, timeout, `Timed out waiting for ${what}.`);
      this.waiting.add(check);
      check();
    });
  }

  private locked(): TerminalError {
    const { row, column } = this.screen.cursor;
    return this.failure(`The keyboard is locked (${this.screen.lock}) at ${row},${column}.`);
  }

  private failure(problem: string): TerminalError {
    return new TerminalError(`${problem}\n${this.text()}`);
  }
}

/** A scripted terminal that needs no network: give its `connection` to a host. */
export class MemoryTerminal extends Terminal {
  /** The host's end of the connection. */
  readonly connection: TerminalConnection;

  constructor(options: TerminalOptions = {}) {
    // As on a network, a host never receives a record in the middle of sending one.
    const near: Channel = new Channel({
      send: (record) => queueMicrotask(() => far.receive(record)),
      close: () => queueMicrotask(() => far.close()),
    });
    const far = terminalChannel(
      { ...describeModel(options.model ?? 2), deviceName: options.deviceName },
      { send: (record) => near.receive(record), close: () => near.close() },
    );
    super(near, options);
    this.connection = far;
  }
}
