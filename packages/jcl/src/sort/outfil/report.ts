/** The reports of OUTFIL: pages and sections, with headers, trailers and totals. */
import { buildLine, changeDetector, type Item, type Line, parseLines } from '../reformat/items.js';
import { BLANK, fieldReader, type Layout, type Reader } from '../layout.js';
import { type Dialect, ItemList, type Operands, syntaxFault } from '../operands.js';
import { parseStatistic, type Tally } from './statistics.js';

const DEFAULT_PAGE_LINES = 60;

/** Receives a line of the report with its ASA carriage control. */
export type LineWriter = (control: string, data: Uint8Array) => void;

/** A header or a trailer. Its tallies start afresh each time it is printed; running ones go on. */
interface Block {
  readonly lines: readonly Line[];
  readonly tallies: readonly Tally[];
}

interface Section {
  readonly changed: Reader<boolean>;
  readonly header?: Block;
  readonly trailer?: Block;
  readonly skip: number | 'page';
  readonly onEveryPage: boolean;
}

export class ReportWriter {
  private readonly allTallies: Tally[] = [];
  private readonly blocks: Block[] = [];
  private readonly header1?: Block;
  private readonly header2?: Block;
  private readonly trailer1?: Block;
  private readonly trailer2?: Block;
  private readonly sections: Section[];
  private readonly pageLines: number;
  private readonly showsDetail: boolean;
  private readonly plainStarts: boolean[];
  private write: LineWriter = () => {};
  private page = 0;
  /** The lines used on the open page, or undefined between pages. */
  private used: number | undefined = undefined;
  private control = ' ';
  private previous: Uint8Array | undefined = undefined;

  /** Whether OUTFIL has any operand that asks for a report. */
  readonly wanted: boolean;

  constructor(
    operands: Operands,
    private readonly layout: Layout,
    private readonly dialect: Dialect,
  ) {
    [this.header1, this.header2, this.trailer1, this.trailer2] = [
      'HEADER1',
      'HEADER2',
      'TRAILER1',
      'TRAILER2',
    ].map((name) => this.block(operands.take(name)));
    const sections = operands.take('SECTIONS');
    this.sections =
      sections === undefined ? [] : this.parseSections(new ItemList(sections, dialect));
    const lines = operands.number('LINES');
    this.pageLines = lines ?? DEFAULT_PAGE_LINES;
    this.showsDetail = !operands.flag('NODETAIL');
    this.plainStarts = ['BLKCCH1', 'BLKCCH2', 'BLKCCT1'].map((name) => operands.flag(name));
    this.wanted =
      this.blocks.length + this.sections.length > 0 || lines !== undefined || !this.showsDetail;
    if (this.pageLines <= (this.header2?.lines.length ?? 0) + (this.trailer2?.lines.length ?? 0)) {
      throw syntaxFault(
        'LINES leaves no room between the header and the trailer of a page.',
        'LINES',
      );
    }
  }

  /** The longest line of a header or a trailer. */
  get width(): number {
    return Math.max(0, ...this.blocks.flatMap((block) => block.lines.map((line) => line.length)));
  }

  open(write: LineWriter): void {
    this.write = write;
  }

  /** @param details The lines that the record gives. */
  add(record: Uint8Array, details: readonly Uint8Array[]): void {
    const level = this.sections.map((section) => section.changed(record)).indexOf(true);
    if (!this.previous) this.standAlone(this.header1, record, this.plainStarts[0]);
    else if (level >= 0) this.endSections(level, true);
    for (const { header } of level < 0 ? [] : this.sections.slice(level)) {
      this.makeRoom(header?.lines.length ?? 0, record);
      this.printBlock(header, record);
    }
    if (this.showsDetail) {
      const opensPage = this.makeRoom(details.length, record);
      for (const section of opensPage && level < 0 ? this.sections : []) {
        if (section.onEveryPage) this.printBlock(section.header, record);
      }
      for (const line of details) this.print(line);
    } else {
      this.makeRoom(0, record);
    }
    for (const tally of this.allTallies) tally.add(record);
    this.previous = record.slice();
  }

  end(): void {
    const last = this.previous ?? new Uint8Array(this.layout.length).fill(BLANK);
    if (this.previous) {
      this.endSections(0, false);
    } else {
      this.standAlone(this.header1, last, this.plainStarts[0]);
      if (this.header2 ?? this.trailer2) this.makeRoom(0, last);
    }
    this.closePage(last);
    this.standAlone(this.trailer1, last, this.plainStarts[2]);
  }

  private parseSections(list: ItemList): Section[] {
    const sections: Section[] = [];
    while (!list.done) {
      const changed = changeDetector(fieldReader(list.field(), this.layout));
      const options: Record<string, string | undefined> = {};
      for (let match; (match = list.accept(/^(HEADER3|TRAILER3|SKIP|PAGEHEAD)=?(.*)$/s));)
        options[match[1]] = match[2];
      const skip = /^(P|(\d{0,3})L)$/.exec(options.SKIP ?? '0L');
      if (!skip) throw syntaxFault('SKIP takes P, L or nL.', 'SKIP');
      sections.push({
        changed,
        header: this.block(options.HEADER3),
        trailer: this.block(options.TRAILER3),
        skip: skip[1] === 'P' ? 'page' : Number(skip[2] || 1),
        onEveryPage: options.PAGEHEAD !== undefined,
      });
    }
    return sections;
  }

  private block(text: string | undefined): Block | undefined {
    if (text === undefined) return undefined;
    const tallies: Tally[] = [];
    const special = (list: ItemList): Item | undefined => this.statistic(list, tallies);
    const lines = parseLines(text, {
      layout: this.layout,
      dialect: this.dialect,
      parsed: new Map(),
      special,
    });
    this.blocks.push({ lines, tallies });
    return { lines, tallies };
  }

  private statistic(list: ItemList, tallies: Tally[]): Item | undefined {
    const statistic = parseStatistic(list, this.layout, () => Math.max(this.page, 1));
    if (statistic) this.allTallies.push(statistic.tally);
    if (statistic && !statistic.running) tallies.push(statistic.tally);
    return statistic;
  }

  private print(line: Uint8Array): void {
    this.write(this.control, line);
    this.control = ' ';
    if (this.used !== undefined) this.used++;
  }

  private printBlock(block: Block | undefined, record: Uint8Array): void {
    for (const line of block?.lines ?? []) this.print(buildLine(line, record));
    for (const tally of block?.tallies ?? []) tally.reset();
  }

  /** The report's own header and trailer have a page each. */
  private standAlone(block: Block | undefined, record: Uint8Array, plainStart: boolean): void {
    if (!block) return;
    this.control = plainStart ? ' ' : '1';
    this.printBlock(block, record);
  }

  private get bodyLines(): number {
    return this.pageLines - (this.trailer2?.lines.length ?? 0);
  }

  /** Starts a page unless the open one has room. True if it did. */
  private makeRoom(count: number, record: Uint8Array): boolean {
    if (this.used !== undefined && this.used + count <= this.bodyLines) return false;
    this.closePage(this.previous ?? record);
    this.control = this.page++ === 0 && this.plainStarts[1] ? ' ' : '1';
    this.used = 0;
    this.printBlock(this.header2, record);
    return true;
  }

  private closePage(record: Uint8Array): void {
    while (this.trailer2 && this.used !== undefined && this.used < this.bodyLines)
      this.print(new Uint8Array());
    if (this.used !== undefined) this.printBlock(this.trailer2, record);
    this.used = undefined;
  }

  private endSections(level: number, anotherFollows: boolean): void {
    const record = this.previous ?? new Uint8Array();
    const ending = this.sections.slice(level);
    for (const { trailer } of ending.toReversed()) {
      this.makeRoom(trailer?.lines.length ?? 0, record);
      this.printBlock(trailer, record);
    }
    if (!anotherFollows) return;
    if (ending.some(({ skip }) => skip === 'page')) return this.closePage(record);
    const skip = Math.max(...ending.map((section) => Number(section.skip)));
    for (let count = 0; count < skip && (this.used ?? 0) < this.bodyLines; count++)
      this.print(new Uint8Array());
  }
}
