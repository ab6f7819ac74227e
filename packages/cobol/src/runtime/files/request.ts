/** One I/O statement at run time: it finds the connector, and reports the status to the program. */
import { type Awaitable, type Enclave, raiseCondition, StateSlot, type Task } from '@z/mvs';
import { FILE_ARGUMENT, FileFlag, OPEN_MODES, Outcome } from '../../linkage/files.js';
import { Ebcdic } from '../../linkage/numbers.js';
import { Arguments } from '../data/field.js';
import { programOf } from '../programs/run-unit.js';
import { asFileError, Connector } from './connector.js';
import { isSuccess, type OpenMode, Status } from './open-file.js';

/** The files of a run unit. */
class Connectors {
  readonly external = new Map<string, Connector>();
  private readonly byTgt = new Map<number, Connector[]>();
  /** The program that asked last, and its files. */
  private lastTgt = -1;
  private last: Connector[] = [];

  constructor(enclave: Enclave) {
    enclave.onTermination(() =>
      closeAll([...[...this.byTgt.values()].flat(), ...this.external.values()]),
    );
  }

  /** A program's own files, by number. */
  of(task: Task, tgt: number): Connector[] {
    if (tgt !== this.lastTgt) {
      this.last = this.byTgt.get(tgt) ?? this.enrol(task, tgt);
      this.lastTgt = tgt;
    }
    return this.last;
  }

  private enrol(task: Task, tgt: number): Connector[] {
    const connectors: Connector[] = [];
    this.byTgt.set(tgt, connectors);
    programOf(task, tgt).onCancel.push(() => {
      this.byTgt.delete(tgt);
      this.lastTgt = -1;
      return closeAll(connectors.flat());
    });
    return connectors;
  }
}

const CONNECTORS = new StateSlot((enclave) => new Connectors(enclave));

/** Closes every file that is open, even if one of them fails. */
async function closeAll(connectors: readonly Connector[]): Promise<void> {
  const results = await Promise.allSettled(connectors.map(async (connector) => connector.close()));
  for (const result of results) if (result.status === 'rejected') throw result.reason;
}

const MEANINGS: Readonly<Partial<Record<Status, string>>> = {
  [Status.atEnd]: 'There are no more records.',
  [Status.relativeKeyTooSmall]: 'The record number does not fit the RELATIVE KEY.',
  [Status.outOfSequence]: 'The key is out of sequence, or has changed since the READ.',
  [Status.duplicateKey]: 'Another record has the key.',
  [Status.notFound]: 'No record has the key.',
  [Status.outOfBounds]: 'The record number is out of range.',
  [Status.locked]: 'The file was closed WITH LOCK.',
  [Status.alreadyOpen]: 'The file is open already.',
  [Status.notOpen]: 'The file is not open.',
  [Status.noPriorRead]: 'The last statement on the file was not a successful READ.',
  [Status.wrongLength]: 'The record has a length that the file does not allow.',
  [Status.noNextRecord]: 'The READ or START before it failed, so there is no next record.',
  [Status.notOpenForInput]: 'The file is not open for input.',
  [Status.notOpenForOutput]: 'The file is not open for output.',
  [Status.notOpenForUpdate]: 'The file is not open I-O.',
};

/** VSAM's return and feedback codes, for the second FILE STATUS item. */
const VSAM_FEEDBACK: Readonly<Partial<Record<Status, readonly [number, number]>>> = {
  [Status.duplicateAlternateKey]: [0, 8],
  [Status.atEnd]: [8, 4],
  [Status.duplicateKey]: [8, 8],
  [Status.outOfSequence]: [8, 12],
  [Status.notFound]: [8, 16],
  [Status.full]: [8, 28],
  [Status.wrongLength]: [8, 108],
  [Status.outOfBounds]: [8, 192],
  [Status.inUse]: [8, 168],
};

/** How a failure counts, and the phrase of a statement that handles it. */
function outcomeOf(status: number): [outcome: number, phrase: number] {
  if (status < Status.outOfSequence) return [Outcome.atEnd, FileFlag.atEndPhrase];
  if (status < Status.permanentError) return [Outcome.invalidKey, FileFlag.invalidKeyPhrase];
  return [Outcome.error, 0];
}

export class Request {
  readonly connector: Connector;
  /** What decides between declaratives: the mode that the file is, or is being, opened in. */
  mode: OpenMode;
  /** The length of the record that was read. */
  recordLength = 0;
  /** Whether a WRITE raised the end-of-page condition. */
  atEndOfPage = false;
  private readonly decoded: Arguments;
  private explanation: string | undefined = undefined;

  constructor(
    readonly task: Task,
    private readonly verb: string,
  ) {
    this.decoded = new Arguments(task);
    this.connector = this.findConnector(this.decoded);
    this.mode = this.connector.mode;
  }

  /** The arguments. They are good after a wait too, once the task's registers are back on the CPU. */
  get args(): Arguments {
    void this.task.cpu;
    return this.decoded;
  }

  /** Does the work, at once unless the store must be waited for, and reports its status. */
  run(work: (request: Request) => Awaitable<Status>): Awaitable<void> {
    let status: Awaitable<Status>;
    try {
      status = work(this);
    } catch (error) {
      status = this.failure(error);
    }
    return typeof status === 'number' ? this.report(status) : this.reportLater(status);
  }

  private reportLater(status: Promise<Status>): Promise<void> {
    return status.catch((error) => this.failure(error)).then((settled) => this.report(settled));
  }

  private failure(error: unknown): Status {
    const { status, message } = asFileError(error);
    this.explanation = message;
    return status;
  }

  private findConnector(args: Arguments): Connector {
    const { task } = this;
    if (args.integer(FILE_ARGUMENT.flags) & FileFlag.external) return this.externalConnector(args);
    const own = task.enclave.state(CONNECTORS).of(task, args.address(FILE_ARGUMENT.tgt));
    return (own[args.integer(FILE_ARGUMENT.number)] ??= new Connector(task.enclave));
  }

  private externalConnector(args: Arguments): Connector {
    const { enclave } = this.task;
    const { external } = enclave.state(CONNECTORS);
    const name = this.fileName(args);
    if (!external.has(name)) external.set(name, new Connector(enclave));
    return external.get(name) as Connector;
  }

  private fileName(args: Arguments): string {
    return this.task.space.codePage.decode(args.bytes(FILE_ARGUMENT.name));
  }

  private report(status: Status): void {
    const { gr } = this.task.cpu;
    const args = this.decoded;
    const hasStatus = args.length(FILE_ARGUMENT.status) > 0;
    if (hasStatus) this.storeStatus(args, status);
    if (!isSuccess(status)) return this.reportFailure(args, status, hasStatus);
    gr[1] = this.recordLength;
    gr[15] = this.atEndOfPage ? Outcome.endOfPage : Outcome.success;
  }

  private reportFailure(args: Arguments, status: Status, hasStatus: boolean): void {
    const { task } = this;
    const mode = OPEN_MODES.indexOf(this.mode);
    const [outcome, phrase] = outcomeOf(status);
    if (!hasStatus && !(args.integer(FILE_ARGUMENT.flags) & (phrase | (1 << mode))))
      this.abend(args, status);
    if (this.explanation !== undefined) this.explain(args, status);
    task.setRegister(0, mode);
    task.setRegister(15, outcome);
  }

  private storeStatus(args: Arguments, status: Status): void {
    const { storage } = this.task;
    const address = args.address(FILE_ARGUMENT.status);
    const units = status % 10;
    const tens = (status - units) / 10;
    if (args.length(FILE_ARGUMENT.status) === 4)
      storage.write32(address, 0x300030 | (tens << 16) | units);
    else storage.write16(address, ((Ebcdic.zero + tens) << 8) | (Ebcdic.zero + units));
    if (
      args.length(FILE_ARGUMENT.vsamStatus) === 0 ||
      !this.connector.isVsam ||
      status === Status.ok
    )
      return;
    const [returnCode, feedback] = VSAM_FEEDBACK[status] ?? [isSuccess(status) ? 0 : 8, 0];
    storage.write(
      args.address(FILE_ARGUMENT.vsamStatus),
      Uint8Array.of(0, returnCode, 0, 0, 0, feedback),
    );
  }

  /** A status alone rarely says what is wrong with a data set, so the job log gets the reason. */
  private explain(args: Arguments, status: Status): void {
    const { isVsam, description } = this.connector;
    const id = isVsam ? 'IEC161I' : 'IEC141I';
    const place = `file ${this.fileName(args)} (DD ${description.ddName})`;
    this.task.space.console(
      `${id} ${this.verb} of ${place} failed with status ${status}. ${this.explanation}`,
    );
  }

  /** A failure for which the program has no phrase, no declarative and no FILE STATUS ends it. */
  private abend(args: Arguments, status: Status): void {
    const { task, verb } = this;
    const id = verb === 'OPEN' || verb === 'CLOSE' ? 'IGZ0035S' : 'IGZ0020S';
    const place = `file ${this.fileName(args)} in program ${programOf(task).name}`;
    const why = this.explanation ?? MEANINGS[status] ?? '';
    raiseCondition(
      task,
      `${id} ${verb} of ${place} failed with status ${status}. ${why}`.trimEnd(),
    );
  }
}
