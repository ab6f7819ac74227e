/**
 * A leaf is seldom in the processor's cache, and each key that a search reads would wait for memory.
 * So a cached leaf has notes that settle most searches: the prefix that all its keys have, and the
 * head of each key, which is the word after the prefix. There are none if keys are short or many.
 */
import { notesFor } from '../blocks/block.js';
import type { Block } from '../blocks/block.js';
import { SIGN } from './search-key.js';
import type { SearchKey } from './search-key.js';
import { keyPlace } from './slots.js';

const WORD = 4;
const LONGEST_PREFIX = 16;
/** Offsets in the notes. They start with one more than the length of the prefix. */
const PREFIX = WORD;
const HEADS = PREFIX + LONGEST_PREFIX;

/** What {@link searchNotes} gives if the notes cannot tell. No index has this complement. */
export const UNKNOWN = -(1 << 30);

const prefixLength = (leaf: Block): number => leaf.view.getInt32(leaf.notes) - 1;
const headPlace = (leaf: Block, index: number): number => (leaf.notes + HEADS + (index << 2)) | 0;
const hasRoom = (leaf: Block): boolean => HEADS + WORD * leaf.count <= notesFor(leaf.size);

export const hasNotes = (leaf: Block): boolean => prefixLength(leaf) >= 0;

function commonLength(view: DataView, one: number, other: number, most: number): number {
  for (let at = 0; at < most; at += WORD) {
    const difference = view.getInt32(one + at) ^ view.getInt32(other + at);
    if (difference !== 0) return Math.min(at + (Math.clz32(difference) >> 3), most);
  }
  return most;
}

export function takeNotes(leaf: Block, keyLength: number): void {
  const { view, notes, count } = leaf;
  if (count === 0 || keyLength < WORD || !hasRoom(leaf)) return leaf.dropNotes();
  const first = keyPlace(leaf, 0);
  const longest = Math.min(keyLength - WORD, LONGEST_PREFIX);
  const prefix = commonLength(view, first, keyPlace(leaf, count - 1), longest);
  view.setInt32(notes, prefix + 1);
  for (let at = 0; at < prefix; at += WORD) {
    view.setInt32(notes + PREFIX + at, view.getInt32(first + at));
  }
  for (let index = 0; index < count; index++) {
    view.setInt32(headPlace(leaf, index), view.getInt32(keyPlace(leaf, index) + prefix) ^ SIGN);
  }
}

/** Call when a leaf has gained an entry. */
export function noteEntry(leaf: Block, index: number, key: SearchKey): void {
  const { view, notes } = leaf;
  const prefix = prefixLength(leaf);
  if (prefix < 0) return;
  if (!key.startsAs(view, notes + PREFIX, prefix) || !hasRoom(leaf)) return leaf.dropNotes();
  const place = headPlace(leaf, index);
  for (let at = headPlace(leaf, leaf.count - 1); at > place; at = (at - WORD) | 0) {
    view.setInt32(at, view.getInt32((at - WORD) | 0));
  }
  view.setInt32(place, key.wordAt(prefix));
}

/**
 * The index at which a whole key belongs, if no key has its head. Otherwise the complement of the
 * first index with that head.
 */
export function searchNotes(leaf: Block, key: SearchKey): number {
  const { view, notes, count } = leaf;
  const prefix = prefixLength(leaf);
  if (prefix < 0 || !key.startsAs(view, notes + PREFIX, prefix)) return UNKNOWN;
  const wanted = key.wordAt(prefix);
  const first = headPlace(leaf, 0);
  for (let index = 0; index < count; index++) {
    const head = view.getInt32((first + (index << 2)) | 0);
    if (head >= wanted) return index ^ (head === wanted ? -1 : 0);
  }
  return count;
}
