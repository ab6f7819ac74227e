import type { FileSystem, RecordStore } from '@z/zvsam';
import type { Abend } from './abend/abend.js';
import type { AddressSpace } from './address-space.js';
import type { DdTable } from './data-sets/allocation.js';
import type { LineSink } from './data-sets/text.js';
import type { RuntimeOptions } from './le/runtime-options.js';
import type { LoadedModule } from './loader/loader.js';
import { type Placement, roundLength } from './storage/storage-manager.js';
import type { Task } from './task.js';

/** What an enclave is given. */
export interface EnclaveOptions {
  /** The address space's by default. */
  readonly dds?: DdTable;
  /** Receives what DISPLAY and the message services write. The console by default. */
  readonly display?: LineSink;
  /** Where VSAM data sets are. */
  readonly store?: RecordStore;
  /** Where a sort may spill. Without it, sorts stay in memory. */
  readonly workFiles?: FileSystem;
  readonly runtimeOptions?: RuntimeOptions;
  /** The text of the PARM, less any run-time options. */
  readonly parm?: string;
  readonly underCics?: boolean;
  /** Runs the formatting of each dump that CEE3DMP takes, so that a host can keep passwords out. */
  readonly aroundDump?: (format: () => string[]) => string[];
}

/** A key under which a library keeps its state in each enclave. Make it once, at module level. */
export class StateSlot<State> {
  private static count = 0;
  /** @internal */
  readonly index: number = StateSlot.count++;

  /** @param create Called on first use in an enclave. */
  constructor(readonly create: (enclave: Enclave) => State) {}
}

/** Runs when an enclave ends, however it ends, and while its storage is still there. */
export type TerminationHook = (abend: Abend | undefined) => void | Promise<void>;

/**
 * Is offered an abend of the task. To recover, it sets the task's registers and instruction
 * address and answers true. If it throws an abend, that one goes on in place of the first.
 */
export interface RecoveryRoutine {
  (task: Task, abend: Abend): boolean | Promise<boolean>;
  /** If set, it belongs to the call of that depth: deeper ones end first, and it ends with its own. */
  readonly depth?: number;
}

const NO_OPTIONS: RuntimeOptions = new Map();
const CAA_PREFIX_LENGTH = 0x18;
const CAA_LENGTH = 0x400;

/** A run unit: a batch step, or one link level of a CICS task. What it owns goes when it ends. */
export class Enclave {
  readonly dds: DdTable;
  readonly display: LineSink;
  readonly store: RecordStore | undefined;
  readonly workFiles: FileSystem | undefined;
  readonly runtimeOptions: RuntimeOptions;
  readonly parm: string;
  readonly underCics: boolean;
  /** @internal */
  readonly aroundDump: EnclaveOptions['aroundDump'];
  /** The last one is offered an abend first. */
  readonly recoveryRoutines: RecoveryRoutine[] = [];
  /** @internal The depth of the call that started it. */
  depth = 0;

  private readonly areas = new Set<number>();
  private readonly states: unknown[] = [];
  private readonly hooks: TerminationHook[] = [];
  private programs: Map<string, { module: LoadedModule; uses: number }> | undefined = undefined;
  private anchor = 0;

  constructor(
    readonly space: AddressSpace,
    options: EnclaveOptions = {},
  ) {
    this.dds = options.dds ?? space.dds;
    this.display = options.display ?? space.console;
    this.store = options.store;
    this.workFiles = options.workFiles;
    this.runtimeOptions = options.runtimeOptions ?? NO_OPTIONS;
    this.parm = options.parm ?? '';
    this.underCics = options.underCics ?? false;
    this.aroundDump = options.aroundDump;
  }

  /** The address of the common anchor area, which R12 holds in Language Environment programs. */
  get caa(): number {
    if (this.anchor === 0) {
      const prefix = this.allocate(CAA_PREFIX_LENGTH + CAA_LENGTH);
      this.space.writeText(prefix, 'CEECAA', 8);
      this.anchor = prefix + CAA_PREFIX_LENGTH;
    }
    return this.anchor;
  }

  /** A library's state in this enclave. */
  state<State>(slot: StateSlot<State>): State {
    return (this.states[slot.index] ??= slot.create(this)) as State;
  }

  /** Zeroed storage that lasts until it is freed or the enclave ends. @throws {@link Abend} S878. */
  allocate(length: number, placement?: Placement): number {
    const address = this.space.memory.allocate(length, placement);
    this.areas.add(address);
    return address;
  }

  /** Like {@link allocate}, but gives undefined when there is no room. */
  tryAllocate(length: number, placement?: Placement): number | undefined {
    const address = this.space.memory.tryAllocate(length, placement);
    if (address !== undefined) this.areas.add(address);
    return address;
  }

  /** Frees an area. False if the enclave has none that starts there. */
  free(address: number): boolean {
    return this.areas.delete(address) && this.space.memory.free(address);
  }

  /** Frees all or part of an area. False if the range does not lie in one of the enclave's. */
  freeRange(address: number, length: number): boolean {
    const { memory } = this.space;
    const end = address + roundLength(length);
    const endOf = (area: number): number => area + (memory.lengthOf(area) ?? 0);
    const area = this.areas.has(address)
      ? address
      : [...this.areas].find((start) => start < address && address < endOf(start));
    if (area === undefined || end > endOf(area)) return false;
    for (const cut of [end, address]) {
      if (cut === area || cut === endOf(area)) continue;
      memory.split(area, cut);
      this.areas.add(cut);
    }
    return this.free(address);
  }

  /** The areas that it owns. */
  ownedAreas(): { address: number; length: number }[] {
    return [...this.areas].map((address) => ({
      address,
      length: this.space.memory.lengthOf(address) ?? 0,
    }));
  }

  /**
   * Loads a program, or counts one more use of it. A re-entrant program is shared by the whole
   * address space; of any other, the enclave gets a copy of its own.
   */
  load(name: string): LoadedModule | undefined {
    const known = this.programs?.get(name);
    if (known) {
      known.uses++;
      return known.module;
    }
    const { loader } = this.space;
    let module = loader.findResident(name);
    if (!module?.definition.reentrant) {
      const definition = loader.find(name);
      module = definition?.reentrant
        ? loader.resident(name)
        : definition && loader.place(definition, name);
    }
    if (module) (this.programs ??= new Map()).set(name, { module, uses: 1 });
    return module;
  }

  /** Counts one use less; after the last, an own copy leaves storage. False if it is not loaded. */
  delete(name: string): boolean {
    const known = this.programs?.get(name);
    if (!known) return false;
    if (--known.uses > 0) return true;
    this.programs?.delete(name);
    if (!known.module.definition.reentrant) this.space.loader.unload(known.module);
    return true;
  }

  /** @internal Forgets the recovery routines of calls deeper than `depth`. */
  dropRecoveryRoutines(depth: number): void {
    const routines = this.recoveryRoutines;
    for (let index = routines.length - 1; index >= 0; index--) {
      if ((routines[index].depth ?? 0) > depth) routines.splice(index, 1);
    }
  }

  /** Adds a hook. Hooks run latest first. */
  onTermination(hook: TerminationHook): void {
    this.hooks.push(hook);
  }

  /**
   * Runs the hooks, then frees storage and programs. All hooks run even if one fails; the first
   * failure is then thrown. It gives a promise only if there are hooks.
   */
  terminate(abend?: Abend): void | Promise<void> {
    return this.hooks.length === 0 ? this.release() : this.runHooks(abend);
  }

  private async runHooks(abend: Abend | undefined): Promise<void> {
    const failures: unknown[] = [];
    for (let hook = this.hooks.pop(); hook; hook = this.hooks.pop()) {
      try {
        await hook(abend);
      } catch (error) {
        failures.push(error);
      }
    }
    this.release();
    if (failures.length > 0) throw failures[0];
  }

  private release(): void {
    for (const address of this.areas) this.space.memory.free(address);
    this.areas.clear();
    for (const { module } of this.programs?.values() ?? []) {
      if (!module.definition.reentrant) this.space.loader.unload(module);
    }
    this.programs = undefined;
    this.states.length = 0;
    this.anchor = 0;
  }
}
