/**
 * The arguments of a shipped command. The command table gives the length of all but areas. What
 * comes back of each is the part that the command has changed, so the rest is never written.
 */
import { commands } from '@z/cics-api';
import type { ArgumentForm } from '@z/cics-api';
import { Call } from '../../exec/call.js';
import type { CallShape } from '../../exec/call-shape.js';
import { refusesToWait } from '../../program-control/handle.js';
import { encodeText } from '../../system-programming/host-call.js';
import type { CicsTask } from '../../tasks/task.js';
import type { MessageOf, ShippedOptions } from '../wire/messages.js';
import { SHIPPED } from './destination.js';
import type { Destination } from './destination.js';

const LONGEST_AREA = 32767;
const LONGEST_KEY = 255;
const NOT_SHIPPED = ['SYSID', 'RESP', 'RESP2', 'NOHANDLE'];
/** LINK's options for the mirror itself, which the next region would take as its own. */
const FOR_THE_MIRROR = ['TRANSID', 'SYNCONRETURN'];

function keyLength(call: Call, { keyLength: defined }: Destination): number {
  if (call.has('XRBA')) return 8;
  if (call.which('RBA', 'RRN')) return 4;
  // A browse stores the whole key even if it is generic. Only the file knows how long that is.
  const isStored = call.shape.command.options.get('RIDFLD')?.form?.direction === 'inout';
  const known = (isStored ? undefined : call.number('KEYLENGTH')) ?? (defined || LONGEST_KEY);
  return Math.min(known, LONGEST_KEY);
}

function areaLength(call: Call, option: string, destination: Destination): number {
  if (option === 'INTO') return 0;
  if (option === 'RIDFLD') return keyLength(call, destination);
  const length = call.number('DATALENGTH') ?? call.number('FLENGTH') ?? call.number('LENGTH');
  return Math.min(length ?? 0, LONGEST_AREA);
}

/** @param names - What is to stand in some options in place of what the program gave. */
export function shipOptions(
  call: Call,
  destination: Destination,
  names: Readonly<Record<string, string | undefined>>,
): ShippedOptions {
  const { command, positions } = call.shape;
  const given = [...positions.keys()].filter(
    (option) =>
      !NOT_SHIPPED.includes(option) &&
      !(command.name === 'LINK' && FOR_THE_MIRROR.includes(option)),
  );
  const options = given.map((written) => {
    if (!call.hasArgument(written)) return { option: written };
    const name = names[written];
    const option = written === 'QUEUE' && (name?.length ?? 0) > 8 ? 'QNAME' : written;
    const { type, length } = command.options.get(option)?.form as ArgumentForm;
    if (name !== undefined) {
      return {
        option,
        value: encodeText(name.padEnd(length).slice(0, length), call.region.codePage),
      };
    }
    const size = type === 'area' ? areaLength(call, option, destination) : length;
    return { option, value: call.bytes(option, Math.max(size, 0)) };
  });
  // The mirror knows nothing of the program's HANDLE CONDITION.
  const isImpatient = command.name === 'READQ TD' && refusesToWait(call, 'QBUSY');
  return isImpatient && !call.has('NOSUSPEND') ? [...options, { option: 'NOSUSPEND' }] : options;
}

const isStoredInto = (option: string, form?: ArgumentForm): boolean =>
  option === 'COMMAREA' || (form !== undefined && form.direction !== 'in');

/** Stores what has come back. Nothing goes beyond what the program has offered. */
export function takeReply(
  call: Call,
  destination: Destination,
  sent: ShippedOptions,
  { options, data }: MessageOf<'reply'>,
): void {
  const room = Math.max(call.number('FLENGTH') ?? call.number('LENGTH') ?? Infinity, 0);
  if (data && call.has('INTO')) call.setBytes('INTO', data.subarray(0, room));
  else if (data)
    call.setBuffer(`${call.shape.command.name} ${call.name(destination.option)}`, data);
  for (const { option, value } of options) {
    if (!value || !isStoredInto(option, call.shape.command.options.get(option)?.form)) continue;
    const offered = sent.find((each) => each.option === option)?.value?.length ?? 0;
    call.setBytes(option, value.subarray(0, option === 'COMMAREA' ? room : offered));
  }
}

/** Undefined unless the translator could have made such a command. */
export function shapeOf({ name, options }: MessageOf<'command'>): CallShape | undefined {
  const command = SHIPPED.has(name) ? commands.get(name) : undefined;
  const positions = new Map<string, number>([['NOHANDLE', 0]]);
  for (const [index, { option, value }] of options.entries()) {
    const known = command?.options.get(option);
    const fits = known?.form?.type === 'area' ? value : known?.form?.length === value?.length;
    if (!known || !fits || positions.has(option)) return undefined;
    positions.set(option, value ? index + 1 : 0);
  }
  const isWhole = command?.required.every((set) => set.some((option) => positions.has(option)));
  return command && isWhole ? { command, language: 'assembler', positions } : undefined;
}

/** A shipped command, laid out in the mirror's storage. Data for INTO and SET is kept aside. */
export class MirrorCall extends Call {
  data?: Uint8Array = undefined;
  private readonly areas: number[];

  constructor(
    task: CicsTask,
    shape: CallShape,
    private readonly given: ShippedOptions,
  ) {
    const list = task.storage.allocate(4 * (given.length + 1), false);
    super(task, shape, list, false);
    this.areas = [list];
    // Areas come last, because the other arguments say how far the command will reach into them.
    for (const isArea of [false, true]) {
      for (const [index, { option, value }] of given.entries()) {
        if (!value || (this.formOf(option)?.type === 'area') !== isArea) continue;
        const address = task.storage.allocate(
          Math.max(value.length, this.reachOf(option), 1),
          false,
        );
        this.areas.push(address);
        this.storage.write(address, value);
        this.storage.write32(list + 4 * (index + 1), address);
      }
    }
  }

  private formOf(option: string): ArgumentForm | undefined {
    return this.shape.command.options.get(option)?.form;
  }

  private reachOf(option: string): number {
    if (option === 'RIDFLD') return LONGEST_KEY;
    if (option !== 'FROM' && option !== 'COMMAREA') return 0;
    return Math.min(this.number('FLENGTH') ?? this.number('LENGTH') ?? 0, LONGEST_AREA);
  }

  override setBytes(option: string, bytes: Uint8Array): void {
    if (option === 'INTO') this.data = bytes;
    else super.setBytes(option, bytes);
  }

  override setBuffer(_: string, data: Uint8Array): void {
    this.data = data;
  }

  /** The whole COMMAREA, and of any other argument all up to the last byte that has changed. */
  changes(): ShippedOptions {
    return this.given.flatMap(({ option, value }) => {
      if (!value || !isStoredInto(option, this.formOf(option))) return [];
      if (option === 'COMMAREA') {
        return { option, value: this.bytes(option, Math.max(this.reachOf(option), 0)) };
      }
      const now = this.bytes(option, value.length);
      const length = now.findLastIndex((byte, at) => byte !== value[at]) + 1;
      return length > 0 ? { option, value: now.subarray(0, length) } : [];
    });
  }

  free(): void {
    for (const address of this.areas) this.task.storage.free(address);
  }
}
