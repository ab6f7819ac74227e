/** What the generator knows while it writes one program. */
import type { CodePage, Diagnostic, SourcePosition } from '@z/codec';
import type { CheckedUnit, CompilerOptions, Paragraph, Program } from '../model/index.js';
import type { ExternalSymbols } from './calls/external-symbols.js';
import { Procedures } from './control/procedures.js';
import { Layout } from './data/layout.js';
import type { Code } from './machine/code.js';
import { Frame } from './machine/frame.js';
import { Pool } from './machine/pool.js';
import { Registers } from './machine/registers.js';
import { SymbolTable } from './symbols.js';

/** What all the programs of a source file share. */
export interface Compilation {
  readonly unit: CheckedUnit;
  readonly contexts: Map<Program, Context>;
  readonly diagnostics: Diagnostic[];
  /** The external names that the source defines. */
  readonly entryPoints: string[];
  readonly externals: ExternalSymbols;
}

/** A label that is made only if something branches to it. */
export interface Exit {
  label?: string;
}

/** Where the statements that leave a construct go. */
export interface Exits {
  sentence: Exit;
  paragraph: Exit;
  section: Exit;
  perform: Exit;
  cycle: Exit;
}

type ProgramLabel =
  'entry' | 'initialize' | 'return' | 'pool' | 'descriptor' | 'ppa2' | 'dsaLength';

export class Context {
  /** Where instructions go. */
  code: Code;
  /** Code that follows the PROCEDURE DIVISION, such as the targets of EXECUTE. */
  readonly epilogue: Code;
  /** A gap in each entry point's code, for what depends on the whole program. */
  readonly setUpGaps: Code[] = [];
  readonly pool: Pool;
  readonly registers = new Registers();
  readonly frame: Frame;
  readonly layout: Layout;
  readonly procedures: Procedures;
  readonly symbols: SymbolTable;
  readonly options: CompilerOptions;
  readonly codePage: CodePage;
  readonly labels: Readonly<Record<ProgramLabel, string>>;
  /** The paragraph being written. */
  paragraph: Paragraph | undefined = undefined;
  readonly exits: Exits = { sentence: {}, paragraph: {}, section: {}, perform: {}, cycle: {} };

  constructor(
    readonly program: Program,
    readonly compilation: Compilation,
    code: Code,
  ) {
    const number = compilation.contexts.size + 1;
    this.code = code;
    this.epilogue = code.detached();
    this.options = program.options;
    this.codePage = compilation.unit.codePage;
    this.pool = new Pool(this.codePage);
    this.frame = new Frame(program.sections.flatMap(({ paragraphs }) => paragraphs).length);
    this.layout = new Layout(program);
    this.procedures = new Procedures(program, number, this.frame, this.layout);
    this.symbols = new SymbolTable(program);
    this.labels = {
      entry: `ENTRY@${number}`,
      pool: `POOL@${number}`,
      descriptor: `PROGRAM@${number}`,
      return: `GOBACK@${number}`,
      initialize: `INITIAL@${number}`,
      ppa2: `PPA2@${number}`,
      dsaLength: `DSASIZE@${number}`,
    };
  }

  /** The context of another program in the source file. */
  contextOf(program: Program): Context {
    const context = this.compilation.contexts.get(program);
    if (context === undefined) throw new Error(`${program.name} is not in this compilation.`);
    return context;
  }

  /** Releases the registers and the temporaries that `work` takes. */
  scope<T>(work: () => T): T {
    const { top } = this.frame;
    const result = this.registers.scope(work);
    this.frame.top = top;
    return result;
  }

  /** Sends the instructions that `work` writes to another stretch of code. */
  writingTo(code: Code, work: () => void): void {
    const current = this.code;
    code.origin = current.origin;
    this.code = code;
    work();
    this.code = current;
  }

  /** Reports what cannot be compiled, by default at the current statement. */
  error(code: string, message: string, at: SourcePosition = this.code.origin): void {
    const position = { file: at.file, line: at.line, column: at.column };
    const sourceLine = this.compilation.unit.sourceLine(position);
    this.compilation.diagnostics.push({ severity: 'error', code, message, position, sourceLine });
  }
}
