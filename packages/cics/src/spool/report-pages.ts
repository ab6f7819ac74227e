/** Divides a report into pages, with the date, the time and the page number in their margins. */
import { localTime } from '@z/mvs';
import type { Call } from '../exec/call.js';
import { raise } from '../exec/raised.js';
import { timeOfDay } from '../interval-control/calendar.js';

const LAYOUT_OPTIONS = ['LINES', 'LINELENGTH', 'HEADNUM', 'FOOTNUM', 'BOTHNUM', 'DATETIME'];
const USUAL_LINES = 60;
const USUAL_WIDTH = 132;
const LARGEST = 255;
/** A margin is its text and an empty line. */
const MARGIN_LINES = 2;
const NUMBER_WIDTH = 'PAGE 99999'.length;

/** How a kind of report says where a record prints. */
interface Controls {
  readonly nextLine: string;
  /** The lines that the control at the start of a record takes. Infinity ends the page. */
  advance(record: string): number;
  onNewPage(record: string): string[];
}

const ASA_SPACING: Readonly<Record<string, number>> = { '+': 0, '0': 2, '-': 3, '1': Infinity };
const FORM_FEED = '\f';

function controlsOf(call: Call): Controls {
  if (call.has('ASA')) {
    return {
      nextLine: ' ',
      advance: ([control]) => ASA_SPACING[control] ?? 1,
      onNewPage: (record) => [`1${record.slice(1)}`],
    };
  }
  if (call.has('MCC')) {
    const [single, double, triple, skip] = call.region.codePage.decode(
      Uint8Array.of(0x09, 0x11, 0x19, 0x8b),
    );
    const spacing = { [double]: 2, [triple]: 3, [skip]: Infinity };
    return {
      nextLine: single,
      advance: ([control]) => spacing[control] ?? 1,
      onNewPage: (record) => (record[0] === skip ? [skip] : [skip, record]),
    };
  }
  return { nextLine: '', advance: () => 1, onNewPage: (record) => [FORM_FEED + record] };
}

export class ReportPages {
  private readonly controls: Controls;
  private readonly width: number;
  /** The lines of a page that lie between its margins. */
  private readonly depth: number;
  private readonly stamp: string;
  private readonly numbersHead: boolean;
  private readonly numbersFoot: boolean;
  private page = 0;
  /** The lines that the page has taken; undefined between pages. */
  private used?: number = undefined;

  /** Undefined for a report that asks for no layout. */
  static askedForBy(call: Call): ReportPages | undefined {
    return call.which(...LAYOUT_OPTIONS) && !call.has('JCL') ? new ReportPages(call) : undefined;
  }

  private constructor(call: Call) {
    const now = localTime(call.region.clock);
    const lines = call.number('LINES') ?? USUAL_LINES;
    this.controls = controlsOf(call);
    this.width = call.number('LINELENGTH') ?? USUAL_WIDTH;
    this.stamp = call.has('DATETIME')
      ? `${now.toISOString().slice(0, 10)} ${timeOfDay(now, ':')}`
      : '';
    this.numbersHead = call.which('HEADNUM', 'BOTHNUM') !== undefined;
    this.numbersFoot = call.which('FOOTNUM', 'BOTHNUM') !== undefined;
    const margins = [this.numbersHead || this.stamp, this.numbersFoot].filter(Boolean);
    this.depth = lines - margins.length * MARGIN_LINES;

    if (this.depth < 1 || lines > LARGEST) raise('ILLOGIC', 11, `LINES is ${lines}.`);
    if (this.width < 1 || this.width > LARGEST)
      raise('ILLOGIC', 12, `LINELENGTH is ${this.width}.`);
    const numberWidth = this.numbersHead || this.numbersFoot ? NUMBER_WIDTH : 0;
    if (this.width < this.stamp.length + numberWidth) {
      raise('ILLOGIC', 19, 'LINELENGTH leaves no room for the date or the page number.');
    }
  }

  /** The records that print one. What passes the line's length goes on further lines. */
  add(record: string): string[] {
    const { nextLine } = this.controls;
    const end = nextLine.length + this.width;
    const records = this.place(record.slice(0, end));
    const rest = record.slice(end).trimEnd();
    for (let at = 0; at < rest.length; at += this.width) {
      records.push(...this.place(nextLine + rest.slice(at, at + this.width)));
    }
    return records;
  }

  /** The records that complete the page. */
  finish(): string[] {
    const { used, controls } = this;
    this.used = undefined;
    if (used === undefined || !this.numbersFoot) return [];
    const padding = Array<string>(this.depth - used + 1).fill(controls.nextLine);
    return [...padding, this.margin('', true)];
  }

  private place(record: string): string[] {
    const { nextLine, advance, onNewPage } = this.controls;
    if (this.used !== undefined && this.used + advance(record) <= this.depth) {
      this.used += advance(record);
      return [record];
    }
    const foot = this.finish();
    this.page++;
    this.used = 1;
    if (!this.numbersHead && !this.stamp) return [...foot, ...onNewPage(record)];
    const head = onNewPage(this.margin(this.stamp, this.numbersHead));
    return [...foot, ...head, nextLine, nextLine + record.slice(nextLine.length)];
  }

  private margin(text: string, numbered: boolean): string {
    const number = numbered ? `PAGE ${this.page}`.padStart(this.width - text.length) : '';
    return this.controls.nextLine + text + number;
  }
}
