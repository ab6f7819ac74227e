import { AssemblyError } from '../messages.js';
import type {
  ExternalReference,
  ObjectEntry,
  ObjectModule,
  ObjectSection,
  RelocationTarget,
} from '../object/object-module.js';
import { ASCII_MARK } from '../object/object-module.js';
import { isSymbol } from '../source/operands.js';
import type { Assembly } from './assembly.js';
import { locate } from './diagnostics.js';
import { labelsOf } from './labels.js';
import { givenOrigin } from './origins.js';
import type { Section } from './sections.js';
import { sectionOf, type Value } from './value.js';

/** What an assembly says to the binder, and the object module that carries it. */
export class Linkage {
  /** The operand of START. */
  startAddress = 0;
  entryPoint: Value | undefined = undefined;
  readonly entries = new Map<string, Value>();
  readonly aliases = new Map<string, string>();
  readonly amodes = new Map<string, ObjectSection['amode']>();
  readonly rmodes = new Map<string, ObjectSection['rmode']>();
  readonly punched: string[] = [];
  private readonly externals = new Map<string, Section>();

  constructor(private readonly assembly: Assembly) {}

  /** The external symbol of this name. A V-type constant makes one without defining a symbol. */
  external(written: string, kind: 'EXTRN' | 'WXTRN' = 'EXTRN'): Section {
    const name = written.toUpperCase();
    if (!isSymbol(name)) throw new AssemblyError('ASMA147E', written);
    const section = this.externals.get(name) ?? this.assembly.addSection(name, kind);
    this.externals.set(name, section);
    return section;
  }

  externalName(name: string): string {
    return this.aliases.get(name) ?? name;
  }

  /** The sections that go into the object module. */
  get objectSections(): Section[] {
    return this.assembly.sections.filter((section) => {
      if (section.kind === 'DSECT') return section.isExternalDummy;
      return !section.isExternal;
    });
  }

  objectModule(source: string): ObjectModule {
    const sections = this.objectSections;
    const indexes = new Map(sections.map((section, index) => [section, index]));
    const targetOf = (section: Section): RelocationTarget => {
      const index = indexes.get(section);
      return index === undefined
        ? { external: this.externalName(section.name) }
        : { section: index };
    };
    const entries: ObjectEntry[] = [];
    for (const [name, value] of this.entries) {
      const section = indexes.get(value.terms[0].section);
      if (section !== undefined)
        entries.push({ name: this.externalName(name), section, offset: value.offset });
    }
    const first = sections.findIndex((section) => section.hasText);
    if (this.assembly.settings.ascii && first >= 0)
      entries.push({ name: ASCII_MARK, section: first, offset: 0 });
    const entrySection = this.entryPoint && sectionOf(this.entryPoint);
    const given = this.assembly.options.symbols;
    const labels = labelsOf(given ? [] : this.assembly.symbols.values());
    const withSymbols = (section: Section): ObjectSection => {
      const plain = this.objectSection(section, targetOf);
      const symbols = labels.has(section) ? { labels: labels.get(section) } : given?.[plain.name];
      return symbols ? { ...plain, symbols } : plain;
    };
    return {
      source,
      sections: sections.map(withSymbols),
      entries,
      externals: [...this.externals.values()].map((section) => this.reference(section)),
      ...(entrySection && {
        entryPoint: { target: targetOf(entrySection), offset: this.entryPoint?.offset ?? 0 },
      }),
      punched: this.punched,
    };
  }

  private reference({ name, kind, definition }: Section): ExternalReference {
    const position = locate(definition.root, name);
    const { deck } = definition.root;
    const origin = givenOrigin(definition.root, this.assembly.options);
    const place = origin
      ? { position: origin }
      : { position, sourceLine: deck.lines[position.line - 1] };
    return { name: this.externalName(name), weak: kind === 'WXTRN', ...place };
  }

  private objectSection(
    section: Section,
    targetOf: (section: Section) => RelocationTarget,
  ): ObjectSection {
    const { name, origin, length, alignment, text } = section;
    const rmode = this.rmodes.get(name) ?? 24;
    const reference = section.kind === 'COM' ? 'common' : 'dummy';
    return {
      name: this.externalName(name),
      kind: section.hasText ? 'control' : reference,
      origin,
      length,
      alignment,
      text,
      amode: this.amodes.get(name) ?? (this.assembly.settings.z390 ? 31 : rmode),
      rmode,
      readOnly: section.kind === 'RSECT',
      relocations: section.relocations.map(({ target, ...rest }) =>
        target ? { ...rest, target: targetOf(target) } : rest,
      ),
      statements: section.ranges.toSorted((a, b) => a.offset - b.offset),
    };
  }
}
