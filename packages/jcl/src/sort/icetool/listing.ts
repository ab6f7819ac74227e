/** The operators that print a report in columns: DISPLAY and OCCUR. */
import type { RecordWriter } from '@z/mvs';
import { Fault } from '../../syntax/faults.js';
import { dateValue } from '../dates/constants.js';
import { BLANK, padded } from '../layout.js';
import type { StageContext } from '../sort.js';
import { STATISTICS, Tally } from '../outfil/statistics.js';
import { CHOICES, inGroups } from './choosing.js';
import { type Column, columnOf, maskOf } from './columns.js';
import {
  encoded,
  operandFault,
  type Operator,
  optionalCount,
  type Request,
  requiredTerms,
  sizeOf,
  termsNamed,
  valuesOf,
} from './operator.js';

const PAGE_OPERANDS =
  'LIST PAGE DATE DATENS YDDD YDDDNS TIME BLANK PLUS NOHEADER LINES WIDTH NOCC INDENT BETWEEN TBETWEEN';
const SUMMARIES = ['TOTAL', 'MAXIMUM', 'MINIMUM', 'AVERAGE', 'COUNT'];
const DEFAULT_LINES = 58;
const DEFAULT_WIDTH = 121;
/** Without BLANK or PLUS. */
const PLAIN_COLUMN = 20;

class Listing {
  readonly columns: readonly Column[];
  private readonly widths: readonly number[];
  private readonly headings: string[] = [];
  private readonly writer: RecordWriter;
  private readonly hasControl: boolean;
  private readonly pageLines: number;
  private readonly indent: string;
  private readonly gap: string;
  private page = 0;
  private used = Infinity;
  /** The break title of the section in hand. */
  section: string | undefined = undefined;

  constructor(
    private readonly request: Request,
    private readonly context: StageContext,
    counters: Parameters<typeof columnOf>[3],
  ) {
    const { options, step } = request;
    const style = options.oneOf('BLANK', 'PLUS');
    this.columns = requiredTerms(request, 'ON').map((on) => columnOf(on, context, style, counters));
    const given = termsNamed(request, 'HEADER').map(valuesOf);
    const titles = this.columns.map(({ name }, index) =>
      options.has('NOHEADER') || given[index]?.[0] === 'NONE' ? [] : (given[index] ?? [name]),
    );
    this.widths = this.columns.map(({ width }, index) =>
      Math.max(width, style ? 0 : PLAIN_COLUMN, ...titles[index].map((title) => title.length)),
    );
    this.indent = ' '.repeat(sizeOf(request, 'INDENT') ?? 0);
    this.gap = ' '.repeat(sizeOf(request, 'BETWEEN') ?? 3);
    const depth = Math.max(...titles.map((lines) => lines.length));
    for (let line = 0; line < depth; line++)
      this.headings.push(this.row(titles.map((lines) => lines[line] ?? '')));
    if (depth > 0 && given.length + Number(style !== undefined) > 0)
      this.headings.push(this.row(this.widths.map((width) => '-'.repeat(width))));

    this.hasControl = !options.has('NOCC');
    this.pageLines = sizeOf(request, 'LINES', 1) ?? DEFAULT_LINES;
    const needed = Number(this.hasControl) + this.row(this.widths.map(() => '')).length;
    const lrecl =
      sizeOf(request, 'WIDTH') ?? Math.max(needed, DEFAULT_WIDTH - Number(!this.hasControl));
    if (lrecl < needed) throw operandFault(`The report needs a WIDTH of ${needed}.`, 'WIDTH');
    const ddName = options.required('LIST');
    const allocation = step.dds.get(ddName);
    if (!allocation) throw new Fault('ICE608A', `The step has no ${ddName} DD statement.`, ddName);
    this.writer = allocation.openOutput({ recfm: this.hasControl ? 'FBA' : 'FB', lrecl });
  }

  /** Numbers stand at the right of their columns. */
  row(cells: readonly string[]): string {
    const isNarrow = this.request.options.oneOf('BLANK', 'PLUS') !== undefined;
    const aligned = cells.map((cell, index) =>
      this.columns[index].mask && isNarrow
        ? cell.padStart(this.widths[index])
        : cell.padEnd(this.widths[index]),
    );
    return this.indent + aligned.join(this.gap);
  }

  detail(record: Uint8Array): void {
    this.print(this.row(this.columns.map(({ text }) => text(record))));
  }

  print(line: string): void {
    if (this.used >= this.pageLines) this.startPage();
    this.write(line);
  }

  endPage(): void {
    this.used = Infinity;
  }

  close(): void {
    if (this.page === 0) this.startPage();
    this.writer.close();
  }

  private write(line: string): void {
    const control = this.used++ === 0 ? '1' : ' ';
    const bytes = encoded(this.request, this.hasControl ? control + line : line);
    this.writer.write(padded(bytes, this.writer.dcb.lrecl, BLANK));
  }

  private startPage(): void {
    const { terms, options } = this.request;
    const [firstTitle, ...moreTitles] = termsNamed(this.request, 'TITLE');
    this.used = 0;
    this.page++;
    const elements = terms.flatMap((term) => {
      if (term === firstTitle) return valuesOf(term).join('');
      if (term.word === 'PAGE') return `- ${this.page} -`;
      if (!/^(DATE|YDDD|TIME)(NS)?$/.test(term.word)) return [];
      const written = term.list ? `${term.word}=(${valuesOf(term).join('')})` : term.word;
      const value = dateValue(written, this.context.dialect);
      if (value === undefined) throw operandFault(`${written} is not a form of date.`, term.word);
      return String(value);
    });
    const titles = [elements.join(' '.repeat(sizeOf(this.request, 'TBETWEEN') ?? 8))]
      .concat(moreTitles.map((term) => valuesOf(term).join('')))
      .filter((line) => line !== '' && !(this.page > 1 && options.has('TFIRST')));
    for (const block of [titles, this.section === undefined ? [] : [this.section]]) {
      for (const line of block) this.write(this.indent + line);
      if (block.length > 0) this.write('');
    }
    for (const line of this.headings) this.write(line);
  }
}

/** The lines of statistics under a report, or with the prefix B under a section. */
class Summary {
  private readonly tallies: (Tally | undefined)[];
  private records = 0n;

  constructor(
    private readonly request: Request,
    private readonly listing: Listing,
    private readonly prefix: '' | 'B',
  ) {
    this.tallies = listing.columns.map(({ value }) => value && new Tally(value));
  }

  add(record: Uint8Array): void {
    this.records++;
    for (const tally of this.tallies) tally?.add(record);
  }

  print(): void {
    const { request, listing, prefix } = this;
    for (const term of request.terms) {
      const name = SUMMARIES.find((each) => prefix + each === term.word);
      if (!name) continue;
      const label = valuesOf(term).join('');
      listing.print('');
      if (name === 'COUNT') {
        const [edited] = termsNamed(request, `ED${prefix}COUNT`);
        listing.print(`${label} ${maskOf(edited?.list ?? [], 15, 'BLANK').write(this.records)}`);
        continue;
      }
      const statistic = STATISTICS[name === 'AVERAGE' ? 'AVG' : name.slice(0, 3)];
      const row = listing.row(
        this.tallies.map(
          (tally, at) => (tally && listing.columns[at].mask?.write(statistic(tally))) ?? '',
        ),
      );
      const fits = row.slice(0, label.length).trim() === '';
      if (!fits) listing.print(label);
      listing.print(fits ? label + row.slice(label.length) : row);
    }
    this.records = 0n;
    for (const tally of this.tallies) tally?.reset();
  }
}

export const display: Operator = {
  operands: [PAGE_OPERANDS, 'TFIRST BREAK BTITLE EDCOUNT EDBCOUNT']
    .concat(SUMMARIES.flatMap((name) => [name, `B${name}`]))
    .join(' '),
  repeatable: ['ON', 'HEADER', 'TITLE'],
  order: 'copy',
  plan: (request) => ({
    stage(context) {
      let number = 0;
      const listing = new Listing(request, context, { NUM: ['RECORD NUMBER', () => number] });
      const [whole, section] = [
        new Summary(request, listing, ''),
        new Summary(request, listing, 'B'),
      ];
      const [breaks] = termsNamed(request, 'BREAK').map((on) => columnOf(on, context, 'BLANK', {}));
      const titleOf = (record: Uint8Array): string =>
        request.terms
          .filter(({ word }) => word === 'BREAK' || word === 'BTITLE')
          .map((term) => (term.word === 'BREAK' ? breaks.text(record) : valuesOf(term).join('')))
          .join('  ');
      const endSection = (): void => {
        if (listing.section === undefined) return;
        section.print();
        listing.endPage();
        listing.section = undefined;
      };
      return {
        put(record) {
          const title = breaks && titleOf(record);
          if (title !== listing.section) endSection();
          listing.section = title;
          number++;
          listing.detail(record);
          whole.add(record);
          section.add(record);
        },
        end() {
          endSection();
          whole.print();
          listing.close();
        },
      };
    },
  }),
};

export const occur: Operator = {
  operands: `${PAGE_OPERANDS} TFIRST UZERO ALLDUPS NODUPS HIGHER LOWER EQUAL`,
  repeatable: ['ON', 'HEADER', 'TITLE'],
  order: 'fields',
  plan: (request) => ({
    stage(context) {
      const choice = request.options.oneOf('ALLDUPS', 'NODUPS', 'HIGHER', 'LOWER', 'EQUAL');
      const given = choice ? optionalCount(request, choice) : 0;
      let count = 0;
      const listing = new Listing(request, context, { VALCNT: ['VALUE COUNT', () => count] });
      const groups = inGroups(context.fieldKeys, (alike) => {
        count = alike.length;
        if (!choice || CHOICES[choice](0, count, given)) listing.detail(alike[0]);
      });
      return {
        put: groups.put,
        end() {
          groups.end();
          listing.close();
        },
      };
    },
  }),
};
