/**
 * One end of a conversation. The last record that was sent is held back, so that a change of turn
 * or a request for confirmation or a syncpoint goes with it, and the partner gets both at once.
 */
import { SECOND } from '../../interval-control/calendar.js';
import type { CicsTask } from '../../tasks/task.js';
import type { Connection } from '../connection.js';
import { originOf } from '../origin.js';
import type { Session } from '../wire/link.js';
import type { AttachHeader, MessageOf } from '../wire/messages.js';
import { Inflow, PACING } from './inflow.js';
import { AFTER, indicators, Sense, VALID_IN } from './states.js';
import type { Action, Indicators, State } from './states.js';
import { SyncpointPartner } from './syncpoint-partner.js';

type Data = MessageOf<'data'>;

export type Process = Pick<MessageOf<'attach'>, 'process' | 'syncLevel' | 'parameters'>;
export type Style = MessageOf<'attach'>['style'];

/** A command that the conversation's state does not allow. */
export class StateError extends Error {}

export interface Received {
  /** Undefined if only an indicator has come. */
  readonly data?: Uint8Array;
  readonly isComplete: boolean;
  readonly hasHeader?: boolean;
}

const TURNS: Readonly<Partial<Record<State, Data['turn']>>> = {
  PENDRECEIVE: 'invite',
  PENDFREE: 'last',
};

export class Conversation {
  state: State = 'ALLOCATED';
  process?: Process = undefined;
  /** The last attach header that has come. */
  header?: AttachHeader = undefined;
  /** Whether the program has freed it. At sync level 2 it may yet have to wait for a syncpoint. */
  isFreed = false;
  /** Why it has failed, for the log. */
  reason = '';
  readonly inflow: Inflow;
  partner?: SyncpointPartner = undefined;
  private held?: Pick<Data, 'record' | 'header'> = undefined;
  private sense = 0;
  private hasHeard = false;

  constructor(
    readonly task: CicsTask,
    readonly connection: Connection,
    readonly session: Session,
    readonly id: string,
    readonly style: Style,
    readonly isFrontEnd: boolean,
    readonly readTimeout?: number,
  ) {
    this.inflow = new Inflow(session, isFrontEnd);
  }

  require(action: Action): void {
    if ((VALID_IN[action] as readonly State[]).includes(this.state)) return;
    throw new StateError(`Conversation ${this.id} is in state ${this.state}.`);
  }

  /** What the command that has just ended has found out. */
  takeIndicators(): Indicators {
    const { inflow, sense } = this;
    const found = indicators(
      this.hasHeard || sense ? this.state : undefined,
      sense,
      inflow.signalled,
    );
    this.sense = 0;
    this.hasHeard = inflow.signalled = false;
    return found;
  }

  begin(process: Process): void {
    this.process = process;
    this.state = this.isFrontEnd ? 'SEND' : 'RECEIVE';
    if (process.syncLevel === 2) this.partner = new SyncpointPartner(this);
  }

  connect(process: Process): void {
    this.require('connect');
    if (this.noticeTrouble()) return;
    this.session.send({ type: 'attach', ...originOf(this.task), ...process, style: this.style });
    this.begin(process);
  }

  /** Waits until something holds, or the partner has done what makes that pointless. */
  async until(isDone: () => boolean, seconds: number = Infinity): Promise<void> {
    const { task, inflow, connection } = this;
    while (!isDone() && !inflow.isTroubled) {
      if (await task.waitAtMost(inflow.nextEvent(), seconds * SECOND, connection.title)) continue;
      task.abend('AZCT', `It waited for ${connection.title} beyond its RTIMOUT.`);
    }
  }

  /** Moves to the state that an error, backout or failure of the partner asks for, if any does. */
  noticeTrouble(): boolean {
    const { inflow } = this;
    if (!inflow.isTroubled) return false;
    this.held = undefined;
    if (inflow.failure) {
      ({ sense: this.sense, reason: this.reason } = inflow.failure);
      this.state = 'FREE';
      // A process that never started has done no work.
      if (this.sense !== Sense.abend && this.sense !== Sense.sessionFailure) this.close();
    } else if (inflow.backouts > 0) [this.state, this.sense] = ['ROLLBACK', Sense.backedOut];
    else [this.state, this.sense] = ['RECEIVE', Sense.error];
    inflow.interrupted = false;
    return true;
  }

  /** Sends what is held, with the change of turn that the state has pending. */
  transmit(extras: Pick<Data, 'asks' | 'error'> = {}): void {
    const turn = TURNS[this.state];
    if (!this.held && !turn && !extras.asks && !extras.error) return;
    this.session.send({ type: 'data', ...this.held, turn, ...extras });
    this.inflow.unacknowledged++;
    this.held = undefined;
  }

  discardHeld(): void {
    this.held = undefined;
  }

  /** What was pending is done. */
  advance(): void {
    this.state = AFTER[this.state] ?? this.state;
    if (this.state === 'FREE') this.close();
  }

  close(): void {
    this.state = 'FREE';
    this.session.close();
    this.partner?.leave();
  }

  async send(record?: Uint8Array, turn?: Data['turn'], header?: AttachHeader): Promise<boolean> {
    this.require('send');
    await this.until(() => this.inflow.unacknowledged < 2 * PACING);
    if (this.noticeTrouble()) return false;
    if (record) {
      this.transmit();
      this.held = { record, header };
    }
    if (turn) this.state = turn === 'invite' ? 'PENDRECEIVE' : 'PENDFREE';
    return true;
  }

  flush(): void {
    this.require('flush');
    if (this.noticeTrouble()) return;
    this.transmit();
    this.advance();
  }

  async confirm(): Promise<void> {
    const { replies } = this.inflow;
    this.require('confirm');
    if (this.noticeTrouble()) return;
    this.transmit({ asks: 'confirm' });
    await this.until(() => replies.length > 0, this.readTimeout);
    if (replies.shift()) this.advance();
    else this.noticeTrouble();
  }

  /** @param keepsRest - Whether what does not fit is left for the next RECEIVE. */
  async receive(room: number, keepsRest: boolean): Promise<Received> {
    const { inflow } = this;
    this.require('receive');
    this.hasHeard = true;
    if (this.state !== 'RECEIVE') {
      if (this.noticeTrouble()) return { isComplete: false };
      this.state = 'PENDRECEIVE';
      this.flush();
    }
    await this.until(() => inflow.records.length > 0, this.readTimeout);
    const [first] = inflow.records;
    if (inflow.interrupted || !first) {
      this.noticeTrouble();
      return { isComplete: false };
    }
    const { record, header } = first;
    this.header = header ?? this.header;
    const hasHeader = header !== undefined;
    if (record && keepsRest && record.length > room) {
      inflow.records[0] = { ...first, header: undefined, record: record.subarray(room) };
      return { data: record.subarray(0, room), isComplete: false, hasHeader };
    }
    inflow.take();
    this.follow(first);
    return { data: record, isComplete: record !== undefined, hasHeader };
  }

  /** Takes the state that goes with a record. */
  private follow({ turn, asks, error }: Data): void {
    const next = turn === undefined ? 'RECEIVE' : turn === 'invite' ? 'SEND' : 'FREE';
    if (error) this.sense = Sense.error;
    if (asks === 'confirm') this.state = `CONF${next}`;
    else if (asks) {
      this.state = `SYNC${next}`;
      this.partner?.ask(asks);
    } else if (next === 'FREE') this.close();
    else this.state = next;
  }

  issueConfirmation(): void {
    this.require('confirmation');
    if (this.noticeTrouble()) return;
    this.session.send({ type: 'confirmed' });
    this.advance();
  }

  /** Takes the turn. What the partner has sent, and this program has not received, is dropped. */
  async issueError(): Promise<void> {
    const { inflow } = this;
    this.require('error');
    if (this.state === 'SEND' || this.state === 'PENDRECEIVE') {
      if (this.noticeTrouble()) return;
      this.state = 'SEND';
      this.transmit();
      return this.transmit({ error: true });
    }
    this.partner?.decline();
    inflow.drops = 'purged';
    inflow.dropRecords();
    this.session.send({ type: 'purge' });
    await this.until(() => !inflow.drops, this.readTimeout);
    if (inflow.droppedLast) {
      this.hasHeard = true;
      this.close();
    } else if (!this.noticeTrouble()) this.state = 'SEND';
  }

  issueSignal(): void {
    this.require('signal');
    this.session.send({ type: 'signal' });
  }

  /** At sync level 2 the unit of work can then only be backed out. */
  abort(reason: string): void {
    this.partner?.doom();
    if (this.state === 'SEND') this.transmit();
    if (this.process) this.session.send({ type: 'abend', code: '', reason });
    this.session.close();
    this.state = 'FREE';
  }

  free(): void {
    this.require('free');
    this.isFreed = true;
    if (this.state === 'ALLOCATED') return this.close();
    if (this.state === 'FREE') return this.session.close();
    this.state = 'PENDFREE';
    if (this.partner) return;
    this.transmit();
    this.close();
  }
}
