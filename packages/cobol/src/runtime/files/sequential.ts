/** Sequential and line sequential files on anything but a cluster: QSAM. */
import type { CodePage } from '@z/codec';
import {
  type Allocation,
  type Dcb,
  isFixed,
  isVariable,
  type RecordReader,
  type RecordUpdater,
  type RecordWriter,
} from '@z/mvs';
import { type FileDescription, FileError, OpenFile, type OpenMode, Status } from './open-file.js';

const DESCRIPTOR_LENGTH = 4;
const LONGEST_LINE = 32756;
const BLANK = 0x40;

/** The format that a file description asks for. */
function dcbOf(description: FileDescription): Dcb {
  const { organization, recordingMode, control, maxLength, blockSize } = description;
  const asa = control === 'none' ? '' : 'A';
  if (organization === 'line-sequential') return { recfm: `VB${asa}`, lrecl: LONGEST_LINE };
  const length = maxLength + Number(control === 'added');
  const blksize = blockSize || undefined;
  if (recordingMode === 'F') return { recfm: `FB${asa}`, lrecl: length, blksize };
  if (recordingMode === 'U') return { recfm: `U${asa}`, lrecl: length, blksize: length };
  const spanned = recordingMode === 'S' ? 'S' : '';
  return { recfm: `VB${spanned}${asa}`, lrecl: length + DESCRIPTOR_LENGTH, blksize };
}

/** Fixed and variable formats cannot stand in for each other, and a fixed length must be the same. */
function requireCompatible(name: string, declared: Dcb, actual: Partial<Dcb>): void {
  const { recfm, lrecl } = actual;
  const formatDiffers = isFixed(declared)
    ? isVariable(actual)
    : isVariable(declared) && isFixed(actual);
  const lengthDiffers =
    isFixed(declared) && recfm?.[0] !== 'U' && !!lrecl && lrecl !== declared.lrecl;
  if (!formatDiffers && !lengthDiffers) return;
  const format = (dcb: Partial<Dcb>): string =>
    `RECFM=${dcb.recfm ?? '?'},LRECL=${dcb.lrecl ?? '?'}`;
  throw new FileError(
    Status.attributeConflict,
    `The program declares ${format(declared)}, but ${name} has ${format(actual)}.`,
  );
}

/** Translations for CODE-SET, from and to the ASCII of the data set. */
interface CodeSet {
  readonly toNative: (byte: number) => number;
  readonly toExternal: (byte: number) => number;
}

function asciiCodeSet(codePage: CodePage): CodeSet {
  return {
    toNative: (byte) => codePage.byteOf(String.fromCharCode(byte)) ?? BLANK,
    toExternal: (byte) => codePage.characterOf(byte).charCodeAt(0),
  };
}

class SequentialInput extends OpenFile {
  constructor(
    private readonly reader: RecordReader | RecordUpdater,
    private readonly description: FileDescription,
    private readonly codeSet: CodeSet | undefined,
  ) {
    super();
  }

  readNext(): Status {
    let record = this.reader.read();
    if (!record) return Status.atEnd;
    if (this.codeSet) record = record.map(this.codeSet.toNative);
    this.record = this.description.control === 'added' ? record.subarray(1) : record;
    return Status.ok;
  }

  override rewrite(record: Uint8Array): Status {
    if (!('rewrite' in this.reader)) return Status.notOpenForUpdate;
    if (record.length !== this.record.length) return Status.wrongLength;
    const whole = this.description.control === 'added' ? Uint8Array.of(BLANK, ...record) : record;
    this.reader.rewrite(this.codeSet ? whole.map(this.codeSet.toExternal) : whole);
    return Status.ok;
  }

  close(): void {
    this.reader.close();
  }
}

/** A line that is longer than the record area is read in pieces, as IBM does. */
class LineInput extends OpenFile {
  private rest: Uint8Array | undefined = undefined;

  constructor(
    private readonly reader: RecordReader,
    private readonly maxLength: number,
  ) {
    super();
  }

  readNext(): Status {
    const line = this.rest ?? this.reader.read();
    if (!line) return Status.atEnd;
    const trimmed = withoutTrailingBlanks(line);
    this.record = trimmed.subarray(0, this.maxLength);
    this.rest = trimmed.length > this.maxLength ? trimmed.subarray(this.maxLength) : undefined;
    return Status.ok;
  }

  close(): void {
    this.reader.close();
  }
}

function withoutTrailingBlanks(record: Uint8Array): Uint8Array {
  let end = record.length;
  while (end > 0 && record[end - 1] === BLANK) end--;
  return record.subarray(0, end);
}

class SequentialOutput extends OpenFile {
  constructor(
    private readonly writer: RecordWriter,
    private readonly convert: (record: Uint8Array) => Uint8Array,
  ) {
    super();
  }

  readNext(): Status {
    return Status.notOpenForInput;
  }

  override write(record: Uint8Array): Status {
    this.writer.write(this.convert(record));
    return Status.ok;
  }

  close(): void {
    this.writer.close();
  }
}

/** OPEN INPUT REVERSED, which only a tape could do without reading everything first. */
function reversed(reader: RecordReader): RecordReader {
  const records: Uint8Array[] = [];
  for (let record = reader.read(); record; record = reader.read()) records.push(record.slice());
  return { dcb: reader.dcb, read: () => records.pop(), close: () => reader.close() };
}

export function openSequential(
  allocation: Allocation,
  description: FileDescription,
  mode: OpenMode,
  isReversed: boolean,
  codePage: CodePage,
): OpenFile {
  const declared = dcbOf(description);
  const isLines = description.organization === 'line-sequential';
  const codeSet = description.ascii ? asciiCodeSet(codePage) : undefined;
  const isChecked = !isLines && allocation.kind !== 'sysout' && allocation.kind !== 'dummy';
  if (mode === 'output' || mode === 'extend') {
    if (isChecked && mode === 'extend')
      requireCompatible(allocation.name, declared, allocation.dcb);
    const writer = allocation.openOutput(declared, mode === 'extend');
    if (isLines) return new SequentialOutput(writer, withoutTrailingBlanks);
    return new SequentialOutput(writer, (record) =>
      codeSet ? record.map(codeSet.toExternal) : record,
    );
  }
  if (isLines && mode === 'i-o') {
    throw new FileError(Status.modeNotSupported, 'A line sequential file cannot be opened I-O.');
  }
  const reader =
    mode === 'input' ? allocation.openInput(declared) : allocation.openUpdate(declared);
  if (isLines) return new LineInput(reader, description.maxLength);
  try {
    if (isChecked) requireCompatible(allocation.name, declared, reader.dcb);
    return new SequentialInput(isReversed ? reversed(reader) : reader, description, codeSet);
  } catch (error) {
    reader.close();
    throw error;
  }
}
