import type { Paragraph, Procedure, Section } from '../model/program.js';
import type { Reporter } from '../source/reporter.js';
import type { QualifiedName } from '../syntax/expressions.js';
import { addTo } from './names.js';

/** The section and paragraph names of one program. */
export class ProcedureTable {
  /** The section being checked, whose paragraphs hide others of the same name. */
  current?: Section = undefined;
  /** Each paragraph is here by its name, and as `paragraph OF section`. */
  private readonly byName = new Map<string, Procedure[]>();

  constructor(
    private readonly reporter: Reporter,
    private readonly outer?: ProcedureTable,
  ) {}

  define(procedure: Procedure): void {
    if (procedure.name === '') return;
    addTo(this.byName, procedure.name, procedure);
    if (procedure.kind === 'paragraph') addTo(this.byName, qualified(procedure), procedure);
  }

  candidates({ name, qualifiers }: QualifiedName): readonly Procedure[] {
    const inSection = this.byName.get(`${name} OF ${qualifiers[0] ?? this.current?.name}`);
    if (inSection !== undefined || qualifiers.length > 0) return inSection ?? [];
    return this.byName.get(name) ?? this.outer?.written(name) ?? [];
  }

  /** Of a containing program's procedures, only those that the compiler wrote can be named. */
  private written(name: string): readonly Procedure[] | undefined {
    return name.startsWith('@') ? (this.byName.get(name) ?? this.outer?.written(name)) : undefined;
  }

  /** After a fault, which is reported, gives a procedure that belongs to no program. */
  resolve(reference: QualifiedName): Procedure {
    const found = this.candidates(reference);
    if (found.length === 1) return found[0];
    const { position, name, qualifiers } = reference;
    const written = [name, ...qualifiers].join(' OF ');
    if (found.length === 0) {
      const hint = this.reporter.suggest(written, () => this.byName.keys());
      this.reporter.error(
        position,
        'undefined',
        `There is no paragraph or section ${written}${hint}`,
      );
    } else {
      const lines = found.slice(0, 4).map((procedure) => procedure.position.line);
      this.reporter.error(
        position,
        'ambiguous',
        `${written} is defined more than once, at lines ${lines.join(', ')}`,
      );
    }
    return { kind: 'section', name: '', position, priority: 0, declarative: false, paragraphs: [] };
  }
}

function qualified(paragraph: Paragraph): string {
  return `${paragraph.name} OF ${paragraph.section.name}`;
}
