/** The slots of a leaf, as `leaves.ts` describes them. */
import { Header } from '../blocks/block.js';
import type { Block } from '../blocks/block.js';

export const SLOT = 4;
export const SPANNED = 1 << 31;
export const POSITION = ~SPANNED;

export const slotAt = (leaf: Block, index: number): number => leaf.word(Header.size + SLOT * index);

/** Where the key of an entry is in the leaf's view. */
export const keyPlace = (leaf: Block, index: number): number =>
  leaf.offset + (slotAt(leaf, index) & POSITION);
