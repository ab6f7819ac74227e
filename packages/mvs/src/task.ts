/**
 * Tasks share one CPU. A task's registers stay on it until another task needs it, so a host routine
 * works on the live registers, and a task that waits and resumes alone never copies them.
 *
 * A call from the host gives the program a return address that tells its depth of nesting. When a
 * program goes back to an outer one (GOBACK in a declarative, STOP RUN in a sort procedure), the
 * host routines in between are unwound by an exception.
 */
import { type Cpu, Interruption, ProgramCheck, RegisterSet, type Storage } from '@z/cpu';
import { Abend, type AbendState } from './abend/abend.js';
import { captureState, toAbend } from './abend/capture.js';
import type { AddressSpace, Monitor } from './address-space.js';
import { simulateAssist } from './assist/instructions.js';
import { Enclave, type RecoveryRoutine } from './enclave.js';
import { callBefore } from './inspect/frames.js';
import {
  DEEPEST_CALL,
  RETURN_POINT_LENGTH,
  RETURN_POINTS,
  RETURN_ROUTINE,
} from './storage/low-storage.js';
import { THE_LINE } from './storage/storage-manager.js';
import { pauseIfDue } from './time-slice.js';

/** Instructions between looks at the clock. */
const SLICE = 1 << 17;
/** What a host call counts as, so that a loop of them spends its slice too. */
const HOST_CALL_COST = 256;
/** Room for the largest standard save area. */
const SAVE_AREA_LENGTH = 256;
const BELOW = { below: true };
const HIGH_BIT = 0x80000000;
const ADDRESS_31 = 0x7fffffff;
/** Stops the search for the end of a parameter list that has none. */
const MOST_ARGUMENTS = 1024;

/** Settings of a {@link Task}. */
export interface TaskOptions {
  /** Milliseconds of processor time after which the task abends. None by default. */
  readonly runawayLimit?: number;
  /** The code of that abend: `S322` by default. */
  readonly runawayCode?: string;
}

/** Settings of one {@link Task.call}. */
export interface CallOptions {
  /** By default, that of the module that holds the entry point. */
  readonly amode?: 24 | 31 | 64;
  /** Changes registers just before entry. Those that linkage does not define are the caller's. */
  readonly prepare?: (cpu: Cpu) => void;
  /** Sees the registers that the program returns with. */
  readonly onReturn?: (cpu: Cpu) => void;
}

/** Thrown through host routines, up to the call that a program has returned from. */
class Unwinding {
  constructor(
    readonly depth: number,
    readonly returnCode: number,
  ) {}
}

/** A thread of guest execution. */
export class Task {
  readonly storage: Storage;
  /** The run unit that is executing. */
  enclave: Enclave;
  /** In milliseconds of processor time since {@link resetRunaway}. */
  runawayLimit: number;

  private readonly runawayCode: string;
  private readonly registers: RegisterSet;
  /** For each call in progress, the place in the guest program that led to it. */
  private readonly origins: number[] = [];
  private readonly recovering = new Set<RecoveryRoutine>();
  private offered: { abend: Abend; routines: Set<RecoveryRoutine> } | undefined = undefined;
  private budget = SLICE;
  /** @internal About how many instructions the task has run. */
  instructionCount = 0;
  private runningFor = 0;
  private cancellation: Abend | undefined = undefined;
  /** Whether the program is in a host routine that it called, as opposed to an SVC. */
  private inHostRoutine = false;
  private serviceAddress = 0;
  private wasHeld = false;

  constructor(
    readonly space: AddressSpace,
    enclave: Enclave = new Enclave(space),
    options: TaskOptions = {},
  ) {
    this.storage = space.storage;
    this.enclave = enclave;
    this.runawayLimit = options.runawayLimit ?? Infinity;
    this.runawayCode = options.runawayCode ?? 'S322';
    this.registers = new RegisterSet();
  }

  /** The CPU, with this task's registers on it. Fetch it again after every `await`. */
  get cpu(): Cpu {
    if (this.space.running !== this) this.takeCpu();
    return this.space.cpu;
  }

  private takeCpu(): void {
    const { space } = this;
    if (space.running) space.cpu.save(space.running.registers);
    space.cpu.restore(this.registers);
    space.running = this;
  }

  /** A general register, signed. */
  register(number: number): number {
    return this.cpu.gr[number];
  }

  setRegister(number: number, value: number): void {
    this.cpu.gr[number] = value;
  }

  /** The address in a general register, under the current addressing mode. */
  addressIn(register: number): number {
    return this.cpu.addressIn(register);
  }

  /** An address from the parameter list that R1 addresses, counting from 0. */
  argument(index: number): number {
    const { cpu } = this;
    const address = this.storage.readAddress(cpu.addressIn(1) + 4 * index);
    return cpu.amode === 24 ? address % THE_LINE : address;
  }

  /** The length of the parameter list, whose last address has its high bit set. */
  argumentCount(): number {
    const list = this.addressIn(1);
    if (list === 0) return 0;
    let count = 1;
    while (count < MOST_ARGUMENTS && this.storage.readInt32(list + 4 * count - 4) >= 0) count++;
    return count;
  }

  /** The address of the instruction by which the program asked for the service in progress. */
  get callerAddress(): number {
    return this.inHostRoutine ? callBefore(this.storage, this.addressIn(14)) : this.serviceAddress;
  }

  /** The number of calls in progress. */
  get depth(): number {
    return this.origins.length;
  }

  /** @internal Where the innermost call returns to. */
  get returnPoint(): number {
    return RETURN_POINTS + (this.depth - 1) * RETURN_POINT_LENGTH;
  }

  /** Starts the runaway interval afresh. */
  resetRunaway(): void {
    this.runningFor = 0;
  }

  /** Makes the task abend when it next resumes, or when its slice ends. */
  cancel(abend: Abend): void {
    this.cancellation = abend;
  }

  /**
   * Runs guest code with standard linkage and a fresh save area, and gives its R15. The task's
   * registers are then as before. A host routine that catches around a call must throw on whatever
   * is not an {@link Abend}.
   */
  async call(entry: number, parameterList: number = 0, options?: CallOptions): Promise<number> {
    const { space, origins, inHostRoutine, serviceAddress } = this;
    const depth = origins.length;
    if (depth === DEEPEST_CALL) {
      throw Abend.system(0x878, `Programs are linked more than ${DEEPEST_CALL} deep.`);
    }
    const saveArea = space.memory.allocate(SAVE_AREA_LENGTH, BELOW);
    const caller = this.cpu.save(space.spareRegisters.pop());
    origins.push(depth === 0 ? 0 : this.callerAddress);
    try {
      this.enter(entry & ADDRESS_31, parameterList, saveArea, options);
      for (;;) {
        try {
          const waiting = this.dispatch(depth);
          if (waiting === undefined) {
            options?.onReturn?.(space.cpu);
            return space.cpu.gr[15];
          }
          await waiting;
        } catch (error) {
          if (error instanceof Unwinding && error.depth === depth) return error.returnCode;
          await this.recover(error);
        }
      }
    } finally {
      origins.pop();
      this.enclave.dropRecoveryRoutines(depth);
      this.cpu.restore(caller);
      this.inHostRoutine = inHostRoutine;
      this.serviceAddress = serviceAddress;
      space.spareRegisters.push(caller);
      space.memory.free(saveArea);
    }
  }

  /**
   * Calls a program as the main one of an enclave, which is current meanwhile. It leaves the
   * enclave's storage in place, for a dump: call {@link Enclave.terminate} afterwards.
   */
  async callEnclave(
    enclave: Enclave,
    entry: number,
    parameterList: number = 0,
    options?: CallOptions,
  ): Promise<number> {
    const outer = this.enclave;
    this.enclave = enclave;
    enclave.depth = this.depth;
    try {
      return await this.call(entry, parameterList, options);
    } finally {
      this.enclave = outer;
    }
  }

  /** STOP RUN: once the host routine returns, the enclave's main program returns with this code. */
  endEnclave(returnCode: number): void {
    this.returnFrom(this.enclave.depth, returnCode);
  }

  /** Once the host routine returns, the innermost call returns with this code. */
  endCall(returnCode: number): void {
    this.returnFrom(this.depth - 1, returnCode);
  }

  private returnFrom(depth: number, returnCode: number): void {
    const { cpu } = this;
    cpu.gr[15] = returnCode;
    cpu.instructionAddress = RETURN_POINTS + depth * RETURN_POINT_LENGTH;
  }

  private enter(entry: number, list: number, saveArea: number, options?: CallOptions): void {
    const { cpu, storage, depth, returnPoint } = this;
    const amode =
      options?.amode ?? (entry >= THE_LINE ? 31 : this.space.loader.locate(entry)?.module.amode);
    if (depth > 1) storage.write32(saveArea + 4, cpu.addressIn(13));
    cpu.amode = amode ?? 31;
    cpu.instructionAddress = entry;
    cpu.gr[1] = list;
    cpu.gr[13] = saveArea;
    cpu.gr[14] = cpu.amode === 31 ? returnPoint | HIGH_BIT : returnPoint;
    cpu.gr[15] = entry;
    cpu.grHigh[1] = cpu.grHigh[13] = cpu.grHigh[14] = cpu.grHigh[15] = 0;
    storage.write32(saveArea + 12, cpu.gr[14]);
    options?.prepare?.(cpu);
  }

  /** Runs until the call at `depth` returns, or gives the promise that the task must wait on. */
  private dispatch(depth: number): Promise<void> | undefined {
    const { space } = this;
    const { hostRoutines, monitor } = space;
    let lastLook = performance.now();
    if (this.cancellation) this.deliverCancellation();
    for (;;) {
      const held = monitor && this.showTo(monitor);
      if (held) return held;
      const { cpu } = this;
      const allowed = monitor ? 1 : this.budget;
      const stop = cpu.run(allowed);
      this.instructionCount += allowed - cpu.remainingBudget;
      this.budget += cpu.remainingBudget - allowed - HOST_CALL_COST;
      this.inHostRoutine = stop === 'hostCall';
      this.serviceAddress = stop === 'budget' ? cpu.instructionAddress : cpu.stopAddress;
      const number = cpu.interruptionCode;
      if (stop === 'programCheck' && !simulateAssist(this)) throw cpu.programCheck;
      if (stop === 'hostCall' && number === RETURN_ROUTINE) return this.returned(depth);
      let waiting: void | Promise<void> = undefined;
      if (stop === 'hostCall') waiting = (hostRoutines[number] ?? invalidHostCall)(this);
      else if (stop === 'svc') waiting = space.supervisorCall(number)(this);
      if (this.budget <= 0) {
        const now = performance.now();
        this.budget = SLICE;
        if (!waiting) this.checkRunaway(now - lastLook);
        lastLook = now;
        waiting ??= pauseIfDue(now);
      }
      if (waiting) return waiting;
    }
  }

  /** A monitor sees each instruction once, though it makes the task wait. */
  private showTo(monitor: Monitor): Promise<void> | undefined {
    this.inHostRoutine = false;
    this.serviceAddress = this.cpu.instructionAddress;
    const held = this.wasHeld ? undefined : (monitor(this) ?? undefined);
    this.wasHeld = held !== undefined;
    return held;
  }

  private returned(depth: number): undefined {
    const target = (this.serviceAddress - RETURN_POINTS) / RETURN_POINT_LENGTH;
    if (target === depth) return undefined;
    if (target >= 0 && target < depth) throw new Unwinding(target, this.register(15));
    this.inHostRoutine = false;
    return invalidHostCall();
  }

  private checkRunaway(elapsed: number): void {
    if (this.cancellation) this.deliverCancellation();
    this.runningFor += elapsed;
    if (this.runningFor <= this.runawayLimit) return;
    this.runningFor = 0;
    const detail = `The program ran for more than ${this.runawayLimit / 1000} s; it may be in a loop.`;
    throw new Abend(this.runawayCode, detail);
  }

  private deliverCancellation(): never {
    const abend = this.cancellation;
    this.cancellation = undefined;
    throw abend;
  }

  /** Turns a failure into an abend, and throws it unless a recovery routine takes it. */
  private async recover(failure: unknown): Promise<void> {
    let abend = this.record(failure);
    for (const routine of this.enclave.recoveryRoutines.toReversed()) {
      if (this.offered?.abend !== abend) this.offered = { abend, routines: new Set() };
      if ((routine.depth ?? this.depth) < this.depth) continue;
      if (this.recovering.has(routine) || this.offered.routines.has(routine)) continue;
      const { routines } = this.offered;
      routines.add(routine);
      this.recovering.add(routine);
      try {
        if (await routine(this, abend)) return;
      } catch (error) {
        if (error instanceof Unwinding && error.depth === this.depth - 1) {
          return this.endCall(error.returnCode);
        }
        abend = this.record(error);
      } finally {
        this.recovering.delete(routine);
      }
      this.offered = { abend, routines };
    }
    throw abend;
  }

  private record(failure: unknown): Abend {
    const abend = toAbend(failure);
    if (!abend) throw failure;
    abend.state ??= this.snapshot(failure instanceof ProgramCheck ? failure : undefined);
    return abend;
  }

  /** Where the task is now, with its registers and active routines. */
  snapshot(check?: ProgramCheck): AbendState {
    const originOf = (address: number): number | undefined =>
      this.origins[(address - RETURN_POINTS) / RETURN_POINT_LENGTH];
    return captureState(this.space, this.cpu, { originOf }, this.callerAddress, check);
  }
}

function invalidHostCall(): never {
  throw new ProgramCheck(Interruption.operation);
}
