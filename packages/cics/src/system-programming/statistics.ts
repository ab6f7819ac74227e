import { DAY, HOUR, SECOND, sleepWhile } from '../interval-control/calendar.js';
import type { Services } from '../services.js';
import type { CicsTask } from '../tasks/task.js';
import { Activity } from './activity.js';
import type { Figure } from './activity.js';

const MINUTE = 60 * SECOND;

export function toHhmmss(milliseconds: number): number {
  const part = (unit: number): number => Math.floor(milliseconds / unit);
  return part(HOUR) * 10_000 + (part(MINUTE) % 60) * 100 + (part(SECOND) % 60);
}

export function fromHhmmss(hhmmss: number): number {
  const minutes = Math.floor(hhmmss / 100) % 100;
  return Math.floor(hhmmss / 10_000) * HOUR + minutes * MINUTE + (hhmmss % 100) * SECOND;
}

/** The milliseconds since the local midnight before a time by the region's clock. */
export const sinceMidnight = ({ clock }: Services, time: number): number =>
  (time + clock.utcOffset()) % DAY;

/** The counts that are measures too: the topic, the name and the description of each. */
const COUNTED: readonly (readonly [string, string, string, Figure])[] = [
  ['FILE', 'file_reads_total', 'Reads', 'file reads'],
  ['FILE', 'file_update_reads_total', 'Reads for update', 'file reads for update'],
  ['FILE', 'file_browses_total', 'Browse reads', 'file browses'],
  ['FILE', 'file_adds_total', 'Adds', 'file adds'],
  ['FILE', 'file_updates_total', 'Updates', 'file updates'],
  ['FILE', 'file_deletes_total', 'Deletes', 'file deletes'],
  ['TDQUEUE', 'td_writes_total', 'Writes', 'TD writes'],
  ['TDQUEUE', 'td_reads_total', 'Reads', 'TD reads'],
  ['CONNECTION', 'link_allocates_total', 'Sessions asked for', 'allocates'],
  ['CONNECTION', 'link_queued_allocates_total', 'Waits for a session', 'allocates queued'],
  ['CONNECTION', 'link_failures_total', 'Requests without a link', 'allocates without a link'],
  ['CONNECTION', 'link_file_requests_total', 'File requests', 'shipped file'],
  ['CONNECTION', 'link_td_requests_total', 'TD requests', 'shipped TD'],
  ['CONNECTION', 'link_ts_requests_total', 'TS requests', 'shipped TS'],
  ['CONNECTION', 'link_start_requests_total', 'STARTs and CANCELs', 'shipped START'],
  ['CONNECTION', 'link_program_requests_total', 'LINKs', 'shipped LINK'],
  ['CONNECTION', 'link_routed_tasks_total', 'Tasks routed', 'routed tasks'],
  ['JOURNALNAME', 'journal_writes_total', 'Writes', 'journal writes'],
  ['TCPIPSERVICE', 'port_tasks_total', 'Tasks ended', 'listener tasks'],
  ['TRANDUMP', 'transaction_dumps_total', 'Dumps taken', 'transaction dumps'],
  ['SYSDUMP', 'system_dumps_total', 'Dumps taken', 'system dumps'],
];

/** The same, for those of the region as a whole. */
const TOTALLED: typeof COUNTED = [
  ['TSQUEUE', 'ts_writes_total', 'Items written', 'TS writes'],
  ['TSQUEUE', 'ts_reads_total', 'Items read', 'TS reads'],
  ['ENQUEUE', 'enqueues_total', 'ENQ commands', 'enqueues'],
  ['RECOVERY', 'commits_total', 'Units of work committed', 'commits'],
  ['RECOVERY', 'backouts_total', 'Units of work backed out', 'backouts'],
  ['MONITOR', 'monitoring_records_total', 'Records written', 'monitoring records'],
  ['STATS', 'interval_collections_total', 'Interval collections', 'interval collections'],
];

/** One figure about a running region. */
export interface Measure {
  /** The keyword of PERFORM STATISTICS that reports it. */
  readonly topic: string;
  /** In snake case, ending in `_total` if it only grows until the statistics are reset. */
  readonly name: string;
  readonly description: string;
  /** Its values, by the name of the resource. The region's own has an empty name. */
  readonly values: ReadonlyMap<string, number>;
}

interface Totals {
  tasks: number;
  abends: number;
  milliseconds: number;
}

/** Counts the region's work, and writes statistics and monitoring records to the log. */
export class Statistics {
  violations = 0;
  monitoring = false;
  performanceClass = true;
  interval = HOUR;
  /** The time of day from which the intervals count. */
  endOfDay = 0;
  readonly activity = new Activity();
  /** By the region's clock. */
  readonly startedAt: number;
  resetAt: number;
  private peakTasks = 0;
  private readonly transactions = new Map<string, Totals>();
  /** Identifies the run of interval recording that is under way. */
  private recorder?: object = undefined;

  constructor(private readonly region: Services) {
    this.startedAt = this.resetAt = region.clock.now();
  }

  get recording(): boolean {
    return this.recorder !== undefined;
  }

  get mostTasks(): number {
    return Math.max(this.peakTasks, this.region.dispatcher.tasks.size);
  }

  /** The tasks of one transaction, or of all, that exist or have ended since the last reset. */
  attached(transaction?: string): number {
    const counts = (name: string): boolean => transaction === undefined || name === transaction;
    const current = [...this.region.dispatcher.tasks.keys()].filter((task) =>
      counts(task.transaction.name),
    );
    const ended = [...this.transactions].filter(([name]) => counts(name));
    return ended.reduce((total, [, { tasks }]) => total + tasks, current.length);
  }

  taskEnded(task: CicsTask, abendCode?: string): void {
    const { clock, dispatcher, log } = this.region;
    const { name } = task.transaction;
    const elapsed = Math.round(clock.now() - task.attachedAt);
    let totals = this.transactions.get(name);
    if (!totals) {
      totals = { tasks: 0, abends: 0, milliseconds: 0 };
      this.transactions.set(name, totals);
    }
    totals.tasks++;
    totals.milliseconds += elapsed;
    if (abendCode) totals.abends++;
    this.peakTasks = Math.max(this.peakTasks, dispatcher.tasks.size);
    this.countEnding(task, abendCode !== undefined);
    if (!this.monitoring || !this.performanceClass) return;
    this.activity.count('monitoring records');
    const who = `Task ${task.number} transaction ${name} user ${task.userId}`;
    log.message(
      'DFHMN0141',
      `${who} took ${elapsed} ms${abendCode ? `, abend ${abendCode}` : ''}.`,
    );
  }

  private countEnding({ terminal }: CicsTask, abended: boolean): void {
    const { activity } = this;
    activity.count(abended ? 'backouts' : 'commits');
    if (!terminal) return;
    activity.count('terminal tasks', terminal.id);
    if (abended) activity.count('terminal abends', terminal.id);
    if (terminal.settings.listener) activity.count('listener tasks', terminal.settings.listener);
  }

  measures(): Measure[] {
    const { dispatcher, terminals, space, files, programs, classes } = this.region;
    const { transientData, temporaryStorage, network } = this.region;
    const { activity } = this;
    const one = (value: number): Map<string, number> => new Map([['', value]]);
    const each = <T>(all: ReadonlyMap<string, T>, of: (item: T) => number): Map<string, number> =>
      new Map([...all].map(([name, item]) => [name, of(item)]));
    const run = this.transactions;
    type Row = readonly [string, string, string, ReadonlyMap<string, number>];
    const rows: Row[] = [
      ['DISPATCHER', 'tasks', 'Tasks now', one(dispatcher.tasks.size)],
      ['DISPATCHER', 'peak_tasks', 'Most tasks at once', one(this.mostTasks)],
      ['DISPATCHER', 'security_violations_total', 'Refusals by security', one(this.violations)],
      ['TERMINAL', 'terminals', 'Terminals connected', one(terminals.size)],
      ['STORAGE', 'storage_bytes', 'Bytes of storage in use', one(space.memory.used)],
      ['TSQUEUE', 'ts_queues', 'Temporary storage queues', one(temporaryStorage.queues.size)],
      ['TRANSACTION', 'transactions_total', 'Tasks ended', each(run, ({ tasks }) => tasks)],
      ['TRANSACTION', 'abends_total', 'Tasks abended', each(run, ({ abends }) => abends)],
      [
        'TRANSACTION',
        'task_seconds_total',
        'Seconds elapsed',
        each(run, (it) => it.milliseconds / SECOND),
      ],
      [
        'TRANCLASS',
        'class_queued_tasks',
        'Tasks queued',
        each(classes, ({ queued }) => queued.size),
      ],
      ['PROGRAM', 'program_uses_total', 'Uses', each(programs.installed, (it) => it.useCount)],
      ['FILE', 'file_open', 'Open', each(files, ({ dataSet }) => (dataSet ? 1 : 0))],
      [
        'TDQUEUE',
        'td_records',
        'Records waiting',
        each(transientData.queues, (it) => it.records.length),
      ],
      ['AUTOINSTALL', 'logons_total', 'Logons attempted', one(network.logons.attempts)],
      [
        'PROGAUTO',
        'autoinstalled_programs_total',
        'Programs installed',
        one(programs.autoinstalled),
      ],
      ...COUNTED.map(([topic, name, text, figure]): Row => [
        topic,
        name,
        text,
        activity.byName(figure),
      ]),
      ...TOTALLED.map(([topic, name, text, figure]): Row => [
        topic,
        name,
        text,
        one(activity.total(figure)),
      ]),
    ];
    return rows.map(([topic, name, description, values]) => ({ topic, name, description, values }));
  }

  /** Logs the figures of some topics, or of all, and gives the lines. It leaves out idle resources. */
  record(topics: readonly string[] = []): string[] {
    const lines = this.measures()
      .filter(({ topic }) => topics.length === 0 || topics.includes(topic))
      .flatMap(({ topic, description, values }) =>
        [...values]
          .filter(([name, value]) => name === '' || value !== 0)
          .map(([name, value]) => `${topic.padEnd(11)} ${name.padEnd(9)}${description}: ${value}`),
      );
    for (const line of lines) this.region.log.message('DFHST0110', line);
    return lines;
  }

  reset(): void {
    const { clock, network, programs } = this.region;
    this.resetAt = clock.now();
    this.activity.reset();
    this.transactions.clear();
    network.logons.attempts = network.logons.rejected = programs.autoinstalled = 0;
    this.violations = this.peakTasks = 0;
    for (const program of programs.installed.values()) program.useCount = 0;
  }

  /** The milliseconds until the next interval ends. The end of the day ends one too. */
  get timeToNextCollection(): number {
    const intoDay =
      (sinceMidnight(this.region, this.region.clock.now()) - this.endOfDay + DAY) % DAY;
    return Math.min(this.interval - (intoDay % this.interval), DAY - intoDay);
  }

  /** Turns interval recording on or off. */
  setRecording(on: boolean): void {
    this.recorder = on ? {} : undefined;
    if (this.recorder) void this.recordAtIntervals(this.recorder);
  }

  private async recordAtIntervals(recorder: object): Promise<void> {
    const wanted = (): boolean => this.recorder === recorder && this.region.dispatcher.accepting;
    while (wanted()) {
      await sleepWhile(this.region.clock, this.timeToNextCollection, wanted);
      if (!wanted()) return;
      this.activity.count('interval collections');
      this.record();
    }
  }
}
