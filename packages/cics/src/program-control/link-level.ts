/**
 * Each link level runs its programs in enclaves of their own, nested in the command that linked to
 * it. An abend is offered to the level's exit, and otherwise travels up to the level above.
 */
import { eibLayout, tctteLayout } from '@z/cics-api';
import { Abend } from '@z/mvs';
import type { Enclave, LoadedModule } from '@z/mvs';
import type { Channel } from '../containers/channels.js';
import { Raised } from '../exec/raised.js';
import { TransactionAbend, transactionCode } from '../tasks/abends.js';
import type { CicsTask } from '../tasks/task.js';
import type { AbendExit, HandleSettings } from './handle.js';
import type { Program } from './programs.js';

export interface Commarea {
  readonly address: number;
  readonly length: number;
}

export const NO_COMMAREA: Commarea = { address: 0, length: 0 };

/** A program, with what it is to be given. */
export interface Invocation {
  readonly program: Program;
  readonly module: LoadedModule;
  readonly commarea: Commarea;
  readonly channel?: Channel;
  /** The program that links or transfers to it. */
  readonly invoker?: string;
}

const TERMINAL_ENTRY_REGISTER = 10;
const LAST_ARGUMENT = 0x80000000;
/**
 * Programs often declare more than they are passed. They get nulls, and not another task's data.
 */
const COMMAREA_SLACK = 4096;

/** One program's stay at a link level. */
export class LinkLevel {
  readonly channel?: Channel;
  /** The channels in scope: the current one, and those that the program has created. */
  readonly channels = new Map<string, Channel>();
  /** HANDLE settings. Each COBOL program that is called within the level has its own. */
  readonly settings = new Map<number, HandleSettings>();
  /** The program that XCTL, or an abend exit, has chosen to follow this one. */
  successor?: Invocation = undefined;
  /** For a dump: the level's run unit, and the registers of the program that linked to it. */
  enclave?: Enclave = undefined;
  linkerR13 = 0;
  linkerR14 = 0;

  constructor(
    readonly invocation: Invocation,
    public abendExit?: AbendExit,
  ) {
    this.channel = invocation.channel;
    if (this.channel) this.channels.set(this.channel.name, this.channel);
  }

  get programName(): string {
    return this.invocation.program.name;
  }
}

function takeAbendExit(task: CicsTask, level: LinkLevel, abend: Abend): boolean {
  if (task.abends.at(-1)?.abend !== abend) task.abends.push({ abend, program: level.programName });
  // A program that abends and recovers without end must not fill the heap.
  task.abends.splice(1, task.abends.length - 2);
  task.terminalEntry.setText(tctteLayout.TCTTEABC, transactionCode(abend));
  task.terminalEntry.setText(tctteLayout.TCTTEABG, task.abends.at(-1)?.program ?? '');
  const exit = level.abendExit;
  if (!exit?.active || (abend instanceof TransactionAbend && !abend.mayBeHandled)) return false;
  exit.active = false;

  const { processor } = task;
  if (exit.kind === 'label') {
    processor.cpu.restore(exit.registers);
    processor.cpu.gr[15] = processor.cpu.instructionAddress = exit.address;
    return true;
  }
  try {
    const loaded = task.region.programs.load(exit.program);
    level.successor = { ...level.invocation, ...loaded, invoker: level.programName };
  } catch (error) {
    if (error instanceof Raised) return false;
    throw error;
  }
  processor.endEnclave(0);
  return true;
}

async function runProgram(task: CicsTask, level: LinkLevel): Promise<void> {
  const { region, processor, eib, terminalEntry } = task;
  const { program, module, commarea } = level.invocation;
  const enclave = region.diagnosis.languageEnvironment.enclaveFor(task, module);
  enclave.recoveryRoutines.push((_, abend) => takeAbendExit(task, level, abend));
  enclave.recoveryRoutines.push((_, abend) => region.diagnosis.taskAbends(task, abend));
  level.enclave = enclave;
  level.linkerR13 = processor.register(13);
  level.linkerR14 = processor.register(14);

  const list = enclave.allocate(8, { below: true });
  region.storage.write32(list, eib.address);
  region.storage.write32(list + 4, commarea.address | LAST_ARGUMENT);
  eib.setNumber(eibLayout.EIBCALEN, commarea.length);

  let abend: Abend | undefined;
  terminalEntry.setNumber(tctteLayout.TCTTELNK, task.levels.push(level) - 1);
  program.currentUses++;
  try {
    if (task.edf) await task.edf.programStarts(level.programName);
    await processor.callEnclave(enclave, module.entry, list, {
      amode: module.amode,
      prepare: (cpu) => {
        cpu.gr[TERMINAL_ENTRY_REGISTER] = terminalEntry.address;
      },
    });
    if (task.edf) await task.edf.programEnds(level.programName);
  } catch (error) {
    if (error instanceof Abend) abend = error;
    throw error;
  } finally {
    program.currentUses--;
    task.levels.pop();
    terminalEntry.setNumber(tctteLayout.TCTTELNK, Math.max(task.levels.length - 1, 0));
    await enclave.terminate(abend);
  }
}

/** Runs a program, and those that it transfers control to, one level below the current. */
export async function runLinkLevel(task: CicsTask, first: Invocation): Promise<void> {
  let inheritedExit: AbendExit | undefined;
  let copy: Commarea | undefined;
  for (let invocation: Invocation | undefined = first; invocation;) {
    const level: LinkLevel = new LinkLevel(invocation, inheritedExit);
    await runProgram(task, level);
    // A label dies with its program. An exit program belongs to the level.
    inheritedExit = level.abendExit?.kind === 'program' ? level.abendExit : undefined;
    invocation = level.successor;
    const next = invocation?.commarea;
    if (copy && copy.address !== next?.address) task.storage.free(copy.address);
    copy = next?.address === first.commarea.address ? undefined : next;
  }
}

/** A copy of a COMMAREA that a module can address. */
export function copyCommarea(task: CicsTask, data: Uint8Array, module: LoadedModule): Commarea {
  if (data.length === 0) return NO_COMMAREA;
  const address = task.storage.allocate(data.length + COMMAREA_SLACK, module.amode === 24);
  task.region.storage.write(address, data);
  return { address, length: data.length };
}

export function runFirstProgram(task: CicsTask): Promise<void> {
  const { commarea: data, channel } = task.initiation;
  const { program, module } = task.region.programs.load(task.transaction.program as string);
  const commarea = data ? copyCommarea(task, data, module) : NO_COMMAREA;
  task.terminalEntry.setNumber(tctteLayout.TCTTECA, commarea.address);
  task.terminalEntry.setNumber(tctteLayout.TCTTECAL, commarea.length);
  const run = (): Promise<void> => runLinkLevel(task, { program, module, commarea, channel });
  return task.region.diagnosis.edf.supervise(task, run);
}
