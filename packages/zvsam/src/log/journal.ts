/**
 * Makes the changes of one process durable. Only committed work reaches the log or a checkpoint,
 * so recovery never undoes anything: it loads the checkpoint and replays the log.
 */
import type { Component } from '../components/component.js';
import { StoreError } from '../errors.js';
import type { FileSystem } from '../files/file-system.js';
import type { Change, ChangeList } from './change-list.js';
import { LogWriter } from './log-writer.js';

/** The changes of a unit of work that has not ended. */
export interface Uncommitted {
  backout(): void;
  withdraw(): void;
  reapply(): void;
}

export class Journal {
  readonly uncommitted = new Set<Uncommitted>();
  /** Once set, memory may disagree with the files, and only recovery can be trusted. */
  failure: StoreError | undefined = undefined;
  /** The components that are open for update, by id. */
  private readonly components = new Map<number, Component>();
  private writer: LogWriter | undefined = undefined;

  constructor(
    private readonly fileSystem: FileSystem,
    private readonly holder: string,
    private readonly logLimit: number,
  ) {}

  /** Where committed changes go. */
  get pending(): ChangeList {
    return this.log.pending;
  }

  get hasOneComponent(): boolean {
    return this.components.size === 1;
  }

  check(): void {
    if (this.failure !== undefined) throw this.failure;
  }

  /** Runs a step that must not be left half done. If it fails, the store stops. */
  readonly guard = <T>(action: () => T): T => {
    this.check();
    try {
      return action();
    } catch (error) {
      throw this.stop(error);
    }
  };

  /** Returns the error, to be thrown. */
  stop(cause: unknown): unknown {
    const code = cause instanceof StoreError ? cause.code : 'io';
    const reason = cause instanceof Error ? cause.message : String(cause);
    const message = `The store has stopped, and recovers when it is next opened: ${reason}`;
    this.failure ??= new StoreError(code, message, { cause });
    return cause;
  }

  componentOf(change: Change): Component {
    return this.components.get(change.component)!;
  }

  /** Names this process's log in the component's files, before anything in them changes. */
  enlist(component: Component): void {
    this.save(component);
    this.components.set(component.id, component);
    this.log.isTransient = this.hasOneComponent;
  }

  /** Marks the component's files as closed. No unit may have changes in it. */
  release(component: Component): void {
    this.components.delete(component.id);
    if (this.failure !== undefined) return;
    this.log.isTransient = this.hasOneComponent;
    this.saveAs(component, 'closed');
  }

  /** Takes a checkpoint of one component. No unit may have changes in it. */
  save(component: Component): void {
    this.saveAs(component, 'open');
  }

  /** Keeps the log and its buffer within their limits. Call only between whole writes. */
  tidy(): void {
    const { log } = this;
    if (log.size >= this.logLimit && !log.isInBatch) this.checkpoint();
    else if (log.isFull) this.guard(() => log.writeFrame());
  }

  /** Takes a checkpoint of everything, without the work of unfinished units. */
  checkpoint(): void {
    this.guard(() => {
      for (const unit of this.uncommitted) unit.withdraw();
      for (const component of this.components.values()) this.save(component);
      this.writer?.rewind();
      for (const unit of this.uncommitted) unit.reapply();
    });
  }

  /** Makes all the writes of `work` last or vanish together, without keeping them in memory. */
  batch<T>(work: () => T): T {
    this.refuseInBatch();
    if (this.uncommitted.size > 0) {
      throw new StoreError('invalid-request', 'A batch cannot start while a unit has changes.');
    }
    this.checkpoint();
    this.log.startBatch();
    let result: T;
    try {
      result = work();
      if (result instanceof Promise) {
        throw new StoreError('invalid-request', 'The work of a batch must be synchronous.');
      }
    } catch (error) {
      if (this.failure === undefined) this.guard(() => this.dropBatch());
      throw error;
    }
    this.guard(() => this.log.commitBatch());
    return result;
  }

  refuseInBatch(): void {
    if (this.writer?.isInBatch !== true) return;
    throw new StoreError(
      'invalid-request',
      'A batch can hold no unit of work, and no other batch.',
    );
  }

  sync(): void {
    this.finishLoads();
    this.guard(() => this.writer?.sync());
  }

  async syncInBackground(): Promise<void> {
    this.finishLoads();
    await this.writer?.syncInBackground(this.guard);
  }

  close(): void {
    this.failure = new StoreError('closed', 'The store is closed.');
    this.writer?.close();
  }

  private get log(): LogWriter {
    return (this.writer ??= new LogWriter(this.fileSystem, this.holder));
  }

  /**
   * Components must stay in step, so the log is durable before one of them gets ahead. If there is
   * no other, the checkpoint takes the place of that sync.
   */
  private saveAs(component: Component, state: 'open' | 'closed'): void {
    const { components } = this;
    const isAlone = components.size === Number(components.has(component.id));
    this.guard(() => {
      const { log } = this;
      const save = (): void =>
        state === 'open' ? component.save(log.id, log.sequence) : component.save(0, 0);
      if (isAlone) return log.supersede(save);
      log.sync();
      save();
    });
  }

  private dropBatch(): void {
    this.log.dropBatch();
    for (const component of this.components.values()) component.revert();
  }

  private finishLoads(): void {
    this.check();
    for (const component of this.components.values()) {
      if (component.isLoading && component.isChanged) this.save(component);
    }
  }
}
