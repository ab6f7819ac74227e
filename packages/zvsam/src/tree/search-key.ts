/** The longest alternate key, and the stamp that orders its duplicates. */
const LONGEST_TREE_KEY = 255 + 8;

/** With this bit flipped, signed words order as unsigned ones do. */
export const SIGN = 1 << 31;

/** For a search of keys that stand in a row themselves. */
export const NO_SLOTS = -1;

/** The words that a search keeps in local variables. They decide most comparisons. */
const LEADING_WORDS = 3;

/** A key, or the start of one, cut into words for quick comparison with the keys in blocks. */
export class SearchKey {
  /** Each word of the key, and then the mask of the bytes that count in it. */
  private readonly words = new Int32Array(2 * Math.ceil(LONGEST_TREE_KEY / 4));
  private length = 0;

  load(bytes: Uint8Array, offset: number, length: number): this {
    const { words } = this;
    const end = offset + length;
    let index = 0;
    let at = offset;
    for (; at + 4 <= end; at += 4) {
      const word = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
      words[index++] = word ^ SIGN;
      words[index++] = -1;
    }
    while (at < end || index < 2 * LEADING_WORDS) {
      let word = 0;
      let mask = 0;
      for (let shift = 24; at < end; shift -= 8, at++) {
        word |= bytes[at] << shift;
        mask |= 0xff << shift;
      }
      words[index++] = word ^ SIGN;
      words[index++] = mask;
    }
    this.length = index;
    return this;
  }

  /** -1, 0 or 1, as the key at `position` is below, equal to or above this one. */
  compareAt(view: DataView, position: number, firstWord: number = 0): number {
    const { words, length } = this;
    for (let index = 2 * firstWord; index < length; index += 2) {
      const word = (view.getInt32(position + 2 * index) & words[index + 1]) ^ SIGN;
      if (word !== words[index]) return word < words[index] ? -1 : 1;
    }
    return 0;
  }

  /** Whether the bytes at `position` are the first `length` of this key. */
  startsAs(view: DataView, position: number, length: number): boolean {
    const { words } = this;
    for (let at = 0; at < length; at += 4) {
      const difference = view.getInt32(position + at) ^ SIGN ^ words[at >> 1];
      if (difference !== 0) return at + (Math.clz32(difference) >> 3) >= length;
    }
    return true;
  }

  /** Four bytes that the key has, as a number that orders as they do. */
  wordAt(at: number): number {
    const index = (at >> 2) << 1;
    const shift = (at & 3) << 3;
    const word = this.words[index];
    if (shift === 0) return word;
    return ((word << shift) | ((this.words[index + 2] ^ SIGN) >>> (32 - shift))) ^ SIGN;
  }

  /**
   * The index of the first of `count` keys that reaches the bound, or else `count`.
   *
   * @param first The place of the first key, or of its slot. The others follow at each `stride`.
   * @param origin What the positions in slots count from, or {@link NO_SLOTS}.
   */
  search(
    view: DataView,
    first: number,
    stride: number,
    count: number,
    origin: number,
    bound: Bound,
  ): number {
    const { words } = this;
    const firstWord = words[0];
    const firstMask = words[1];
    const secondWord = words[2];
    const secondMask = words[3];
    const thirdWord = words[4];
    const thirdMask = words[5];
    let low = 0;
    let high = count;
    while (low < high) {
      const middle = (low + high) >> 1;
      let position = (first + Math.imul(middle, stride)) | 0;
      if (origin !== NO_SLOTS) position = (origin + (view.getInt32(position) & ~SIGN)) | 0;
      let found = (view.getInt32(position) & firstMask) ^ SIGN;
      let wanted = firstWord;
      if (found === wanted) {
        found = (view.getInt32((position + 4) | 0) & secondMask) ^ SIGN;
        wanted = secondWord;
      }
      if (found === wanted) {
        found = (view.getInt32((position + 8) | 0) & thirdMask) ^ SIGN;
        wanted = thirdWord;
      }
      if (found === wanted) {
        found = this.compareAt(view, position, LEADING_WORDS);
        if (found === 0 && bound === Bound.exact) return ~middle;
        wanted = bound === Bound.above ? 1 : 0;
      }
      if (found < wanted) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/**
 * A search finds the first key that is at or above the given one, or above it. `exact` is like the
 * former, but for an equal key it stops at once, and gives the complement of the index.
 */
export const Bound = { atOrAbove: 0, above: 1, exact: 2 } as const;
export type Bound = (typeof Bound)[keyof typeof Bound];
