import type { Region, RegionOptions, SystemParameters, UserRegistry } from '@z/cics';
import type { Claim, FileSystem } from '@z/zvsam';
import { Builder } from '../build/builder.js';
import { type LinkFlags, linksIfAny } from '../links/links-if-any.js';
import { type Project, shownPath } from '../project/project.js';
import { openConsole } from '../region/console.js';
import { loadOnFirstStart } from '../region/first-start.js';
import { jsonLine } from '../region/json-log.js';
import { readCommands } from '../region/keyboard.js';
import { type Addresses, type Listeners, openListeners } from '../region/listeners.js';
import { LiveLibrary } from '../region/live-library.js';
import { SequentialTerminal } from '../region/sequential-terminal.js';
import { readDefinitions, startRegion } from '../region/start-region.js';
import {
  expandProgramList,
  readInitialization,
  tableDefinitions,
} from '../region/zcics-project.js';
import { readCertificate } from '../security/certificate.js';
import { claimInstance, databaseNews } from '../system/database.js';
import { type Home, withHome } from '../system/home.js';
import { REGION_CLAIM } from '../system/in-doubt.js';
import { tuneForRegion } from '../system/optimizer.js';
import { UserError } from '../user-error.js';
import { Site } from '../web/site.js';
import { buildAndTell } from './build.js';
import { type CommonOptions, Exit, openProject, translationOf } from './invocation.js';
import { print, reporter } from './output.js';

export interface CicsOptions extends CommonOptions, LinkFlags, Addresses {
  readonly applid?: string;
  readonly insecure?: boolean;
  /** Set by the debug adapter. */
  readonly monitor?: RegionOptions['monitor'];
  readonly security?: boolean;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly watch?: boolean;
  readonly log?: 'text' | 'json';
  readonly start?: 'auto' | 'cold' | 'initial';
  /** The folder of a sequential terminal's streams. */
  readonly sequential?: string;
}

const LOOPBACK = /^(localhost|127(\.\d+){3}|::1)$/i;
/** The return code when a sequential terminal's output is not as expected. */
const OUTPUT_DIFFERS = 4;
const HOLDER = 'the CICS region';
const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

function claimHome(files: FileSystem, home: string): Claim {
  return files.exclusively(() => {
    const [holder] = files.holders(REGION_CLAIM);
    if (holder === undefined) return files.claim(REGION_CLAIM, HOLDER);
    throw new UserError(
      `${shownPath(home)} is in use by ${holder}: stop it, or use another --home.`,
    );
  });
}

/** The first signal lets running tasks end, and a second one does not. Gives the undoing. */
function shutDownOnSignals(starting: Promise<{ region: Region }>): () => void {
  let signals = 0;
  const stop = (): void => {
    const immediate = ++signals > 1;
    // Whoever started the region reports its failures.
    starting.then(({ region }) => region.shutdown({ immediate })).catch(() => {});
  };
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  return () => STOP_SIGNALS.forEach((signal) => process.off(signal, stop));
}

function loggerFor({ settings }: Project, options: CicsOptions): (line: string) => void {
  const { log, applid = settings.sit?.APPLID ?? 'ZFRAME' } = options;
  return log === 'json' ? (line) => print(jsonLine(line, applid)) : print;
}

async function openUsers({ home }: Project): Promise<UserRegistry> {
  const users = new (await import('../security/user-file.js')).UserFile(home);
  if (users.read().users.length > 0) return users;
  throw new UserError('Nobody could sign on: first run zframe user add NAME --level system.');
}

async function serve(
  project: Project,
  home: Home,
  listeners: Listeners,
  options: CicsOptions,
): Promise<number> {
  const report = reporter(options);
  const log = loggerFor(project, options);
  const users = options.security ? await openUsers(project) : undefined;
  const builder = new Builder(project, { report });
  const library = new LiveLibrary(builder, report);
  const initialization = readInitialization(project, report);
  const streams = options.sequential ?? initialization.streams;
  const sequential = streams === undefined ? undefined : new SequentialTerminal(streams, project);
  buildAndTell(builder, options, log);
  const site = new Site(library, home.files);
  await loadOnFirstStart(builder, home, log);
  // Those jobs may have defined resources.
  const definitions = [
    ...(await tableDefinitions(builder, home, report)),
    ...readDefinitions(project, report),
  ];
  if (definitions.length === 0) {
    log('No transaction is defined. Put DEFINE TRANSACTION(name) PROGRAM(name) in a .csd file.');
  }

  const given = { ...initialization.sit, ...project.settings.sit };
  const links = await linksIfAny(project, options, log);
  const applid = options.applid?.toUpperCase() ?? given.APPLID ?? 'ZFRAME';
  const regionOptions = {
    partners: links?.partners,
    instance: await claimInstance(home, applid, log),
    definitions,
    translation: translationOf(options),
    monitor: options.monitor,
    users,
    listeners: listeners.describe(site),
    sit: {
      ...given,
      APPLID: applid,
      GMTRAN: given.GMTRAN ?? (users && 'CESN'),
      START: (options.start?.toUpperCase() as SystemParameters['START']) ?? given.START,
      PLTPI: expandProgramList(builder, given.PLTPI, report),
      PLTSD: expandProgramList(builder, given.PLTSD, report),
    },
  };

  // Scripts wait for the region's own "ready" message, so everything else comes before it.
  const host = listeners.host.includes(':') ? `[${listeners.host}]` : listeners.host;
  log(`Web terminal: http${options.tlsCert ? 's' : ''}://${host}:${listeners.webPort}/`);
  log(`TN3270:       ${host} port ${listeners.port}${options.tlsCert ? ', with TLS' : ''}`);
  if (users && !options.tlsCert && !LOOPBACK.test(options.host)) {
    log('Passwords cross the network in the clear: add --tls-cert and --tls-key.');
  }
  const execute = async (command: string): Promise<string[]> =>
    (await starting).region.command(command);
  const closeConsole = await openConsole(project.home, execute);
  const closeKeyboard = readCommands(execute, log);
  const starting = startRegion(library, home, regionOptions, log);
  const restoreSignals = shutDownOnSignals(starting);
  try {
    const { region, jobsEnded } = await starting;
    tuneForRegion();
    listeners.serve(region, site);
    links?.serve(region);
    const played = sequential?.play(region).then(() => sequential.finish(print));
    // With --sequential the run is a test, and ends with its input.
    const stop = (): void => {
      if (options.sequential !== undefined) void region.shutdown();
    };
    played?.then(stop, stop);
    await region.stopped.finally(options.watch ? library.watch(region, log) : undefined);
    restoreSignals();
    await jobsEnded();
    return (await played) === false ? OUTPUT_DIFFERS : Exit.ok;
  } finally {
    restoreSignals();
    links?.close();
    closeKeyboard();
    closeConsole();
  }
}

export async function cics(folder: string | undefined, options: CicsOptions): Promise<number> {
  if (!LOOPBACK.test(options.host) && !options.insecure && !options.security) {
    throw new UserError(
      `Anyone who can reach ${options.host} could use the region: add --security, or --insecure to allow that.`,
    );
  }
  if (options.applid !== undefined && !/^[A-Z@#$][A-Z0-9@#$]{0,7}$/i.test(options.applid)) {
    throw new UserError('An APPLID has 1 to 8 letters and digits, and starts with a letter.');
  }
  const project = await openProject(options, folder);
  const certificate = readCertificate(options.tlsCert, options.tlsKey);
  const log = loggerFor(project, options);
  const listeners = await openListeners(options, project.codePage.name, log, certificate);
  try {
    return await withHome(
      { home: project.home, store: options.store },
      HOLDER,
      async (home) => {
        const claim = claimHome(home.files, project.home);
        return serve(project, home, listeners, options).finally(() => claim.release());
      },
      { exclusive: false, notify: databaseNews(log) },
    );
  } finally {
    await listeners.close();
  }
}
