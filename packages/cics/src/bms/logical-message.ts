/**
 * A logical message is the pages that ACCUM, PAGING or ROUTE gather until SEND PAGE. Any other
 * output command is a message of its own. The disposition says where complete pages go.
 */
import type { Call } from '../exec/call.js';
import { raise } from '../exec/raised.js';
import { perTask } from '../tasks/per-task.js';
import type { CicsTask } from '../tasks/task.js';
import { finishOutput, screenSizeOption, terminalOf } from '../terminals/commands.js';
import { returnPages } from './page-list.js';
import { Page } from './page.js';
import type { Display, OutputPage } from './page.js';
import type { PagedMessage } from './paging.js';
import type { Placement } from './placement.js';
import type { Route } from './route.js';

type Disposition = 'TERMINAL' | 'PAGING' | 'SET';

/** What an order of a stored page costs, beside its text. */
const ORDER_OVERHEAD = 48;

export class LogicalMessage {
  page: Page;
  /** The complete pages that have not been sent or returned. */
  readonly pages: OutputPage[] = [];
  /** Maps and text cannot be mixed. */
  content?: 'maps' | 'text' = undefined;
  /** How many of the pages count against the task's storage. */
  charged = 0;

  constructor(
    readonly display: Display,
    readonly disposition: Disposition,
    readonly requestId: string,
    readonly route?: Route,
  ) {
    this.page = new Page(display);
  }

  /** Completes the page, and gives the next. */
  turnPage(): Page {
    this.pages.push(this.page.finish());
    this.page = this.page.following();
    return this.page;
  }
}

interface BmsState {
  message?: LogicalMessage;
  /** What ROUTE has set up for the next message. */
  route?: Route;
  lastMap?: Placement;
}

export const bmsState = perTask((): BmsState => ({}));

/** Forgets the task's message and its route, and gives the message. */
export function endMessage(task: CicsTask): LogicalMessage | undefined {
  const state = bmsState(task);
  const { message } = state;
  state.message = state.route = undefined;
  return message;
}

/** Queues a complete PAGING message at its terminals. */
export function deliver(
  task: CicsTask,
  { pages, route }: LogicalMessage,
  operatorPurge: boolean,
): PagedMessage {
  const paged = { pages, operatorPurge, title: route?.title ?? '' };
  if (route) route.deliver(paged);
  else if (task.terminal?.paging.add(paged) === false)
    raise('TSIOERR', 0, 'Too many messages wait at the terminal.');
  return paged;
}

function beginMessage(call: Call, disposition: Disposition): LogicalMessage {
  const { task } = call;
  const { route } = bmsState(task);
  if (route && disposition === 'TERMINAL') raise('INVREQ', 0, 'ROUTE needs PAGING or SET.');
  const requestId = call.name('REQID') || route?.requestId || '**';
  const message = new LogicalMessage(route ?? terminalOf(call), disposition, requestId, route);
  if (disposition !== 'PAGING') return message;

  message.page.erase = route ? 'default' : screenSizeOption(call);
  // A syncpoint ends the message, unless its first page is still incomplete.
  task.work.onEnd((committed) => {
    if (!committed || bmsState(task).message !== message || message.pages.length === 0) return;
    // It stays open for SEND PAGE to refuse, because a syncpoint cannot fail once it has committed.
    if (!route && task.terminal?.paging.isFull) return;
    if (message.page.orders.length > 0) message.turnPage();
    endMessage(task);
    deliver(task, message, false);
  });
  return message;
}

/** The message that an output command adds to. */
export function messageFor(call: Call, content?: 'maps' | 'text'): LogicalMessage {
  const state = bmsState(call.task);
  const disposition = call.which('PAGING', 'SET') ?? 'TERMINAL';
  if (!call.has('ACCUM') && disposition !== 'PAGING') {
    const routed = disposition === 'SET' ? state.route : undefined;
    return new LogicalMessage(routed ?? terminalOf(call), disposition, '');
  }
  const message = (state.message ??= beginMessage(call, disposition));
  const requestId = message.route?.requestId ?? message.requestId;
  if (call.has('REQID') && call.name('REQID') !== requestId) raise('IGREQID');
  if (message.disposition !== disposition) {
    raise('INVREQ', 0, `The logical message was begun with ${message.disposition}.`);
  }
  message.content ??= content;
  if (content && message.content !== content) {
    raise('INVREQ', 0, 'A logical message cannot have both maps and text.');
  }
  return message;
}

const sizeOf = ({ orders }: OutputPage): number =>
  orders.reduce(
    (total, order) => total + ORDER_OVERHEAD + (order.kind === 'text' ? order.bytes.length : 0),
    0,
  );

/** Sends, stores or returns the pages that a command has completed. */
export function disposeOfPages(call: Call, message: LogicalMessage): Promise<void> | void {
  const { pages } = message;
  switch (message.disposition) {
    case 'TERMINAL':
      for (const { erase, wcc, orders, maps } of pages.splice(0)) {
        terminalOf(call).write(erase, wcc, orders, maps);
      }
      return finishOutput(call);
    case 'PAGING':
      while (message.charged < pages.length) {
        call.task.storage.charge(sizeOf(pages[message.charged++]));
      }
      return;
    case 'SET':
      if (pages.length === 0) return;
      call.setNumber('SET', returnPages(call.task, pages.splice(0)));
      return raise('RETPAGE');
  }
}
