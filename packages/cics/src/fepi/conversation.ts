/** The use of a session by one task after another: an application, or one of the pool's handlers. */
import { cvdaValue } from '@z/cics-api';
import { sleepWhile } from '../interval-control/calendar.js';
import type { Initiation } from '../tasks/dispatcher.js';
import type { CicsTask } from '../tasks/task.js';
import type { Connection } from './connection.js';
import { startData, subjectOf } from './events.js';
import type { Session } from './session.js';

/** What the conversation is for. Each is the STATE of its connection while a task owns it. */
export type Role = 'APPLICATION' | 'BEGINSESSION' | 'UNSOLDATA' | 'FREE' | 'RELEASE';

/** How a conversation ends: by an option of FEPI FREE, with its task, or with the region. */
export type Ending = 'HOLD' | 'RELEASE' | 'FORCE' | 'TASK' | 'SHUTDOWN';

/** What FEPI START asks for. */
export interface StartRequest {
  readonly transaction: string;
  readonly terminalId?: string;
  readonly userId?: string;
  readonly userData?: Uint8Array;
}

const AWAITING_HANDLER: Readonly<Record<Role, string>> = {
  APPLICATION: 'PENDSTART',
  BEGINSESSION: 'PENDBEGIN',
  UNSOLDATA: 'PENDUNSOL',
  FREE: 'PENDFREE',
  RELEASE: 'PENDRELEASE',
};

/** What an unowned conversation waits for. */
interface Pending {
  readonly state: string;
  /** Present until the data that FEPI START waits for has come. */
  readonly request?: StartRequest;
}

export class Conversation {
  readonly id: string;
  owner?: CicsTask = undefined;
  private pending?: Pending = undefined;
  /** Whether the session must end with the conversation, whatever its handler says. */
  private isForced = false;

  constructor(
    readonly connection: Connection,
    readonly session: Session,
    private role: Role,
  ) {
    this.id = connection.region.fepi.register(this);
    connection.conversation = this;
    connection.conversations++;
  }

  get state(): string {
    return this.pending?.state ?? this.role;
  }

  /** Whether the end-session handler has it, or is about to. */
  get isEnding(): boolean {
    return this.role === 'FREE' || this.role === 'RELEASE';
  }

  /** Gives it to a task, which cancels any FEPI START. */
  giveTo(task: CicsTask): void {
    this.owner = task;
    this.pending = undefined;
    this.connection.region.fepi.freeAtEndOf(task);
  }

  pass(): void {
    this.await({ state: 'PENDPASS' });
  }

  private await(pending: Pending): Pending {
    this.owner = undefined;
    this.pending = pending;
    return pending;
  }

  /** Gives it up until data arrives, the session is lost, or some milliseconds have passed. */
  startOnData(request: StartRequest, limit: number): void {
    const pending = this.await({ state: 'PENDDATA', request });
    const isCurrent = (): boolean => this.pending === pending;
    if (limit < Infinity) {
      void sleepWhile(this.connection.region.clock, limit, isCurrent).then(() => {
        if (isCurrent()) this.startTask(request, 'PENDSTART', 'TIMEOUT');
      });
    }
    this.noteInbound();
  }

  noteInbound(): void {
    const request = this.pending?.request;
    if (request && this.session.hasInbound) this.startTask(request, 'PENDSTART', 'DATA');
  }

  noteLoss(): void {
    this.noteInbound();
    const request = this.pending?.request;
    if (request) this.startTask(request, 'PENDSTART', 'SESSIONLOST');
  }

  startHandler(transaction: string, why?: Ending): void {
    this.startTask({ transaction }, AWAITING_HANDLER[this.role], this.role, why);
  }

  private startTask(request: StartRequest, state: string, type: string, why?: Ending): void {
    const { connection } = this;
    const { region } = connection;
    const { transaction, terminalId, userId, userData } = request;
    const pending = this.await({ state });
    const value = why && cvdaValue(why);
    const event = { type, value, conversation: this.id, ...subjectOf(connection) };
    const initiation: Initiation = {
      transaction,
      terminalId,
      userId,
      startCode: 'SZ',
      startData: { data: startData(region, event, userData), names: new Map() },
      inShutdown: this.isEnding,
      // A task that ends well may have told another to take the conversation. A failed one has not.
      onEnd: (abendCode) =>
        queueMicrotask(() => {
          if (this.pending === pending && (abendCode || !region.fepi.active)) this.free('TASK');
        }),
    };
    if (this.isEnding) region.dispatcher.attach(initiation);
    else region.dispatcher.initiate(initiation);
  }

  /** Ends it, or hands it to the end-session handler. */
  free(asked: Ending): void {
    const { connection, session, role } = this;
    const { fepi } = connection.region;
    const ending = fepi.active ? asked : 'SHUTDOWN';
    if (asked === 'FORCE') connection.inService = false;
    // If its session were kept, a handler that has not done its work would run again without end.
    const hasFailed =
      role === 'BEGINSESSION' ? ending !== 'HOLD' : role === 'UNSOLDATA' && session.hasInbound;
    this.isForced ||= asked === 'FORCE' || hasFailed;
    const keeps = ending === 'HOLD' && !this.isForced;
    const { endSession } = connection.pool.properties;
    const handlesEnd = endSession && !this.isEnding && !(role === 'BEGINSESSION' && keeps);
    session.abandonOutbound();
    if (handlesEnd && !session.ending && fepi.runsHandlers) {
      this.role = 'FREE';
      this.startHandler(endSession, ending);
      return connection.settle();
    }
    if (role === 'BEGINSESSION' && keeps && !session.ending) connection.markReady();
    this.end(keeps && role !== 'RELEASE');
  }

  /** Ends it at once, without a handler. */
  end(keepsSession: boolean): void {
    const { connection } = this;
    this.owner = this.pending = undefined;
    if (connection.conversation === this) {
      connection.conversation = undefined;
      if (!keepsSession && !this.session.ending) connection.unbind();
    }
    connection.region.fepi.conversations.delete(this.id);
    connection.settle();
  }
}
