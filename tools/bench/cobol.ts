/** The COBOL workloads: whole `zframe run` processes, beside programs that GnuCOBOL has compiled. */
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median } from './median.js';

interface Workload {
  readonly name: string;
  /** The least speed that we aim at, as a multiple of GnuCOBOL's. */
  readonly target: number;
  readonly dds?: readonly string[];
  /** IDCAMS commands that make the data sets which it expects. */
  readonly define?: string;
}

const WORKLOADS: readonly Workload[] = [
  { name: 'LEDGER', target: 3 },
  {
    name: 'KEYED',
    target: 3,
    dds: ['MASTER=DSN=BENCH.MASTER'],
    define: ' DEFINE CLUSTER (NAME(BENCH.MASTER) KEYS(10 0) RECORDSIZE(200 200))\n',
  },
  { name: 'STRINGS', target: 1 },
  { name: 'REPORTS', target: 1, dds: ['SALES=DSN=BENCH.SALES', 'PRINTER1=DSN=BENCH.PRINT'] },
  { name: 'CALLS', target: 1 },
];

const CLI = fileURLToPath(new URL('../../packages/app/dist/cli.js', import.meta.url));
/** The machine's speed drifts, so the two sides take turns, and each one's median counts. */
const ROUNDS = 5;
const GNUCOBOL_OPTIONS = ['-x', '-O2', '-std=ibm', '-fbinary-truncate'];

function workloadFile(name: string): string {
  return fileURLToPath(new URL(`workloads/${name}`, import.meta.url));
}

function execute(cwd: string, [command, ...args]: string[], input: string = ''): string {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    input,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${error ?? stderr}`);
  return stdout;
}

/** GnuCOBOL displays PIC 9(9) COMP with ten digits, and IBM's COBOL with nine. */
function normalized(output: string): string {
  return output.replace(/\b0+(?=\d)/g, '').trimEnd();
}

/** The seconds that a command takes to print the expected text. */
function timed(cwd: string, command: string[], expected: string): number {
  const start = performance.now();
  const printed = execute(cwd, command);
  const seconds = (performance.now() - start) / 1000;
  if (normalized(printed) !== normalized(expected))
    throw new Error(`${command.join(' ')} printed ${printed}`);
  return seconds;
}

/** Our time includes compiling the program; GnuCOBOL's does not. */
function measure({ name, dds = [], define }: Workload, folder: string): [number, number] {
  const source = `${name}.cbl`;
  const expected = readFileSync(workloadFile(`${name}.expected`), 'utf8');
  copyFileSync(workloadFile(source), join(folder, source));
  execute(folder, ['cobc', ...GNUCOBOL_OPTIONS, source]);
  const peer = timed(folder, [join(folder, name)], expected);
  const zframe = [process.execPath, CLI];
  if (define) execute(folder, [...zframe, 'idcams'], define);
  return [
    peer,
    timed(folder, [...zframe, 'run', source, ...dds.flatMap((dd) => ['--dd', dd])], expected),
  ];
}

function measureAfresh(workload: Workload): [number, number] {
  const folder = mkdtempSync(join(tmpdir(), 'zframe-cobol-'));
  try {
    return measure(workload, folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Prints a table of seconds, and of speeds as multiples of GnuCOBOL's. */
export async function benchCobol(): Promise<void> {
  const table: Record<string, Record<string, number | string>> = {};
  for (const workload of WORKLOADS) {
    const rounds = Array.from({ length: ROUNDS }, () => measureAfresh(workload));
    const peer = median(rounds.map(([seconds]) => seconds));
    const ours = median(rounds.map(([, seconds]) => seconds));
    table[workload.name] = {
      'GnuCOBOL, s': Number(peer.toFixed(2)),
      'zframe, s': Number(ours.toFixed(2)),
      'zframe speed': Number((peer / ours).toFixed(2)),
      target: workload.target,
      verdict: peer / ours >= workload.target ? 'met' : 'missed',
    };
  }
  console.table(table);
}
