/** A run of statements that conditional assembly can branch about in: open code or a macro body. */

import { AssemblyError } from '../messages.js';
import { type Columns, type Deck, readStatement, type SourceStatement } from '../source/cards.js';
import { isSymbol, splitOperands } from '../source/operands.js';
import type { Frame } from './frame.js';
import type { Model } from './model.js';
import { type Block, findBlocks } from './structured.js';

export const MOST_COPIED_LINES = 2_000_000;

/** A statement, with what has been compiled from it. */
export interface Step {
  readonly statement: SourceStatement;
  /** For COPY: whether the member's statements follow already. */
  isCopied: boolean;
  action: ((frame: Frame) => void) | undefined;
  model: Model | undefined;
}

/** The member that a COPY statement names. z390 source may give it with its file extension. */
export function memberNameOf(operand: string): string {
  return operand.toUpperCase().replace(/^([^&]+)\.(CPY|MAC|CPZ)$/, '$1');
}

/** Where statements come from. */
export interface Library {
  readonly columns: Columns;
  copyMember(name: string): Deck | undefined;
}

interface Index {
  /** The positions of sequence symbols and of ordinary names, outside inner macro definitions. */
  readonly names: Map<string, number[]>;
  readonly blocks: Map<number, Block>;
}

export class Code {
  private readonly reading: { deck: Deck; line: number }[] = [];
  private copiedLines = 0;
  private indexed: Index | undefined = undefined;

  /** Statements are read from the deck as they are needed, with copy members in their place. */
  constructor(
    private readonly library: Library,
    deck: Deck | undefined,
    private readonly steps: Step[] = [],
  ) {
    if (deck) this.reading.push({ deck, line: 0 });
  }

  at(position: number): Step | undefined {
    while (position >= this.steps.length && position !== Infinity && this.readStep());
    return position < this.steps.length ? this.steps[position] : undefined;
  }

  private readStep(): boolean {
    const source = this.reading.at(-1);
    if (source === undefined) return false;
    if (source.line >= source.deck.lines.length) return this.reading.pop() !== undefined;
    const statement = readStatement(source.deck, source.line, this.library.columns);
    source.line += statement.lineCount;
    const isCopied = statement.operation === 'COPY' && this.open(memberNameOf(statement.operands));
    this.steps.push({ statement, isCopied, action: undefined, model: undefined });
    return true;
  }

  private open(name: string): boolean {
    const isRecursive = this.reading.some(({ deck }) => deck.member === name);
    const deck = isRecursive || !isSymbol(name) ? undefined : this.library.copyMember(name);
    if (deck === undefined) return false;
    this.copiedLines += deck.lines.length + 1;
    if (this.copiedLines > MOST_COPIED_LINES) return false;
    this.reading.push({ deck: { ...deck }, line: 0 });
    return true;
  }

  /** The position of the MEND that matches the MACRO at `start`. */
  endOfDefinition(start: number): number | undefined {
    let depth = 0;
    for (let position = start, step = this.at(position); step; step = this.at(++position)) {
      if (step.statement.operation === 'MACRO') depth++;
      else if (step.statement.operation === 'MEND' && --depth === 0) return position;
    }
    return undefined;
  }

  slice(start: number, end: number): Code {
    const steps = this.steps.slice(start, end).map((step) => ({ ...step, action: undefined }));
    return new Code(this.library, undefined, steps);
  }

  private get index(): Index {
    if (this.indexed) return this.indexed;
    const names = new Map<string, number[]>();
    const outer: [number, SourceStatement][] = [];
    for (let position = 0, step = this.at(0); step; step = this.at(++position)) {
      const { name, operation, operands } = step.statement;
      const defined = operation === 'EXTRN' || operation === 'WXTRN' ? splitOperands(operands) : [];
      for (const each of name === '' ? defined : [name, ...defined]) {
        const key = each.toUpperCase();
        if (names.get(key)?.push(position) === undefined) names.set(key, [position]);
      }
      if (operation[0] === 'A') outer.push([position, step.statement]);
      if (operation === 'MACRO') position = this.endOfDefinition(position) ?? this.steps.length;
    }
    this.indexed = { names, blocks: findBlocks(outer) };
    return this.indexed;
  }

  /** A member that is copied twice defines its sequence symbols twice; each copy sees its own. */
  sequenceSymbol(name: string, from: SourceStatement): number {
    const positions = this.index.names.get(name);
    if (positions === undefined) throw new AssemblyError('ASMA012S', name);
    if (positions.length === 1) return positions[0];
    const own = positions.filter((position) => this.steps[position].statement.deck === from.deck);
    if (own.length !== 1) throw new AssemblyError('ASMA007S', name);
    return own[0];
  }

  /** The first statement at or after a position that has this name. */
  definitionOf(name: string, from: number): SourceStatement | undefined {
    const statements = (this.index.names.get(name) ?? [])
      .filter((position) => position >= from)
      .map((position) => this.steps[position].statement);
    return statements.find(
      ({ operation }) => !/^(AMODE|RMODE|ALIAS|XATTR|OPSYN|TITLE)$/.test(operation),
    );
  }

  get blocks(): ReadonlyMap<number, Block> {
    return this.index.blocks;
  }
}
