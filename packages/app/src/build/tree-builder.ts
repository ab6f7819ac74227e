import { bind, type BindResult, type ObjectModule } from '@z/assembler';
import {
  type Diagnostic,
  type MemberResolver,
  type SourceFile,
  UnreadableTextError,
} from '@z/codec';
import type { LoadModule } from '@z/cpu';
import { type Member, type MemberKind, memberName } from '../project/members.js';
import { spoiltByDownload } from './downloaded-copybooks.js';
import { isHostRoutine } from './host-routines.js';
import type { SourceTree } from '../project/source-tree.js';
import { BUILT_KINDS, isMapset, translate, type Translation } from './translate.js';

/** Gives a kept translation if nothing has changed, and otherwise makes a new one. */
export interface TranslationCache {
  obtain(
    member: Member,
    source: SourceFile,
    members: MemberResolver,
    translate: (members: MemberResolver) => Translation,
  ): Translation;
}

function defines({ sections, entries }: ObjectModule, name: string): boolean {
  return [...sections, ...entries].some((symbol) => symbol.name.toUpperCase() === name);
}

/** A file that is not text fails the member that needs it, and not the whole build. */
function unlessUnreadable<T>(action: () => T, instead: (diagnostic: Diagnostic) => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof UnreadableTextError)) throw error;
    return instead(error.diagnostic);
  }
}

/** Turns a project's members into load modules, each when it is first asked for. */
export class TreeBuilder<Tree extends SourceTree = SourceTree> {
  /** The members that were really translated, and not taken from the cache. */
  readonly translated = new Set<Member>();
  private readonly translations = new Map<string, Translation>();
  private readonly reported = new Set<string>();
  private readonly modules = new Map<string, LoadModule | undefined>();
  private readonly sources = new Map<string, SourceFile>();
  private readonly given: ObjectModule[] = [];
  private knownMapsets: readonly Member[] | undefined = undefined;

  constructor(
    readonly project: Tree,
    private readonly report: (diagnostic: Diagnostic) => void,
    private readonly cache?: TranslationCache,
  ) {}

  /** The program or mapset of a name: a member's name, or else a name that a member defines. */
  readonly program = (name: string): LoadModule | undefined => {
    if (!this.modules.has(name)) {
      const object = this.objectFor(name);
      const entry = object && this.entryFor(object, name);
      this.modules.set(name, object && this.link([object], name, entry).module);
    }
    return this.modules.get(name);
  };

  /** The member that the program or mapset of a name is built from. */
  memberFor(name: string): Member | undefined {
    return (
      this.project.find(name, ['cobol', 'assembler', 'mapset']) ??
      this.definer(name, this.project.members(...BUILT_KINDS))
    );
  }

  /** Translates a member, and reports its diagnostics. */
  objectOf(member: Member): ObjectModule | undefined {
    const { object, diagnostics } = this.translation(member);
    diagnostics.forEach((each) => this.reportOnce(each));
    return object;
  }

  /** Makes objects that are not members available by the names that they define. */
  offer(objects: readonly ObjectModule[]): void {
    this.given.push(...objects);
  }

  /** Binds objects, with the subprograms that they call from the project. */
  link(objects: readonly ObjectModule[], name: string, entry?: string): BindResult {
    const autocall = (wanted: string): ObjectModule | undefined =>
      /^(IGZ|DFH)/.test(wanted) && isHostRoutine(wanted)
        ? undefined
        : this.objectFor(wanted.toUpperCase());
    const result = bind(objects, { name, entry, autocall, isHostRoutine });
    result.diagnostics.forEach((each) => this.report(each));
    return result;
  }

  /** Where a member's COPY statements and macro calls look. A mapset supplies its symbolic map. */
  includesOf(
    { kind, path }: Pick<Member, 'kind' | 'path'>,
    source: SourceFile = this.source({ path }),
  ): MemberResolver {
    const language = kind === 'cobol' ? 'cobol' : 'assembler';
    const libraries: MemberKind[] = language === 'cobol' ? ['copybook'] : ['macro', 'copybook'];
    const find = (name: string, kinds: MemberKind[]): SourceFile | undefined => {
      const member = this.project.find(name, kinds, path);
      return member && this.unlessSpoilt(name, this.source(member));
    };
    const copiesMaps = kind === 'cobol' || (kind !== 'mapset' && !isMapset(source));
    return (written, library) => {
      const name = memberName(written);
      const inLibrary = library && this.project.findInLibrary(name, library, path);
      if (inLibrary) return this.unlessSpoilt(name, this.source(inLibrary));
      return (
        find(name, libraries) ??
        (copiesMaps ? this.symbolicMap(name, language, path) : undefined) ??
        (language === 'cobol' || this.isCopied(name, source)
          ? find(name, [language, 'control'])
          : undefined)
      );
    };
  }

  /** A fault in a copybook is the same in every program that copies it. */
  private reportOnce(diagnostic: Diagnostic): void {
    const key = JSON.stringify(diagnostic);
    if (!this.reported.has(key)) this.report(diagnostic);
    this.reported.add(key);
  }

  private unlessSpoilt(name: string, copybook: SourceFile): SourceFile | undefined {
    const warning = spoiltByDownload(name, copybook);
    if (warning) this.reportOnce(warning);
    return warning ? undefined : copybook;
  }

  /** The assembler asks for macros as it does for copy members, but a program is no macro. */
  private isCopied(name: string, asker: SourceFile): boolean {
    const words = asker.text.toUpperCase().split(/\s+/);
    return words.some((word, index) => word === name && words[index - 1] === 'COPY');
  }

  private symbolicMap(
    name: string,
    language: 'cobol' | 'assembler',
    asker: string,
  ): SourceFile | undefined {
    const named = this.project.find(name, ['mapset', 'assembler'], asker);
    const mapset = named && this.holdsMaps(named) ? named : this.definer(name, this.mapsets());
    if (!mapset || !this.objectOf(mapset)) return undefined;
    const text = this.translation(mapset).symbolicMaps?.[language];
    return text === undefined ? undefined : { path: `${name} (symbolic map)`, text };
  }

  private holdsMaps(member: Member): boolean {
    return (
      member.kind === 'mapset' ||
      unlessUnreadable(
        () => isMapset(this.source(member)),
        () => false,
      )
    );
  }

  private mapsets(): readonly Member[] {
    this.knownMapsets ??= this.project
      .members('mapset', 'assembler')
      .filter((member) => this.holdsMaps(member));
    return this.knownMapsets;
  }

  private objectFor(name: string): ObjectModule | undefined {
    const given = this.given.find((object) => defines(object, name));
    if (given) return given;
    const member = this.memberFor(name);
    return member && this.objectOf(member);
  }

  /** A module that is asked for by an ENTRY name, or by a program after its first, starts there. */
  private entryFor(object: ObjectModule, name: string): string | undefined {
    const isAlias = memberName(object.source) !== name;
    const places = [...object.entries, ...object.sections.slice(1)];
    return isAlias ? places.find((place) => place.name === name)?.name : undefined;
  }

  /** Only members that mention a name are translated to see whether they define it. */
  private definer(name: string, candidates: readonly Member[]): Member | undefined {
    const spelling = name.replace(/[^\w]/g, '\\$&').replaceAll('0', '[-0]');
    const mention = new RegExp(`(?<![\\w-])${spelling}(?![\\w-])`, 'i');
    return candidates.find((member) => {
      const isMentioned = unlessUnreadable(
        () => mention.test(this.source(member).text),
        () => false,
      );
      const object = isMentioned && this.translation(member).object;
      return object && defines(object, name);
    });
  }

  private source({ path }: Pick<Member, 'path'>): SourceFile {
    const source = this.sources.get(path) ?? this.project.read(path);
    this.sources.set(path, source);
    return source;
  }

  private translation(member: Member): Translation {
    const known = this.translations.get(member.path);
    if (known) return known;
    const translation = unlessUnreadable<Translation>(
      () => this.obtain(member),
      (diagnostic) => ({ diagnostics: [diagnostic] }),
    );
    this.translations.set(member.path, translation);
    return translation;
  }

  private obtain(member: Member): Translation {
    const source = this.source(member);
    const afresh = (members: MemberResolver): Translation => {
      this.translated.add(member);
      return translate(member.kind, source, { project: this.project, members });
    };
    const includes = this.includesOf(member);
    return this.cache?.obtain(member, source, includes, afresh) ?? afresh(includes);
  }
}
