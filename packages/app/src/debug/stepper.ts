/** Stops tasks at breakpoints, after steps and at abends. It knows nothing of any protocol. */
import { resolve } from 'node:path';
import { Abend, type AbendState, type Enclave, type Monitor, type Task } from '@z/mvs';
import { StatementStarts } from './tracer.js';

export type StopReason = 'entry' | 'breakpoint' | 'step' | 'pause' | 'exception';
export type Step = 'in' | 'over' | 'out';

/** Says whether a task that has come to it is to stop. */
export type Breakpoint = (task: Task) => boolean;

/** A task that waits for the user. Other tasks run on. */
export interface StoppedTask {
  readonly id: number;
  readonly task: Task;
  readonly state: AbendState;
  readonly reason: StopReason;
  readonly abend?: Abend;
}

/** A PERFORM counts as a call. */
function depthOf({ frames }: AbendState): number {
  return frames.reduce((depth, { performs }) => depth + 1 + performs.length, 0);
}

export class Stepper {
  /** By the absolute path of a source file, and then by line. */
  readonly breakpoints = new Map<string, ReadonlyMap<number, Breakpoint>>();
  /** Set to stop the next task that comes to a statement. */
  request: 'entry' | 'pause' | undefined = undefined;

  private readonly held = new Map<number, StoppedTask & { release: () => void }>();
  private readonly starts = new StatementStarts();
  private readonly paths = new Map<string, string>();
  private readonly ids = new WeakMap<Task, number>();
  /** For a task that is stepping, the greatest depth at which it stops. */
  private readonly steps = new WeakMap<Task, number>();
  private readonly guarded = new WeakSet<Enclave>();
  private readonly shown = new WeakSet<Abend>();
  private lastId = 0;
  private ending = false;

  constructor(private readonly onStop: (stopped: StoppedTask) => void) {}

  get stopped(): ReadonlyMap<number, StoppedTask> {
    return this.held;
  }

  readonly monitor: Monitor = (task) => {
    if (this.ending) throw Abend.system(0x222, 'The debugger has ended the program.');
    this.guard(task.enclave);
    const location = task.space.loader.locate(task.cpu.instructionAddress);
    if (!location?.origin || !this.starts.isStart(location)) return undefined;
    const { file, line } = location.origin;
    if (!this.paths.has(file)) this.paths.set(file, resolve(file));
    if (this.breakpoints.get(this.paths.get(file) ?? '')?.get(line)?.(task))
      return this.hold(task, 'breakpoint');
    if (this.request) return this.hold(task, this.request);
    const deepest = this.steps.get(task);
    return deepest !== undefined && depthOf(task.snapshot()) <= deepest
      ? this.hold(task, 'step')
      : undefined;
  };

  /** Lets a task go on, to the next breakpoint or for one step. */
  resume(id: number, step?: Step): void {
    const stopped = this.held.get(id);
    if (!stopped) return;
    const depth = depthOf(stopped.state);
    if (step) this.steps.set(stopped.task, { in: Infinity, over: depth, out: depth - 1 }[step]);
    this.held.delete(id);
    stopped.release();
  }

  /** Abends every task at its next instruction. */
  cancelAll(): void {
    this.ending = true;
    for (const id of [...this.held.keys()]) this.resume(id);
  }

  private guard(enclave: Enclave): void {
    if (this.guarded.has(enclave)) return;
    this.guarded.add(enclave);
    enclave.recoveryRoutines.push(async (task, abend) => {
      if (this.ending || this.shown.has(abend)) return false;
      this.shown.add(abend);
      await this.hold(task, 'exception', abend);
      return false;
    });
  }

  private hold(task: Task, reason: StopReason, abend?: Abend): Promise<void> {
    const id = this.ids.get(task) ?? ++this.lastId;
    this.ids.set(task, id);
    this.steps.delete(task);
    this.request = undefined;
    return new Promise((release) => {
      const stopped = { id, task, state: abend?.state ?? task.snapshot(), reason, abend, release };
      this.held.set(id, stopped);
      this.onStop(stopped);
    });
  }
}
