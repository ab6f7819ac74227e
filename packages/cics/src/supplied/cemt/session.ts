/** CEMT at a terminal: results that can be scrolled, expanded and overtyped. */
import type { Attribute, Requester, Value } from '../../system-programming/kind.js';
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
import type { BodyField, BodyLine, Frame } from '../frame.js';
import { abbreviated, faultMenu, responseLine, SyntaxFault } from '../words.js';
import { briefLines, expandedLines, OUTCOME_COLUMN } from './layout.js';
import type { Piece } from './layout.js';
import { act, errorCount, NORMAL } from './request.js';
import type { Listing, Notice, Row, Scope } from './request.js';
import { keywordsOf, parseValue } from './syntax.js';

const KEYS = `PF 1 HELP 3 END 9 MSG ${SCROLL_KEYS}`;
const TEXT_COLUMN = 3;
const OUTCOME_WIDTH = 16;
/** Of the field to the left of a row. */
const MARK = 'MARK';

const HELP = [
  'Type a command on the top line. A word may be cut down to its capitals.',
  'In a name, * stands for any characters and + for any one.',
  'A ? before a command shows its syntax, and does not carry it out.',
  '',
  'To change a resource, overtype a green field and press Enter. A blank field after its states takes an action, such as NEW or PUR.',
  'To see all of a resource, put the cursor or a ? to the left of it and press Enter. A D there discards it.',
  '',
  'A + at the edge shows that there is more. PF7 and PF8 scroll half a screen, and PF10 and PF11 a whole one. PF9 shows outcomes in full.',
];

/** Runs a command. A scope may depend on its text. */
export type Interpreter = (command: string) => Promise<{ result: Listing | Notice; scope: Scope }>;

function toFields(pieces: readonly Piece[], index: number): BodyField[] {
  let next = TEXT_COLUMN;
  return pieces.map(({ text, attribute }) => {
    const column = next;
    next += text.length + 1;
    return attribute
      ? { column, text, name: `${index} ${attribute.name}`, width: text.length }
      : { column, text };
  });
}

/** A state field takes any keyword of its resource, but its own go first. */
function overtyped(
  listing: Listing,
  attribute: Attribute,
  typed: string,
): [string, Value] | undefined {
  if (attribute.form !== 'state') return [attribute.name, parseValue(attribute, typed)];
  const [text] = typed.trim().toUpperCase().split(' ');
  if (text === '') return undefined;
  for (const attributes of [[attribute], listing.attributes]) {
    const keywords = keywordsOf(attributes, 'Set').filter(({ state }) => state);
    const spellings = keywords.map(({ spelling }) => spelling);
    // What is left of a longer word may follow: CLOSED overtyped with OPEN is OPENED.
    const whole = spellings.find((spelling) => text.startsWith(spelling.toUpperCase()));
    const keyword = keywords[spellings.indexOf(abbreviated(text, spellings) ?? whole ?? '')];
    if (keyword) return [keyword.attribute.name, keyword.state as string];
  }
  throw new SyntaxFault(`${text} IS NOT VALID`);
}

export class Session {
  private readonly requester: Requester;
  private result!: Listing | Notice;
  private scope!: Scope;
  private expanded?: Row = undefined;
  private top = 0;
  /** The row that each line of the body belongs to. */
  private owners: Row[] = [];

  constructor(
    private readonly dialogue: Dialogue,
    private readonly interpret: Interpreter,
    private command: string,
  ) {
    this.requester = { region: dialogue.region, task: dialogue.task, isOperator: true };
  }

  async run(): Promise<void> {
    const { dialogue } = this;
    await this.execute();
    for (;;) {
      if ('lines' in this.result && this.result.endsSession)
        return dialogue.end(...this.result.lines);
      const reply = await showFrame(dialogue, this.frame());
      this.top = reply.top;
      if (endsSession(reply) || !(await this.respond(reply))) return dialogue.end(SESSION_ENDED);
    }
  }

  private async execute(): Promise<void> {
    this.expanded = undefined;
    try {
      ({ result: this.result, scope: this.scope } = await this.interpret(this.command));
    } catch (fault) {
      if (!(fault instanceof SyntaxFault)) throw fault;
      const status =
        fault.choices.length > 0 ? 'ENTER ONE OF THE FOLLOWING' : 'COMMAND SYNTAX CHECK';
      this.result = {
        status,
        lines: faultMenu(fault),
        response: this.command ? 'SYNTAX ERROR' : '',
      };
    }
  }

  private rowLines(listing: Listing, row: Row): BodyLine[] {
    const index = listing.rows.indexOf(row);
    const layOut = this.expanded ? expandedLines : briefLines;
    const [first = [], ...rest] = layOut(listing, row, this.requester).map((line) =>
      toFields(line, index),
    );
    if (listing.kind.brief && !this.expanded && row.resource !== undefined) {
      first.unshift({ column: 1, text: '', name: `${index} ${MARK}`, width: 1 });
    }
    if (row.outcome) {
      const color = row.outcome === NORMAL ? 'neutral' : 'red';
      first.push({
        column: TEXT_COLUMN + OUTCOME_COLUMN,
        text: row.outcome,
        color,
        width: OUTCOME_WIDTH,
      });
    }
    this.owners.push(...[first, ...rest].map(() => row));
    return [first, ...rest];
  }

  private frame(): Frame {
    const { result, command, top } = this;
    const common = { command, top, keys: KEYS };
    this.owners = [];
    if ('lines' in result) {
      const response = result.response && `RESPONSE: ${result.response}`;
      return {
        ...common,
        status: `STATUS:  ${result.status}`,
        body: plainLines(result.lines),
        response,
      };
    }
    const rows = this.expanded ? [this.expanded] : result.rows;
    const body = rows.flatMap((row) => this.rowLines(result, row));
    const modifies = result.attributes.some(({ settable }) => settable)
      ? ' - OVERTYPE TO MODIFY'
      : '';
    return {
      ...common,
      status: (this.expanded ? 'RESULT' : 'STATUS:  RESULTS') + modifies,
      body: rows.length > 0 ? body : plainLines(['NOT FOUND']),
      response: responseLine(errorCount(result)),
    };
  }

  /** Gives false if the user has ended the session. */
  private async respond({ key, changed, cursor }: Reply): Promise<boolean> {
    const { dialogue, command } = this;
    const listing = 'rows' in this.result ? this.result : undefined;
    if (key === 'PF1') return showAside(dialogue, command, 'HELP', HELP);
    if (key === 'PF9') {
      const failed = listing?.rows.filter(({ outcome }) => outcome && outcome !== NORMAL) ?? [];
      const lines = failed.map(({ name, outcome }) => `${name} ${outcome}`);
      return showAside(
        dialogue,
        command,
        'MESSAGES',
        lines.length > 0 ? lines : ['There are none.'],
      );
    }
    if (key !== 'ENTER') return true;

    const pointedAt =
      cursor?.column === 1 ? this.owners[this.top + cursor.row - FIRST_BODY_ROW] : undefined;
    if (changed.has(COMMAND_FIELD)) {
      this.command = (changed.get(COMMAND_FIELD) as string).trim();
      this.top = 0;
      await this.execute();
    } else if (listing && changed.size > 0) await this.applyOvertypes(listing, changed);
    else if (this.expanded) this.expand(undefined);
    else if (pointedAt?.resource !== undefined && cursor && cursor.row >= FIRST_BODY_ROW)
      this.expand(pointedAt);
    // Enter looks again, and must not repeat a purge or a discard.
    else if (/^i/i.test(command)) await this.execute();
    else
      for (const row of listing?.rows ?? []) row.outcome &&= row.resource ? undefined : row.outcome;
    return true;
  }

  private expand(row: Row | undefined): void {
    this.expanded = row;
    this.top = 0;
  }

  private async applyOvertypes(
    listing: Listing,
    changed: ReadonlyMap<string, string>,
  ): Promise<void> {
    for (const [index, row] of listing.rows.entries()) {
      if (row.resource === undefined) continue;
      const typed = (name: string): string | undefined => changed.get(`${index} ${name}`);
      try {
        row.outcome = await this.applyTo(listing, row, typed);
      } catch (fault) {
        if (!(fault instanceof SyntaxFault)) throw fault;
        row.outcome = fault.message;
      }
    }
  }

  private async applyTo(
    listing: Listing,
    row: Row,
    typed: (name: string) => string | undefined,
  ): Promise<string | undefined> {
    const { requester, scope } = this;
    const { kind, attributes } = listing;
    const mark = typed(MARK)?.toUpperCase();
    const changes = attributes.flatMap((attribute) => {
      const text = typed(attribute.name);
      const change = text === undefined ? undefined : overtyped(listing, attribute, text);
      return change ? [change] : [];
    });
    if (mark === '?') this.expand(row);
    else if (mark && (mark !== 'D' || !kind.discard || !scope.verbs.includes('Discard'))) {
      throw new SyntaxFault(`${mark} IS NOT VALID`);
    }
    if (changes.length === 0 && mark !== 'D') return undefined;
    // The screen may be old, and the name may be another's by now.
    if (!this.isCurrent(listing, row)) return 'NOT FOUND';
    return act(
      requester,
      scope,
      kind,
      row.resource,
      mark === 'D' ? undefined : Object.fromEntries(changes),
    );
  }

  private isCurrent({ kind }: Listing, { name, resource }: Row): boolean {
    const now = kind.table(this.requester.region, [name]).get(name);
    return now === resource || Array.isArray(now);
  }
}
