import type { TdQueueDefinition } from '../definitions/resources.js';
import { raise } from '../exec/raised.js';
import type { MessageLog } from '../messages.js';
import type { ExtrapartitionDataSet, ExtrapartitionPort } from '../options.js';

const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : `${error}`);

/** A queue that is a data set outside the region. Its operations take turns. */
export class ExtrapartitionQueue {
  /** Whether SET TDQUEUE CLOSED keeps it from opening on its next use. */
  closedByCommand = false;
  private dataSet?: ExtrapartitionDataSet = undefined;
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    readonly definition: TdQueueDefinition,
    private readonly port: ExtrapartitionPort,
    private readonly log: MessageLog,
  ) {}

  read(): Promise<Uint8Array | undefined> {
    return this.inTurn(async () => {
      const dataSet = await this.open();
      return this.guarded(async () => dataSet.read?.());
    });
  }

  write(record: Uint8Array): Promise<void> {
    return this.inTurn(async () => {
      const dataSet = await this.open();
      await this.guarded(async () => dataSet.write?.(record));
    });
  }

  /** A failure here comes too late for a condition, and so is only logged. */
  flush(): Promise<void> {
    return this.inTurn(() => this.guarded(async () => this.dataSet?.flush?.())).catch(() => {});
  }

  close(): Promise<void> {
    const close = async (): Promise<void> => {
      const { dataSet } = this;
      this.dataSet = undefined;
      await dataSet?.close();
    };
    return this.inTurn(() => this.guarded(close)).catch(() => {});
  }

  private inTurn<Result>(operation: () => Promise<Result>): Promise<Result> {
    const result = this.last.then(operation);
    this.last = result.catch(() => {});
    return result;
  }

  private async open(): Promise<ExtrapartitionDataSet> {
    if (this.closedByCommand) raise('NOTOPEN', 0, `Queue ${this.definition.name} is closed.`);
    let reason = 'It has no data set.';
    try {
      this.dataSet ??= await this.port(this.definition);
    } catch (error) {
      reason = reasonOf(error);
    }
    if (this.dataSet) return this.dataSet;
    this.log.message('DFHTD1217', `Open of queue ${this.definition.name} failed. ${reason}`);
    return raise('NOTOPEN', 0, reason);
  }

  private async guarded<Result>(operation: () => Promise<Result>): Promise<Result> {
    try {
      return await operation();
    } catch (error) {
      this.log.message('DFHTD0242', `Queue ${this.definition.name} failed. ${reasonOf(error)}`);
      return raise('IOERR', 0, reasonOf(error));
    }
  }
}
