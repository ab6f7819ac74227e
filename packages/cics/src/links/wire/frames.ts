/** A frame is its length in four bytes, and then a packed `{session, message}`. */
import type { LinkChannel } from '../options.js';
import { isMessage } from './messages.js';
import type { Message } from './messages.js';
import { pack, unpack } from './packing.js';
import { record, whole } from './shapes.js';

export const LONGEST_FRAME = 32 * 1024 * 1024;
/** Until the other end has proved who it is. */
export const LONGEST_GREETING = 1024;
const PREFIX = 4;

const isFrame = record({ session: whole(), message: isMessage });

export class FrameTooLong extends Error {}

/** Messages over a channel. Anything that is not one ends it. */
export class Wire {
  longestFrame = LONGEST_GREETING;
  closed = false;
  /** What the other end did wrong, if that is why the wire has closed. */
  fault?: string = undefined;
  /** Called once the wire has closed, and all that came before has been received. */
  onClose?: () => void = undefined;
  private receiver?: (message: Message, session: number) => void = undefined;
  private pieces: Uint8Array[] = [];
  private size = 0;
  private needed = PREFIX;

  /** @param mostAhead - The bytes that may wait while nobody receives. */
  constructor(
    readonly channel: LinkChannel,
    private readonly mostAhead: number,
  ) {
    channel.onClose(() => this.close());
    channel.onData((piece) => {
      if (this.closed) return;
      this.pieces.push(piece);
      this.size += piece.length;
      this.deliver();
      if (!this.receiver && this.size > this.mostAhead) this.close('It has spoken out of turn.');
    });
  }

  /** @throws {@link FrameTooLong} */
  send(message: Message, session: number = 0): void {
    const frame = pack({ session, message }, PREFIX);
    if (frame.length - PREFIX > LONGEST_FRAME) throw new FrameTooLong();
    new DataView(frame.buffer).setUint32(0, frame.length - PREFIX);
    if (!this.closed) this.channel.send(frame);
  }

  /** The next message, or undefined if the wire closes first. */
  next(): Promise<Message | undefined> {
    return new Promise((resolve) => {
      this.onClose = (): void => resolve(undefined);
      this.receive((message) => {
        this.receiver = undefined;
        resolve(message);
      });
    });
  }

  receive(receiver: (message: Message, session: number) => void): void {
    this.receiver = receiver;
    this.deliver();
    if (this.closed && this.receiver === receiver) this.onClose?.();
  }

  close(fault?: string): void {
    if (this.closed) return;
    this.closed = true;
    this.fault = fault;
    this.channel.close();
    if (this.receiver) this.onClose?.();
  }

  private deliver(): void {
    while (this.receiver && !this.fault && this.size >= this.needed) {
      const bytes = this.joined();
      const length = new DataView(bytes.buffer, bytes.byteOffset).getUint32(0);
      if (length > this.longestFrame) {
        return this.close(`A frame has ${length} bytes, and ${this.longestFrame} is the limit.`);
      }
      this.needed = PREFIX + length;
      if (this.size < this.needed) return;
      const frame = unpack(bytes.subarray(PREFIX, this.needed));
      this.pieces = this.size > this.needed ? [bytes.subarray(this.needed)] : [];
      this.size -= this.needed;
      this.needed = PREFIX;
      if (!isFrame(frame)) return this.close('A frame is malformed.');
      this.receiver(frame.message, frame.session);
    }
  }

  /** Always a plain array, whose `slice` copies. */
  private joined(): Uint8Array {
    const [first] = this.pieces;
    if (this.pieces.length === 1) return new Uint8Array(first.buffer, first.byteOffset, this.size);
    const bytes = new Uint8Array(this.size);
    let at = 0;
    for (const piece of this.pieces) {
      bytes.set(piece, at);
      at += piece.length;
    }
    this.pieces = [bytes];
    return bytes;
  }
}
