/** CEBR: browses a temporary storage queue, and copies it to and from transient data. */
import { toHex } from '@z/codec';
import { sharedItems } from '../sharing/queue-commands.js';
import { digits } from '../interval-control/calendar.js';
import { whereOf } from '../security/checks.js';
import { endsSession } from './dialogue.js';
import type { Dialogue, KeyName, PanelField } from './dialogue.js';
import { SESSION_ENDED } from './frame.js';
import { issue } from './issue.js';
import type { SuppliedProgram } from './program.js';
import { expand, SyntaxFault } from './words.js';

const ROWS = 18;
const WIDTH = 72;
const LONGEST_RECORD = 32763;
const VERBS = [
  'Bottom',
  'Column',
  'Find',
  'Get',
  'Line',
  'PURGE',
  'PUT',
  'Queue',
  'TErminal',
  'Top',
];
const COMMANDS = 'Queue name  Find /text  Line n  Column n  Top  Bottom  Get td  PUT td  PURGE';

class Browser {
  private top = 0;
  private column = 0;
  private hex = false;
  private message = '';
  private queue = '';

  /** The items of a queue that is in a pool, as of the last panel. */
  private shared?: readonly Uint8Array[] = undefined;

  constructor(private readonly dialogue: Dialogue) {
    this.choose(dialogue.operands);
  }

  /** As it was typed if there is such a queue, and otherwise in capitals. `X'..'` is hexadecimal. */
  private choose(typed: string): void {
    const { region, terminal } = this.dialogue;
    const [, hex] = /^X'((?:[\dA-F]{2})+)'$/i.exec(typed) ?? [];
    const bytes = hex?.match(/../g)?.map((pair) => parseInt(pair, 16));
    const name = bytes ? region.codePage.decode(Uint8Array.from(bytes)).replace(/ +$/, '') : typed;
    const exact = bytes !== undefined || region.temporaryStorage.queues.has(name);
    this.queue = (exact ? name : name.toUpperCase()).slice(0, 16) || `CEBR${terminal.id}`;
    this.top = this.column = 0;
  }

  /** It looks at the items in place, so that programs' READQ NEXT is not disturbed. */
  private items(): readonly Uint8Array[] {
    const { region, task } = this.dialogue;
    const subject = { resourceClass: 'tsqueue', name: this.queue };
    if (!region.security.check(task.userId, subject, 'read', whereOf(task))) {
      this.message = `YOU ARE NOT AUTHORIZED TO READ QUEUE ${this.queue}`;
      return [];
    }
    if (this.shared?.length) return this.shared;
    const queue = region.temporaryStorage.queues.get(this.queue);
    if (!queue) this.message ||= `TS QUEUE ${this.queue} DOES NOT EXIST`;
    return queue?.items ?? [];
  }

  private get width(): number {
    return this.hex ? WIDTH / 2 : WIDTH;
  }

  private panel(): PanelField[] {
    const { queue, column, hex } = this;
    const items = this.items();
    const top = Math.max(Math.min(this.top, items.length - 1), 0);
    this.top = top;
    const longest = items.reduce((most, item) => Math.max(most, item.length), 0);
    const rows = items.slice(top, top + ROWS).map((item, index) => {
      const part = item.subarray(column, column + this.width);
      return `${digits(top + index + 1, 5)} ${hex ? toHex(part) : this.dialogue.region.codePage.decode(part)}`;
    });
    if (rows.length < ROWS)
      rows.push('      ************************ BOTTOM OF QUEUE ************************');
    const place = `REC ${Math.min(top + 1, items.length)} OF ${items.length}   COL ${column + 1} OF ${longest}`;
    return [
      { row: 0, column: 1, text: `CEBR  TSQ ${queue.padEnd(16)}  ${place}`, color: 'neutral' },
      { row: 1, column: 1, text: 'ENTER COMMAND ===>' },
      { row: 1, column: 20, text: '', name: 'command', width: 58 },
      ...rows.map((text, index) => ({ row: 2 + index, column: 1, text })),
      { row: 21, column: 1, text: this.message, color: 'red' },
      { row: 22, column: 1, text: COMMANDS, color: 'blue' },
      {
        row: 23,
        column: 1,
        text: 'PF 2 HEX 3 END 4 TOP 5 BOTTOM 7 SBH 8 SFH 9 RIGHT 10 SB 11 SF 12 LEFT',
        color: 'blue',
      },
    ];
  }

  private press(key: KeyName): void {
    const rows = { PF4: -Infinity, PF7: -ROWS / 2, PF8: ROWS / 2, PF10: -ROWS, PF11: ROWS };
    const columns = { PF9: this.width, PF12: -this.width };
    this.top += rows[key as keyof typeof rows] ?? 0;
    this.column = Math.max(this.column + (columns[key as keyof typeof columns] ?? 0), 0);
    if (key === 'PF2') this.hex = !this.hex;
    if (key === 'PF5') this.top = this.items().length - ROWS + 1;
  }

  private find(operand: string): void {
    const { codePage } = this.dialogue.region;
    const [, wanted = ''] = operand.split(operand[0]);
    if (!wanted) throw new SyntaxFault('FIND takes its text after a delimiter: FIND /text');
    const hasIt = (item: Uint8Array): boolean =>
      codePage.decode(item).toUpperCase().includes(wanted.toUpperCase());
    const items = this.items();
    const later = items.findIndex((item, index) => index > this.top && hasIt(item));
    const found = later < 0 ? items.findIndex(hasIt) : later;
    if (found < 0) this.message = `'${wanted}' IS NOT FOUND`;
    else this.top = found;
  }

  private async succeeds(
    ...command: [name: string, given: Parameters<typeof issue>[2]]
  ): Promise<boolean> {
    const { condition } = await issue(this.dialogue.task, ...command);
    if (condition !== 'NORMAL' && condition !== 'QZERO')
      this.message = `${command[0]} RAISED ${condition}`;
    return condition === 'NORMAL';
  }

  private async put(QUEUE: string): Promise<void> {
    for (const item of [...this.items()]) {
      if (!(await this.succeeds('WRITEQ TD', { QUEUE, FROM: item.slice(), LENGTH: item.length })))
        return;
    }
    this.message ||= `THE QUEUE IS COPIED TO ${QUEUE}`;
  }

  private async get(QUEUE: string): Promise<void> {
    const { region, task } = this.dialogue;
    // A record that is read is gone, so it must be certain to have a place.
    if (
      !region.security.check(
        task.userId,
        { resourceClass: 'tsqueue', name: this.queue },
        'update',
        whereOf(task),
      )
    ) {
      this.message = 'WRITEQ TS RAISED NOTAUTH';
      return;
    }
    const INTO = new Uint8Array(LONGEST_RECORD);
    for (;;) {
      const LENGTH = Uint8Array.of(LONGEST_RECORD >> 8, LONGEST_RECORD & 0xff);
      if (!(await this.succeeds('READQ TD', { QUEUE, INTO, LENGTH }))) return;
      if (!(await this.succeeds('WRITEQ TS', { QNAME: this.queue, FROM: INTO, LENGTH }))) return;
    }
  }

  private async obey(command: string): Promise<void> {
    const [, word, operand] = /^([a-z]*)\s*(.*)$/is.exec(command) as RegExpExecArray;
    const verb = expand({ text: word.toUpperCase() || command }, VERBS).toUpperCase();
    const number = (): number => {
      if (!/^\d+$/.test(operand)) throw new SyntaxFault(`${verb} takes a number.`);
      return Math.max(Number(operand) - 1, 0);
    };
    if (verb === 'QUEUE') this.choose(operand);
    else if (verb === 'TERMINAL') this.choose(operand && `CEBR${operand}`);
    else if (verb === 'TOP') this.press('PF4');
    else if (verb === 'BOTTOM') this.press('PF5');
    else if (verb === 'LINE') this.top = number();
    else if (verb === 'COLUMN') this.column = number();
    else if (verb === 'FIND') this.find(operand);
    else if (verb === 'PURGE') await this.succeeds('DELETEQ TS', { QNAME: this.queue });
    else if (!/^\S{1,4}$/.test(operand))
      throw new SyntaxFault(`${verb} takes a transient data queue.`);
    else await this[verb === 'GET' ? 'get' : 'put'](operand.toUpperCase());
    await this.dialogue.task.syncpoint(true);
  }

  async run(): Promise<void> {
    for (;;) {
      this.shared = await sharedItems(this.dialogue.region, this.queue);
      const reply = await this.dialogue.converse(this.panel());
      if (endsSession(reply)) return this.dialogue.end(SESSION_ENDED);
      this.message = '';
      this.press(reply.key);
      const command = reply.changed.get('command')?.trim();
      try {
        if (command) await this.obey(command);
      } catch (fault) {
        if (!(fault instanceof SyntaxFault)) throw fault;
        this.message = fault.message;
      }
    }
  }
}

export const queueBrowser: SuppliedProgram = {
  converse: (dialogue) => new Browser(dialogue).run(),
};
