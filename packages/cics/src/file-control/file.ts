import { StoreError } from '@z/zvsam';
import type { DataSet, RecordStore } from '@z/zvsam';
import type { FileDefinition, FileService } from '../definitions/resources.js';
import type { MessageLog } from '../messages.js';
import type { CicsTask } from '../tasks/task.js';
import type { Browse } from './browse.js';
import type { HeldRecord } from './record-locks.js';

/** One task's dealings with a file, within one unit of work. */
export class FileUse {
  /** By REQID. */
  readonly browses = new Map<number, Browse>();
  /** The records that were read for update, by TOKEN; 0 is the one without a token. */
  readonly updates = new Map<number, HeldRecord>();
  /** Whether the unit of work holds changes to the file. */
  changed = false;
  /** Whether a command is under way. */
  active = false;

  get busy(): boolean {
    return this.active || this.changed || this.browses.size + this.updates.size > 0;
  }
}

/** An installed file. It opens on first use, unless it has been closed by a command. */
export class CicsFile {
  readonly name: string;
  readonly services: Set<FileService>;
  readonly uses = new Map<CicsTask, FileUse>();
  dataSetName: string;
  enableStatus: 'ENABLED' | 'DISABLED' | 'UNENABLED';
  emptyOnOpen = false;
  dataSet?: DataSet = undefined;
  /** Why the last open failed. */
  failure = '';
  private opening?: Promise<boolean> = undefined;
  private closing?: Promise<void> = undefined;
  private wakeCloser?: () => void = undefined;

  constructor(
    readonly definition: FileDefinition,
    private readonly store: RecordStore,
    private readonly log: MessageLog,
  ) {
    this.name = definition.name;
    this.services = new Set(definition.services ?? ['READ']);
    this.dataSetName = definition.dataSet ?? '';
    this.enableStatus = definition.status ?? 'ENABLED';
  }

  get openStatus(): 'OPEN' | 'CLOSED' | 'CLOSEREQUEST' {
    if (this.closing) return 'CLOSEREQUEST';
    return this.dataSet ? 'OPEN' : 'CLOSED';
  }

  useBy(task: CicsTask): FileUse {
    const known = this.uses.get(task);
    if (known) return known;
    const use = new FileUse();
    this.uses.set(task, use);
    task.work.onEnd(() => {
      this.uses.delete(task);
      this.notifyIdle();
    });
    return use;
  }

  /** Lets a waiting close see whether the file's users have finished. */
  notifyIdle(): void {
    this.wakeCloser?.();
  }

  /** Resolves to false, and logs the reason, if the data set does not open. */
  open(): Promise<boolean> {
    this.opening ??= this.openDataSet().finally(() => (this.opening = undefined));
    return this.opening;
  }

  private async openDataSet(): Promise<boolean> {
    await this.closing;
    if (this.dataSet) return true;
    const changes = (['ADD', 'DELETE', 'UPDATE'] as const).some((name) => this.services.has(name));
    const access = changes || this.emptyOnOpen ? 'update' : 'read';
    try {
      if (!this.dataSetName) throw new StoreError('invalid-name', 'It has no DSNAME.');
      this.dataSet = await this.store.open(this.dataSetName, { access, reset: this.emptyOnOpen });
    } catch (error) {
      if (!(error instanceof StoreError)) throw error;
      this.failure = error.message;
      this.log.message('DFHFC0952', `Open of file ${this.name} failed. ${error.message}`);
      return false;
    }
    if (this.enableStatus === 'UNENABLED') this.enableStatus = 'ENABLED';
    return true;
  }

  /** Turns new users away at once, and resolves when the present ones have let the file close. */
  close(): Promise<void> {
    if (this.enableStatus === 'ENABLED') this.enableStatus = 'UNENABLED';
    this.closing ??= this.closeWhenIdle(this.opening).finally(() => (this.closing = undefined));
    return this.closing;
  }

  get busyTasks(): CicsTask[] {
    return [...this.uses].filter(([, use]) => use.busy).map(([task]) => task);
  }

  private async closeWhenIdle(opening?: Promise<boolean>): Promise<void> {
    await opening;
    while (this.busyTasks.length > 0) {
      await new Promise<void>((resolve) => (this.wakeCloser = resolve));
    }
    const { dataSet } = this;
    this.dataSet = undefined;
    try {
      await dataSet?.close();
    } catch (error) {
      if (!(error instanceof StoreError)) throw error;
      this.log.message('DFHFC0953', `Close of file ${this.name} failed. ${error.message}`);
    }
  }
}
