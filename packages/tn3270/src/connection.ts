/** The rows and columns of a screen. */
export interface ScreenSize {
  readonly rows: number;
  readonly columns: number;
}

/** A 3278 or 3279 model number. */
export type Model = 2 | 3 | 4 | 5;

/** The size that Erase/Write selects on every model. */
export const DEFAULT_SIZE: ScreenSize = { rows: 24, columns: 80 };

/** The size that Erase/Write Alternate selects on each model. */
export const MODEL_SIZES: Readonly<Record<Model, ScreenSize>> = {
  2: DEFAULT_SIZE,
  3: { rows: 32, columns: 80 },
  4: { rows: 43, columns: 80 },
  5: { rows: 27, columns: 132 },
};

/** What a host knows about a terminal. */
export interface TerminalDescription {
  /** The device type, such as `IBM-3279-2-E`. */
  readonly terminalType: string;
  /** The alternate screen size. The default size is always 24 by 80. */
  readonly size: ScreenSize;
  /** Whether it takes the extended data stream: SFE, SA, MF and structured fields. */
  readonly extended: boolean;
  /** The device (LU) name, if the transport gives it one. */
  readonly deviceName?: string;
  /** Where the terminal connects from, for logs. */
  readonly remoteAddress?: string;
}

/** One end of a channel of 3270 records, whatever carries them. */
export interface RecordChannel {
  /** Sends one record. It is dropped if the channel has closed. */
  send(record: Uint8Array): void;
  /** Sets the receiver of records. Those that came before there was one are delivered now. */
  onRecord(listener: (record: Uint8Array) => void): void;
  /** Adds a listener that is called once, when either end closes or has closed already. */
  onClose(listener: () => void): void;
  /** Ends the connection. */
  close(): void;
}

/** A terminal as a host sees it. */
export interface TerminalConnection extends TerminalDescription, RecordChannel {}

/** Describes a display by its device type; undefined if it is not a 3270 display. */
export function describeTerminal(terminalType: string): TerminalDescription | undefined {
  const type = terminalType.toUpperCase();
  if (type === 'IBM-DYNAMIC') return { terminalType: type, size: DEFAULT_SIZE, extended: true };
  const match = /^IBM-(317[89]|327[5-9])-([2-5])(-E)?$/.exec(type);
  if (!match) return undefined;
  const [, device, model, suffix] = match;
  return {
    terminalType: type,
    size: MODEL_SIZES[Number(model) as Model],
    extended: suffix !== undefined || device.endsWith('79'),
  };
}

/** Describes a colour display of a model. */
export function describeModel(model: Model): TerminalDescription {
  return { terminalType: `IBM-3279-${model}-E`, size: MODEL_SIZES[model], extended: true };
}

/** How a {@link Channel} reaches its peer. */
export interface Transport {
  send(record: Uint8Array): void;
  close(): void;
}

/** A record channel over any transport, which calls `receive` and `close` as things happen. */
export class Channel implements RecordChannel {
  private receiver?: (record: Uint8Array) => void = undefined;
  private readonly early: Uint8Array[] = [];
  private readonly closeListeners: (() => void)[] = [];
  private closed = false;

  constructor(private readonly transport: Transport) {}

  send(record: Uint8Array): void {
    if (!this.closed) this.transport.send(record);
  }

  /** Delivers a record that came from the peer. */
  receive(record: Uint8Array): void {
    if (this.closed) return;
    if (this.receiver) this.receiver(record);
    else this.early.push(record);
  }

  onRecord(listener: (record: Uint8Array) => void): void {
    this.receiver = listener;
    for (const record of this.early.splice(0)) listener(record);
  }

  onClose(listener: () => void): void {
    if (this.closed) listener();
    else this.closeListeners.push(listener);
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.transport.close();
    for (const listener of this.closeListeners.splice(0)) listener();
  }
}

/** Makes the host's end of a terminal's connection over any transport, such as a WebSocket. */
export function terminalChannel(
  description: TerminalDescription,
  transport: Transport,
): Channel & TerminalConnection {
  return Object.assign(new Channel(transport), description);
}
