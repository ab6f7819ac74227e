/**
 * Access method services. Modal commands choose which of the functional ones run:
 *
 *   command = IF code comparison number THEN clause [ELSE clause] | SET code = number | functional
 *   clause  = [command] | DO { command } END
 */
import { closestName, CP037, type Diagnostic, type SourceFile } from '@z/codec';
import { type Allocation, DataSetError, DataSets } from '@z/mvs';
import { StoreError } from '@z/zvsam';
import { compare, comparisonOf } from '../convert/conditions.js';
import { diagnosticAt, Fault } from '../syntax/faults.js';
import type { JobSystem, Utility } from '../system.js';
import { define } from './define.js';
import { listCatalog } from './listcat.js';
import { alter, buildIndex, deleteEntries, examine, verify } from './maintain.js';
import { printRecords } from './print.js';
import { repro } from './repro.js';
import { type Command, type Session, SEVERE, TERMINAL } from './session.js';
import { type CommandText, keywords, parseTerms, readCommands } from './syntax.js';

const COMMANDS: Readonly<Record<string, Command>> = {
  ALTER: alter,
  BLDINDEX: buildIndex,
  DEFINE: define,
  DELETE: deleteEntries,
  EXAMINE: examine,
  LISTCAT: listCatalog,
  PRINT: printRecords,
  REPRO: repro,
  VERIFY: verify,
};

const VERBS = keywords(
  'ALTER BLDINDEX/BIX DEFINE/DEF DELETE/DEL EXAMINE LISTCAT/LISTC PRINT REPRO VERIFY/VFY',
);
const IF = /^IF\s+(LASTCC|MAXCC)\s*([A-Z]{2}|[<>=¬^!]+)\s*(\d+)\s+THEN\b\s*(.*)$/s;
const SET = /^SET\s+(LASTCC|MAXCC)\s*(?:=|EQ\b)\s*(\d+)$/;
const DEEPEST_IF = 10;

class Interpreter {
  readonly codes = { LASTCC: 0, MAXCC: 0 };
  private next = 0;
  private cancelled = false;
  private echoed: CommandText['cards'] | undefined = undefined;

  constructor(
    private readonly commands: readonly CommandText[],
    private readonly session: Session,
    private readonly report: (diagnostic: Diagnostic) => void,
  ) {}

  async run(): Promise<number> {
    while (this.next < this.commands.length && !this.ended) {
      const command = this.take();
      await this.command(command, command.text, true, 0);
    }
    this.session.print('');
    this.session.print(
      `IDC0002I IDCAMS PROCESSING COMPLETE. MAXIMUM CONDITION CODE WAS ${this.codes.MAXCC}`,
    );
    return this.codes.MAXCC;
  }

  private get ended(): boolean {
    return this.cancelled || this.codes.MAXCC >= TERMINAL;
  }

  private take(): CommandText {
    const command = this.commands[this.next++];
    if (command.cards !== this.echoed)
      for (const card of ['', ...command.cards]) this.session.print(card.trimEnd());
    this.echoed = command.cards;
    return command;
  }

  private setLast(code: number): void {
    this.codes.LASTCC = code;
    this.codes.MAXCC = Math.max(this.codes.MAXCC, code);
  }

  private fail(fault: Fault, code: number): void {
    this.session.print(`${fault.code} ${fault.message}`);
    this.session.print(`IDC3003I FUNCTION TERMINATED. CONDITION CODE IS ${code}`);
    this.setLast(code);
  }

  /** Only faults of syntax become diagnostics: jobs often expect the others, and reset the code. */
  private reject(place: CommandText, fault: Fault, code: number): void {
    if (fault.code.startsWith('IDC32'))
      this.report(diagnosticAt(place, 'error', fault.code, fault.message, fault.near));
    this.fail(fault, code);
  }

  private async command(
    place: CommandText,
    text: string,
    active: boolean,
    depth: number,
  ): Promise<void> {
    const verb = /^[^\s(]*/.exec(text)?.[0] ?? '';
    const modalFault = (message: string): void =>
      this.reject(place, new Fault('IDC3207I', message, verb), TERMINAL);
    if (verb === 'IF') {
      const [, code, operator = '', number, rest] = IF.exec(text) ?? [];
      const comparison = comparisonOf(operator);
      if (!comparison)
        return modalFault('IF takes LASTCC or MAXCC, a comparison, a number, and THEN.');
      if (depth === DEEPEST_IF) return modalFault('IF commands are nested more than 10 deep.');
      const holds = compare(this.codes[code as 'LASTCC' | 'MAXCC'], comparison, Number(number));
      return this.choose(place, rest, holds, active, depth + 1);
    }
    if (verb === 'DO') return this.block(place, text.slice(2).trim(), active, depth);
    if (/^(THEN|ELSE|END)$/.test(verb)) return modalFault(`${verb} is out of place.`);
    if (!active || text === '' || verb === 'PARM' || this.ended) return;
    if (verb === 'CANCEL') {
      this.cancelled = true;
      return;
    }
    if (verb !== 'SET') return this.functional(place, verb, text.slice(verb.length));
    const [, code, number] = SET.exec(text) ?? [];
    if (!code) return modalFault('SET takes LASTCC or MAXCC, an equals sign, and a number.');
    if (code === 'LASTCC') this.setLast(Math.min(Number(number), TERMINAL));
    else this.codes.MAXCC = Math.min(Number(number), TERMINAL);
  }

  private async choose(
    place: CommandText,
    rest: string,
    holds: boolean,
    active: boolean,
    depth: number,
  ): Promise<void> {
    // An ELSE on the same line belongs to the innermost IF.
    const [, then = rest, otherwise] = rest.startsWith('IF')
      ? []
      : (/^(.*?)(?:^|\s)ELSE\b(.*)$/s.exec(rest) ?? []);
    await this.command(place, then.trim(), active && holds, depth);
    if (otherwise !== undefined)
      return this.command(place, otherwise.trim(), active && !holds, depth);
    if (!/^ELSE\b/.test(this.commands[this.next]?.text ?? '')) return;
    const clause = this.take();
    await this.command(clause, clause.text.slice(4).trim(), active && !holds, depth);
  }

  private async block(
    place: CommandText,
    first: string,
    active: boolean,
    depth: number,
  ): Promise<void> {
    if (depth === 0 || /^DO\b/.test(first))
      return this.reject(
        place,
        new Fault('IDC3207I', 'DO must follow THEN or ELSE.', 'DO'),
        TERMINAL,
      );
    await this.command(place, first, active, depth);
    while (this.next < this.commands.length) {
      const command = this.take();
      if (command.text === 'END') return;
      await this.command(command, command.text, active, depth);
    }
    this.reject(place, new Fault('IDC3207I', 'DO has no END.', 'DO'), TERMINAL);
  }

  private async functional(place: CommandText, verb: string, operands: string): Promise<void> {
    try {
      const name = VERBS.get(verb);
      if (name === undefined) {
        const suggestion = closestName(verb, VERBS.keys());
        const advice = suggestion
          ? `Did you mean ${suggestion}?`
          : 'Does the line before lack its hyphen?';
        throw new Fault(
          'IDC3219I',
          `'${verb}' is not a command that is supported. ${advice}`,
          verb,
        );
      }
      this.setLast(await COMMANDS[name](parseTerms(operands), this.session));
      this.session.print(
        `IDC0001I FUNCTION COMPLETED, HIGHEST CONDITION CODE WAS ${this.codes.LASTCC}`,
      );
    } catch (error) {
      if (error instanceof Fault) return this.reject(place, error, SEVERE);
      if (!(error instanceof DataSetError || error instanceof StoreError)) throw error;
      this.fail(new Fault('IDC3300I', error.message), SEVERE);
    }
  }
}

function run(
  source: SourceFile,
  session: Session,
  report: (diagnostic: Diagnostic) => void,
): Promise<number> {
  session.print('IDCAMS  SYSTEM SERVICES');
  return new Interpreter(readCommands(source), session, report).run();
}

/** What {@link runIdcams} works on. */
export interface IdcamsSystem extends Pick<JobSystem, 'store' | 'files' | 'codePage'> {
  /** What INFILE and OUTFILE can name. */
  readonly dds?: ReadonlyMap<string, Allocation>;
}

/** What IDCAMS did. */
export interface IdcamsResult {
  /** MAXCC. */
  readonly conditionCode: number;
  /** What it wrote to SYSPRINT. */
  readonly lines: readonly string[];
  /** The errors of syntax, which `lines` also has. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Runs IDCAMS commands outside any job. */
export async function runIdcams(source: SourceFile, system: IdcamsSystem): Promise<IdcamsResult> {
  const { store, files, codePage = CP037, dds = new Map() } = system;
  const lines: string[] = [];
  const diagnostics: Diagnostic[] = [];
  const dataSets = new DataSets(store.catalog, files);
  const session = {
    store,
    dataSets,
    dds,
    codePage,
    print: (line: string) => void lines.push(line),
  };
  const conditionCode = await run(source, session, (diagnostic) => diagnostics.push(diagnostic));
  return { conditionCode, lines, diagnostics };
}

export const idcams: Utility = (step) => {
  const printer = step.printer('SYSPRINT');
  const source = step.source('SYSIN');
  if (!source) {
    printer.print('IDC3300I ERROR OPENING SYSIN: THE STEP HAS NO SUCH DD STATEMENT');
    return SEVERE;
  }
  const { dataSets, dds, codePage } = step;
  const session = {
    store: step.system.store,
    dataSets,
    dds,
    codePage,
    print: (line: string) => printer.print(line),
  };
  return run(source, session, (diagnostic) => step.report(diagnostic));
};
