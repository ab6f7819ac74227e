/** The terminal at which EDF shows a task. It may be the task's own, whose screen it then borrows. */
import { Command, Wcc } from '@z/tn3270';
import { Dialogue, DialogueEnded } from '../../supplied/dialogue.js';
import type { CicsTask } from '../../tasks/task.js';
import { TERMINAL_INPUT, Terminal } from '../../terminals/terminal.js';
import type { TerminalInput } from '../../terminals/terminal.js';

/** How long a display has to answer a Read Buffer, in milliseconds. */
const PATIENCE = 10_000;
const ReplyMode = { field: 0, extendedField: 1 } as const;

const setReplyMode = (mode: number): Uint8Array =>
  Uint8Array.of(Command.writeStructuredField, 0, 5, 0x09, 0, mode);

/** Panels go through a second {@link Terminal} on the session, so that the task's output stays held. */
export class EdfDisplay extends Dialogue {
  private borrowed?: { readonly contents: TerminalInput; readonly size: 'default' | 'alternate' } =
    undefined;

  constructor(
    task: CicsTask,
    private readonly real: Terminal,
  ) {
    const { input } = task;
    super(task, new Terminal(real.id, real.connection, 'NO'));
    task.input = input;
  }

  get isTasksOwn(): boolean {
    return this.real === this.task.terminal;
  }

  override async nextInput(): Promise<TerminalInput> {
    const { task, real, region } = this;
    this.terminal.flush(true);
    for (;;) {
      if (!real.connected || !region.dispatcher.accepting) throw new DialogueEnded();
      const input = real.inputs.shift();
      if (input) {
        real.history.forget(input);
        return input;
      }
      await task.wait(real.nextEvent(), TERMINAL_INPUT);
    }
  }

  /** Saves what the task's terminal shows, with its attributes and what has been typed. */
  async borrowScreen(): Promise<void> {
    const { real, task } = this;
    if (!this.isTasksOwn || this.borrowed || !real.connected) return;
    const size = real.shownSize;
    const answered = new Promise<void>((resolve) => {
      real.bufferReader = (contents) => {
        this.borrowed = { contents, size };
        resolve();
      };
    });
    if (real.extended) real.connection.send(setReplyMode(ReplyMode.extendedField));
    real.connection.send(Uint8Array.of(Command.readBuffer));
    if (real.extended) real.connection.send(setReplyMode(ReplyMode.field));
    try {
      await task.waitAtMost(answered, PATIENCE, `the buffer of terminal ${real.id}`);
    } finally {
      real.bufferReader = undefined;
    }
  }

  /** Puts it back, with the keyboard still locked. */
  returnScreen(): void {
    const { borrowed, terminal } = this;
    this.borrowed = undefined;
    if (!borrowed || !this.real.connected) return;
    const { data, cursor = 0 } = borrowed.contents;
    terminal.write(borrowed.size, 0, [
      { kind: 'text', bytes: data },
      { kind: 'SBA', address: cursor },
      { kind: 'IC' },
    ]);
    terminal.flush(false);
  }

  /** Shows the task's screen with all that it has sent so far, until a key is pressed. */
  async showUserScreen(): Promise<void> {
    this.returnScreen();
    this.real.flush(false);
    await this.borrowScreen();
    this.terminal.write(undefined, Wcc.restoreKeyboard, []);
    await this.nextInput();
  }
}
