/**
 * A node and a target in a pool. Commands and events only change what is wanted or known, and then
 * `settle` takes the one step that brings the connection closer to what is wanted.
 */
import { fepiErrors } from '@z/cics-api';
import { hex } from '@z/codec';
import { sleepWhile } from '../interval-control/calendar.js';
import type { Services } from '../services.js';
import { serveWaiters } from './allocation.js';
import { Conversation } from './conversation.js';
import type { FepiError } from './errors.js';
import { reportEvent, subjectOf } from './events.js';
import type { FepiChannel } from './port.js';
import { terminalTypeOf, USER_DATA_LENGTH } from './resources.js';
import type { Node, Pool, Status, Target } from './resources.js';
import { Session } from './session.js';

/** The seconds before each further attempt at a session. After the last, FEPI gives up. */
const RETRY_DELAYS = [1, 1, 2, 4, 8, 15, 30, 60, 60, 60];
/** How long a new session waits for a greeting that its pool does not expect, in milliseconds. */
const GREETING_TIME = 2000;

/** SNA's sense codes for what can go wrong on TCP. */
export const Sense = {
  unknownApplication: 0x087d0001,
  applicationInactive: 0x08570002,
  sessionOutage: 0x80200000,
} as const;

export class Connection implements Status {
  installed = true;
  userData: Uint8Array = new Uint8Array(USER_DATA_LENGTH);
  session?: Session = undefined;
  conversation?: Conversation = undefined;
  acquisitions = 0;
  conversations = 0;
  lastSense = 0;
  /** What a session that is new still has to go through. */
  private phase: 'greeting' | 'beginning' | 'ready' = 'ready';
  /** Stands for the attempt at a session, or the wait before one, that is under way. */
  private attempt?: object = undefined;
  /** The attempts in a row that have not led to a session fit for use. */
  private failures = 0;

  constructor(
    readonly region: Services,
    readonly pool: Pool,
    readonly node: Node,
    readonly target: Target,
    public inService: boolean,
    private acquired: boolean,
  ) {}

  get wantsSession(): boolean {
    return this.acquired && this.installed && this.node.acquired && this.region.fepi.active;
  }

  /** Whether a new conversation can hope to use it. */
  get isUsable(): boolean {
    return this.wantsSession && this.inService && this.node.inService && this.target.inService;
  }

  /** Whether a new conversation can use it now. A late reply must not reach the wrong task. */
  get isFree(): boolean {
    const { session } = this;
    if (!session || session.ending || this.conversation || this.phase !== 'ready') return false;
    return this.keepsInitialData(session) || (session.turn === 'either' && !session.hasInbound);
  }

  get acquireStatus(): string {
    if (this.session) return this.wantsSession ? 'ACQUIRED' : 'RELEASING';
    return this.wantsSession ? 'ACQUIRING' : 'RELEASED';
  }

  private get label(): string {
    return `node ${this.node.name} to target ${this.target.name} in pool ${this.pool.name}`;
  }

  /** Says whether a session is wanted. A wait for the next attempt is cut short. */
  acquire(acquired: boolean): void {
    this.acquired = acquired;
    if (!this.session && this.failures > 0) this.attempt = undefined;
    this.failures = 0;
  }

  settle(): void {
    if (this.session?.ending) this.lose(this.session.ending);
    if (this.conversation) this.conversation.noteInbound();
    else if (!this.session) this.seekSession();
    else if (this.wantsSession) this.attend(this.session);
    else this.release();
    serveWaiters(this.pool);
    this.region.fepi.removeIfUnused(this);
  }

  private keepsInitialData({ isOpening, isUsed }: Session): boolean {
    return isOpening && !isUsed && this.pool.properties.initialData === 'INBOUND';
  }

  /** Deals with a session that has no conversation. */
  private attend(session: Session): void {
    const { beginSession, unsolicitedData, acknowledgement } = this.pool.properties;
    if (this.phase === 'greeting') {
      // Many hosts ask what the terminal can do before they greet it.
      session.answerReads();
      if (!session.inbound.some(({ unlocks }) => unlocks)) return;
      this.phase = 'beginning';
    }
    const isUnsolicited = session.hasInbound && !this.keepsInitialData(session);
    if (isUnsolicited && !unsolicitedData) session.discardInbound(acknowledgement === 'POSITIVE');
    if (isUnsolicited && unsolicitedData) {
      return new Conversation(this, session, 'UNSOLDATA').startHandler(unsolicitedData);
    }
    if (this.phase !== 'beginning') return;
    if (!beginSession) return this.markReady();
    new Conversation(this, session, 'BEGINSESSION').startHandler(beginSession);
  }

  markReady(): void {
    this.phase = 'ready';
    this.failures = 0;
  }

  private release(): void {
    const { endSession } = this.pool.properties;
    const { session, region } = this;
    if (!session || !endSession || this.phase !== 'ready' || !region.fepi.runsHandlers) {
      this.unbind();
    } else {
      const why = region.fepi.active ? 'RELEASE' : 'SHUTDOWN';
      new Conversation(this, session, 'RELEASE').startHandler(endSession, why);
    }
  }

  /** Ends the session. If it never became fit for use, the next one has to wait. */
  unbind(): void {
    const { session } = this;
    this.session = undefined;
    session?.close('FEPI has released the session.');
    if (session && this.phase !== 'ready' && this.wantsSession) {
      this.noteFailure('sluError', 0, 'A handler has ended it before it could be used.');
    }
  }

  private lose(reason: string): void {
    const { conversation, region } = this;
    this.session = this.conversation = undefined;
    this.lastSense = Sense.sessionOutage;
    if (this.phase !== 'ready') this.noteFailure('bindError', this.lastSense, reason);
    else {
      region.log.message('DFHSZ4155I', `The session from ${this.label} is lost. ${reason}`);
      this.report('SESSIONLOST', 'unbound', this.lastSense, this.retryLater(), conversation?.id);
    }
    conversation?.noteLoss();
  }

  private seekSession(): void {
    if (!this.wantsSession) this.attempt = undefined;
    else if (!this.attempt) void this.bind();
  }

  /** Supersedes any attempt that is under way. */
  private newAttempt(): object {
    this.attempt = {};
    return this.attempt;
  }

  private async bind(): Promise<void> {
    const attempt = this.newAttempt();
    const { applid } = this.target;
    const terminalType = terminalTypeOf(this.pool.properties.device);
    let channel: FepiChannel | undefined;
    let problem: string | undefined;
    try {
      channel = await this.region.fepi.port?.({ applid, node: this.node.name, terminalType });
    } catch (error) {
      problem = error instanceof Error ? error.message : String(error);
    }
    if (this.attempt !== attempt) return channel?.close();
    this.attempt = undefined;
    if (channel) return this.open(channel);
    if (problem !== undefined) {
      this.noteFailure('requestUnavailable', Sense.applicationInactive, problem);
    } else {
      this.failures = RETRY_DELAYS.length;
      const reason = `The region's settings give no address for APPLID ${applid}.`;
      this.noteFailure('requestError', Sense.unknownApplication, reason);
    }
    this.settle();
  }

  private open(channel: FepiChannel): void {
    const { region, pool } = this;
    const session = new Session(channel, pool.properties, region.codePage);
    this.session = session;
    this.acquisitions++;
    this.lastSense = 0;
    // A TN3270 host greets a terminal whether or not the pool expects it, and the first
    // conversation must not take the greeting for its reply.
    this.phase = pool.properties.initialData === 'INBOUND' ? 'beginning' : 'greeting';
    const isSilent = (): boolean => this.session === session && this.phase === 'greeting';
    void sleepWhile(region.clock, GREETING_TIME, isSilent).then(() => {
      if (!isSilent()) return;
      this.phase = 'beginning';
      session.turn = 'either';
      this.settle();
    });
    // A channel may deliver in the middle of a command, which must finish first.
    session.listen(() => queueMicrotask(() => this.settle()));
    this.settle();
  }

  private noteFailure(error: FepiError, sense: number, reason: string): void {
    this.lastSense = sense;
    const count = this.retryLater();
    const text = `No session from ${this.label} (sense ${hex(sense, 8)}). ${reason}`;
    const { log } = this.region;
    if (count > 0) log.message('DFHSZ4156I', text);
    else log.message('DFHSZ4157I', `${text} FEPI makes no further attempt.`);
    this.report('SESSIONFAIL', error, sense, count);
  }

  /** Gives the number of failures so far, or 0 if there is to be no further attempt. */
  private retryLater(): number {
    const delay = RETRY_DELAYS.at(this.failures++);
    if (delay === undefined) this.acquired = false;
    if (delay === undefined || !this.wantsSession) return 0;
    const attempt = this.newAttempt();
    const isCurrent = (): boolean => this.attempt === attempt;
    void sleepWhile(this.region.clock, delay * 1000, isCurrent).then(() => {
      if (!isCurrent()) return;
      this.attempt = undefined;
      this.settle();
    });
    return this.failures;
  }

  private report(type: string, error: FepiError, sense: number, count: number, id?: string): void {
    const event = { type, value: fepiErrors[error], sense, count, conversation: id };
    reportEvent(this.region, { ...event, ...subjectOf(this) }, this.pool);
  }
}
