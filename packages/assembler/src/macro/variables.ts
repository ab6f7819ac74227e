import { AssemblyError } from '../messages.js';

/** Arithmetic, binary (0 or 1) or character. */
export type SetType = 'A' | 'B' | 'C';

export type SetValue = number | string;

/** A SET symbol. */
export class SetSymbol {
  readonly kind = 'set';
  /** The highest subscript that has been assigned to. */
  count = 0;
  private scalar: SetValue;
  private elements: Map<number, SetValue> | undefined = undefined;

  constructor(
    readonly name: string,
    readonly type: SetType,
    readonly isDimensioned: boolean,
  ) {
    this.scalar = type === 'C' ? '' : 0;
  }

  private check(subscript: number | undefined): void {
    if (this.isDimensioned !== (subscript !== undefined))
      throw new AssemblyError('ASMA107E', `&${this.name}`);
    if (subscript !== undefined && subscript < 1) {
      throw new AssemblyError('ASMA109E', `&${this.name}(${subscript})`, `&${this.name}`);
    }
  }

  get(subscript?: number): SetValue {
    this.check(subscript);
    return subscript === undefined ? this.scalar : (this.elements?.get(subscript) ?? this.scalar);
  }

  set(value: SetValue, subscript?: number): void {
    this.check(subscript);
    if (subscript === undefined) {
      this.scalar = value;
    } else {
      (this.elements ??= new Map()).set(subscript, value);
      this.count = Math.max(this.count, subscript);
    }
  }
}

/** A symbolic parameter, whose value may be a sublist. */
export interface Parameter {
  readonly kind: 'parameter';
  readonly value: string;
}

export type Variable = SetSymbol | Parameter;
