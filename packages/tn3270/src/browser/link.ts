import { describeModel, terminalChannel } from '../connection.js';
import type { Model, TerminalConnection, Transport } from '../connection.js';

/** What a link reports. */
export interface LinkEvents {
  opened(): void;
  received(record: Uint8Array): void;
  closed(): void;
}

/** Makes one connection. It reports nothing before it has returned. */
export type Dial = (events: LinkEvents) => Transport;

/** A host in the page itself. It is given the host's end of each connection that is made. */
export type TerminalHost = (connection: TerminalConnection) => void;

const FIRST_RETRY = 500;
const LONGEST_RETRY = 8000;
/** A connection that lasted this long was a good one, and the next retry comes quickly. */
const SETTLED = 5000;

/** A WebSocket carries one 3270 record in each binary message. */
export function overWebSocket(url: string): Dial {
  return (events) => {
    const socket = new WebSocket(url);
    socket.binaryType = 'arraybuffer';
    socket.onopen = () => events.opened();
    socket.onmessage = ({ data }) => {
      if (data instanceof ArrayBuffer) events.received(new Uint8Array(data));
    };
    socket.onclose = () => events.closed();
    return { send: (record) => socket.send(record.slice()), close: () => socket.close() };
  };
}

/** As on a network, neither end receives a record in the middle of sending one. */
export function inPage(host: TerminalHost, model: Model): Dial {
  return (events) => {
    const far = terminalChannel(describeModel(model), {
      send: (record) => queueMicrotask(() => events.received(record)),
      close: () => queueMicrotask(() => events.closed()),
    });
    queueMicrotask(() => {
      events.opened();
      host(far);
    });
    return {
      send: (record) => queueMicrotask(() => far.receive(record)),
      close: () => queueMicrotask(() => far.close()),
    };
  };
}

/** A connection to a host, which is made again whenever it is lost. */
export class Link {
  online = false;
  private transport?: Transport = undefined;
  private retry?: ReturnType<typeof setTimeout> = undefined;
  private delay = FIRST_RETRY;

  constructor(
    private readonly dial: Dial,
    private readonly events: LinkEvents,
  ) {
    this.open();
  }

  send(record: Uint8Array): void {
    if (this.online) this.transport?.send(record);
  }

  /** Closes for good, and reports nothing more. */
  close(): void {
    clearTimeout(this.retry);
    this.online = false;
    this.transport?.close();
    this.transport = undefined;
  }

  private open(): void {
    const started = Date.now();
    this.transport = this.dial({
      opened: () => {
        if (!this.transport) return;
        this.online = true;
        this.events.opened();
      },
      received: (record) => this.transport && this.events.received(record),
      closed: () => {
        if (!this.transport) return;
        this.online = false;
        if (Date.now() - started > SETTLED) this.delay = FIRST_RETRY;
        this.retry = setTimeout(() => this.open(), this.delay);
        this.delay = Math.min(this.delay * 2, LONGEST_RETRY);
        this.events.closed();
      },
    });
  }
}
