/** The control statements of one sort. Most can be read only once the records' length is known. */
import { fromHex, type SourceFile } from '@z/codec';
import { type Dcb, localTime, type SortKey } from '@z/mvs';
import { substitute, systemSymbols } from '../convert/symbols.js';
import { Fault, type Report } from '../syntax/faults.js';
import { subparameters } from '../syntax/parameters.js';
import type { StepContext } from '../system.js';
import { type ControlStatement, readControlStatements } from '../utilities/control-statements.js';
import { parseKeys, Summation } from './keys.js';
import type { Layout } from './layout.js';
import { parseLogic, type Test } from './logic.js';
import { type Dialect, Operands, syntaxFault } from './operands.js';
import { returnCodeOf, type TestReader } from './outfil/outfil.js';
import { parseReformat, type Reformatter } from './reformat/reformat.js';
import { readSymbols } from './symbols.js';

const OPERATIONS =
  /^(SORT|MERGE|OPTION|INCLUDE|OMIT|INREC|OUTREC|OUTFIL|SUM|RECORD|ALTSEQ|DEBUG|END|JOINKEYS|JOIN|REFORMAT)$/;
const LONGEST_STATEMENT = 100_000;
const REPEATABLE = /^(OUTFIL|JOINKEYS|OPTION)$/;

/** Tuning, work space and messages. The sort always keeps the order of equal keys. */
const WITHOUT_EFFECT = (
  'EQUALS NOEQUALS DYNALLOC FILSZ SIZE MAINSIZE AVGRLEN CKPT CHKPT WORK FILES HIPRMAX DSPSIZE MOSIZE MEMLIMIT ' +
  'RESALL RESINV ARESALL ARESINV DSA DYNSPC DYNAPCT MSGPRT LIST NOLIST LISTX NOLISTX ABEND NOABEND RC16 ' +
  'VERIFY NOVERIFY CHECK NOCHECK NOBLKSET SDB SOLRF ZDPRINT NOVLSHRT NOVLSCMP NOVLLONG NOCHALT WRKREL WRKSEC ' +
  'NOWRKREL NOWRKSEC NOOUTREL NOOUTSEC RESET VSAMEMT VSAMIO CINV NOCINV ODMAXBF SMF USEWKDD SPANINC CORE ' +
  'NOVSAMIO NOSTIMER STIMER EXITCK COBEXIT IGNCKPT NORC16 NOMSGPRT BSAM VSCORE VSCORET DYNAUTO'
).split(' ');

/** JP0 to JP9 in a PARM make symbols of strings, and so of JCL symbols. */
export const PARM_SYMBOL = /(JP\d)"([^"]*)",?/g;
const DEFAULT_YEARS_PAST = 80;

/** Thrown once a fault has been reported at its statement. */
export class Rejected extends Error {}

/** The symbols and the time that all statements of a step share. */
export function createDialect(step: StepContext, report: Report): Dialect {
  const system = systemSymbols(step.clock, step.system.user ?? '', step.jobName);
  const symbols = readSymbols(step.source('SYMNAMES'), (name) => system.get(name), report);
  for (const [, name, text] of step.parm.matchAll(PARM_SYMBOL))
    symbols.set(
      name,
      `C'${substitute(text, (symbol) => system.get(symbol), true).replaceAll("'", "''")}'`,
    );
  const now = localTime(step.clock);
  return {
    codePage: step.codePage,
    now,
    firstYear: now.getUTCFullYear() - DEFAULT_YEARS_PAST,
    symbols,
    alternateSequence: Uint8Array.from({ length: 256 }, (_, byte) => byte),
  };
}

export function readSortStatements(source: SourceFile | undefined): ControlStatement[] {
  const statements = source ? readControlStatements(source, OPERATIONS) : [];
  const end = statements.findIndex(({ operation }) => operation === 'END');
  return end < 0 ? statements : statements.slice(0, end);
}

/** A statement in DFSPARM takes the place of one of its kind in SYSIN. */
export function overridden(
  statements: readonly ControlStatement[],
  overrides: readonly ControlStatement[],
): ControlStatement[] {
  const kinds = overrides.map(kindOf).filter((kind) => !REPEATABLE.test(kind));
  return [...statements.filter((statement) => !kinds.includes(kindOf(statement))), ...overrides];
}

function kindOf({ operation }: ControlStatement): string {
  return { OMIT: 'INCLUDE', MERGE: 'SORT' }[operation] ?? operation;
}

export class Control {
  mode: 'SORT' | 'MERGE' | 'COPY' | undefined;
  skip = 0;
  stopAfter = Infinity;
  emptyCode = 0;
  overflowCode = 0;
  /** PAD and TRUNC: for a SORTOUT whose LRECL is greater or less than the records' length. */
  paddingCode = 0;
  truncationCode = 0;
  /** VLLONG. */
  cutsLongRecords = false;
  /** XSUM: the DD for the records that SUM drops. */
  droppedTo: string | undefined = undefined;
  /** From RECORD. */
  declared: Partial<Dcb> = {};
  /** From OPTION SORTIN=. */
  inputNames: string[] | undefined = undefined;
  outputName = 'SORTOUT';
  shortRecords: 'fail' | 'VLSHRT' | 'VLSCMP' = 'fail';
  signedZero = true;
  private alternateCharacters = false;

  constructor(
    private readonly statements: readonly ControlStatement[],
    readonly dialect: Dialect,
    private readonly report: Report,
  ) {
    const seen = new Set<string>();
    for (const statement of statements) {
      const { operation } = statement;
      const kind = kindOf(statement);
      this.at(statement, () => {
        if (!OPERATIONS.test(operation)) {
          throw new Fault(
            'ICE005A',
            `${operation} is not a supported statement. Does the line before lack its comma?`,
            operation,
          );
        }
        if (seen.has(kind) && !REPEATABLE.test(kind))
          throw new Fault(
            'ICE002A',
            `${operation} repeats or contradicts an earlier statement.`,
            operation,
          );
        if (statement.operands.length > LONGEST_STATEMENT)
          throw new Fault(
            'ICE007A',
            `The statement has more than ${LONGEST_STATEMENT} characters.`,
          );
        seen.add(kind);
      });
    }
    this.each('ALTSEQ', (operands) => this.alternateSequence(operands.take('CODE') ?? ''));
    this.each('RECORD', (operands) => this.record(operands));
    for (const mode of ['SORT', 'MERGE'] as const) {
      this.each(mode, (operands) => {
        this.mode = /^\(?COPY\)?$/.test(operands.take('FIELDS') ?? '') ? 'COPY' : mode;
        operands.take('FORMAT');
        this.options(operands);
      });
    }
    this.each('OPTION', (operands) => this.options(operands));
  }

  has(operation: string): boolean {
    return this.statements.some((statement) => statement.operation === operation);
  }

  /** Reads each statement of a kind. An operand that is left over is an error. */
  each<T>(operation: string, read: (operands: Operands) => T): T[] {
    return this.statements
      .filter((statement) => statement.operation === operation)
      .map((statement) =>
        this.at(statement, () => {
          const operands = new Operands(statement.operands);
          const result = read(operands);
          operands.finish(operation);
          return result;
        }),
      );
  }

  readonly readTest: TestReader = (text, layout, format) => {
    const padding = layout.variable && this.shortRecords !== 'fail' ? 0 : undefined;
    return parseLogic(text, { ...layout, padding }, this.dialect, {
      format,
      shortIsFalse: this.shortRecords === 'VLSHRT',
    });
  };

  /** INCLUDE or OMIT. */
  selection(layout: Layout): Test | undefined {
    const read = (operands: Operands): Test =>
      this.readTest(operands.take('COND') ?? '', layout, operands.take('FORMAT'));
    const [omits] = this.each('OMIT', read);
    return omits ? (record) => !omits(record) : this.each('INCLUDE', read)[0];
  }

  reformatter(operation: 'INREC' | 'OUTREC', layout: Layout): Reformatter | undefined {
    return this.each(operation, (operands) => {
      const reformatter = parseReformat(operands, layout, this.dialect);
      if (!reformatter)
        throw syntaxFault(`${operation} needs BUILD, OVERLAY, FINDREP or IFTHEN.`, operation);
      return reformatter;
    })[0];
  }

  keys(layout: Layout): SortKey[] {
    const statement = this.statements.find(({ operation }) => operation === this.mode);
    if (!statement) return [];
    const keys = this.at(statement, () => {
      const operands = new Operands(statement.operands);
      return parseKeys(
        operands.take('FIELDS') ?? '',
        operands.take('FORMAT'),
        layout,
        this.dialect,
        this.signedZero,
      );
    });
    const collatingSequence = this.alternateCharacters ? this.dialect.alternateSequence : undefined;
    return keys.map((key) => (key.format === 'CH' ? { collatingSequence, ...key } : key));
  }

  summation(keys: readonly SortKey[], layout: Layout): Summation | undefined {
    return this.each('SUM', (operands) => {
      if (keys.length === 0) throw syntaxFault('SUM needs the keys of a sort or a merge.', 'SUM');
      if (operands.flag('XSUM')) this.droppedTo = 'SORTXSUM';
      return new Summation(
        operands.take('FIELDS') ?? '',
        operands.take('FORMAT'),
        keys,
        layout,
        this.dialect,
      );
    })[0];
  }

  private at<T>(statement: ControlStatement, action: () => T): T {
    const outcome = this.report.attempt(statement, () => ({ result: action() }));
    if (!outcome) throw new Rejected();
    return outcome.result;
  }

  private options(operands: Operands): void {
    if (operands.flag('COPY')) this.mode = 'COPY';
    this.skip = operands.number('SKIPREC') ?? this.skip;
    this.stopAfter = operands.number('STOPAFT') ?? this.stopAfter;
    this.emptyCode ||= returnCodeOf(operands, 'NULLOUT');
    this.overflowCode ||= returnCodeOf(operands, 'OVFLO');
    const inputs = operands.take('SORTIN');
    if (inputs) this.inputNames = subparameters(inputs);
    this.outputName = operands.take('SORTOUT') ?? this.outputName;
    if (operands.flag('VLSHRT') && this.shortRecords === 'fail') this.shortRecords = 'VLSHRT';
    if (operands.flag('VLSCMP')) this.shortRecords = 'VLSCMP';
    if (operands.flag('SZERO')) this.signedZero = true;
    if (operands.flag('NOSZERO')) this.signedZero = false;
    if (operands.flag('CHALT')) this.alternateCharacters = true;
    if (operands.flag('VLLONG')) this.cutsLongRecords = true;
    const past = operands.number('Y2PAST');
    if (past !== undefined)
      this.dialect.firstYear = past > 100 ? past : this.dialect.now.getUTCFullYear() - past;
    this.paddingCode ||= returnCodeOf(operands, 'PAD');
    this.truncationCode ||= returnCodeOf(operands, 'TRUNC');
    operands.ignore(WITHOUT_EFFECT);
  }

  private record(operands: Operands): void {
    const type = operands.take('TYPE');
    if (type !== undefined && !/^[FV]B?$/.test(type))
      throw syntaxFault('TYPE must be F or V.', 'TYPE');
    this.declared = {
      recfm: type,
      lrecl: Number(subparameters(operands.take('LENGTH') ?? '')[0]) || undefined,
    };
  }

  private alternateSequence(code: string): void {
    for (const pair of subparameters(code)) {
      if (!/^[0-9A-F]{4}$/.test(pair))
        throw syntaxFault(`'${pair}' is not two bytes in hexadecimal.`, pair);
      const [character, rank] = fromHex(pair);
      this.dialect.alternateSequence[character] = rank;
    }
  }
}
