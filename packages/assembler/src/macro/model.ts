/** Substitution in model statements. */

import { withNationals } from '@z/codec';
import { endOfOperandField, type SourceStatement } from '../source/cards.js';
import { splitOperands } from '../source/operands.js';
import { substitute } from './evaluate.js';
import type { Frame } from './frame.js';
import { parseTemplate, type Template } from './syntax.js';

const KEYWORD = withNationals(/^[A-Z@#$_][\w@#$]*(?==)/i);

/** An operand of a macro instruction. The text includes any `KEYWORD=`. */
export interface MacroOperand {
  readonly text: string;
  readonly keyword: string | undefined;
}

function keywordOf(operand: string): string | undefined {
  return KEYWORD.exec(operand)?.[0].toUpperCase();
}

export function macroOperandsOf(operands: string): MacroOperand[] {
  return splitOperands(operands).map((text) => ({ text, keyword: keywordOf(text) }));
}

/** A statement with variable symbols in it. Its fields are parsed as they are needed. */
export class Model {
  private nameTemplate: Template | undefined = undefined;
  private operationTemplate: Template | undefined = undefined;
  private fieldTemplate: Template | undefined = undefined;
  private operandTemplates: { template: Template; keyword: string | undefined }[] | undefined =
    undefined;

  constructor(private readonly statement: SourceStatement) {}

  name(frame: Frame): string {
    return substitute((this.nameTemplate ??= parseTemplate(this.statement.name)), frame).trim();
  }

  operation(frame: Frame): string {
    return substitute((this.operationTemplate ??= parseTemplate(this.statement.operation)), frame)
      .trim()
      .toUpperCase();
  }

  /** A blank that substitution brings in ends the operands, and the rest is a remark. */
  operands(frame: Frame): string {
    const text = substitute(
      (this.fieldTemplate ??= parseTemplate(this.statement.operands)),
      frame,
    ).trimStart();
    const isMessage = this.statement.operation === 'MNOTE';
    return isMessage ? text : text.slice(0, endOfOperandField(text, 0, false));
  }

  /** Operands are told apart before substitution, so a comma in a value starts no new one. */
  macroOperands(frame: Frame): MacroOperand[] {
    this.operandTemplates ??= macroOperandsOf(this.statement.operands).map(({ text, keyword }) => ({
      template: parseTemplate(text),
      keyword,
    }));
    return this.operandTemplates.map(({ template, keyword }) => ({
      text: substitute(template, frame),
      keyword,
    }));
  }

  /** Everything after the operation, for a macro whose operands have blanks between them. */
  freeText(frame: Frame): string {
    return substitute(parseTemplate(this.statement.text.slice(this.statement.operandStart)), frame);
  }
}
