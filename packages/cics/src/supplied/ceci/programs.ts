/** CECI checks a command on the first Enter, and carries it out on the second. CECS only checks. */
import type { Raised } from '../../exec/raised.js';
import { endsSession } from '../dialogue.js';
import type { Dialogue, Reply } from '../dialogue.js';
import {
  COMMAND_FIELD,
  FIRST_BODY_ROW,
  plainLines,
  SCROLL_KEYS,
  SESSION_ENDED,
  showAside,
  showFrame,
} from '../frame.js';
import type { SuppliedProgram } from '../program.js';
import { faultMenu, SyntaxFault } from '../words.js';
import {
  commandLines,
  dumpLines,
  eibLines,
  isSecret,
  unusedOptionLines,
} from './command-display.js';
import { Interpreter, responseText } from './interpreter.js';
import { IncompleteStatement } from './statement.js';
import type { Statement } from './statement.js';
import { editVariables } from './variables-panel.js';

const KEYS = `PF 1 HELP 2 HEX 3 END 4 EIB 5 VAR 9 MSG ${SCROLL_KEYS}`;

const HELP = [
  'Type a command without EXEC CICS. Enter checks it, and Enter again carries it out. After a ? it is only checked.',
  "An argument is a number, a name, 'text', X'hex', or a variable such as &REC. An option that receives a value needs no argument, and defines its variable if it is given one.",
  'To see the whole of a value, put the cursor on its line and press Enter.',
  'Changes to recoverable resources are committed by SYNCPOINT, or at the end of the session.',
];

/** A password is taken off the screen once it has been read. */
const masked = (command: string, { given }: Statement): string =>
  [...given.keys()].some(isSecret)
    ? command.replace(/\b((?:NEWP|P)\w*)\s*\([^)]*\)/gi, '$1(********)')
    : command;

class Session {
  private readonly interpreter: Interpreter;
  private command = '';
  /** As it was typed, with any password. */
  private typed = '';
  private statement?: Statement = undefined;
  private fault?: SyntaxFault = undefined;
  private outcome?: Raised = undefined;
  private inHex = false;

  constructor(
    private readonly dialogue: Dialogue,
    private readonly executes: boolean,
  ) {
    this.interpreter = new Interpreter(dialogue.task);
  }

  private get mayExecute(): boolean {
    return this.executes && !this.typed.startsWith('?');
  }

  private check(typed: string): void {
    this.command = this.typed = typed.trim();
    this.statement = this.fault = this.outcome = undefined;
    try {
      this.statement = this.interpreter.parse(this.typed.replace(/^\?/, ''));
      this.command = masked(this.typed, this.statement);
    } catch (fault) {
      if (!(fault instanceof SyntaxFault)) throw fault;
      this.fault = fault;
    }
  }

  private async execute(statement: Statement): Promise<void> {
    try {
      this.outcome = await this.interpreter.execute(statement);
    } catch (fault) {
      if (!(fault instanceof SyntaxFault)) throw fault;
      this.fault = fault;
    }
    // What the command has sent stays on the screen until the next key.
    if (this.dialogue.terminal.heldRecords > 0) await this.dialogue.nextInput();
  }

  private display(): { status: string; lines: string[] } {
    const { fault, outcome, inHex } = this;
    if (fault instanceof IncompleteStatement) {
      const syntax = [
        `EXEC CICS ${fault.command.name}`,
        ...unusedOptionLines(fault.command, new Set()),
      ];
      return { status: 'COMMAND SYNTAX CHECK', lines: [fault.message, '', ...syntax] };
    }
    if (fault) return { status: 'ENTER ONE OF THE FOLLOWING', lines: faultMenu(fault) };
    const { command, given } = this.statement as Statement;
    const pending = (option: string): boolean =>
      !outcome && command.options.get(option)?.form?.direction === 'out';
    const known = new Map(
      [...given].map(([option, bytes]) => [option, pending(option) ? undefined : bytes]),
    );
    const lines = commandLines(command, known, this.dialogue.region.codePage, inHex);
    if (outcome) return { status: 'COMMAND EXECUTION COMPLETE', lines };
    const status = this.mayExecute ? 'ABOUT TO EXECUTE COMMAND' : 'COMMAND SYNTAX CHECK';
    return { status, lines: [...lines, ...unusedOptionLines(command, new Set(given.keys()))] };
  }

  /** The value on whose line the cursor stands. */
  private pointedAt({ cursor }: Reply, top: number): [string, Uint8Array] | undefined {
    if (!cursor || cursor.row < FIRST_BODY_ROW || this.fault) return undefined;
    const [option, bytes] =
      [...(this.statement?.given ?? [])][top + cursor.row - FIRST_BODY_ROW - 1] ?? [];
    return option && bytes && !isSecret(option) ? [option, bytes] : undefined;
  }

  /** Gives false if the user has ended the session. */
  private async respond(reply: Reply, top: number): Promise<boolean> {
    const { dialogue, command, outcome, inHex } = this;
    const typed = reply.changed.get(COMMAND_FIELD);
    const value = this.pointedAt(reply, top);
    if (typed !== undefined) this.check(typed);
    switch (reply.key) {
      case 'PF1':
        return showAside(dialogue, command, 'HELP', HELP);
      case 'PF2':
        this.inHex = !inHex;
        return true;
      case 'PF4':
        return showAside(dialogue, command, 'EXEC INTERFACE BLOCK', eibLines(dialogue.task, inHex));
      case 'PF5': {
        const left = await editVariables(dialogue, this.interpreter.variables, this.command, inHex);
        if (left.changed.has(COMMAND_FIELD) || !this.outcome)
          this.check(left.changed.get(COMMAND_FIELD) ?? this.typed);
        return !endsSession(left);
      }
      case 'PF9':
        return showAside(dialogue, command, 'MESSAGES', [
          this.fault?.message ?? outcome?.reason ?? 'There are none.',
        ]);
    }
    if (reply.key !== 'ENTER' || typed !== undefined) return true;
    if (value)
      return showAside(
        dialogue,
        command,
        `EXPANSION OF ${value[0]}`,
        dumpLines(value[1], dialogue.region.codePage),
      );
    if (outcome || this.fault) this.check(this.typed);
    else if (this.statement && this.mayExecute) await this.execute(this.statement);
    return true;
  }

  async run(): Promise<void> {
    const { dialogue } = this;
    this.check(dialogue.operands);
    await this.interpreter.atLinkLevel(async () => {
      for (let goesOn = true; goesOn;) {
        const { status, lines } = this.display();
        const response = this.outcome && responseText(this.outcome);
        const frame = {
          command: this.command,
          status: `STATUS:  ${status}`,
          body: plainLines(lines),
          top: 0,
          keys: KEYS,
          response,
        };
        const reply = await showFrame(dialogue, frame);
        goesOn = !endsSession(reply) && (await this.respond(reply, reply.top));
      }
    });
    await dialogue.end(SESSION_ENDED);
  }
}

function programFor(executes: boolean): SuppliedProgram {
  return {
    converse: (dialogue) => new Session(dialogue, executes).run(),
    async command(task, operands) {
      const interpreter = new Interpreter(task);
      const statement = interpreter.parse(operands.replace(/^\?/, ''));
      const { command, given } = statement;
      if (!executes || operands.startsWith('?'))
        return [`${command.name} is correct.`, 'RESPONSE: NORMAL'];
      const outcome = await interpreter.atLinkLevel(() => interpreter.execute(statement));
      const lines = commandLines(command, given, task.region.codePage, false);
      return [...lines, ...(outcome.reason ? [outcome.reason] : []), responseText(outcome)];
    },
  };
}

export const commandInterpreter = programFor(true);
export const syntaxChecker = programFor(false);
