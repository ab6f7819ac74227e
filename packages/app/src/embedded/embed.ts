/** Puts a region together from a project and a store in memory. */
import { hostProgram, Region, type ResourceDefinition } from '@z/cics';
import type { RecordValue } from '@z/cobol';
import { cobolRoutines } from '@z/cobol/runtime';
import { type CodePage, type Diagnostic, formatDiagnostic, type SourceFile } from '@z/codec';
import { type JobSystem, submit } from '@z/jcl';
import { type Clock, DataSets, type Dump, type HostRoutines } from '@z/mvs';
import { openRecords, systemClock } from '@z/mvs';
import { MemoryFileSystem, Store } from '@z/zvsam';
import { buildAll } from '../build/build-all.js';
import { definitionMembers, parseDefinitions } from '../build/definitions.js';
import type { SourceTree } from '../project/source-tree.js';
import { type TranslationCache, TreeBuilder } from '../build/tree-builder.js';
import type { DataImport } from '../project/settings.js';
import { linkContainers, linkRecord } from '../records/linking.js';
import { layoutNamed, type RecordLayout, type RecordName } from '../records/record-layout.js';
import { extrapartitionPort } from '../region/extrapartition.js';
import { InternalReader, projectJobs, runFirstStartJobs } from '../system/project-jobs.js';
import { UserError } from '../user-error.js';
import { type DataSetContents, loadRecords } from './data.js';
import type { ChannelRequest, EmbeddedRegion } from './embedded-region.js';
import type { EmbeddedOptions } from './options.js';

/** A project, and the means to reach the files that its `zframe.json` names. */
export interface Origin {
  readonly project: SourceTree;
  readonly cache?: TranslationCache;
  readJob(path: string): SourceFile;
  importData(dataSets: DataSets, request: DataImport): Promise<void>;
}

const MOST_LOG_LINES = 10_000;
const MOST_DUMPS = 100;
const HOLDER = 'the embedded region';
const PROGRAM_NAME = /^[A-Z@#$][A-Z0-9@#$]{0,7}$/;

function clockOf(given: EmbeddedOptions['clock'] = systemClock): Clock {
  if (!(given instanceof Date)) return given;
  const instant = given.getTime();
  if (Number.isNaN(instant)) throw new UserError('The clock is set to an invalid date.');
  return { ...systemClock, now: () => instant, utcOffset: () => 0 };
}

function keep<Item>(items: Item[], item: Item, most: number): void {
  if (items.push(item) > most) items.shift();
}

function addedDefinitions({
  transactions = {},
  definitions = [],
}: EmbeddedOptions): ResourceDefinition[] {
  const added = Object.entries(transactions).map(([name, program]): ResourceDefinition => {
    if (/^\S{1,4}$/.test(name)) return { kind: 'transaction', name, program };
    throw new UserError(`${name} is not a transaction's name: use 1 to 4 characters.`);
  });
  return [...added, ...definitions];
}

class Embedded implements EmbeddedRegion {
  cics!: Region;
  readonly codePage: CodePage;
  readonly log: string[] = [];
  readonly dumps: Dump[] = [];
  private readonly files = new MemoryFileSystem();
  private readonly store = Store.open(this.files, { holder: HOLDER });
  private readonly dataSets = new DataSets(this.store.catalog, this.files, HOLDER);
  private readonly layouts = new Map<string, RecordLayout>();
  private readonly reader = new InternalReader(
    () => this.jobs(),
    (line) => this.print(line),
  );
  private readonly clock: Clock;
  private dumpCount = 0;
  private stopped?: Promise<void> = undefined;

  constructor(
    private readonly builder: TreeBuilder,
    private readonly options: EmbeddedOptions,
  ) {
    this.codePage = builder.project.codePage;
    this.clock = clockOf(options.clock);
  }

  private readonly print = (line: string): void => {
    keep(this.log, line, MOST_LOG_LINES);
    this.options.log?.(line);
  };

  private readonly keepDump = (dump: Dump): string => {
    keep(this.dumps, dump, MOST_DUMPS);
    return String(++this.dumpCount);
  };

  private jobs(): JobSystem {
    const { store, files, clock, keepDump } = this;
    const operator = async (command: string): Promise<string[] | undefined> =>
      this.cics?.command(command);
    return { ...projectJobs(this.builder, { store, files }), clock, keepDump, operator };
  }

  async loadData(origin: Origin): Promise<void> {
    const { imports = [], firstStart = [] } =
      this.options.firstStart === false ? {} : origin.project.settings;
    for (const request of imports) await origin.importData(this.dataSets, request);
    for (const path of firstStart) {
      const source = origin.readJob(path);
      const from = this.log.length;
      await runFirstStartJobs(source, this.jobs(), this.print).catch(({ message }: Error) => {
        throw new UserError([message, ...this.log.slice(from)].join('\n'));
      });
    }
    for (const [name, contents] of Object.entries(this.options.data ?? {})) {
      await this.load(name, contents);
    }
  }

  private routines(): HostRoutines {
    const copybook = (name: RecordName): RecordLayout => this.copybook(name);
    const own = Object.entries(this.options.programs ?? {}).map(([name, program]) => {
      if (!PROGRAM_NAME.test(name))
        throw new UserError(`${name} is not a program's name: use 1 to 8 capitals or digits.`);
      return [name, hostProgram((cics) => program(Object.assign(cics, { copybook })))];
    });
    return { ...cobolRoutines, ...Object.fromEntries(own) };
  }

  async start(
    definitions: readonly ResourceDefinition[],
    csd: readonly SourceFile[],
  ): Promise<void> {
    const { builder, options, store, files, dataSets, clock, keepDump, print } = this;
    const { codePage, settings } = builder.project;
    const { submit } = this.reader;
    const isOwn = (name: string): boolean => Object.hasOwn(options.programs ?? {}, name);
    this.cics = await Region.start({
      ...{ store, files, clock, codePage, keepDump, submit },
      definitions: [...definitions, ...addedDefinitions(options)],
      csdSources: () => csd,
      programs: (name) => (isOwn(name) ? undefined : builder.program(name)),
      hasSource: (name) => builder.memberFor(name) !== undefined,
      sourceLine: (position) => builder.project.sourceLine(position),
      routines: this.routines(),
      sit: { ...settings.sit, ...options.sit },
      users: options.users,
      log: print,
      extrapartition: extrapartitionPort({ dataSets, codePage, print, submit }),
    });
  }

  readonly terminal: EmbeddedRegion['terminal'] = async (input, options) => {
    const terminal = this.cics.terminal(options);
    return input === undefined ? terminal : terminal.type(input).send();
  };

  async link<Reply>(
    ...[program, copybook, commarea = {}, options]: Parameters<EmbeddedRegion['link']>
  ): Promise<Reply> {
    const layout = this.copybook(copybook);
    return (await linkRecord(this.cics, { ...options, program }, layout, commarea)) as Reply;
  }

  async linkChannel<Reply>(program: string, request: ChannelRequest = {}): Promise<Reply> {
    const { channel = program, containers = {}, copybooks = {}, ...options } = request;
    const layouts = new Map(
      Object.entries(copybooks).map(([name, copybook]) => [name, this.copybook(copybook)]),
    );
    const linked = { ...options, program, channel };
    return (await linkContainers(this.cics, linked, layouts, containers)) as Reply;
  }

  copybook(name: RecordName): RecordLayout {
    const key = JSON.stringify(name);
    const layout = this.layouts.get(key) ?? layoutNamed(this.builder, name);
    this.layouts.set(key, layout);
    return layout;
  }

  async load(dataSet: string, contents: DataSetContents): Promise<void> {
    const layout = contents.copybook === undefined ? undefined : this.copybook(contents.copybook);
    await loadRecords(this.store, this.codePage, dataSet, contents, layout);
  }

  records(dataSet: string): Promise<Uint8Array[]>;
  records<Values>(dataSet: string, copybook: RecordName): Promise<Values[]>;
  async records(dataSet: string, copybook?: RecordName): Promise<(Uint8Array | RecordValue)[]> {
    const layout = copybook === undefined ? undefined : this.copybook(copybook);
    const source = await openRecords(await this.dataSets.allocate(dataSet), this.store);
    try {
      const records = [];
      for (let record; (record = await source.read());) {
        records.push(layout ? layout.decode(record) : record.slice());
      }
      return records;
    } finally {
      await source.close();
    }
  }

  readonly submit: EmbeddedRegion['submit'] = async (job) => {
    if (job.includes('//')) return submit({ path: 'INTRDR', text: job }, this.jobs());
    const { project } = this.builder;
    const member = project.find(job.toUpperCase(), ['job']);
    if (!member) throw new UserError(`There is no job ${job}.`);
    return submit(project.read(member.path), this.jobs());
  };

  readonly stop = (): Promise<void> =>
    (this.stopped ??= this.cics
      .shutdown({ immediate: true })
      .then(() => this.reader.idle)
      .finally(() => this.store.close()));
}

export async function embed(origin: Origin, options: EmbeddedOptions): Promise<EmbeddedRegion> {
  const { project, cache } = origin;
  const errors: Diagnostic[] = [];
  const collect = (diagnostic: Diagnostic): void => {
    if (diagnostic.severity === 'error') errors.push(diagnostic);
  };
  const { report = collect } = options;
  const builder = new TreeBuilder(project, report, cache);
  const csd = definitionMembers(project).map(({ path }) => project.read(path));
  const definitions = parseDefinitions(csd, report, project.codePage);
  buildAll(builder);
  if (errors.length > 0) {
    throw new UserError(['The project has errors.', ...errors.map(formatDiagnostic)].join('\n'));
  }
  const region = new Embedded(builder, options);
  await region.loadData(origin);
  await region.start(definitions, csd);
  return region;
}
