/**
 * The messages of PostgreSQL's extended query protocol that make one round trip. They go into one
 * buffer, since `pg` would make and write one for each.
 */

/** A statement's parameter, which is sent as text unless it is a buffer. */
export type Parameter = string | number | Buffer;

/** The most bytes that UTF-8 needs for one unit of a string. */
const UTF8_EXPANSION = 3;
const SLAB_SIZE = 64 * 1024;
const SHORT_TEXT = 48;
const LAST_ASCII = 0x7f;
const LENGTH = 4;
const TEXT = 0;
const BINARY = 1;
const ALL_ROWS = 0;

/** Builds one request after another. What it has given out is never overwritten. */
export class RequestWriter {
  private slab = Buffer.alloc(0);
  /** Where the request starts, how far into it the last message's length is, and where both end. */
  private start = 0;
  private message = 0;
  private end = 0;

  /** The server infers the types of the parameters. */
  parse(name: string, text: string): void {
    this.open('P');
    this.name(name);
    this.name(text);
    this.halfword(0);
    this.close();
  }

  /** Runs a statement that has been parsed, and asks for its columns as text. */
  execute(name: string, parameters: readonly Parameter[]): void {
    this.open('B');
    this.name('');
    this.name(name);
    this.halfword(parameters.length);
    for (const each of parameters) this.halfword(typeof each === 'object' ? BINARY : TEXT);
    this.halfword(parameters.length);
    for (const each of parameters) this.parameter(each);
    this.halfword(0);
    this.close();

    this.open('E');
    this.name('');
    this.word(ALL_ROWS);
    this.close();
  }

  /** Ends the request with a Sync, and gives it. */
  finish(): Buffer {
    this.open('S');
    this.close();
    const request = this.slab.subarray(this.start, this.end);
    this.start = this.end;
    return request;
  }

  private open(kind: string): void {
    this.reserve(1);
    this.slab[this.end++] = kind.charCodeAt(0);
    this.message = this.end - this.start;
    this.word(0);
  }

  private close(): void {
    const at = this.start + this.message;
    this.slab.writeInt32BE(this.end - at, at);
  }

  private name(text: string): void {
    this.reserve(UTF8_EXPANSION * text.length + 1);
    this.end += this.encode(text, this.end);
    this.slab[this.end++] = 0;
  }

  private parameter(given: Parameter): void {
    const value = typeof given === 'number' ? String(given) : given;
    const isText = typeof value === 'string';
    this.reserve(LENGTH + (isText ? UTF8_EXPANSION : 1) * value.length);
    const at = this.end + LENGTH;
    const length = isText ? this.encode(value, at) : value.copy(this.slab, at);
    this.word(length);
    this.end += length;
  }

  /** Gives the number of bytes. Names, numbers and keys are quicker to copy than to pass to Node. */
  private encode(text: string, at: number): number {
    const { slab } = this;
    if (text.length > SHORT_TEXT) return slab.write(text, at);
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code > LAST_ASCII) return slab.write(text, at);
      slab[at + index] = code;
    }
    return text.length;
  }

  private halfword(value: number): void {
    this.reserve(2);
    this.end = this.slab.writeInt16BE(value, this.end);
  }

  private word(value: number): void {
    this.reserve(LENGTH);
    this.end = this.slab.writeInt32BE(value, this.end);
  }

  private reserve(length: number): void {
    if (this.end + length <= this.slab.length) return;
    const used = this.end - this.start;
    const slab = Buffer.allocUnsafe(Math.max(SLAB_SIZE, 2 * used + length));
    this.slab.copy(slab, 0, this.start, this.end);
    this.slab = slab;
    this.start = 0;
    this.end = used;
  }
}
