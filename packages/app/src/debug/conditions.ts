/**
 * The conditions of breakpoints, written as COBOL's are: `TOTAL > 100 AND NOT CODE (I) = 'X'`,
 * `AMOUNT IS NOT NUMERIC`, `END-OF-FILE`, `CODE = 1 OR 2`. Registers may be named too, and C's `==`, `!=`, `&&` and `||` serve.
 */
import { type CodePage, fromHex, toHex } from '@z/codec';
import { UserError } from '../user-error.js';

/** What a name or a literal stands for. A number that is not valid has only its bytes. */
export interface Operand {
  readonly bytes?: Uint8Array;
  /** Decimal, with any sign and point. */
  readonly number?: string;
  /** Whether it is numeric by its type. */
  readonly isNumeric?: boolean;
  /** For a figurative constant, its bytes repeat to any length. */
  readonly repeats?: boolean;
}

export interface Scope {
  readonly codePage: CodePage;
  /** @throws {@link UserError} for a name that is not known. */
  lookUp(name: string): Operand;
  /** Whether a level 88 name holds. Undefined for any other name. */
  holds(name: string): boolean | undefined;
}

export type Condition = (scope: Scope) => boolean;
export type Term = (scope: Scope) => Operand;

const TOKEN = /\s*(X?'(?:[^']|'')*'|X?"(?:[^"]|"")*"|[<>=!]=|<>|&&|\|\||[<>=(),]|[\w@#$.+-]+)/iy;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)$/;
const RESERVED = /^(AND|OR|NOT|IS|NUMERIC|POSITIVE|NEGATIVE|EQUAL|GREATER|LESS)$/;
const BLANK = 0x40;
const FIGURATIVE: readonly (readonly [RegExp, Operand])[] = [
  [/^SPACES?$/, { bytes: Uint8Array.of(BLANK), repeats: true }],
  [/^ZERO(E?S)?$/, { bytes: Uint8Array.of(0xf0), repeats: true, number: '0' }],
  [/^(LOW-VALUES?|NULLS?)$/, { bytes: Uint8Array.of(0), repeats: true }],
  [/^HIGH-VALUES?$/, { bytes: Uint8Array.of(0xff), repeats: true }],
];
/** The orders that satisfy each relation. */
const RELATIONS: Readonly<Record<string, readonly number[]>> = {
  '=': [0],
  '==': [0],
  EQUAL: [0],
  '>': [1],
  GREATER: [1],
  '<': [-1],
  LESS: [-1],
  '>=': [0, 1],
  '<=': [-1, 0],
  '!=': [-1, 1],
  '<>': [-1, 1],
};

const SIGNS: Readonly<Record<string, number>> = { POSITIVE: 1, NEGATIVE: -1, ZERO: 0 };

/** A decimal number times a power of ten. Further places are dropped. */
export function scaled(number: string, places: number): bigint {
  const [whole, fraction = ''] = number.replace(/^[+-]/, '').split('.');
  const kept = Math.max(places, 0);
  const magnitude = BigInt(`0${whole}${fraction.padEnd(kept, '0').slice(0, kept)}`);
  return (number.startsWith('-') ? -magnitude : magnitude) / 10n ** BigInt(kept - places);
}

/** An operand's bytes, padded or cut as a MOVE of text would. */
export function fitted(
  { bytes, number, repeats }: Operand,
  length: number,
  page: CodePage,
): Uint8Array {
  const source = bytes ?? page.encode(number ?? '');
  return Uint8Array.from({ length }, (_, at) => source[repeats ? at % source.length : at] ?? BLANK);
}

/** -1, 0 or 1; undefined if a number that is not valid is compared with a number. */
export function order(left: Operand, right: Operand, page: CodePage): number | undefined {
  const sign = <Value>(a: Value, b: Value): number => Number(a > b) - Number(a < b);
  if (left.number !== undefined && right.number !== undefined) {
    if (!NUMBER.test(left.number) || !NUMBER.test(right.number))
      return sign(Number(left.number), Number(right.number));
    const places = left.number.length + right.number.length;
    return sign(scaled(left.number, places), scaled(right.number, places));
  }
  if ([left, right].every((each) => each.isNumeric || each.number !== undefined)) return undefined;
  const length = Math.max(...[left, right].map((each) => (each.bytes ?? each.number ?? '').length));
  return sign(toHex(fitted(left, length, page)), toHex(fitted(right, length, page)));
}

function isNumeric({ isNumeric: byType, number, bytes }: Operand): boolean {
  if (byType || !bytes) return number !== undefined;
  return bytes.every((byte) => byte >= 0xf0 && byte <= 0xf9);
}

function named(name: string): Term {
  return (scope) => scope.lookUp(name);
}

class Parser {
  private readonly tokens: string[] = [];
  /** The subject and the relation that an abbreviated comparison leaves out. */
  private last: { subject: Term; against: (object: Term) => Condition } | undefined = undefined;

  constructor(private readonly text: string) {
    for (let at = 0; text.slice(at).trim() !== ''; at = TOKEN.lastIndex) {
      TOKEN.lastIndex = at;
      const token = TOKEN.exec(text)?.[1] ?? this.fail(text.slice(at).trim());
      this.tokens.push(/['"]/.test(token) ? token : token.toUpperCase());
    }
  }

  private fail(near: string | undefined = this.tokens[0]): never {
    throw new UserError(near ? `${near} is out of place.` : `'${this.text}' is not complete.`);
  }

  private take(...words: string[]): boolean {
    return words.includes(this.tokens[0]) && this.tokens.shift() !== undefined;
  }

  whole<Result>(parse: () => Result): Result {
    const result = parse();
    return this.tokens.length === 0 ? result : this.fail();
  }

  either(): Condition {
    const parts = [this.both()];
    while (this.take('OR', '||')) parts.push(this.both());
    return (scope) => parts.some((part) => part(scope));
  }

  private both(): Condition {
    const parts = [this.simple()];
    while (this.take('AND', '&&')) parts.push(this.simple());
    return (scope) => parts.every((part) => part(scope));
  }

  private simple(): Condition {
    if (this.take('NOT')) {
      const inner = this.simple();
      return (scope) => !inner(scope);
    }
    if (this.take('(')) {
      const inner = this.either();
      return this.take(')') ? inner : this.fail();
    }
    if (this.last && this.tokens[0] in RELATIONS) return this.test(this.last.subject);
    const literal = this.literal();
    const name = literal ? undefined : this.name();
    const subject = literal ?? named(name ?? '');
    const standsAlone = this.tokens.length === 0 || /^(AND|OR|&&|\|\||\))$/.test(this.tokens[0]);
    if (!standsAlone) return this.test(subject);
    const abbreviated = this.last?.against(subject);
    if (name === undefined) return abbreviated ?? this.fail();
    return (scope) => {
      const result = scope.holds(name) ?? abbreviated?.(scope);
      if (result === undefined) throw new UserError(`${name} is not a condition name here.`);
      return result;
    };
  }

  /** What follows the subject of a class test, a sign test or a comparison. */
  private test(subject: Term): Condition {
    this.take('IS');
    const wanted = !this.take('NOT');
    if (this.take('NUMERIC')) return (scope) => isNumeric(subject(scope)) === wanted;
    const compared =
      (orders: readonly number[], object: Term): Condition =>
      (scope) => {
        const found = order(subject(scope), object(scope), scope.codePage);
        return (found !== undefined && orders.includes(found)) === wanted;
      };
    const word = this.tokens[0];
    if (this.take(...Object.keys(SIGNS))) return compared([SIGNS[word]], () => ({ number: '0' }));
    const orders = [...(RELATIONS[word] ?? this.fail())];
    this.tokens.shift();
    this.take('TO', 'THAN');
    if (this.tokens[0] === 'OR' && this.tokens[1] === 'EQUAL') {
      this.tokens.splice(0, 2);
      this.take('TO');
      orders.push(0);
    }
    this.last = { subject, against: (object) => compared(orders, object) };
    return this.last.against(this.term());
  }

  term(): Term {
    return this.literal() ?? named(this.name());
  }

  private literal(): Term | undefined {
    const term = this.constant(this.tokens[0] ?? this.fail());
    if (term) this.tokens.shift();
    return term;
  }

  private constant(token: string): Term | undefined {
    const [, isHex, quote, content] = /^(X?)(['"])(.*).$/i.exec(token) ?? [];
    if (isHex) {
      const bytes = /^([\dA-F]{2})+$/i.test(content) ? fromHex(content) : this.fail(token);
      return () => ({ bytes });
    }
    if (quote)
      return ({ codePage }) => ({
        bytes: codePage.encode(content.replaceAll(quote + quote, quote)),
      });
    if (NUMBER.test(token)) return () => ({ number: token });
    const constant = FIGURATIVE.find(([pattern]) => pattern.test(token))?.[1];
    return constant && (() => constant);
  }

  /** With its qualifiers and subscripts. */
  private name(): string {
    const token = this.tokens.shift() ?? this.fail();
    if (!/^[\w@#$]/.test(token) || RESERVED.test(token)) this.fail(token);
    const words = [token];
    while (/^(OF|IN)$/.test(this.tokens[0])) words.push(...this.tokens.splice(0, 2));
    if (this.tokens[0] === '(')
      words.push(...this.tokens.splice(0, this.tokens.indexOf(')') + 1 || this.fail('(')));
    return words.join(' ');
  }
}

/** @throws {@link UserError} if the text is not a condition. */
export function parseCondition(text: string): Condition {
  const parser = new Parser(text);
  return parser.whole(() => parser.either());
}

/** A literal or a name. @throws {@link UserError} if the text is neither. */
export function parseTerm(text: string): Term {
  const parser = new Parser(text);
  return parser.whole(() => parser.term());
}
