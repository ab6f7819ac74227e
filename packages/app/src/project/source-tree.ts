import { exclusion } from './exclusions.js';
import { type CodePage, codePage, CP037, splitLines } from '@z/codec';
import type { SourceFile, SourcePosition } from '@z/codec';
import { type Member, type MemberKind, nearest, stepsOf, surest } from './members.js';
import type { Settings } from './settings.js';

/** Source with its settings, wherever it is kept. It is searched when a member is first needed. */
export abstract class SourceTree {
  readonly codePage: CodePage;
  private readonly exclusions: readonly ((fromRoot: string) => boolean)[];
  private own: readonly Member[] | undefined = undefined;
  private libraries: readonly Member[] | undefined = undefined;

  protected constructor(
    /** The absolute path of the source tree. */
    readonly root: string,
    readonly settings: Settings,
  ) {
    this.codePage = codePage(settings.codePage ?? CP037.name) ?? CP037;
    this.exclusions = (settings.exclude ?? []).map(exclusion);
  }

  /** Reads a text file in any of the encodings that source comes in. */
  abstract read(path: string): SourceFile;

  /** Whether there is such a file. */
  protected abstract exists(path: string): boolean;

  /** The members under a folder, the shallowest first. The folder is given from the root. */
  protected abstract under(folder: string): readonly Member[];

  /** The members beside a file that lies outside the tree. */
  protected abstract beside(path: string): readonly Member[];

  /** Whether the settings exclude a path, which is given from the root. */
  protected isExcluded(fromRoot: string): boolean {
    return this.exclusions.some((excludes) => excludes(fromRoot));
  }

  /** The project's own members of some kinds, the shallowest first. */
  members(...kinds: MemberKind[]): Member[] {
    return this.ownMembers().filter((member) => kinds.includes(member.kind));
  }

  /**
   * Finds a member, trying the kinds in order. It looks beside the file that asks, then in the
   * project from the nearest folder outward, and then on the search paths.
   */
  find(name: string, kinds: readonly MemberKind[], asker?: string): Member | undefined {
    for (const kind of kinds) {
      // The name comes first, since a file may have to be read to tell its kind.
      const fits = (member: Member): boolean =>
        member.name === name && member.path !== asker && member.kind === kind;
      const found =
        (asker === undefined ? undefined : this.beside(asker).find(fits)) ??
        nearest(surest(this.ownMembers().filter(fits)), asker ?? `${this.root}/${name}`) ??
        this.onSearchPaths().find(fits);
      if (found) return found;
    }
    return undefined;
  }

  /** Finds a copybook in a library, which is a folder of that name. */
  findInLibrary(name: string, library: string, asker: string): Member | undefined {
    const folder = stepsOf(library).findLast(Boolean)?.toUpperCase();
    const candidates = [...this.ownMembers(), ...this.onSearchPaths()].filter(
      (member) =>
        member.name === name &&
        stepsOf(member.path).at(-2)?.normalize().toUpperCase() === folder &&
        (member.kind === 'copybook' || member.kind === 'control'),
    );
    const copybooks = candidates.filter(({ kind }) => kind === 'copybook');
    return nearest(copybooks.length > 0 ? copybooks : candidates, asker);
  }

  /** The text of the line at a position, if its file is still there. */
  sourceLine({ file, line }: SourcePosition): string | undefined {
    return this.exists(file) ? splitLines(this.read(file).text)[line - 1] : undefined;
  }

  private ownMembers(): readonly Member[] {
    this.own ??= this.under('.');
    return this.own;
  }

  private onSearchPaths(): readonly Member[] {
    this.libraries ??= (this.settings.searchPaths ?? []).flatMap((folder) => this.under(folder));
    return this.libraries;
  }
}
