import { CP037, hex, type CodePage } from '@z/codec';
import { DEFAULT_SIZE, MODEL_SIZES, type Model, type ScreenSize } from '../connection.js';
import {
  Aid,
  Character,
  DataStreamError,
  FieldAttribute,
  isShortRead,
  NO_AID,
  READ_PARTITION_AID,
  Wcc,
  type AidKey,
} from '../stream/codes.js';
import { parseOutbound, type OutboundRecord, type WriteRecord } from '../stream/outbound.js';
import { encodeQueryReply, ReadPartition, ReplyMode } from '../stream/query.js';
import { StructuredFieldId, type StructuredField } from '../stream/structured-field.js';
import { cellsOf, fieldAt, visibleText, type Cell, type Field } from './appearance.js';
import { CharacterBuffer, NO_FIELD } from './buffer.js';
import { EDITS, enterCharacter, nextInput, type EditKey, type OperatorError } from './editing.js';
import { FIELD_REPLIES, InboundWriter } from './read.js';
import { applyOrders } from './write.js';

/** Any key that does not type a character. */
export type Key = AidKey | EditKey | 'INSERT' | 'RESET';

/** Why the keyboard is locked: it awaits the host (`system`), or refused a key. */
export type KeyboardLock = 'system' | OperatorError;

/** A place on the screen. Rows and columns count from 1. */
export interface Position {
  readonly row: number;
  readonly column: number;
}

/** How to make a screen. */
export interface ScreenOptions {
  /** The model, which sets the alternate size. The default is 2. */
  readonly model?: Model;
  /** The default is 037. */
  readonly codePage?: CodePage;
  /** Called when the host sounds the alarm. */
  readonly onAlarm?: () => void;
}

/** A field as the buffer holds it. */
export interface StoredField {
  /** The buffer address of its attribute, from 0. */
  readonly address: number;
  /** The sum of {@link FieldAttribute} bits. */
  readonly attribute: number;
  /** Its extended attributes by {@link AttributeType}, where they are not the default. */
  readonly extended: ReadonlyMap<number, number>;
}

const NUMERIC_CHARACTERS = '0123456789.,+- ';
/** Shift Out and Shift In, which bracket double-byte characters. */
const SHIFT_CODES = [0x0e, 0x0f];
const ERASE_TO_ALTERNATE_SIZE = 0x80;
/** The request types of Query List that ask for more than the listed replies. */
const QUERY_ALL = 0xc0;

/** Whether a key sends input to the host. */
export function isAidKey(key: Key): key is AidKey {
  return key in Aid;
}

/** A 3270 display and its keyboard. It does no input or output: records go in and come out. */
export class Screen {
  /** Whether typing inserts. */
  insertMode = false;
  private keyboardLock?: KeyboardLock = undefined;
  private readonly buffer = new CharacterBuffer();
  private readonly alternateSize: ScreenSize;
  private readonly codePage: CodePage;
  private aid = NO_AID;
  private replyFormat = FIELD_REPLIES;

  constructor(private readonly options: ScreenOptions = {}) {
    this.alternateSize = MODEL_SIZES[options.model ?? 2];
    this.codePage = options.codePage ?? CP037;
  }

  /** Why the keyboard is locked, if it is. */
  get lock(): KeyboardLock | undefined {
    return this.keyboardLock;
  }

  /** The size now in use. */
  get size(): ScreenSize {
    return this.buffer.size;
  }

  /** Where the cursor stands. */
  get cursor(): Position {
    const { cursor, size } = this.buffer;
    return { row: Math.floor(cursor / size.columns) + 1, column: (cursor % size.columns) + 1 };
  }

  /** The visible text of each row, at full width. */
  lines(): string[] {
    const text = visibleText(this.buffer, this.codePage);
    const { rows, columns } = this.size;
    return Array.from({ length: rows }, (_, row) => text.slice(row * columns, (row + 1) * columns));
  }

  /** The visible text, without blanks at the ends of rows or empty rows at the end. */
  text(): string {
    const lines = this.lines().map((line) => line.trimEnd());
    return lines.join('\n').trimEnd();
  }

  /** Every position, row by row. */
  cells(): Cell[] {
    return cellsOf(this.buffer, this.codePage);
  }

  /** The fields in order. An unformatted screen has none. */
  fields(): Field[] {
    return this.buffer.fieldStarts().map((start) => fieldAt(this.buffer, start, this.codePage));
  }

  /** The field at a place, by default the cursor's. */
  fieldAt(position: Position = this.cursor): Field | undefined {
    const start = this.buffer.fieldStart(this.addressOf(position));
    return start === NO_FIELD ? undefined : fieldAt(this.buffer, start, this.codePage);
  }

  /** A copy of the buffer in EBCDIC. Where a field starts, it holds the attribute. */
  bytes(): Uint8Array {
    return this.buffer.bytes.slice();
  }

  /** The fields in order, by address and attribute. */
  storedFields(): StoredField[] {
    const { bytes, attributes } = this.buffer;
    return this.buffer
      .fieldStarts()
      .map((address) => ({ address, attribute: bytes[address], extended: attributes[address] }));
  }

  /**
   * Replaces the character at a buffer address, protected or not, and leaves the cursor and the
   * modified tag alone. An attribute stays as it is.
   */
  store(address: number, byte: number): void {
    if (!this.buffer.isAttribute(address)) this.buffer.setCharacter(address, byte);
  }

  /** Sets or resets the modified tag of the field at a buffer address. */
  setModified(address: number, modified: boolean): void {
    const { buffer } = this;
    const start = buffer.fieldStart(address);
    if (modified) buffer.markModified(address);
    else if (start !== NO_FIELD) buffer.bytes[start] &= ~FieldAttribute.modified;
  }

  /** Types one EBCDIC byte, which may be a shift code, and returns whether the keyboard took it. */
  typeByte(byte: number): boolean {
    if (this.keyboardLock) return false;
    const refusal = SHIFT_CODES.includes(byte)
      ? enterCharacter(this.buffer, byte, this.insertMode)
      : this.enter(byte);
    this.keyboardLock = refusal ?? undefined;
    return !refusal;
  }

  /** Raises an attention by its identifier, which need not be a key's, and returns its record. */
  attention(aid: number): Uint8Array {
    this.aid = aid;
    this.keyboardLock = 'system';
    this.insertMode = false;
    if (aid === Aid.CLEAR) this.erase(false);
    return this.readModified(aid);
  }

  /** Puts the cursor at a place. */
  moveCursor(position: Position): void {
    this.buffer.cursor = this.addressOf(position);
  }

  /**
   * Types at the cursor until the keyboard locks, and returns whether it took all the text.
   * @throws UnmappableCharacterError if the code page lacks a character.
   */
  type(text: string): boolean {
    for (const byte of this.codePage.encode(text)) {
      this.keyboardLock ??= this.enter(byte) ?? undefined;
    }
    return !this.keyboardLock;
  }

  /**
   * Pastes at the cursor. Text runs on into the next input field, and a tab or a line end moves
   * there. Characters that a field refuses are left out, and the keyboard does not lock.
   */
  paste(text: string): void {
    if (this.keyboardLock) return;
    const { buffer } = this;
    let justSkipped = false;
    for (const character of text.replace(/\r\n?/g, '\n').replace(/\n$/, '')) {
      const before = buffer.cursor;
      if (character === '\t' || character === '\n') {
        if (!justSkipped) EDITS[character === '\t' ? 'TAB' : 'NEWLINE'](buffer);
        justSkipped = false;
      } else {
        const byte = this.codePage.byteOf(character);
        if (byte === undefined || this.enter(byte)) continue;
        if (buffer.isProtected(buffer.cursor)) buffer.cursor = nextInput(buffer, before);
        justSkipped = buffer.cursor !== before + 1;
      }
      if (buffer.cursor < before) return;
    }
  }

  /** Presses a key. For an attention key, returns the record to send to the host. */
  press(key: Key): Uint8Array | undefined {
    if (key === 'RESET') {
      this.keyboardLock = undefined;
      this.insertMode = false;
    } else if (this.keyboardLock) return undefined;
    else if (key === 'INSERT') this.insertMode = !this.insertMode;
    else if (isAidKey(key)) return this.attention(Aid[key]);
    else this.keyboardLock = EDITS[key](this.buffer) ?? undefined;
    return undefined;
  }

  /**
   * Carries out a record from the host. For a read or a query, returns the record to send back.
   * @throws {@link DataStreamError} if the record is malformed.
   */
  receive(record: Uint8Array): Uint8Array | undefined {
    return this.execute(parseOutbound(record), this.aid);
  }

  private addressOf({ row, column }: Position): number {
    const { rows, columns } = this.size;
    if (!(row >= 1 && row <= rows && column >= 1 && column <= columns)) {
      throw new RangeError(`Row ${row}, column ${column} is not on a ${rows}x${columns} screen.`);
    }
    return (row - 1) * columns + column - 1;
  }

  private enter(byte: number): OperatorError | void {
    // A control character in the buffer would reach the host as an order.
    if (byte < Character.blank) return;
    const { buffer } = this;
    const kind = buffer.fieldAttribute(buffer.cursor) & FieldAttribute.autoskip;
    const isNumeric = NUMERIC_CHARACTERS.includes(this.codePage.characterOf(byte));
    if (kind === FieldAttribute.numeric && !isNumeric) return 'numeric';
    return enterCharacter(buffer, byte, this.insertMode);
  }

  private readModified(aid: number): Uint8Array {
    return isShortRead(aid) ? Uint8Array.of(aid) : this.reader(aid).modifiedFields();
  }

  private reader(aid: number): InboundWriter {
    return new InboundWriter(this.buffer, this.replyFormat, aid);
  }

  private execute(record: OutboundRecord, aid: number): Uint8Array | undefined {
    switch (record.command) {
      case 'write':
      case 'eraseWrite':
      case 'eraseWriteAlternate':
        this.write(record);
        return undefined;
      case 'eraseAllUnprotected':
        this.buffer.eraseInput();
        this.restoreKeyboard();
        return undefined;
      case 'readBuffer':
        return this.reader(aid).wholeBuffer();
      case 'readModified':
        return this.readModified(aid);
      case 'readModifiedAll':
        return this.reader(aid).modifiedFields();
      case 'writeStructuredField':
        // A read must be the last structured field of its record.
        return record.fields.map((field) => this.structuredField(field)).at(-1);
    }
  }

  private write({ command, wcc, orders }: WriteRecord): void {
    if (command !== 'write') this.erase(command === 'eraseWriteAlternate');
    if (wcc & Wcc.resetModified) {
      const { buffer } = this;
      for (const start of buffer.fieldStarts()) buffer.bytes[start] &= ~FieldAttribute.modified;
    }
    applyOrders(this.buffer, orders);
    if (wcc & Wcc.restoreKeyboard) this.restoreKeyboard();
    if (wcc & Wcc.alarm) this.options.onAlarm?.();
  }

  private erase(alternate: boolean): void {
    this.buffer.erase(alternate ? this.alternateSize : DEFAULT_SIZE);
    this.replyFormat = FIELD_REPLIES;
  }

  private restoreKeyboard(): void {
    this.keyboardLock = undefined;
    this.aid = NO_AID;
  }

  private structuredField({ id, data }: StructuredField): Uint8Array | undefined {
    switch (id) {
      case StructuredFieldId.readPartition:
        return this.readPartition(data);
      case StructuredFieldId.eraseReset:
        this.erase((data[0] & ERASE_TO_ALTERNATE_SIZE) !== 0);
        return undefined;
      case StructuredFieldId.setReplyMode: {
        const [, mode, ...types] = data;
        this.replyFormat = { mode, types: mode === ReplyMode.character ? types : [] };
        return undefined;
      }
      case StructuredFieldId.outbound3270: {
        const record = parseOutbound(data.subarray(1));
        if ('orders' in record || record.command === 'eraseAllUnprotected') {
          return this.execute(record, this.aid);
        }
        throw new DataStreamError('Outbound 3270DS holds a command that is not a write.');
      }
      default:
        throw new DataStreamError(`Structured field X'${hex(id, 2)}' is not supported.`);
    }
  }

  private readPartition(data: Uint8Array): Uint8Array | undefined {
    const [, type, request] = data;
    if (type === ReadPartition.query || type === ReadPartition.queryList) {
      const listed = type === ReadPartition.queryList && !(request & QUERY_ALL);
      const wanted = listed ? data.subarray(3) : undefined;
      return encodeQueryReply(this.alternateSize, Number(this.codePage.name), wanted);
    }
    const record = parseOutbound(data.subarray(1, 2));
    if (record.command.startsWith('read')) return this.execute(record, READ_PARTITION_AID);
    throw new DataStreamError('Read Partition holds a command that is not a read.');
  }
}
