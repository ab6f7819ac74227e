/**
 * A link carries any number of sessions, which either region may open. The caller numbers its
 * sessions 1, 3, 5 and so on, and the called region 2, 4, 6. The first message opens one.
 */
import type { Wire } from './frames.js';
import type { Greeted, Identity } from './handshake.js';
import type { Message } from './messages.js';

const MOST_SESSIONS = 10_000;
/** No exchange lets one end get this far ahead of the other. */
const MOST_UNREAD = 4096;

export class Session {
  readonly inbox: Message[] = [];
  closed = false;
  /** Takes each message as it comes, in place of the inbox. */
  private listener?: (message: Message) => void = undefined;
  private readonly closeListeners: (() => void)[] = [];
  private wake?: () => void = undefined;

  constructor(
    private readonly link: Link,
    /** Absent until the other end knows of the session. */
    public number?: number,
  ) {}

  send(message: Message): void {
    if (!this.closed) this.link.send(this, message);
  }

  /** Resolves when a message comes, or the session closes. */
  nextEvent(): Promise<void> {
    return new Promise((resolve) => (this.wake = resolve));
  }

  /** Gives undefined once the session has closed, and all its messages have been taken. */
  async next(): Promise<Message | undefined> {
    while (this.inbox.length === 0 && !this.closed) await this.nextEvent();
    return this.inbox.shift();
  }

  listen(listener: (message: Message) => void): void {
    this.listener = listener;
    for (const message of this.inbox.splice(0)) listener(message);
  }

  onClose(listener: () => void): void {
    if (this.closed) listener();
    else this.closeListeners.push(listener);
  }

  /** @param last - What to say first. */
  close(last?: Message): void {
    if (last) this.send(last);
    if (this.number !== undefined) this.send({ type: 'close' });
    this.end();
  }

  /** Ends the whole link, because its other end does not keep to the protocol. */
  reject({ type }: Message): void {
    this.link.close(`A ${type} message is out of place.`);
  }

  receive(message: Message): void {
    if (message.type === 'close') return this.end();
    if (this.listener) this.listener(message);
    else if (this.inbox.push(message) > MOST_UNREAD) this.reject(message);
    this.wake?.();
  }

  end(): void {
    if (this.closed) return;
    this.closed = true;
    this.link.forget(this);
    this.wake?.();
    for (const listener of this.closeListeners.splice(0)) listener();
  }
}

export interface LinkEvents {
  /** The other region has opened a session. */
  opened(session: Session, first: Message): void;
  closed(fault?: string): void;
}

export class Link {
  readonly partner: Identity;
  /** Whether it closes with its last session. */
  draining = false;
  private readonly wire: Wire;
  private readonly sessions = new Set<Session>();
  private readonly numbered = new Map<number, Session>();
  private lastOwn: number;
  private lastTheirs = 0;
  private ended = false;

  constructor(
    { wire, partner, isCaller }: Greeted,
    private readonly events: LinkEvents,
  ) {
    this.wire = wire;
    this.partner = partner;
    this.lastOwn = isCaller ? -1 : 0;
  }

  get remoteAddress(): string | undefined {
    return this.wire.channel.remoteAddress;
  }

  start(): void {
    this.wire.onClose = (): void => this.end();
    this.wire.receive((message, number) => this.receive(message, number));
  }

  open(): Session {
    const session = new Session(this);
    this.sessions.add(session);
    if (this.ended) session.end();
    return session;
  }

  drain(): void {
    this.draining = true;
    if (this.sessions.size === 0) this.close();
  }

  close(fault?: string): void {
    this.wire.close(fault);
  }

  send(session: Session, message: Message): void {
    const number = session.number ?? this.lastOwn + 2;
    this.wire.send(message, number);
    if (session.number !== undefined) return;
    this.lastOwn = number;
    session.number = number;
    this.numbered.set(number, session);
  }

  forget(session: Session): void {
    this.sessions.delete(session);
    this.numbered.delete(session.number ?? 0);
    if (this.draining && this.sessions.size === 0) this.close();
  }

  private receive(message: Message, number: number): void {
    const known = this.numbered.get(number);
    if (known) return known.receive(message);
    const isTheirs = (number - this.lastOwn) % 2 !== 0;
    if (number === 0 || (!isTheirs && number > this.lastOwn)) {
      return this.close(`There is no session ${number}.`);
    }
    // What was under way when this end closed the session.
    if (!isTheirs || number <= this.lastTheirs) return;
    this.lastTheirs = number;
    const session = new Session(this, number);
    this.sessions.add(session);
    this.numbered.set(number, session);
    if (this.sessions.size <= MOST_SESSIONS && !this.draining) this.events.opened(session, message);
    else
      session.close({ type: 'refused', cause: 'unavailable', reason: 'It has no session free.' });
  }

  private end(): void {
    if (this.ended) return;
    this.ended = true;
    this.events.closed(this.wire.fault);
    for (const session of this.sessions) session.end();
  }
}
