import type { BlockCache } from '../blocks/block-cache.js';
import { BlockFile } from '../blocks/block-file.js';
import type { ComponentEntry, KeyField } from '../catalog/entries.js';
import type { FileSystem, RandomAccessFile } from '../files/file-system.js';
import { changesIn, Operation } from '../log/change-list.js';
import type { Change } from '../log/change-list.js';
import type { Frame } from '../log/log-file.js';
import { EMPTY_TREE, Tree } from '../tree/tree.js';
import { pathOf, readPrefix, repairPrefix, writeCheckpoint } from './prefix.js';
import type { Checkpoint, IndexState, Prefix, Role } from './prefix.js';

export interface ComponentSetting {
  readonly fileSystem: FileSystem;
  readonly cache: BlockCache;
  readonly writable: boolean;
  /** Whether another process may be reading an earlier checkpoint. */
  readonly hasReaders: () => boolean;
}

/** Index blocks are worth more in the cache than data blocks. */
const CREDIT = { data: 1, index: 4 } as const;

/** The open data and index files of one cluster or alternate index, and the trees in them. */
export class Component {
  readonly id: number;
  readonly data: BlockFile;
  readonly index: BlockFile;
  readonly trees: readonly Tree[];
  /** The files in which a copy of the prefix was unsound. */
  readonly unsoundPrefixes: string[] = [];
  checkpoint: Checkpoint;
  state: IndexState;
  /** While set, writes outside units skip the log, and a checkpoint makes them durable. */
  isLoading = false;
  /** The sum of the trees' versions at the last checkpoint. */
  private savedVersion: number;
  private readonly files: RandomAccessFile[] = [];

  constructor(
    readonly entry: ComponentEntry,
    keys: readonly KeyField[],
    private readonly setting: ComponentSetting,
  ) {
    this.id = entry.id;
    try {
      const prefixes = { data: this.openFile('data'), index: this.openFile('index') };
      this.checkpoint = prefixes.data.content;
      this.data = this.blocksOf('data', this.files[0], prefixes.data);
      this.index = this.blocksOf('index', this.files[1], prefixes.index);
    } catch (error) {
      for (const file of this.files) file.close();
      throw error;
    }
    const { trees, state } = this.checkpoint;
    this.trees = keys.map(
      (key, at) => new Tree(this.data, this.index, key, trees[at] ?? EMPTY_TREE),
    );
    this.state = state;
    this.savedVersion = this.version;
  }

  get isChanged(): boolean {
    return this.version !== this.savedVersion;
  }

  get isLoaded(): boolean {
    return this.checkpoint.loaded || this.isChanged || this.trees[0].count > 0;
  }

  apply({ operation, tree, bytes }: Change): void {
    if (operation === Operation.put) this.trees[tree].put(bytes);
    else if (operation === Operation.delete) this.trees[tree].delete(bytes);
    else this.clear();
  }

  /** Applies what a frame has for this component beyond the checkpoint. */
  replay(frame: Frame): void {
    if (frame.sequence <= this.checkpoint.sequence) return;
    for (const change of changesIn(frame.changes)) {
      if (change.component === this.id) this.apply(change);
    }
  }

  /** Goes back to the last checkpoint, whose blocks are all still there. */
  revert(): void {
    if (!this.isChanged) return;
    const { dataMap, indexMap, trees } = this.checkpoint;
    this.data.revert(dataMap);
    this.index.revert(indexMap);
    this.trees.forEach((tree, at) => tree.restart(trees[at] ?? EMPTY_TREE));
    this.savedVersion = this.version;
  }

  clear(): void {
    for (const tree of this.trees) tree.restart(EMPTY_TREE);
    this.data.freeAll();
    this.index.freeAll();
  }

  /** Until the next checkpoint, new blocks are laid out with the FREEBLOCKS gaps. */
  leaveFreeBlocks(): void {
    this.data.space.startLoad(this.entry.data.freeBlocks);
    this.index.space.startLoad(this.entry.index.freeBlocks);
  }

  /** Takes a checkpoint. The trees must hold committed work only, all of it in the log. */
  save(log: number, sequence: number): void {
    const { data, index } = this;
    let { dataMap, indexMap } = this.checkpoint;
    if (this.isChanged) {
      dataMap = data.flush();
      indexMap = index.flush();
    }
    index.options.file.sync();
    const checkpoint: Checkpoint = {
      id: this.id,
      generation: this.checkpoint.generation + 1,
      log,
      sequence,
      state: this.state,
      loaded: this.isLoaded,
      trees: this.trees.map(({ root, height, count }) => ({ root, height, count })),
      dataMap,
      indexMap,
    };
    writeCheckpoint(data.options.file, checkpoint);
    this.checkpoint = checkpoint;
    this.savedVersion = this.version;
    this.isLoading = false;

    // A reader that comes after this question finds the new checkpoint.
    const hasReaders = this.setting.hasReaders();
    for (const file of [data, index]) {
      file.startGeneration();
      if (hasReaders) continue;
      file.space.releaseHeld();
      if (log === 0) file.shrink();
    }
  }

  close(): void {
    this.data.forgetAll();
    this.index.forgetAll();
    for (const file of this.files) file.close();
  }

  private get version(): number {
    return this.trees.reduce((sum, tree) => sum + tree.version, 0);
  }

  private openFile(role: Role): Prefix<Checkpoint> {
    const { fileSystem, writable } = this.setting;
    const file = fileSystem.open(pathOf(this.entry[role]), writable ? 'update' : 'read');
    this.files.push(file);
    return readPrefix(file, this.entry, role);
  }

  private blocksOf(role: Role, file: RandomAccessFile, prefix: Prefix<Checkpoint>): BlockFile {
    const { cache, writable, hasReaders } = this.setting;
    const layout = this.entry[role];
    if (prefix.behind?.isSound === false) this.unsoundPrefixes.push(pathOf(layout));
    if (writable) repairPrefix(file, role, prefix);
    const blocks = new BlockFile({
      path: pathOf(layout),
      file,
      layout,
      cache,
      salt: role === 'data' ? this.id : ~this.id,
      generation: this.checkpoint.generation,
      spaceMap: this.checkpoint[`${role}Map`],
      writable,
      credit: CREDIT[role],
    });
    if (writable && hasReaders()) blocks.space.holdAll(blocks.physicalBlocks);
    return blocks;
  }
}
