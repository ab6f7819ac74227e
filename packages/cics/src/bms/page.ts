import { Wcc } from '@z/tn3270';
import type { Order, ScreenSize } from '@z/tn3270';
import type { Call } from '../exec/call.js';
import { eraseOption } from '../terminals/commands.js';
import type { Erase } from '../terminals/terminal.js';
import type { Placement } from './placement.js';
import { marginLines } from './text-lines.js';
import type { Margin } from './text-lines.js';

const CONTROL_BITS = Object.entries({
  FREEKB: Wcc.restoreKeyboard,
  ALARM: Wcc.alarm,
  FRSET: Wcc.resetModified,
  PRINT: Wcc.startPrinter,
});

/** What pages are laid out for: a terminal, or what all the terminals of a route can show. */
export interface Display {
  readonly extended: boolean;
  sizeAfter(erase: Erase): ScreenSize;
}

/** A page that is complete. */
export interface OutputPage {
  readonly erase: Erase;
  readonly wcc: number;
  readonly maps?: readonly Placement[];
  readonly orders: readonly Order[];
}

/** One screenful of output, as it is being built. */
export class Page {
  readonly orders: Order[] = [];
  readonly maps: Placement[] = [];
  erase: Erase;
  wcc = 0;
  cursor?: number = undefined;
  /** The last map that was put on the page. */
  lastMap?: Placement = undefined;
  /** The row, from 0, at which text goes on. */
  nextRow = 0;
  /** What SEND TEXT has asked for at the foot of the page. */
  trailer?: Margin = undefined;
  /** Whether OVERFLOW has been raised, so that the program is now finishing this page. */
  overflowed = false;
  private eraseUnprotected = false;

  constructor(
    private readonly display: Display,
    readonly number: number = 1,
  ) {}

  get screen(): ScreenSize {
    return this.display.sizeAfter(this.erase);
  }

  /** Adds a command's device controls, and those of its map. */
  addControls(call: Call, fromMap: readonly string[] = []): this {
    this.erase ??= eraseOption(call);
    this.eraseUnprotected ||= call.has('ERASEAUP');
    this.cursor = call.number('CURSOR') ?? this.cursor;
    for (const [name, bit] of CONTROL_BITS) {
      if (call.has(name) || fromMap.includes(name)) this.wcc |= bit;
    }
    return this;
  }

  /** The lines of a header or trailer on this page. */
  linesOf(margin: Margin | undefined): Uint8Array[] {
    return margin ? marginLines(margin, this.number, this.screen.columns) : [];
  }

  addLine(bytes: Uint8Array): void {
    const address = this.nextRow++ * this.screen.columns;
    this.orders.push({ kind: 'SBA', address }, { kind: 'text', bytes });
  }

  finish(): OutputPage {
    const { rows, columns } = this.screen;
    const trailer = this.linesOf(this.trailer).slice(0, rows);
    this.nextRow = rows - trailer.length;
    for (const line of trailer) this.addLine(line);
    const { orders, cursor, erase, wcc } = this;
    if (this.eraseUnprotected && !erase) {
      orders.unshift({ kind: 'SBA', address: 0 }, { kind: 'EUA', stop: 0 });
    }
    if (cursor !== undefined && cursor >= 0 && cursor < rows * columns) {
      orders.push({ kind: 'SBA', address: cursor }, { kind: 'IC' });
    }
    return { erase, wcc, orders, maps: this.maps };
  }

  /** The empty page that follows this one, with the same size and controls. */
  following(): Page {
    const next = new Page(this.display, this.number + 1);
    next.erase = this.screen === this.display.sizeAfter('default') ? 'default' : 'alternate';
    next.wcc = this.wcc;
    next.trailer = this.trailer;
    return next;
  }
}
