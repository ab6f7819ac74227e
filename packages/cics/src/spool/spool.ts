/**
 * The spool is a folder of UTF-8 text files, named `OWNER.CLASS.NUMBER.txt`. A record is a line.
 * The owner is a user, an external writer or a report.
 */
import { splitLines } from '@z/codec';
import { readFile, writeFile } from '@z/zvsam';
import type { FileSystem } from '@z/zvsam';
import { digits } from '../interval-control/calendar.js';

const FOLDER = 'spool/cics';
const FILE_NAME = /^(.+)\.(\w)\.(\d+)\.(txt|resume)$/;
/** No code page has these pictures, so they can stand for the characters that would end a line. */
const LINE_FEED = '\u240a';
const CARRIAGE_RETURN = '\u240d';

export interface SpoolFile {
  readonly owner: string;
  readonly outputClass: string;
  readonly number: number;
  /** Whether it is a report that was closed with RESUME, and so is not finished. */
  readonly resumable: boolean;
}

const pathOf = ({ owner, outputClass, number, resumable }: SpoolFile): string =>
  `${FOLDER}/${owner}.${outputClass}.${digits(number, 7)}.${resumable ? 'resume' : 'txt'}`;

export class Spool {
  /** The numbers of the files that tasks have open. */
  readonly inUse = new Set<number>();
  private readonly paths = new WeakMap<SpoolFile, string>();
  private lastNumber?: number = undefined;

  constructor(
    private readonly files: FileSystem,
    /** The internal reader, if there is one. */
    readonly submit?: (jcl: string) => void,
  ) {}

  /** The files, oldest first. */
  list(): SpoolFile[] {
    const found = this.files.list(FOLDER).flatMap((name) => {
      const [, owner, outputClass, number, extension] = FILE_NAME.exec(name) ?? [];
      if (owner === undefined) return [];
      const file = { owner, outputClass, number: Number(number), resumable: extension !== 'txt' };
      this.paths.set(file, `${FOLDER}/${name}`);
      return [file];
    });
    return found.sort((first, second) => first.number - second.number);
  }

  /** Stores a new file durably, and gives its path. */
  add(file: Omit<SpoolFile, 'number'>, lines: readonly string[]): string {
    this.lastNumber ??= this.list().at(-1)?.number ?? 0;
    let path: string;
    do path = pathOf({ ...file, number: ++this.lastNumber });
    while (this.files.exists(path));
    const escaped = lines.map(
      (line) => `${line.replaceAll('\n', LINE_FEED).replaceAll('\r', CARRIAGE_RETURN)}\n`,
    );
    writeFile(this.files, path, new TextEncoder().encode(escaped.join('')));
    return path;
  }

  /** The lines of a file that {@link list} gave. */
  read(file: SpoolFile): string[] {
    const text = new TextDecoder().decode(readFile(this.files, this.paths.get(file) as string));
    return splitLines(text).map((line) =>
      line.replaceAll(LINE_FEED, '\n').replaceAll(CARRIAGE_RETURN, '\r'),
    );
  }

  remove(file: SpoolFile): void {
    this.files.remove(this.paths.get(file) as string);
  }
}
