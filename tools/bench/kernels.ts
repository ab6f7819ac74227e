/** The machine-code kernels: whole `zframe run` processes, beside Hercules and QEMU. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { assemble, bind } from '@z/assembler';
import { timeHercules, timeQemu } from './kernels-peers.js';
import { median } from './median.js';

const KERNELS = ['SIEVE', 'CRC', 'DECIMAL', 'RECORDS'];
const QEMU_LIMIT_SECONDS = 8;
/** The machine's speed drifts, so Hercules and zframe take turns, and each one's median counts. */
const ROUNDS = 3;

const CLI = fileURLToPath(new URL('../../packages/app/dist/cli.js', import.meta.url));
/** Makes a process print its peak resident memory, in kilobytes, as it ends. */
const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';

function machineCode(path: string): Uint8Array {
  const { object } = assemble({ path, text: readFileSync(path, 'utf8') });
  const module = object && bind([object], { name: 'KERNEL' }).module;
  if (!module) throw new Error(`${path} does not assemble`);
  return module.text;
}

interface Run {
  readonly seconds: number;
  readonly megabytes: number;
}

function runZframe(path: string, folder: string, ...flags: string[]): Run {
  const command = ['--import', REPORT_MEMORY, CLI, 'run', path, ...flags];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, command, {
    cwd: folder,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${path} returned ${status}\n${stderr}`);
  return { seconds: (performance.now() - start) / 1000, megabytes: Number(stdout) / 1024 };
}

interface Result {
  readonly name: string;
  readonly hercules: number;
  readonly qemu: ReturnType<typeof timeQemu>;
  readonly interpreted: Run;
  readonly translated: Run;
}

async function measure(name: string, folder: string): Promise<Result> {
  const path = fileURLToPath(new URL(`workloads/${name}.asm`, import.meta.url));
  const kernel = machineCode(path);
  const theirs: number[] = [];
  const ours: Run[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    theirs.push(await timeHercules(kernel, folder));
    ours.push(runZframe(path, folder));
  }
  return {
    name,
    hercules: median(theirs),
    qemu: timeQemu(kernel, folder, QEMU_LIMIT_SECONDS),
    interpreted: runZframe(path, folder, '--no-jit'),
    translated: {
      seconds: median(ours.map(({ seconds }) => seconds)),
      megabytes: Math.max(...ours.map(({ megabytes }) => megabytes)),
    },
  };
}

function rounded(value: number): number {
  return Number(value.toFixed(2));
}

function printTimes(results: readonly Result[]): void {
  const failures = { unsupported: 'cannot run it', timeout: `over ${QEMU_LIMIT_SECONDS}` };
  const rows = results.map(({ name, hercules, qemu, interpreted, translated }) => [
    name,
    {
      'Hercules, s': rounded(hercules),
      'QEMU, s': typeof qemu === 'number' ? rounded(qemu) : failures[qemu],
      '--no-jit, s': rounded(interpreted.seconds),
      'zframe, s': rounded(translated.seconds),
      'times Hercules': rounded(hercules / translated.seconds),
      'zframe, MB': Math.round(translated.megabytes),
    },
  ]);
  console.table(Object.fromEntries(rows));
}

function printVerdicts(results: readonly Result[]): void {
  const speeds = results.map(({ hercules, translated }) => hercules / translated.seconds);
  const mean = speeds.reduce((product, speed) => product * speed) ** (1 / speeds.length);
  const againstQemu = results.map(({ qemu, translated }) => {
    if (qemu === 'unsupported') return Infinity;
    return (qemu === 'timeout' ? QEMU_LIMIT_SECONDS : qemu) / translated.seconds;
  });
  const slowdowns = results.map(({ hercules, interpreted }) => interpreted.seconds / hercules);
  const megabytes = results.map(({ translated }) => translated.megabytes);
  const verdict = (value: number, bound: 'at least' | 'at most', target: number): object => ({
    measured: rounded(value),
    target: `${bound} ${target}`,
    verdict: (bound === 'at least' ? value >= target : value <= target) ? 'met' : 'missed',
  });
  console.table({
    "Times Hercules' speed, geometric mean": verdict(mean, 'at least', 10),
    "Times Hercules' speed, least": verdict(Math.min(...speeds), 'at least', 5),
    "Times QEMU's speed, least": verdict(Math.min(...againstQemu), 'at least', 1),
    "Times Hercules' time with --no-jit, most": verdict(Math.max(...slowdowns), 'at most', 2),
    'Resident megabytes, most': verdict(Math.max(...megabytes), 'at most', 150),
  });
}

export async function benchKernels(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'zframe-kernels-'));
  const results = [];
  try {
    for (const name of KERNELS) results.push(await measure(name, folder));
  } finally {
    rmSync(folder, { recursive: true });
  }
  printTimes(results);
  printVerdicts(results);
}
