import {
  DEFAULT_SIZE,
  describeTerminal,
  terminalChannel,
  type Channel,
  type TerminalConnection,
  type TerminalDescription,
} from '../connection.js';
import { LARGEST_BUFFER } from '../stream/address.js';
import { STRUCTURED_FIELD_AID } from '../stream/codes.js';
import { parseInbound } from '../stream/inbound.js';
import { encodeQuery, parseQueryReply } from '../stream/query.js';
import { Option, Telnet, TelnetError } from './framing.js';
import {
  ascii,
  printable,
  TelnetSession,
  TerminalType,
  Tn3270e,
  type ByteSink,
} from './session.js';

/** What the host's end of a telnet connection needs. */
export interface TelnetHostOptions {
  /** Called once, when negotiation has produced a terminal. */
  readonly onTerminal: (terminal: TerminalConnection) => void;
  /** Grants the device name asked for, or chooses one; undefined if it is in use. */
  readonly claimDeviceName: (wanted?: string) => string | undefined;
  /** Whether to offer TN3270E. The default is true. */
  readonly tn3270e?: boolean;
  readonly remoteAddress?: string;
}

const Reason = { deviceInUse: 1, invalidName: 3, invalidDeviceType: 4, unsupported: 7 } as const;
const DEVICE_NAME = /^[A-Z@#$][A-Z0-9@#$]{0,7}$/;

/** The host's end of TN3270E, or of TN3270 with a client that declines it, over any byte stream. */
export class TelnetHost extends TelnetSession {
  private description?: TerminalDescription = undefined;
  private deviceName?: string = undefined;
  private channel?: Channel & TerminalConnection = undefined;
  private awaitsQueryReply = false;

  constructor(
    sink: ByteSink,
    private readonly options: TelnetHostOptions,
  ) {
    super(sink);
    this.say(Telnet.DO, options.tn3270e === false ? Option.terminalType : Option.tn3270e);
  }

  /** Tells the terminal's listeners that the byte stream has ended. */
  end(): void {
    this.channel?.close();
  }

  protected accepts(verb: number, option: number): boolean {
    if (option === Option.binary || option === Option.endOfRecord) return true;
    if (option === Option.tn3270e) return verb === Telnet.WILL && this.options.tn3270e !== false;
    return option === Option.terminalType && verb === Telnet.WILL;
  }

  protected negotiated(verb: number, option: number): void {
    if (verb === Telnet.WONT || verb === Telnet.DONT) this.declined(option);
    else if (option === Option.tn3270e)
      this.sendSubnegotiation(option, Tn3270e.SEND, Tn3270e.DEVICE_TYPE);
    else if (option === Option.terminalType) this.sendSubnegotiation(option, TerminalType.SEND);
    else if (this.carriesRecords) this.start();
  }

  protected subnegotiated(option: number, data: Uint8Array): void {
    if (this.channel || this.awaitsQueryReply) return;
    if (option === Option.terminalType && data[0] === TerminalType.IS) {
      this.takeTerminalType(printable(data.subarray(1)));
    } else if (
      option === Option.tn3270e &&
      data[0] === Tn3270e.DEVICE_TYPE &&
      data[1] === Tn3270e.REQUEST
    ) {
      this.takeDeviceType(data.subarray(2));
    } else if (option === Option.tn3270e && data[0] === Tn3270e.FUNCTIONS) {
      this.takeFunctions(data[1], data.length > 2);
    }
  }

  protected received(record: Uint8Array): void {
    if (this.channel) this.channel.receive(record);
    else if (!this.awaitsQueryReply || !this.description) {
      throw new TelnetError('The client sent a record before negotiation ended.');
    } else if (record[0] === STRUCTURED_FIELD_AID) {
      const { size } = parseQueryReply(parseInbound(record).structuredFields);
      const usable =
        size.rows >= DEFAULT_SIZE.rows &&
        size.columns >= DEFAULT_SIZE.columns &&
        size.rows * size.columns <= LARGEST_BUFFER;
      this.open({ ...this.description, size: usable ? size : DEFAULT_SIZE });
    }
  }

  private declined(option: number): void {
    if (option === Option.tn3270e && !this.usesHeaders) {
      this.description = undefined;
      this.say(Telnet.DO, Option.terminalType);
    } else if (this.usesHeaders ? option === Option.tn3270e : this.accepts(Telnet.WILL, option)) {
      throw new TelnetError(`The client refused telnet option ${option}, which a 3270 needs.`);
    }
  }

  /** The traditional form is `IBM-3278-2`, perhaps followed by `@NAME`. */
  private takeTerminalType(text: string): void {
    const [type, name] = text.split('@');
    this.description = describeTerminal(type);
    if (!this.description) {
      this.sink.write(Uint8Array.from(ascii('This port needs a 3270 terminal emulator.\r\n')));
      throw new TelnetError(`Terminal type '${type}' is not a 3270 display.`);
    }
    if (this.claim(name) !== undefined) {
      throw new TelnetError(`Device name '${name}' is not available.`);
    }
    for (const option of [Option.endOfRecord, Option.binary]) {
      this.say(Telnet.DO, option);
      this.say(Telnet.WILL, option);
    }
    if (this.carriesRecords) this.start();
  }

  private takeDeviceType(request: Uint8Array): void {
    const split = request.findIndex(
      (byte) => byte === Tn3270e.CONNECT || byte === Tn3270e.ASSOCIATE,
    );
    const type = printable(split < 0 ? request : request.subarray(0, split));
    const description = describeTerminal(type);
    let reason: number | undefined;
    if (!description) reason = Reason.invalidDeviceType;
    else if (request[split] === Tn3270e.ASSOCIATE) reason = Reason.unsupported;
    else reason = this.claim(split < 0 ? undefined : printable(request.subarray(split + 1)));
    if (reason === undefined) {
      this.description = description;
      const grant = [...ascii(type), Tn3270e.CONNECT, ...ascii(this.deviceName ?? '')];
      this.sendSubnegotiation(Option.tn3270e, Tn3270e.DEVICE_TYPE, Tn3270e.IS, ...grant);
    } else
      this.sendSubnegotiation(
        Option.tn3270e,
        Tn3270e.DEVICE_TYPE,
        Tn3270e.REJECT,
        Tn3270e.REASON,
        reason,
      );
  }

  /** Takes a device name, or returns the reason why not. A connection takes only one. */
  private claim(wanted?: string): number | undefined {
    const name = wanted?.toUpperCase();
    if (name !== undefined && !DEVICE_NAME.test(name)) return Reason.invalidName;
    this.deviceName ??= this.options.claimDeviceName(name);
    return this.deviceName === undefined ? Reason.deviceInUse : undefined;
  }

  /** The optional functions all stand for SNA services, so the host asks for none. */
  private takeFunctions(verb: number, listsAny: boolean): void {
    if (listsAny) {
      this.sendSubnegotiation(Option.tn3270e, Tn3270e.FUNCTIONS, Tn3270e.REQUEST);
      return;
    }
    if (verb === Tn3270e.REQUEST)
      this.sendSubnegotiation(Option.tn3270e, Tn3270e.FUNCTIONS, Tn3270e.IS);
    this.usesHeaders = true;
    this.start();
  }

  private start(): void {
    if (!this.description || this.channel || this.awaitsQueryReply) return;
    if (this.description.terminalType === 'IBM-DYNAMIC') {
      this.awaitsQueryReply = true;
      this.sendRecord(encodeQuery());
    } else this.open(this.description);
  }

  private open(description: TerminalDescription): void {
    this.channel = terminalChannel(
      { ...description, deviceName: this.deviceName, remoteAddress: this.options.remoteAddress },
      { send: (record) => this.sendRecord(record), close: () => this.sink.close() },
    );
    this.options.onTerminal(this.channel);
  }
}
