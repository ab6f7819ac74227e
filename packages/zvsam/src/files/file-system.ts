/** An open file. Every method throws a {@link StoreError} when the device fails. */
export interface RandomAccessFile {
  /** Fills `buffer` from `position`. Returns the bytes read: fewer only at the end of the file. */
  read(buffer: Uint8Array, position: number): number;
  /**
   * Writes all of `bytes`. A gap before `position` reads as zeros.
   * @param isTransient A hint that no sync is likely to follow, so the disk need not start on them.
   */
  write(bytes: Uint8Array, position: number, isTransient?: boolean): void;
  size(): number;
  /** Cuts the file, or extends it with zeros. */
  truncate(size: number): void;
  /** Returns once everything written would survive a power failure. */
  sync(): void;
  /** Like {@link sync}, but lets the program run meanwhile. */
  syncInBackground(): Promise<void>;
  close(): void;
}

/** `read` and `update` need the file to exist; `create` makes it, with its folders, or empties it. */
export type FileMode = 'read' | 'update' | 'create';

/** A notice to other processes that this one uses something. It lapses when the process dies. */
export interface Claim {
  release(): void;
}

/**
 * One folder, shared by any number of processes. Paths are relative, with `/` between their
 * parts; one that could lead outside the folder is refused. Creating, renaming and removing a file
 * are durable on return.
 */
export interface FileSystem {
  /** @throws A `StoreError`: `not-found` if the file is needed and missing. */
  open(path: string, mode: FileMode): RandomAccessFile;
  exists(path: string): boolean;
  /** The sorted names of the files and folders in a folder; none if it is missing. */
  list(folder: string): string[];
  /** Moves a file or a folder. A file at `to` is replaced in one step. */
  rename(from: string, to: string): void;
  /** Removes a file, or a folder with all in it. A missing one is no error. */
  remove(path: string): void;
  /** Runs a short action while no other process runs one. Calls may nest. */
  exclusively<T>(action: () => T): T;
  /** Claims a resource, whose name could be a file name. Claims do not exclude each other. */
  claim(resource: string, holder: string): Claim;
  /** Describes the holder of each live claim on a resource. */
  holders(resource: string): string[];
  /**
   * Has the system map new, zeroed memory for the cache while the program goes on. Otherwise the
   * first use of each page stops the program. The memory is left alone until this settles.
   */
  prepareMemory?(bytes: Uint8Array): Promise<void>;
}
