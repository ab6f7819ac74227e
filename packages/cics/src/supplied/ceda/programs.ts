/** CEDA, CEDB and CEDC: a definition that can be overtyped, or a list that takes commands. */
import type { CsdRecord } from '../../definitions/csd.js';
import { RESOURCE_TYPES } from '../../definitions/resource-types.js';
import { endsSession } from '../dialogue.js';
import type { Dialogue } from '../dialogue.js';
import {
  COMMAND_FIELD,
  plainLines,
  SCROLL_KEYS,
  SESSION_ENDED,
  showAside,
  showFrame,
} from '../frame.js';
import type { BodyLine } from '../frame.js';
import type { SuppliedProgram } from '../program.js';
import { abbreviated, faultMenu, responseLine, shortest, SyntaxFault } from '../words.js';
import { carryOut, INSTALLING, UPDATING, VIEWING } from './commands.js';
import type { Result } from './commands.js';
import { effectiveValue } from './defaults.js';
import { attributesOf, attributeValue } from './syntax.js';

const KEYS = `PF 1 HELP 3 END 12 CNCL ${SCROLL_KEYS}`;
const VALUE_COLUMN = 20;
const VALUE_WIDTH = 58;

const HELP = [
  'DEFINE TRANSACTION(ACCT) GROUP(BANK) PROGRAM(ACCOUNTS) stores a definition, and INSTALL GROUP(BANK) gives it to the region.',
  'DISPLAY GROUP(*) lists the groups, and EXPAND GROUP(BANK) what is in one. Beside a definition there, type a verb such as VIEW, ALTER, INSTALL or DELETE.',
  'On an ALTER screen, overtype the values and press Enter. A blank value is the default.',
  "Changes are kept in the region's home. They apply on top of the project's .csd files, which are never written.",
];

const statusOf = ({ verb, failed }: Result): string =>
  `${verb} ${failed ? 'UNSUCCESSFUL' : 'SUCCESSFUL'}`;
const reference = ({ type, name, group }: CsdRecord): string => `${type}(${name}) GROUP(${group})`;
const listLine = ({ type, name, group }: CsdRecord): string =>
  name.padEnd(9) + type.padEnd(13) + group.padEnd(8);

/** Those that take effect, and any others that the definition has. */
function shownAttributes({ type, attributes }: CsdRecord): string[] {
  const effective = RESOURCE_TYPES.get(type)?.attributes.slice(1) ?? [];
  return [...new Set(['DESCRIPTION', ...effective, ...attributes.keys()])].filter(
    (name) => name !== 'GROUP',
  );
}

function definitionLines(record: CsdRecord, editable: boolean): BodyLine[] {
  const known = attributesOf(record.type);
  const fixed = (label: string, value: string): string => `${label.padEnd(14)} : ${value}`;
  const lines = shownAttributes(record).map((name): BodyLine => {
    const [label, text] = [shortest(name, known), effectiveValue(record, name)];
    if (!editable) return [{ column: 3, text: fixed(label, text) }];
    return [
      { column: 3, text: `${label.padEnd(12)} ==>` },
      { column: VALUE_COLUMN, text, name, width: VALUE_WIDTH },
    ];
  });
  return [...plainLines([fixed(record.type, record.name), fixed('Group', record.group)]), ...lines];
}

class Session {
  private result: Result = { verb: '', messages: [] };
  private response = '';
  /** The list from which the definition on the screen was chosen. */
  private list?: string = undefined;
  private outcomes = new Map<string, string>();
  private command = '';

  constructor(
    private readonly dialogue: Dialogue,
    private readonly verbs: readonly string[],
  ) {}

  private attempt(command: string): Result {
    try {
      return carryOut(this.dialogue.task, this.verbs, command);
    } catch (fault) {
      if (!(fault instanceof SyntaxFault)) throw fault;
      return { verb: '', messages: faultMenu(fault), failed: true };
    }
  }

  private show(command: string, result: Result = this.attempt(command)): void {
    this.command = command;
    this.result = result;
    this.response = result.verb && statusOf(result);
  }

  private get editable(): boolean {
    return this.result.record !== undefined && this.result.verb !== 'VIEW';
  }

  private frameParts(): { status: string; body: BodyLine[] } {
    const { verb, messages, record, records } = this.result;
    const notes = plainLines(messages);
    if (record) {
      const status = this.editable ? 'OVERTYPE TO MODIFY' : 'OBJECT CHARACTERISTICS';
      return { status, body: [...notes, ...definitionLines(record, this.editable)] };
    }
    if (!records) return { status: verb ? 'RESULTS' : 'ENTER ONE OF THE FOLLOWING', body: notes };
    const rows = records.map((each, index): BodyLine => [
      { column: 3, text: listLine(each) },
      { column: 35, text: '', name: String(index), width: 20 },
      { column: 57, text: this.outcomes.get(reference(each)) ?? '', color: 'neutral' },
    ]);
    return { status: ' NAME     TYPE         GROUP     ENTER COMMANDS', body: [...notes, ...rows] };
  }

  /** A draft that DEFINE has refused is defined afresh. Anything else is altered. */
  private overtype(record: CsdRecord, changed: ReadonlyMap<string, string>): void {
    const isDraft = this.result.failed && this.result.verb.endsWith('DEFINE');
    const values = new Map([...(isDraft ? record.attributes : []), ...changed]);
    let result: Result;
    try {
      const operands = [...values].map(
        ([name, value]) => `${name}(${attributeValue(name, value)})`,
      );
      result = this.attempt(
        `${isDraft ? 'DEFINE' : 'ALTER'} ${reference(record)} ${operands.join(' ')}`,
      );
    } catch (fault) {
      if (!(fault instanceof SyntaxFault)) throw fault;
      result = { verb: '', messages: [fault.message], failed: true };
    }
    this.show(this.command, {
      ...result,
      verb: result.verb || (isDraft ? 'DEFINE' : 'ALTER'),
      record: result.record ?? record,
    });
  }

  private obeyRows(records: readonly CsdRecord[], changed: ReadonlyMap<string, string>): void {
    const messages: string[] = [];
    const listCommand = this.command;
    for (const [index, typed] of changed) {
      const [, verb, operands] = /^\s*(\S+)(.*)/.exec(typed) ?? [];
      if (verb === undefined) continue;
      const record = records[Number(index)];
      const command =
        `${abbreviated(verb.toUpperCase(), this.verbs) ?? verb} ${reference(record)}${operands}`.toUpperCase();
      const result = this.attempt(command);
      if (result.record) {
        this.list = listCommand;
        return this.show(command, result);
      }
      this.outcomes.set(reference(record), result.verb ? statusOf(result) : 'NOT VALID');
      messages.push(...result.messages.slice(0, 1));
    }
    const fresh = /^\s*(DI|E|V)/i.test(listCommand) ? this.attempt(listCommand) : this.result;
    this.show(listCommand, { ...fresh, messages: [...messages, ...fresh.messages] });
  }

  async run(): Promise<void> {
    const { dialogue } = this;
    this.show(dialogue.operands);
    for (let top = 0; ;) {
      const { command, response, result, list } = this;
      const reply = await showFrame(dialogue, {
        command,
        ...this.frameParts(),
        top,
        response,
        keys: KEYS,
      });
      const { key, changed } = reply;
      const typed = changed.get(COMMAND_FIELD);
      this.outcomes = new Map();
      top = 0;
      if (list && (key === 'PF3' || key === 'PF12')) {
        this.list = undefined;
        this.show(list);
      } else if (endsSession(reply)) return dialogue.end(SESSION_ENDED);
      else if (key === 'PF1') {
        if (!(await showAside(dialogue, command, 'HELP', HELP))) return dialogue.end(SESSION_ENDED);
      } else if (key !== 'ENTER' || changed.size === 0) top = reply.top;
      else if (typed !== undefined) this.show(typed.trim());
      else if (result.record) this.overtype(result.record, changed);
      else if (result.records) this.obeyRows(result.records, changed);
    }
  }
}

function replyLines(result: Result): string[] {
  const { messages, record, records = [], verb, failed } = result;
  const values =
    verb === 'VIEW' && record
      ? [...record.attributes].map(([name, value]) => ` ${name}(${value})`)
      : [];
  const shown =
    verb === 'VIEW' && record
      ? [reference(record), ...values]
      : records.map((each) => listLine(each).trimEnd());
  return [...messages, ...shown, statusOf(result), responseLine(failed ? 1 : 0)];
}

function programFor(verbs: readonly string[]): SuppliedProgram {
  return {
    converse: (dialogue) => new Session(dialogue, verbs).run(),
    command: async (task, operands) => replyLines(carryOut(task, verbs, operands)),
  };
}

export const definitionInstaller = programFor(INSTALLING);
export const definitionEditor = programFor(UPDATING);
export const definitionViewer = programFor(VIEWING);
