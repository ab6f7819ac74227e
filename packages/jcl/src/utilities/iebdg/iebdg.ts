/** IEBDG generates records from patterns. Jobs often use it to give a new cluster its first record. */
import { type Allocation, dataLength, type RecordReader, type RecordWriter } from '@z/mvs';
import { diagnosticAt, Fault } from '../../syntax/faults.js';
import { subparameters } from '../../syntax/parameters.js';
import type { StepContext, Utility } from '../../system.js';
import { type ControlStatement, readControlStatements } from '../control-statements.js';
import { defineField, encodeNumber, type Field, FIELD_KEYWORDS } from './fields.js';
import { invalid, Operands, wholeNumber } from './operands.js';

const FAILED = 8;
const MOST_COPIES = 32_760;
const KEYWORDS: Readonly<Partial<Record<string, string>>> = {
  DSD: 'OUTPUT INPUT',
  FD: FIELD_KEYWORDS,
  CREATE: 'QUANTITY FILL INPUT PICTURE NAME',
  REPEAT: 'QUANTITY CREATE',
  END: '',
};

/** CREATE's PICTURE, as a field that never changes. */
function pictureField(operands: Operands): Field[] {
  const picture = operands.picture();
  if (!picture) return [];
  const offset = wholeNumber(operands.all('PICTURE')[1]) - 1;
  if (!('digits' in picture)) return [{ offset, next: () => picture }];
  const { format, digits } = picture;
  const length = format === 'PD' ? (digits.length >> 1) + 1 : 4;
  return [{ offset, next: () => encodeNumber(format, BigInt(digits), length) }];
}

class Generator {
  count = 0;
  private readonly fields = new Map<string, Field>();
  private readonly readers = new Map<string, RecordReader>();
  private writer: RecordWriter | undefined = undefined;
  /** The CREATE statements that REPEAT has gathered, until it has as many as it asks for. */
  private group = { times: 1, size: 1, creations: new Array<() => void>() };

  constructor(private readonly step: StepContext) {}

  obey({ operation, operands: text }: ControlStatement): void {
    const keywords = KEYWORDS[operation];
    if (keywords === undefined)
      throw invalid(`${operation} is not a statement of IEBDG.`, operation);
    if (operation === 'END') return this.end();
    const operands = new Operands(text, keywords, this.step.codePage);
    if (operation === 'DSD') this.begin(operands);
    else if (operation === 'FD') this.fields.set(operands.required('NAME'), defineField(operands));
    else if (operation === 'CREATE') this.create(operands);
    else {
      const times = wholeNumber(operands.required('QUANTITY'));
      this.group = { times, size: operands.number('CREATE') ?? 1, creations: [] };
    }
  }

  end(): void {
    this.writer?.close();
    this.writer = undefined;
    this.readers.clear();
    if (this.group.size > 1) throw invalid('REPEAT has too few CREATE statements after it.');
  }

  private dd(name: string): Allocation {
    const allocation = this.step.dds.get(name);
    if (!allocation) throw new Fault('IEB702I', `The step has no DD ${name}.`, name);
    return allocation;
  }

  private begin(operands: Operands): void {
    this.end();
    const inputs = operands.text('INPUT');
    for (const name of inputs ? subparameters(inputs) : []) {
      this.readers.set(name, this.dd(name).openInput());
    }
    this.writer = this.dd(subparameters(operands.required('OUTPUT'))[0]).openOutput();
  }

  /** `(A,(COPY=2,B,C))` is A, B, C, B, C. */
  private named(list: string): Field[] {
    const items = subparameters(list);
    const copies = items[0].startsWith('COPY=') ? wholeNumber(items.splice(0, 1)[0].slice(5)) : 1;
    const fields = items.flatMap((item) => {
      const field = item.startsWith('(') ? this.named(item) : this.fields.get(item);
      if (!field) throw invalid(`No FD defines ${item}.`, item);
      return field;
    });
    if (copies * fields.length > MOST_COPIES)
      throw invalid('No record has so many fields.', 'COPY');
    return Array.from({ length: copies }, () => fields).flat();
  }

  private create(operands: Operands): void {
    const { writer, group } = this;
    if (!writer) throw invalid('CREATE needs a DSD before it.');
    const input = operands.text('INPUT');
    const reader = input === undefined ? undefined : this.readers.get(input);
    if (input !== undefined && !reader) throw invalid(`DSD has no INPUT ${input}.`, input);
    const names = operands.text('NAME');
    const fields = [...(names ? this.named(names) : []), ...pictureField(operands)];
    const quantity = operands.number('QUANTITY') ?? (reader ? Infinity : 1);
    const blank = new Uint8Array(dataLength(writer.dcb)).fill(operands.fill());
    group.creations.push(() => {
      for (let done = 0; done < quantity; done++) {
        const source = reader ? reader.read() : [];
        if (!source) return;
        this.write(writer, blank.slice(), source, fields);
      }
    });
    if (group.creations.length < group.size) return;
    this.group = { times: 1, size: 1, creations: [] };
    for (let time = 0, before = -1; time < group.times && before < this.count; time++) {
      before = this.count;
      for (const creation of group.creations) creation();
    }
  }

  private write(
    writer: RecordWriter,
    record: Uint8Array,
    source: ArrayLike<number>,
    fields: readonly Field[],
  ): void {
    const place = (bytes: ArrayLike<number>, offset: number): number => {
      if (offset + bytes.length > record.length) {
        throw invalid(`The output record has only ${record.length} bytes.`);
      }
      record.set(bytes, offset);
      return offset + bytes.length;
    };
    place(source, 0);
    fields.reduce((end, field) => place(field.next(), field.offset ?? end), 0);
    writer.write(record);
    this.count++;
  }
}

export const iebdg: Utility = (step) => {
  const { print } = step.printer('SYSPRINT');
  const generator = new Generator(step);
  const source = step.source('SYSIN');
  let statement: ControlStatement | undefined;
  try {
    if (!source) throw new Fault('IEB702I', 'The step has no DD SYSIN.');
    for (statement of readControlStatements(source, /^(DSD|FD|CREATE|REPEAT|END)$/)) {
      generator.obey(statement);
    }
    generator.end();
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    if (statement) {
      step.report(diagnosticAt(statement, 'error', error.code, error.message, error.near));
    }
    print(`${error.code} ${error.message}`);
    return FAILED;
  }
  print(`IEB700I DATA GENERATION HAS BEEN SUCCESSFULLY COMPLETED: ${generator.count} RECORDS`);
  return 0;
};
