import { cvdaValue, eibLayout } from '@z/cics-api';
import type { ArgumentForm, CommandName } from '@z/cics-api';
import { decodePacked } from '@z/codec';
import type { Storage } from '@z/cpu';
import type { Awaitable } from '@z/zvsam';
import type { Services } from '../services.js';
import type { CicsTask } from '../tasks/task.js';
import type { CallShape } from './call-shape.js';
import { raise } from './raised.js';

/** Carries out one command. It ends with a condition by calling `raise`. */
export type Handler = (call: Call) => Awaitable<void>;

export type Handlers = { readonly [Name in CommandName]?: Handler };

/** What ADDRESS and INQUIRE give for an area that does not exist. */
export const NULL_POINTER = 0xff000000;

const ADDRESS_24 = 0x00ffffff;
const ADDRESS_31 = 0x7fffffff;

/**
 * One command that a program has issued, with its arguments by option name. Reading an option that
 * was not given yields undefined, and storing into one does nothing.
 */
export class Call {
  readonly region: Services;
  readonly storage: Storage;
  /** The key that ended the input which this command received, for HANDLE AID. */
  attention?: number = undefined;
  /** Whether the command has ended the program, which then gets no response. */
  endsProgram = false;

  constructor(
    readonly task: CicsTask,
    readonly shape: CallShape,
    private readonly parameterList: number,
    /** Whether the caller can address only the storage below 16 MB. */
    readonly amode24: boolean,
  ) {
    this.region = task.region;
    this.storage = task.region.storage;
  }

  has(option: string): boolean {
    return this.shape.positions.has(option);
  }

  hasArgument(option: string): boolean {
    return (this.shape.positions.get(option) ?? 0) > 0;
  }

  /** The first of some options that was given. */
  which<const Option extends string>(...options: Option[]): Option | undefined {
    return options.find((option) => this.has(option));
  }

  /** The address of an argument that the command's rules guarantee. */
  address(option: string): number {
    const position = this.shape.positions.get(option) as number;
    return this.mask(this.storage.readInt32(this.parameterList + 4 * position));
  }

  private mask(address: number): number {
    return address & (this.amode24 ? ADDRESS_24 : ADDRESS_31);
  }

  private form(option: string): ArgumentForm {
    return this.shape.command.options.get(option)?.form as ArgumentForm;
  }

  /** A binary, packed or pointer argument. Bad packed data reads as NaN. */
  number(option: string): number | undefined {
    if (!this.hasArgument(option)) return undefined;
    const { type, length } = this.form(option);
    const address = this.address(option);
    if (type === 'halfword') return this.storage.readInt16(address);
    if (type === 'packed') return Number(decodePacked(this.storage.view(address, length)));
    const word = this.storage.readInt32(address);
    return type === 'pointer' ? this.mask(word) : word;
  }

  /** A name without its trailing blanks; empty if the option was not given. */
  name(option: string): string {
    if (!this.hasArgument(option)) return '';
    const bytes = this.storage.view(this.address(option), this.form(option).length);
    return this.region.codePage.decode(bytes).replace(/ +$/, '');
  }

  /** Like {@link name}, and leaves the name in EIBRSRCE. */
  resource(option: string): string {
    const name = this.name(option);
    this.task.eib.setText(eibLayout.EIBRSRCE, name);
    return name;
  }

  /** A copy of the start of an area. */
  bytes(option: string, length: number): Uint8Array {
    return length === 0 ? new Uint8Array(0) : this.storage.read(this.address(option), length);
  }

  /** A state that is given either as a bare keyword or as the CVDA of `option`. */
  state<const State extends string>(
    option: string,
    states: State[],
    invalidResp2: number,
  ): State | undefined {
    const value = this.number(option);
    if (value === undefined) return this.which(...states);
    if (value === cvdaValue('IGNORE')) return undefined;
    return states.find((state) => cvdaValue(state) === value) ?? raise('INVREQ', invalidResp2);
  }

  setNumber(option: string, value: number): void {
    if (!this.hasArgument(option)) return;
    if (this.form(option).length === 2) this.storage.write16(this.address(option), value);
    else this.storage.write32(this.address(option), value);
  }

  /** Stores text, padded to the option's length if it has one. */
  setText(option: string, text: string): void {
    if (!this.hasArgument(option)) return;
    const length = this.form(option).length || text.length;
    this.storage.write(this.address(option), this.region.codePage.encode(text, length));
  }

  setBytes(option: string, bytes: Uint8Array): void {
    if (this.hasArgument(option)) this.storage.write(this.address(option), bytes);
  }

  setCvda(option: string, name: string): void {
    this.setNumber(option, cvdaValue(name) as number);
  }

  /** For SET: puts data in storage that lasts until the next use of the same `buffer`. */
  setBuffer(buffer: string, data: Uint8Array): void {
    this.setNumber('SET', this.task.storage.fillBuffer(buffer, data, this.amode24));
  }

  /**
   * Gives data to the program by INTO or SET, and its whole length by LENGTH or FLENGTH.
   * @returns False if the INTO area was too short for all of it.
   */
  deliver(buffer: string, data: Uint8Array): boolean {
    const lengthOption = this.has('FLENGTH') ? 'FLENGTH' : 'LENGTH';
    const into = this.has('INTO');
    const room = into ? Math.max(this.number(lengthOption) ?? data.length, 0) : data.length;
    if (into) this.setBytes('INTO', data.subarray(0, room));
    else if (this.has('SET')) this.setBuffer(buffer, data);
    this.setNumber(lengthOption, data.length);
    return data.length <= room;
  }

  /** Whether the program looks at the response itself, so that no HANDLE applies. */
  get checksResponse(): boolean {
    return this.has('RESP') || this.has('NOHANDLE') || this.has('RESP2');
  }

  /** A request for another system gets this far only if no link could take it. */
  requireLocal(remoteSystem?: string): void {
    const system = this.name('SYSID') || remoteSystem;
    if (!system || system === this.region.sit.SYSIDNT) return;
    const isFileCommand = this.shape.command.options.has('FILE');
    raise('SYSIDERR', isFileCommand ? 130 : 0, `There is no connection to system ${system}.`);
  }
}
