import { Block, notesFor } from './block.js';
import { type MemorySource, Slabs } from './slabs.js';

/** Roughly what the objects around a buffer cost. */
const BOOKKEEPING_BYTES = 500;
const MOST_SPARES = 16;

const costOf = (size: number): number => size + notesFor(size) + BOOKKEEPING_BYTES;

/**
 * The buffers of all open files, in a second-chance queue. Nothing is evicted except by `trim`,
 * which runs between operations, so an operation can keep the blocks that it reads without pins.
 */
export class BlockCache {
  /** While this stays the same, references to blocks stay good. */
  evictions = 0;
  private used = 0;
  private head: Block | undefined = undefined;
  private tail: Block | undefined = undefined;
  private readonly spares: Block[] = [];
  private readonly slabs: Slabs;

  /** @param stop Told when a block cannot be written. Returns the error to throw. */
  constructor(
    private readonly capacity: number,
    private readonly stop: (error: unknown) => unknown,
    memory: MemorySource = {},
  ) {
    this.slabs = new Slabs(memory);
  }

  /** A buffer with any content, and no owner. */
  take(size: number): Block {
    const spare = this.spares.pop();
    const block = spare?.size === size ? spare : this.allocate(size);
    block.dropNotes();
    this.used += costOf(size);
    this.enqueue(block);
    return block;
  }

  trim(): void {
    if (this.used > this.capacity) this.shrink();
  }

  private shrink(): void {
    while (this.used > this.capacity && this.head !== undefined) {
      const block = this.head;
      if (block.owner !== undefined && block.credit > 0) {
        block.credit--;
        this.dequeue(block);
        this.enqueue(block);
        continue;
      }
      this.evictions++;
      const isFree = this.evict(block);
      this.dequeue(block);
      this.used -= costOf(block.size);
      if (isFree && this.spares.length < MOST_SPARES) this.spares.push(block);
    }
  }

  /** Once the cache evicts it uses no slabs, because one block that stays would keep a whole one. */
  private allocate(size: number): Block {
    if (this.evictions > 0) return new Block(size);
    const room = ((this.capacity - this.used) * size) / costOf(size);
    return this.slabs.cut(size, room);
  }

  private evict(block: Block): boolean {
    try {
      return block.owner?.evict(block) ?? true;
    } catch (error) {
      throw this.stop(error);
    }
  }

  private enqueue(block: Block): void {
    if (this.tail === undefined) this.head = block;
    else this.tail.nextInQueue = block;
    this.tail = block;
  }

  private dequeue(head: Block): void {
    this.head = head.nextInQueue;
    head.nextInQueue = undefined;
    if (this.head === undefined) this.tail = undefined;
  }
}
