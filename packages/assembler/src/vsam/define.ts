/**
 * The DEFINE macro of zVSAM. A catalog assembles to a program that defines its entries, each under
 * the catalog's name as first qualifier. The program's data is the function (2), two unused bytes,
 * a length (4), and the definitions in JSON with a version.
 */
import { toHex, withNationals } from '@z/codec';

import type { MacroContext } from '../extension.js';
import { entriesOf, unquote } from '../source/operands.js';
import type { Expansion, SystemMacro } from '../system/expansion.js';
import { FUNCTIONS, LIST_SVC } from './manipulation.js';

const TABLE_VERSION = 1;
const K = 1024;
const BYTES_PER_CONSTANT = 256;
/** z390 keeps the length of a variable record on both sides of it, and its RBAs show that. */
const Z390_ADDRESS_GAP = 8;
const LAYOUT_KEYWORDS = ['DATA', 'INDEX'].flatMap((role) =>
  ['BLOCKSIZE', 'ADJUST', 'FREESPACE', 'FREEBLOCKS'].map((suffix) => role + suffix),
);
const COMPONENT_KEYWORDS = [
  ...LAYOUT_KEYWORDS,
  'KEYS',
  'REUSE',
  'DTADSN',
  'IDXDSN',
  'CONTROLINTERVALSIZE',
];
/** Without a VERSION, any of these marks a catalog as one of version 1. */
const VERSION_1_KEYWORDS = ['CONTROLINTERVALSIZE', 'VESDSN', 'VX0DSN', 'VXNDSN'];
const KEYWORDS = {
  CATALOG: ['NAME', 'VERSION'],
  CLUSTER: ['NAME', 'INDEX', 'RECORDSIZE', 'SPANNED', 'VESDSN', 'VX0DSN', ...COMPONENT_KEYWORDS],
  AIX: ['NAME', 'RELATE', 'UNIQUEKEY', 'MAXELEMENTS', 'UPGRADE', 'VXNDSN', ...COMPONENT_KEYWORDS],
  PATH: ['NAME', 'ENTRY', 'UPDATE'],
  END: [] as string[],
};
const KINDS = {
  CATALOG: 'CATALOG',
  CLUSTER: 'CLUSTER',
  AIX: 'AIX',
  ALTERNATEINDEX: 'AIX',
  PATH: 'PATH',
  END: 'END',
} as const;
const ORGANIZATIONS = {
  '': 'indexed',
  INDEXED: 'indexed',
  NONINDEXED: 'nonindexed',
  NUMBERED: 'numbered',
  LINEAR: 'linear',
};

/** A definition as the record store takes it. */
interface Definition {
  readonly kind: 'cluster' | 'alternate-index' | 'path';
  readonly name: string;
  readonly recordSize?: number | { readonly average: number; readonly maximum: number };
  readonly [attribute: string]: unknown;
}

function numbers(expansion: Expansion, keyword: string, low: number, high: number): number[] {
  return entriesOf(expansion.keyword(keyword)).map((text) => {
    const [, digits, kilo] = /^(\d+)(K?)$/i.exec(text) ?? [];
    const value =
      digits === undefined ? expansion.context.evaluate(text) : Number(digits) * (kilo ? K : 1);
    if (value !== undefined && value >= low && value <= high) return value;
    return expansion.fail(`${keyword} must be from ${low} to ${high}`, keyword);
  });
}

function number(
  expansion: Expansion,
  keyword: string,
  low: number,
  high: number,
): number | undefined {
  const [value, extra] = numbers(expansion, keyword, low, high);
  return extra === undefined ? value : expansion.fail(`${keyword} takes one number`, keyword);
}

function pair(expansion: Expansion, keyword: string, high: number): number[] | undefined {
  const values = numbers(expansion, keyword, 0, high);
  if (values.length === 0) return undefined;
  return values.length === 2 ? values : expansion.fail(`${keyword} takes two numbers`, keyword);
}

function isOn(expansion: Expansion, keyword: string): boolean {
  const words = { '': true, YES: true, NO: false, [keyword]: true, [`NO${keyword}`]: false };
  return expansion.choose(expansion.keyword(keyword), words);
}

/** The drive of `C:\path\file` becomes a folder, since all files stay within the home folder. */
function fileOf(expansion: Expansion, ...keywords: string[]): string | undefined {
  const text = keywords.map((keyword) => expansion.keyword(keyword)).find((value) => value !== '');
  const parts =
    text === undefined ? undefined : (unquote(text) ?? text).split(/[:\\/]+/).filter(Boolean);
  if (parts?.some((part) => /^\.+$/.test(part)))
    expansion.fail(`${text} leads out of its folder`, text);
  return parts?.join('/');
}

function layouts(expansion: Expansion, largestDataBlock: number): Record<string, unknown> {
  const files = {
    DATA: fileOf(expansion, 'DTADSN', 'VESDSN', 'VXNDSN'),
    INDEX: fileOf(expansion, 'IDXDSN', 'VX0DSN'),
  };
  if (files.DATA !== undefined && files.DATA.toUpperCase() === files.INDEX?.toUpperCase()) {
    expansion.fail('DTADSN and IDXDSN must differ', 'IDXDSN');
  }
  const interval = number(expansion, 'CONTROLINTERVALSIZE', 512, largestDataBlock);
  const [data, index] = (['DATA', 'INDEX'] as const).map((role) => {
    const [count, every] = pair(expansion, `${role}FREEBLOCKS`, 65535) ?? [0, 0];
    const blockSize = number(
      expansion,
      `${role}BLOCKSIZE`,
      512,
      role === 'DATA' ? largestDataBlock : 4096 * K,
    );
    return {
      blockSize: blockSize ?? (role === 'DATA' ? interval : undefined),
      adjust: expansion.isYes(`${role}ADJUST`),
      freeSpace: number(expansion, `${role}FREESPACE`, 0, 99),
      freeBlocks: { count, every },
      file: files[role],
    };
  });
  return { data, index, reuse: expansion.isYes('REUSE') };
}

function keyIn(
  expansion: Expansion,
  { recordSize = Infinity }: Pick<Definition, 'recordSize'>,
): unknown {
  const [length, offset] =
    pair(expansion, 'KEYS', 2 ** 32 - 1) ?? expansion.fail('KEYS is required');
  if (length < 1 || length > 255) expansion.fail('a key is 1 to 255 bytes long', 'KEYS');
  if (length + offset > (typeof recordSize === 'number' ? recordSize : recordSize.maximum)) {
    expansion.fail('the key ends after the record', 'KEYS');
  }
  return { length, offset };
}

function cluster(expansion: Expansion, name: string): Definition {
  const organization = expansion.choose(expansion.keyword('INDEX'), ORGANIZATIONS);
  const [average, maximum, extra] = numbers(expansion, 'RECORDSIZE', 1, 2 ** 32 - 1);
  if (extra !== undefined || average > maximum)
    expansion.fail('RECORDSIZE is n or (average,maximum)', 'RECORDSIZE');
  if ((organization === 'linear') !== (average === undefined)) {
    expansion.fail(
      `RECORDSIZE is ${organization === 'linear' ? 'not for a linear data set' : 'required'}`,
      'RECORDSIZE',
    );
  }
  if (organization !== 'indexed' && expansion.keyword('KEYS') !== '')
    expansion.fail('KEYS is for a KSDS only', 'KEYS');
  const recordSize = maximum === undefined ? average : { average, maximum };
  return {
    kind: 'cluster',
    ...{ name, organization, recordSize, spanned: expansion.isYes('SPANNED') },
    key: organization === 'indexed' ? keyIn(expansion, { recordSize }) : undefined,
    addressGap: organization === 'nonindexed' && maximum !== undefined ? Z390_ADDRESS_GAP : 0,
    ...layouts(expansion, 4096 * K),
  };
}

/** The DEFINE statements of one assembly. */
export class CatalogBuilder {
  private name: string | undefined = undefined;
  private version: number | undefined = undefined;
  private definitions: Definition[] = [];

  readonly macro: SystemMacro = {
    positional: 1,
    keywords: [...new Set(Object.values(KEYWORDS).flat())].join(' '),
    expand: (expansion) => this.expand(expansion),
  };

  constructor(private readonly context: MacroContext) {}

  finish(): void {
    if (this.name !== undefined) this.context.report('error', 'IHB002', 'DEFINE END is missing');
  }

  private expand(expansion: Expansion): void {
    const kind = expansion.choose(expansion.operand(0), KINDS);
    for (const keyword of expansion.call.keywords.keys()) {
      if (!KEYWORDS[kind].includes(keyword))
        expansion.fail(`${keyword}= does not apply to ${kind}`, keyword);
    }
    if ((kind === 'CATALOG') !== (this.name === undefined)) {
      expansion.fail('CATALOG must be the first entry, and only that');
    }
    if (VERSION_1_KEYWORDS.some((keyword) => expansion.keyword(keyword) !== '')) this.version ??= 1;
    if (kind === 'END') return this.generate();
    const word = expansion.required(expansion.keyword('NAME'), 'NAME').toUpperCase();
    if (!withNationals(/^[A-Z@#$][A-Z0-9@#$]{0,7}$/).test(word))
      expansion.fail(`${word} is not a name of 1 to 8 characters`, word);
    if (kind === 'CATALOG') {
      this.name = word;
      this.version = number(expansion, 'VERSION', 1, 2);
      return;
    }
    const name = `${this.name}.${word}`;
    if (this.definitions.some((other) => other.name === name))
      expansion.fail(`${word} is defined twice`, word);
    if (kind === 'CLUSTER') this.definitions.push(cluster(expansion, name));
    else if (kind === 'AIX') this.definitions.push(this.alternateIndex(expansion, name));
    else this.definitions.push(this.path(expansion, name));
  }

  private earlier(expansion: Expansion, keyword: string): Definition {
    const word = expansion.required(expansion.keyword(keyword), keyword).toUpperCase();
    const found = this.definitions.find(({ name }) => name === `${this.name}.${word}`);
    return found ?? expansion.fail(`${word} has not been defined in this catalog`, word);
  }

  private alternateIndex(expansion: Expansion, name: string): Definition {
    const base = this.earlier(expansion, 'RELATE');
    if (base.organization !== 'indexed' && base.organization !== 'nonindexed') {
      expansion.fail('RELATE must name a KSDS or an ESDS', 'RELATE');
    }
    const unique = isOn(expansion, 'UNIQUEKEY');
    const maxElements = number(expansion, 'MAXELEMENTS', 0, 2048 * K);
    if (unique && maxElements !== undefined)
      expansion.fail('MAXELEMENTS needs UNIQUEKEY=NO', 'MAXELEMENTS');
    return {
      kind: 'alternate-index',
      ...{ name, relate: base.name, key: keyIn(expansion, base), maxElements },
      ...(expansion.keyword('UNIQUEKEY') !== '' && { unique }),
      upgrade: isOn(expansion, 'UPGRADE'),
      ...layouts(expansion, 2048 * K),
    };
  }

  private path(expansion: Expansion, name: string): Definition {
    const entry = this.earlier(expansion, 'ENTRY');
    if (entry.kind === 'path') expansion.fail('ENTRY must name an AIX or a cluster', 'ENTRY');
    return { kind: 'path', name, entry: entry.name, update: isOn(expansion, 'UPDATE') };
  }

  private generate(): void {
    const { context, name = '' } = this;
    // In version 1, alternate keys need not be unique.
    const definitions = this.definitions.map((definition) =>
      definition.kind === 'alternate-index'
        ? { unique: this.version !== 1, ...definition }
        : definition,
    );
    const table = new TextEncoder().encode(JSON.stringify({ version: TABLE_VERSION, definitions }));
    const label = `IHB${context.uniqueIndex()}`;
    context.emit(name, 'CSECT');
    context.emit('', 'LR', '2,14');
    context.emit('', 'LARL', `14,${label}`);
    context.emit('', 'SVC', String(LIST_SVC));
    context.emit('', 'BR', '2');
    context.emit(label, 'DC', `AL2(${FUNCTIONS.DEFINE},0),AL4(${table.length})`);
    for (let start = 0; start < table.length; start += BYTES_PER_CONSTANT) {
      context.emit('', 'DC', `X'${toHex(table.subarray(start, start + BYTES_PER_CONSTANT))}'`);
    }
    this.name = undefined;
    this.definitions = [];
  }
}
