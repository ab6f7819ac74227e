import type { Session } from '../wire/link.js';
import type { Message, MessageOf } from '../wire/messages.js';
import { Sense } from './states.js';

/** A receiver acknowledges each so many records, and a sender gets at most twice that ahead. */
export const PACING = 32;

type Reply = Extract<Message, { type: 'confirmed' | 'vote' | 'commit' | 'committed' }>;

/** What a conversation's partner has sent, sorted by when the program is to learn of it. */
export class Inflow {
  /** In order, for RECEIVE. */
  readonly records: MessageOf<'data'>[] = [];
  /** For the command that waits for them. */
  readonly replies: Reply[] = [];
  /** These are for the next command, whatever it is. */
  signalled = false;
  interrupted = false;
  backouts = 0;
  failure?: { readonly sense: number; readonly reason: string } = undefined;
  /** Records are dropped after ISSUE ERROR or a backout, until the partner's answer. */
  drops?: 'purged' | 'backout' = undefined;
  /** Whether one that was dropped has ended the conversation. */
  droppedLast = false;
  /** The records that this end has sent, and the partner has not acknowledged. */
  unacknowledged = 0;
  private taken = 0;
  private wake?: () => void = undefined;

  constructor(
    private readonly session: Session,
    private readonly isFrontEnd: boolean,
  ) {
    session.listen((message) => {
      this.sort(message);
      this.wake?.();
    });
    session.onClose(() => {
      this.failure ??= { sense: Sense.sessionFailure, reason: 'The session has failed.' };
      this.wake?.();
    });
  }

  get isTroubled(): boolean {
    return this.interrupted || this.backouts > 0 || this.failure !== undefined;
  }

  nextEvent(): Promise<void> {
    return new Promise((resolve) => (this.wake = resolve));
  }

  take(): MessageOf<'data'> | undefined {
    const record = this.records.shift();
    if (record && ++this.taken % PACING === 0) this.session.send({ type: 'pace' });
    return record;
  }

  dropRecords(): void {
    for (let record = this.take(); record; record = this.take()) {
      this.droppedLast ||= record.turn === 'last' && !record.asks;
    }
  }

  private sort(message: Message): void {
    switch (message.type) {
      case 'data':
        if (this.records.push(message) > 4 * PACING) this.session.reject(message);
        return this.drops && this.dropRecords();
      case 'confirmed':
      case 'vote':
      case 'commit':
      case 'committed':
        if (this.replies.push(message) > PACING) this.session.reject(message);
        return;
      case 'pace':
        this.unacknowledged -= PACING;
        return;
      case 'signal':
        this.signalled = true;
        return;
      case 'purge':
        // If both ends issue an error at once, the front end gets the turn.
        this.interrupted ||= !this.drops || (this.drops === 'purged' && !this.isFrontEnd);
        return this.session.send({ type: 'purged' });
      case 'purged':
        if (this.drops === 'purged') this.drops = undefined;
        return;
      case 'backout':
        this.dropRecords();
        this.drops = undefined;
        this.backouts++;
        return;
      case 'abend':
        this.failure = { sense: Sense.abend, reason: message.reason };
        return;
      case 'refused':
        this.failure = { sense: Sense[message.cause], reason: message.reason };
        return;
      default:
        return this.session.reject(message);
    }
  }
}
