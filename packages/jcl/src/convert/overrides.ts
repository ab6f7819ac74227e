/** Applies the EXEC and DD statements that call a procedure to the procedure's steps. */
import { Fault, type Place } from '../syntax/faults.js';
import { type Parameters, subparameters, toParameter } from '../syntax/parameters.js';
import type { InStreamData } from '../syntax/statements.js';

/** A DD statement with its symbols replaced. */
export interface DdText extends Parameters {
  readonly place: Place;
  readonly data?: InStreamData;
}

/** A DD name with the statements concatenated under it. */
export interface DdGroup {
  readonly name: string;
  readonly parts: DdText[];
}

/** An EXEC PGM statement with its DD statements. */
export interface StepText {
  readonly kind: 'step';
  readonly place: Place;
  readonly name: string;
  /** The job step that called the procedure, if the step is in one. */
  readonly caller?: string;
  /** Tells apart the calls of procedures: 0 for the job itself. */
  readonly scope: number;
  readonly keywords: Map<string, string>;
  /** Where the keywords that a caller has overridden were written. */
  readonly overriddenAt: Map<string, Place>;
  readonly dds: DdGroup[];
}

/** What an EXEC statement may have besides PGM, PROC and symbols. */
export const EXEC_KEYWORDS: ReadonlySet<string> = new Set(
  'ACCT ADDRSPC CCSID COND DPRTY DYNAMNBR MEMLIMIT PARM PARMDD PERFORM RD REGION REGIONX RLSTMOUT TIME TVSMSG TVSAMCOM'.split(
    ' ',
  ),
);

function stepNamed(steps: readonly StepText[], name: string, near: string): StepText {
  const step = steps.find((candidate) => candidate.name === name);
  if (step) return step;
  const names = steps.map((candidate) => candidate.name).join(', ');
  throw new Fault('IEFC611I', `The procedure has no step ${name}; its steps are ${names}.`, near);
}

/** `KEYWORD.step` overrides one step. A bare keyword overrides all, but PARM goes to the first only. */
export function overrideExec(
  steps: readonly StepText[],
  allSteps: readonly StepText[],
  keywords: ReadonlyMap<string, string>,
  origin: Place,
): void {
  const set = (step: StepText, keyword: string, value: string): void => {
    if (keyword.startsWith('PARM'))
      for (const other of ['PARM', 'PARMDD']) step.keywords.delete(other);
    if (value === '') step.keywords.delete(keyword);
    else step.keywords.set(keyword, value);
    step.overriddenAt.set(keyword, origin);
  };
  const bareFirst = [...keywords].sort(
    ([a], [b]) => Number(a.includes('.')) - Number(b.includes('.')),
  );
  for (const [written, value] of bareFirst) {
    const [keyword, stepName] = written.split('.');
    if (!EXEC_KEYWORDS.has(keyword)) continue;
    if (stepName !== undefined) set(stepNamed(steps, stepName, written), keyword, value);
    else
      allSteps.forEach((step, index) =>
        set(step, keyword, keyword.startsWith('PARM') && index > 0 ? '' : value),
      );
  }
}

/** The keywords that an overriding one puts out of effect. */
const DISPLACES: Readonly<Record<string, readonly string[]>> = {
  DSN: ['SYSOUT', 'DDNAME', 'PATH'],
  DISP: ['SYSOUT'],
  SYSOUT: ['DSN', 'DISP', 'DDNAME', 'PATH'],
  DDNAME: ['DSN', 'DISP', 'SYSOUT', 'PATH'],
};

function mergeDcb(original: string, override: string): string {
  const merged = new Map<string, string>();
  for (const text of [...subparameters(original), ...subparameters(override)]) {
    const { keyword = '', value } = toParameter(text);
    if (value === '') merged.delete(keyword);
    else merged.set(keyword, text);
  }
  return `(${[...merged.values()].join(',')})`;
}

function mergeDd(original: DdText, override: DdText): DdText {
  if (override.data) return override;
  if (override.positional.length === 0 && override.keywords.size === 0) return original;
  const keywords = new Map(original.keywords);
  for (const [keyword, value] of override.keywords) {
    for (const displaced of value === '' ? [] : (DISPLACES[keyword] ?? [])) {
      if (!override.keywords.has(displaced)) keywords.delete(displaced);
    }
    const dcb = keyword === 'DCB' ? keywords.get(keyword) : undefined;
    if (value === '') keywords.delete(keyword);
    else keywords.set(keyword, dcb === undefined ? value : mergeDcb(dcb, value));
  }
  const redirected = ['DSN', 'SYSOUT', 'DDNAME'].some((keyword) => override.keywords.get(keyword));
  const kept = override.positional.length === 0 && !redirected ? original : override;
  return { place: override.place, keywords, positional: kept.positional, data: kept.data };
}

/** Applies DD statements in order. One without a step name goes to the step of the one before. */
export class DdOverrider {
  private step: StepText | undefined = undefined;
  private group: DdGroup | undefined = undefined;
  private index = 0;

  constructor(private readonly steps: readonly StepText[]) {
    [this.step] = steps;
  }

  apply(written: string, dd: DdText): void {
    if (written !== '') {
      const [name, stepName] = written.split('.').reverse();
      if (stepName !== undefined) this.step = stepNamed(this.steps, stepName, written);
      if (!this.step)
        throw new Fault('IEFC611I', `The procedure has no step to take ${name}.`, written);
      this.group = this.step.dds.find((group) => group.name === name);
      if (!this.group) {
        this.group = { name, parts: [] };
        this.step.dds.push(this.group);
      }
      this.index = 0;
    }
    if (!this.group)
      throw new Fault('IEFC019I', 'A DD statement without a name must follow another.');
    const original = this.group.parts[this.index];
    this.group.parts[this.index++] = original ? mergeDd(original, dd) : dd;
  }
}
