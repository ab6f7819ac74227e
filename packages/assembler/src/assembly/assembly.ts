/**
 * The state of one assembly, and its passes.
 *
 * Statements are placed as the macro processor delivers them, because conditional assembly may ask
 * for the value of any earlier symbol. An EQU that names a later symbol waits for it. If a length
 * or an ORG needed a later symbol, or a section has several location counters, all statements are
 * placed again until no value changes. Then one pass generates the text.
 */

import { closestName, type CodePage, CP037 } from '@z/codec';

import type { Listing } from '../listing/listing.js';
import {
  AssemblyError,
  AssemblyStopped,
  type MessageCode,
  messageText,
  returnCodeOf,
} from '../messages.js';
import type { AssembleOptions } from '../options.js';
import type { SourceStatement } from '../source/cards.js';
import { isSymbol } from '../source/operands.js';
import { type Complaint, Diagnostics } from './diagnostics.js';
import { ExpressionReader } from './expression.js';
import { Linkage } from './linkage.js';
import { Literals } from './literals.js';
import { addRange, givenOrigin } from './origins.js';
import { type LocationCounter, Section, type SectionKind } from './sections.js';
import { ASCII, type Encoding } from './self-defining.js';
import { defaultSettings, type Settings } from './settings.js';
import { type Provenance, Statement } from './statement.js';
import { type Attributes, NO_ATTRIBUTES, type OrdinarySymbol } from './symbols.js';
import { Usings } from './using.js';
import { alignUp, isSameValue, type Value } from './value.js';

const HIGHEST_LOCATION = 0x7fffffff;
const MOST_TEXT = 256 * 1024 * 1024;
const MOST_LAYOUTS = 40;
const MOST_SUGGESTIONS = 20;

export class Assembly {
  readonly codePage: CodePage;
  readonly settings: Settings;
  /** What PUSH ACONTROL saved. */
  readonly savedSettings: Settings[] = [];
  readonly diagnostics = new Diagnostics();
  readonly symbols = new Map<string, OrdinarySymbol>();
  readonly sections: Section[] = [];
  readonly linkage = new Linkage(this);
  readonly literals = new Literals(this);
  readonly usings = new Usings();
  listing: Listing | undefined = undefined;

  phase: 'reading' | 'placing' | 'generating' = 'reading';
  /** The statement being worked on. */
  statement: Statement;
  /** The length attribute of `*`. */
  hereAttributes: Attributes = NO_ATTRIBUTES;
  /** How many copies of constants have had to be evaluated one by one. */
  distinctCopies = 0;
  /** Undefined until a statement needs a location. */
  counter: LocationCounter | undefined = undefined;

  private readonly statements: Statement[] = [];
  /** EQUs by the symbol that they wait for, those now free to go on, and all that ever waited. */
  private readonly waiting = new Map<string, Statement[]>();
  private readonly released: Statement[] = [];
  private readonly latecomers: Statement[] = [];
  /** The statement to blame if the layout does not settle. */
  private unsettled: Statement | undefined = undefined;
  private suggestions = 0;

  constructor(
    readonly options: AssembleOptions,
    beginning: SourceStatement,
  ) {
    this.codePage = options.codePage ?? CP037;
    this.settings = defaultSettings(options.sysparm ?? '');
    this.statement = new Statement(
      beginning,
      { model: beginning, root: beginning, macro: undefined },
      0,
      {},
    );
  }

  get encoding(): Encoding {
    return this.settings.ascii ? ASCII : this.codePage;
  }

  // Diagnostics

  report(code: MessageCode, detail: string = '', near: string = detail): void {
    const complaint = {
      code,
      message: messageText(code, detail),
      returnCode: returnCodeOf(code),
      near,
    };
    this.complain(complaint, this.statement, this.statement.number);
  }

  complain(
    complaint: Complaint,
    where: Provenance,
    number: number,
    provisional: boolean = false,
  ): void {
    const { flag, suppressed } = this.settings;
    const isMuted =
      complaint.returnCode < flag || suppressed.has(Number(complaint.code.slice(4, 7)));
    if (complaint.returnCode >= 8 || !isMuted)
      this.diagnostics.add(complaint, where, number, provisional);
  }

  private reportError(error: unknown, provisional: boolean): void {
    if (!(error instanceof AssemblyError)) throw error;
    const { code, near } = error;
    let { message } = error;
    if (code === 'ASMA044E' && this.phase === 'reading') this.unsettled = this.statement;
    else if (code === 'ASMA044E' && this.suggestions++ < MOST_SUGGESTIONS) {
      const closest = closestName(error.detail, [...this.symbols.keys()]);
      if (closest !== undefined && closest !== error.detail)
        message += `; did you mean ${closest}?`;
    }
    this.complain(
      { code, message, returnCode: returnCodeOf(code), near },
      this.statement,
      this.statement.number,
      provisional,
    );
  }

  // Locations

  /** The current location counter. The first use of one outside any section starts private code. */
  get activeCounter(): LocationCounter {
    return (this.counter ??= this.unnamed('CSECT').active);
  }

  get section(): Section {
    return this.activeCounter.section;
  }

  get location(): number {
    return this.activeCounter.location;
  }

  get here(): Value {
    const { section, location } = this.activeCounter;
    return section.at(location);
  }

  moveTo(location: number): void {
    if (location > HIGHEST_LOCATION) throw new AssemblyError('ASMA039S');
    const counter = this.activeCounter;
    counter.location = location;
    if (location > counter.highest) counter.highest = location;
  }

  advance(length: number): void {
    this.moveTo(this.location + length);
  }

  align(boundary: number): void {
    if (boundary > this.section.alignment) this.section.alignment = boundary;
    this.moveTo(alignUp(this.location, boundary));
  }

  addSection(name: string, kind: SectionKind): Section {
    const section = new Section(name, kind, this.statement);
    section.alignment = this.settings.sectionAlignment;
    this.sections.push(section);
    return section;
  }

  unnamed(kind: SectionKind): Section {
    const found = this.sections.find((section) => section.name === '' && section.kind === kind);
    return found ?? this.addSection('', kind);
  }

  // Symbols

  /** Defines a symbol for the current statement, or gives it its value in a new layout. */
  define(written: string, value: Value | undefined, attributes: Attributes): void {
    const name = written.toUpperCase();
    const known = this.symbols.get(name);
    if (known === undefined) {
      if (!isSymbol(name)) return this.reportError(new AssemblyError('ASMA143E', written), true);
      this.symbols.set(name, {
        name,
        definition: this.statement,
        value,
        attributes,
        references: undefined,
      });
      if (this.phase === 'placing') this.unsettled = this.statement;
    } else if (known.definition !== this.statement) {
      return this.reportError(new AssemblyError('ASMA043E', written), true);
    } else if (value !== undefined) {
      const holds =
        known.value &&
        isSameValue(known.value, value) &&
        known.attributes.length === attributes.length;
      if (!holds && this.phase === 'placing') this.unsettled = this.statement;
      known.value = value;
      known.attributes = attributes;
    }
    if (this.waiting.size > 0 && value !== undefined) {
      for (const statement of this.waiting.get(name) ?? []) this.released.push(statement);
      this.waiting.delete(name);
    }
  }

  /** Defines the name of the current statement, if it has one, as the current location. */
  label(attributes: Attributes): void {
    const { name } = this.statement;
    if (name !== '') this.define(name, this.here, attributes);
  }

  /** Has the current statement placed again once a symbol has a value. */
  waitFor(name: string): void {
    const others = this.waiting.get(name);
    if (others) others.push(this.statement);
    else this.waiting.set(name, [this.statement]);
  }

  reference(name: string): OrdinarySymbol {
    const symbol = this.symbols.get(name);
    if (symbol === undefined) throw new AssemblyError('ASMA044E', name);
    if (this.listing && this.phase === 'generating')
      (symbol.references ??= []).push(this.statement.number);
    return symbol;
  }

  /** Why a symbol has no value. */
  valueless({ name, definition }: OrdinarySymbol): AssemblyError {
    if (definition.operation === 'USING') return new AssemblyError('ASMA010E', name);
    return new AssemblyError(this.phase === 'reading' ? 'ASMA044E' : 'ASMA080E', name);
  }

  requireQualifier(name: string): void {
    if (this.reference(name).definition.operation !== 'USING')
      throw new AssemblyError('ASMA010E', name);
  }

  evaluate(text: string): Value {
    const reader = new ExpressionReader(this, text);
    const value = reader.expression();
    reader.expectEnd();
    return value;
  }

  evaluateAbsolute(text: string): number {
    const reader = new ExpressionReader(this, text);
    const value = reader.absolute();
    reader.expectEnd();
    return value;
  }

  // Passes

  /** Does work at the place of another statement, and reports any error on that statement. */
  onBehalfOf(other: Statement, work: () => void): void {
    const { statement, counter, hereAttributes } = this;
    this.resume(other);
    try {
      work();
    } catch (error) {
      this.reportError(error, this.phase !== 'generating');
    }
    this.statement = statement;
    this.counter = counter;
    this.hereAttributes = hereAttributes;
  }

  private resume(statement: Statement): void {
    const { section, start } = statement;
    this.statement = statement;
    this.hereAttributes = NO_ATTRIBUTES;
    this.counter = section && { name: '', section, origin: 0, location: start, highest: start };
  }

  /** Takes the next statement from the macro processor. */
  add(statement: Statement): void {
    this.statement = statement;
    try {
      statement.action.declare?.(this, statement);
    } catch (error) {
      this.reportError(error, false);
      if (statement.name !== '' && !this.symbols.has(statement.name.toUpperCase()))
        this.label(NO_ATTRIBUTES);
      return;
    }
    this.statements.push(statement);
    this.place(statement);
    for (let next = this.released.pop(); next !== undefined; next = this.released.pop()) {
      this.latecomers.push(next);
      this.placeLate(next);
    }
  }

  private placeLate(statement: Statement): void {
    this.onBehalfOf(statement, () => statement.action.place?.(this, statement));
  }

  private place(statement: Statement): void {
    this.statement = statement;
    this.hereAttributes = NO_ATTRIBUTES;
    statement.section = this.counter?.section;
    statement.start = this.counter?.location ?? 0;
    statement.failed = false;
    try {
      statement.action.place?.(this, statement);
    } catch (error) {
      statement.failed = true;
      this.reportError(error, true);
      // Define the name all the same, so that one fault gives one message.
      const symbol = this.symbols.get(statement.name.toUpperCase());
      if (symbol === undefined) this.label(NO_ATTRIBUTES);
      else if (symbol.definition === statement && /^D[CS]$/.test(statement.operation))
        this.label(symbol.attributes);
    }
    statement.section ??= this.counter?.section;
  }

  private arrangeSections(): void {
    for (const section of this.sections) {
      if (section.arrange()) this.unsettled ??= section.definition;
    }
  }

  private settleLayout(): void {
    this.phase = 'placing';
    this.arrangeSections();
    for (const [statement] of this.waiting.values()) this.unsettled ??= statement;
    this.waiting.clear();
    for (let layouts = 0; this.unsettled !== undefined; layouts++) {
      if (layouts === MOST_LAYOUTS) {
        this.statement = this.unsettled;
        this.report('ASMA080E', 'its location depends on itself', '');
        throw new AssemblyStopped();
      }
      this.unsettled = this.counter = undefined;
      this.suggestions = 0;
      this.diagnostics.withdrawProvisional();
      for (const section of this.sections) section.rewind();
      for (const statement of this.statements) this.place(statement);
      for (const statement of this.latecomers) if (!statement.failed) this.placeLate(statement);
      this.arrangeSections();
    }
  }

  private allocateText(): void {
    let origin = this.linkage.startAddress;
    let total = 0;
    for (const section of this.sections.filter((each) => each.hasText)) {
      total += section.length;
      if (total > MOST_TEXT) {
        this.statement = section.definition;
        this.report('ASMA039S', 'the control sections exceed 256 MB', '');
        throw new AssemblyStopped();
      }
      section.origin = alignUp(origin, section.alignment);
      section.text = new Uint8Array(section.length);
      origin = section.origin + section.length;
    }
  }

  /** Completes the layout and generates the text. */
  finish(): void {
    this.settleLayout();
    this.allocateText();
    this.phase = 'generating';
    for (const statement of this.statements) {
      if (statement.failed || statement.action.generate === undefined) continue;
      this.resume(statement);
      try {
        statement.action.generate(this, statement);
      } catch (error) {
        this.reportError(error, false);
      }
    }
  }

  /** Notes that the current statement gave the text from `start` to the current location. */
  generated(start: number): void {
    const { section, location } = this.activeCounter;
    this.listing?.text(this.statement, section, start, location);
    if (!section.hasText || location <= start) return;
    const { root } = this.statement;
    const origin = givenOrigin(root, this.options) ?? {
      file: root.deck.path,
      line: root.line + 1,
      column: 1,
    };
    addRange(section.ranges, { offset: start, length: location - start, origin });
  }
}
