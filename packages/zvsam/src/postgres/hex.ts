/** Keys and records travel as lower-case hexadecimal, whose order as text is their order as bytes. */
export type Hex = string;

/** Up to this many bytes, as in most keys, a loop is quicker than making a `Buffer`. */
const SHORT = 32;
const PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

/** The value of a digit, by its character code. */
const digit = (code: number): number => (code & 0xf) + 9 * (code >> 6);

export function toHex(bytes: Uint8Array): Hex {
  const { length } = bytes;
  if (length > SHORT) return Buffer.from(bytes.buffer, bytes.byteOffset, length).toString('hex');
  let hex = '';
  for (let at = 0; at < length; at++) hex += PAIRS[bytes[at]];
  return hex;
}

/** Not a `Buffer`, whose `slice` makes no copy. */
export function fromHex(hex: Hex): Uint8Array {
  if (hex.length <= 2 * SHORT) {
    const bytes = new Uint8Array(hex.length >> 1);
    for (let at = 0; at < bytes.length; at++) {
      bytes[at] = (digit(hex.charCodeAt(2 * at)) << 4) | digit(hex.charCodeAt(2 * at + 1));
    }
    return bytes;
  }
  const { buffer, byteOffset, length } = Buffer.from(hex, 'hex');
  return new Uint8Array(buffer, byteOffset, length);
}

/** A parameter of type `bytea`. */
export const bytea = (hex: Hex): string => `\\x${hex}`;

/** A column of type `bytea`. */
export const hexOf = (column: string): Hex => column.slice(2);

const POSITION_DIGITS = 16;

export const positionHex = (position: number): Hex =>
  position.toString(16).padStart(POSITION_DIGITS, '0');

/** The bytes of a field, unless the record ends before it does. */
export function fieldOf(
  record: Hex | undefined,
  { offset, length }: { offset: number; length: number },
): Hex | undefined {
  const end = 2 * (offset + length);
  return record !== undefined && record.length >= end ? record.slice(2 * offset, end) : undefined;
}
