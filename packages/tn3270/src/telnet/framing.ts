export const Telnet = {
  EOR: 239,
  SE: 240,
  SB: 250,
  WILL: 251,
  WONT: 252,
  DO: 253,
  DONT: 254,
  IAC: 255,
} as const;

export const Option = { binary: 0, terminalType: 24, endOfRecord: 25, tn3270e: 40 } as const;

/** The longest record accepted: room for a whole model 5 screen with attributes everywhere. */
const LONGEST_RECORD = 65_536;
const LONGEST_SUBNEGOTIATION = 512;

/** The peer broke the telnet or TN3270 protocol, so the connection cannot go on. */
export class TelnetError extends Error {
  override readonly name = 'TelnetError';
}

export interface TelnetEvents {
  /** WILL, WONT, DO or DONT. */
  negotiate(verb: number, option: number): void;
  subnegotiate(option: number, data: Uint8Array): void;
  record(record: Uint8Array): void;
}

/** Splits a telnet byte stream, however it is cut into chunks, into commands and records. */
export class TelnetParser {
  private record: number[] = [];
  private subnegotiation?: number[] = undefined;
  /** The IAC or the verb whose next byte is awaited. */
  private pending?: number = undefined;

  constructor(private readonly events: TelnetEvents) {}

  push(chunk: Uint8Array): void {
    for (const byte of chunk) {
      const { pending } = this;
      this.pending = undefined;
      if (pending === Telnet.IAC) this.command(byte);
      else if (pending !== undefined) this.events.negotiate(pending, byte);
      else if (byte === Telnet.IAC) this.pending = byte;
      else this.data(byte);
    }
  }

  private data(byte: number): void {
    if (this.subnegotiation) {
      if (this.subnegotiation.push(byte) > LONGEST_SUBNEGOTIATION) {
        throw new TelnetError(`A subnegotiation is longer than ${LONGEST_SUBNEGOTIATION} bytes.`);
      }
    } else if (this.record.push(byte) > LONGEST_RECORD) {
      throw new TelnetError(`A record is longer than ${LONGEST_RECORD} bytes.`);
    }
  }

  /** Other commands (NOP, Break, Interrupt Process) have no meaning for a 3270 application. */
  private command(code: number): void {
    if (code === Telnet.IAC) this.data(code);
    else if (code >= Telnet.WILL) this.pending = code;
    else if (code === Telnet.SB) this.subnegotiation = [];
    else if (code === Telnet.SE) {
      const [option, ...data] = this.subnegotiation ?? [];
      this.subnegotiation = undefined;
      this.events.subnegotiate(option, Uint8Array.from(data));
    } else if (code === Telnet.EOR) {
      const record = Uint8Array.from(this.record);
      this.record = [];
      this.events.record(record);
    }
  }
}

/** Doubles every IAC in the content, and ends it with a command. */
function framed(start: number[], content: Iterable<number>, end: number): Uint8Array {
  const bytes = start;
  for (const byte of content) {
    if (byte === Telnet.IAC) bytes.push(byte);
    bytes.push(byte);
  }
  bytes.push(Telnet.IAC, end);
  return Uint8Array.from(bytes);
}

export function frameRecord(header: readonly number[], record: Uint8Array): Uint8Array {
  return framed([...header], record, Telnet.EOR);
}

export function frameSubnegotiation(option: number, data: readonly number[]): Uint8Array {
  return framed([Telnet.IAC, Telnet.SB, option], data, Telnet.SE);
}
