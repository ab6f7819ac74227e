/** A file connector: the state of one file in a run unit, and the standard's rules for using it. */
import { type Awaitable, DataSetError, type Enclave, type KeyMatch, StoreError } from '@z/mvs';
import { KeptView } from './kept-view.js';
import { openCluster } from './open-cluster.js';
import {
  AbsentFile,
  after,
  type FileDescription,
  FileError,
  isSuccess,
  type Key,
  type OpenFile,
  type OpenMode,
  Status,
} from './open-file.js';
import { type Advance, type PageLayout, Printer } from './printer.js';
import { openSequential } from './sequential.js';

const FAULTS: Readonly<Record<string, Status>> = {
  'not-found': Status.absent,
  attributes: Status.attributeConflict,
  'open-mode': Status.modeNotSupported,
  'record-length': Status.wrongLength,
  'in-use': Status.inUse,
  'not-built': Status.otherError,
  'invalid-request': Status.logicError,
  'disk-full': Status.full,
};

/** The status and explanation of a failure beneath a file. Any other error is thrown on. */
export function asFileError(error: unknown): FileError {
  if (error instanceof FileError) return error;
  if (!(error instanceof DataSetError || error instanceof StoreError)) throw error;
  const fault = error instanceof DataSetError ? error.fault : error.code;
  return new FileError(FAULTS[fault] ?? Status.permanentError, error.message);
}

/** What OPEN is told. */
export interface OpenRequest {
  readonly description: FileDescription;
  readonly mode: OpenMode;
  readonly option?: 'reversed' | 'noRewind';
  readonly page?: PageLayout;
}

/** Stands in until the first OPEN. */
const UNDESCRIBED: FileDescription = {
  ddName: '',
  organization: 'sequential',
  optional: false,
  sequentialAccess: true,
  control: 'none',
  ascii: false,
  recordingMode: 'F',
  minLength: 0,
  maxLength: 0,
  blockSize: 0,
  keys: [],
};
const NO_FILE = new AbsentFile();

export class Connector {
  mode: OpenMode = 'closed';
  description = UNDESCRIBED;
  file: OpenFile = NO_FILE;
  printer: Printer | undefined = undefined;
  /** Whether the file is on a cluster. */
  isVsam = false;
  /** Views of storage, kept because most statements name the same record and key as the last. */
  readonly recordView = new KeptView();
  readonly keyView = new KeptView();
  private locked = false;
  /** Whether the last request was a READ that succeeded. */
  private justRead = false;
  /** Whether a READ or START has failed, so that there is no next record. */
  private positionLost = false;

  constructor(private readonly enclave: Enclave) {}

  async open(request: OpenRequest): Promise<Status> {
    const { description, mode, option, page } = request;
    this.justRead = false;
    if (this.mode !== 'closed') return Status.alreadyOpen;
    if (this.locked) return Status.locked;
    this.description = description;
    let status: Status = option === 'noRewind' ? Status.noReel : Status.ok;
    try {
      this.file = await this.openDataSet(request);
    } catch (error) {
      if (!description.optional || mode === 'output' || asFileError(error).status !== Status.absent)
        throw error;
      this.file = mode === 'input' ? NO_FILE : await this.create(request);
      status = Status.optionalAbsent;
    }
    const prints = description.control !== 'none' && !this.isVsam;
    this.printer = prints ? new Printer(this.file, description, page) : undefined;
    this.mode = mode;
    this.positionLost = false;
    return status;
  }

  close(option?: 'unit' | 'noRewind' | 'lock'): Awaitable<Status> {
    this.justRead = false;
    if (this.mode === 'closed') return Status.notOpen;
    if (option === 'unit') return Status.noReel;
    const { file } = this;
    this.mode = 'closed';
    this.file = NO_FILE;
    this.locked = option === 'lock';
    return after(file.close(), () => (option === 'noRewind' ? Status.noReel : Status.ok));
  }

  readNext(): Awaitable<Status> {
    if (!this.allowsInput()) return Status.notOpenForInput;
    if (this.positionLost) return Status.noNextRecord;
    return this.noteRead(this.file.readNext());
  }

  read(keyNumber: number, key: Key): Awaitable<Status> {
    if (!this.allowsInput()) return Status.notOpenForInput;
    return this.noteRead(this.file.read(keyNumber, key));
  }

  start(keyNumber: number, key: Key, match: KeyMatch): Awaitable<Status> {
    if (!this.allowsInput()) return Status.notOpenForInput;
    return after(this.file.start(keyNumber, key, match), this.notePosition);
  }

  /** Makes the READ that has just succeeded count as one that failed. */
  disownRead(): void {
    this.justRead = false;
    this.positionLost = true;
  }

  write(record: Uint8Array, number: number): Awaitable<Status> {
    return this.refuseWrite(record) ?? this.file.write(record, number);
  }

  print(record: Uint8Array, advance: Advance, nextPage?: PageLayout): Awaitable<Status> {
    if (!this.printer) return this.write(record, 0);
    return this.refuseWrite(record) ?? this.printer.write(record, advance, nextPage);
  }

  rewrite(record: Uint8Array, number: number): Awaitable<Status> {
    return this.refuseUpdate() ?? this.refuseLength(record) ?? this.file.rewrite(record, number);
  }

  delete(key: Key): Awaitable<Status> {
    return this.refuseUpdate() ?? this.file.delete(key);
  }

  private openDataSet({ description, mode, option }: OpenRequest): Awaitable<OpenFile> {
    const { enclave } = this;
    const { ddName, organization } = description;
    const allocation = enclave.dds.get(ddName);
    this.isVsam = allocation?.kind === 'vsam';
    if (!allocation) throw new FileError(Status.absent, `There is no DD named ${ddName}.`);
    if (this.isVsam) return openCluster(enclave, allocation.name, description, mode);
    if (
      (organization === 'indexed' || organization === 'relative') &&
      allocation.kind !== 'dummy'
    ) {
      const problem = `The file is ${organization}, but ${allocation.name} is not a VSAM cluster.`;
      throw new FileError(Status.attributeConflict, problem);
    }
    return openSequential(
      allocation,
      description,
      mode,
      option === 'reversed',
      enclave.space.codePage,
    );
  }

  /** An OPTIONAL file that is opened I-O or EXTEND is made, if its DD can make it. */
  private async create(request: OpenRequest): Promise<OpenFile> {
    await (await this.openDataSet({ ...request, mode: 'output' })).close();
    return this.openDataSet(request);
  }

  private allowsInput(): boolean {
    this.justRead = false;
    return this.mode === 'input' || this.mode === 'i-o';
  }

  private refuseWrite(record: Uint8Array): Status | undefined {
    const { mode } = this;
    this.justRead = false;
    const allowed =
      mode === 'output' || mode === (this.description.sequentialAccess ? 'extend' : 'i-o');
    return allowed ? this.refuseLength(record) : Status.notOpenForOutput;
  }

  private refuseLength({ length }: Uint8Array): Status | undefined {
    const { minLength, maxLength } = this.description;
    return length < minLength || length > maxLength ? Status.wrongLength : undefined;
  }

  private refuseUpdate(): Status | undefined {
    const { justRead } = this;
    this.justRead = false;
    if (this.mode !== 'i-o') return Status.notOpenForUpdate;
    return this.description.sequentialAccess && !justRead ? Status.noPriorRead : undefined;
  }

  private readonly notePosition = (status: Status): Status => {
    this.positionLost = !isSuccess(status);
    return status;
  };

  private noteRead(status: Awaitable<Status>): Awaitable<Status> {
    if (typeof status !== 'number') return status.then((settled) => this.noteRead(settled));
    this.justRead = isSuccess(status);
    this.positionLost = !this.justRead;
    return status;
  }
}
