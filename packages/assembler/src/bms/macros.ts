/** DFHMSD, DFHMDI and DFHMDF. They gather a mapset, and generate it when it ends. */
import { encodeMapset } from '@z/cics-api';
import { toHex, withNationals } from '@z/codec';

import type { Extension, MacroCall, MacroContext } from '../extension.js';
import { assemblerStatements } from './assembler-map.js';
import { addField, FIELD_KEYWORDS } from './field-operands.js';
import { MAP_KEYWORDS, MAPSET_KEYWORDS, readMap, readSettings } from './map-operands.js';
import type { Settings } from './map-operands.js';
import type { MapsetDefinition } from './model.js';
import { OperandReader } from './operand-reader.js';
import { physicalMapset } from './physical-map.js';

const BYTES_PER_CONSTANT = 256;
/** One for every other position of the largest screen. */
const MOST_FIELDS = 2000;
const NAME = withNationals(/^[A-Z@#$][A-Z0-9@#$_]{0,7}$/);
const NO_SETTINGS: Settings = { extended: {} };

type GenerationType = 'MAP' | 'DSECT';

/** Takes the finished mapset. With one of these, the physical map is generated whatever TYPE says. */
export type MapsetReceiver = (mapset: MapsetDefinition) => void;

class MapsetBuilder {
  private mapset: MapsetDefinition | undefined = undefined;
  private settings = NO_SETTINGS;
  private type: GenerationType | undefined = undefined;
  private hasEnded = false;

  constructor(
    private readonly context: MacroContext,
    private readonly receiver: MapsetReceiver | undefined,
  ) {}

  defineMapset(call: MacroCall): void {
    const operands = new OperandReader(this.context, call, MAPSET_KEYWORDS);
    if (operands.text('TYPE')?.toUpperCase() === 'FINAL') {
      if (this.mapset === undefined) operands.report('placement', 'THERE IS NO MAPSET TO END');
      return this.end();
    }
    // A program may hold the symbolic maps of several mapsets, but a module is one mapset.
    if (this.mapset !== undefined && !(this.hasEnded && this.generatesSymbolicMaps)) {
      return operands.report('placement', 'CANNOT HAVE MORE THAN ONE DFHMSD MACRO');
    }
    if (operands.name === '') operands.report('invalid', 'MAPSET NAME IS MISSING');
    else if (!NAME.test(operands.name))
      operands.report('invalid', `INVALID MAPSET NAME - ${operands.name}`);
    if (operands.choice('DSECT', ['ADS', 'ADSL']) === 'ADSL') {
      operands.report('invalid', 'DSECT=ADSL IS NOT SUPPORTED', 'DSECT');
    }
    operands.choice('FOLD', ['LOWER', 'UPPER']);
    operands.flag('TRIGRAPH');
    this.settings = readSettings(operands, NO_SETTINGS);
    if (operands.has('BASE') && this.settings.isSeparate) {
      operands.report('conflict', 'BASE AND STORAGE=AUTO ARE SPECIFIED', 'BASE');
    }
    this.start(operands, this.settings);
  }

  defineMap(call: MacroCall): void {
    const operands = new OperandReader(this.context, call, MAP_KEYWORDS);
    const { name } = operands;
    if (this.hasEnded) return operands.report('placement', 'DFHMDI FOLLOWS DFHMSD TYPE=FINAL');
    const settings = readSettings(operands, this.settings);
    if (this.mapset === undefined) {
      this.settings = settings;
      this.start(operands, settings);
    } else if (operands.has('TYPE') && this.readType(operands) !== this.type) {
      operands.report('conflict', 'MSD AND MDI TYPE MISMATCH', 'TYPE');
    }
    const { maps } = this.mapset!;
    if (name === '') operands.report('invalid', 'MAPNAME IS MISSING');
    else if (!NAME.test(name)) operands.report('invalid', `INVALID MAPNAME - ${name}`, name);
    else if (maps.some((map) => map.name === name)) {
      operands.report('conflict', `MAP ${name} IS DEFINED TWICE`, name);
    }
    maps.push(readMap(operands, settings));
  }

  defineField(call: MacroCall): void {
    const operands = new OperandReader(this.context, call, FIELD_KEYWORDS);
    const map = this.hasEnded ? undefined : this.mapset?.maps.at(-1);
    if (map === undefined) operands.report('placement', 'DFHMDF IS NOT WITHIN A MAP');
    else if (!map.takesFields) operands.report('placement', `MAP ${map.name} HAS FIELDS=NO`);
    else if (map.fields.length >= MOST_FIELDS)
      operands.report('placement', `MAP ${map.name} HAS MORE THAN ${MOST_FIELDS} FIELDS`);
    else addField(operands, map);
  }

  end(): void {
    const { mapset, context } = this;
    if (mapset === undefined || this.hasEnded) return;
    this.hasEnded = true;
    this.receiver?.(mapset);
    if (!NAME.test(mapset.name)) return;
    if (this.generatesSymbolicMaps) {
      for (const { name, operation, operands } of assemblerStatements(mapset)) {
        context.emit(name, operation, operands);
      }
      return;
    }
    const bytes = encodeMapset(physicalMapset(mapset));
    context.emit(mapset.name, 'CSECT');
    context.emit(mapset.name, 'AMODE', '31');
    context.emit(mapset.name, 'RMODE', 'ANY');
    for (let start = 0; start < bytes.length; start += BYTES_PER_CONSTANT) {
      context.emit('', 'DC', `X'${toHex(bytes.subarray(start, start + BYTES_PER_CONSTANT))}'`);
    }
  }

  private get generatesSymbolicMaps(): boolean {
    return this.type === 'DSECT' && this.receiver === undefined;
  }

  private start(operands: OperandReader, settings: Settings): void {
    this.type = this.readType(operands);
    this.hasEnded = false;
    this.mapset = {
      name: operands.name,
      isSeparate: settings.isSeparate ?? false,
      base: operands.text('BASE')?.toUpperCase(),
      namesByGroup: /\.mlc$/i.test(this.context.source.path),
      maps: [],
    };
  }

  /** Without a TYPE, a mapset within a program is symbolic, and one on its own is physical. */
  private readType(operands: OperandReader): GenerationType {
    const written = operands.text('TYPE')?.toUpperCase() ?? '';
    const type = written === '&&SYSPARM' ? this.context.sysparm.toUpperCase() : written;
    if (type === 'MAP' || type === 'DSECT') return type;
    if (type !== '') operands.report('invalid', `INVALID TYPE - ${type}`, 'TYPE');
    return this.context.sectionName === '' ? 'MAP' : 'DSECT';
  }
}

export function bmsMacros(receiver?: MapsetReceiver): Extension {
  return (context) => {
    const builder = new MapsetBuilder(context, receiver);
    return {
      builtIns: {
        DFHMSD: { expand: (call) => builder.defineMapset(call) },
        DFHMDI: { expand: (call) => builder.defineMap(call) },
        DFHMDF: { expand: (call) => builder.defineField(call) },
      },
      finish: () => builder.end(),
    };
  };
}
