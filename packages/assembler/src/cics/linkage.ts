/** The prologue, epilogue and dynamic storage of a CICS program. */
import type { SourceFile } from '@z/codec';

import type { MacroCall, MacroContext } from '../extension.js';
import { entriesOf } from '../source/operands.js';
import { PARAMETER_AREA_LENGTH } from './call-generator.js';
import type { ConstantPool } from './constant-pool.js';

/** Gets dynamic storage of the length in R0, or frees that at R1 if R0 is zero. */
const STORAGE_ROUTINE = 'DFHEAI0';
const BASE_RANGE = 4096;

/** The start of DFHEISTG, at IBM's offsets. The program's own fields follow. */
const STORAGE_PREFIX: readonly (readonly [name: string, size: string])[] = [
  ['DFHEISA', '18F'],
  ['DFHEILWS', 'F'],
  ['DFHEINAB', 'F'],
  ['DFHEIRS0', 'F'],
  ['DFHEIR13', 'F'],
  ['DFHEIRS1', 'F'],
  ['DFHEIBP', 'F'],
  ['DFHEICAP', 'F'],
  ['DFHEIV00', 'H'],
  ['DFHEIRS2', 'H'],
  ['DFHEIPL', `${PARAMETER_AREA_LENGTH / 4}F`],
  ['DFHEIRS3', 'F'],
  ['DFHEIRS4', 'F'],
  ['DFHEITP1', 'F'],
  ['DFHEITP2', 'F'],
  ['DFHEITP3', 'F'],
  ['DFHEITP4', 'F'],
  ['DFHEIUSR', '0D'],
];

/** Whether a zCICS program uses fields of the TCTTE without mapping it. */
function impliesTerminalEntry({ path, text }: SourceFile): boolean {
  const statements = text.replace(/^\*.*/gm, '');
  return (
    /\.mlc$/i.test(path) && /\bTCTTE[A-Z]/.test(statements) && !/\bDFHTCTTE\b/.test(statements)
  );
}

export class Linkage {
  hasStorage = false;
  hasEntry = false;
  /** The section that holds the prologue. */
  programSection: string | undefined = undefined;
  private hasStorageEnd = false;
  /** How each section was started: CSECT, RSECT or DSECT. */
  private readonly sectionKinds = new Map<string, string>();

  /** @param codeRegister The base register when DFHEIENT names none. */
  constructor(
    private readonly context: MacroContext,
    private readonly pool: ConstantPool,
    private readonly codeRegister: string,
  ) {}

  noteSection(name: string, kind: string): void {
    this.sectionKinds.set(name.toUpperCase(), kind === 'START' ? 'CSECT' : kind);
  }

  resume(section: string): void {
    this.context.emit(section, this.sectionKinds.get(section.toUpperCase()) ?? 'CSECT');
  }

  /** DFHEISTG: starts or resumes the dynamic storage. */
  storage(): void {
    this.noteSection('DFHEISTG', 'DSECT');
    this.resume('DFHEISTG');
    if (this.hasStorage) return;
    this.hasStorage = true;
    for (const [name, size] of STORAGE_PREFIX) this.context.emit(name, 'DS', size);
  }

  /** DFHEIEND: ends the dynamic storage. */
  storageEnd(): void {
    if (this.hasStorageEnd) return;
    this.hasStorageEnd = true;
    this.storage();
    this.context.emit('', 'ORG', ',');
    this.context.emit('DFHEIEND', 'DS', '0D');
  }

  /** DFHEIENT: saves the caller's registers, gets dynamic storage, and sets up addressing. */
  entry({ name, keywords }: Pick<MacroCall, 'name' | 'keywords'>): void {
    const { context } = this;
    const registers = (keyword: string, usual: string[]): string[] =>
      keywords.get(keyword) ? entriesOf(keywords.get(keyword)!) : usual;
    const [eib] = registers('EIBREG', ['11']);
    const data = registers('DATAREG', ['13']);
    const code = registers('CODEREG', [this.codeRegister]).filter((register) => register !== '0');

    const isInCode = /^[CR]SECT$/.test(
      this.sectionKinds.get(context.sectionName.toUpperCase()) ?? '',
    );
    const section = isInCode ? context.sectionName : name;
    if (!this.hasStorage) this.storage();
    if (!context.attributesOf('DFHEIBLK')?.defined) context.emit('', 'COPY', 'DFHEIBLK');
    const mapsTerminal = !this.hasEntry && impliesTerminalEntry(context.source);
    if (mapsTerminal) context.emit('', 'COPY', 'DFHTCTTE');
    if (!isInCode) this.noteSection(section, 'CSECT');
    this.resume(section);
    const isLabel = name !== '' && name.toUpperCase() !== section.toUpperCase();
    const start = isLabel ? name : `DFHEIA${context.uniqueIndex()}`;
    if (!this.hasEntry && context.attributesOf('DFHEIBR') === undefined)
      context.emit('DFHEIBR', 'EQU', eib);
    this.hasEntry = true;
    this.programSection ??= section;

    context.emit(start, 'STM', '14,12,12(13)');
    this.emit('LARL', `15,${this.pool.labelOf('A(DFHEIEND-DFHEISTG)')}`);
    this.emit('L', '0,0(,15)');
    this.pool.call(STORAGE_ROUTINE);
    this.emit('ST', '13,4(,1)');
    this.emit('ST', '1,8(,13)');
    this.emit('ST', '1,DFHEIR13-DFHEISTG(,1)');
    this.emit('L', '15,24(,13)');
    this.emit('MVC', 'DFHEIBP-DFHEISTG(8,1),0(15)');
    this.emit('NI', "DFHEIBP-DFHEISTG(1),X'7F'");
    this.emit('NI', "DFHEICAP-DFHEISTG(1),X'7F'");
    this.emit('LR', '13,1');
    this.cover('DFHEISTG', data, (register) => this.emit('LR', `${register},13`));
    this.cover(start, code, (register) => this.emit('LARL', `${register},${start}`));
    const [staticStart] = registers('STATIC', []);
    const statics = registers('STATREG', []);
    this.cover(staticStart, statics, (register) => this.emit('LARL', `${register},${staticStart}`));
    this.emit('L', `${eib},DFHEIBP`);
    this.emit('USING', `DFHEIBLK,${eib}`);
    // A zCICS program finds its terminal's entry through R10, which the region has set.
    if (mapsTerminal) this.emit('USING', 'DFHTCTTE,10');
    this.emit('LR', '1,15');
  }

  /** DFHEIRET: frees the dynamic storage, and returns to the caller. */
  exit({ name, keywords }: Pick<MacroCall, 'name' | 'keywords'>): void {
    const returnCode = keywords.get('RCREG');
    this.context.emit(name, 'LR', '1,13');
    this.emit('L', '13,4(,13)');
    this.emit(returnCode ? 'ST' : 'XC', returnCode ? `${returnCode},16(,13)` : '16(4,13),16(13)');
    this.emit('SR', '0,0');
    this.pool.call(STORAGE_ROUTINE);
    this.emit('LM', '14,12,12(13)');
    this.emit('BR', '14');
  }

  /** Makes registers the bases of successive 4K stretches. */
  private cover(
    start: string,
    registers: readonly string[],
    loadFirst: (register: string) => void,
  ): void {
    if (registers.length === 0) return;
    loadFirst(registers[0]);
    registers.slice(1).forEach((register, index) => {
      this.emit('LAY', `${register},${BASE_RANGE}(,${registers[index]})`);
    });
    this.emit('USING', `${start},${registers.join(',')}`);
  }

  private emit(operation: string, operands: string): void {
    this.context.emit('', operation, operands);
  }
}
