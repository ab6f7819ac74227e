/**
 * Loads the command's CommonJS chunks with their bytecode, which spares a short run a fifth of its
 * time. The first run with each Node makes the bytecode, if it may write beside the chunks.
 */
import { createRequire } from 'node:module';
import type { Script } from 'node:vm';

const load = createRequire(import.meta.url);
// An `import` of one of these would also load all that it offers lazily.
const fs: typeof import('node:fs') = load('node:fs');
const { dirname, join }: typeof import('node:path') = load('node:path');
const v8: typeof import('node:v8') = load('node:v8');
const vm: typeof import('node:vm') = load('node:vm');
const { crc32 }: typeof import('node:zlib') = load('node:zlib');

/** Bytecode is kept for this many engines. */
const MOST_ENGINES = 3;
const CHECKSUM_LENGTH = 4;

/** Bytecode suits one build of Node with one set of flags, and V8 checks only a part of that. */
function engineName(): string {
  const { size } = fs.statSync(process.execPath);
  return `${process.version}-${size}-${v8.cachedDataVersionTag()}`;
}

/** It ends each file of bytecode. V8 would run any that fits the length of the source. */
function checksumOf(source: Buffer, bytecode: Buffer): Buffer {
  const checksum = Buffer.alloc(CHECKSUM_LENGTH);
  checksum.writeUInt32BE(crc32(bytecode, crc32(source)));
  return checksum;
}

function compile(filename: string, source: Buffer, cachedData?: Buffer): Script {
  const wrapped = `(function (require, module, __filename) {${source.toString()}\n})`;
  return new vm.Script(wrapped, { filename, cachedData });
}

/** Otherwise V8 compiles a function only when it is first called. */
function compileWhole(filename: string, source: Buffer): Script {
  v8.setFlagsFromString('--no-lazy');
  try {
    return compile(filename, source);
  } finally {
    v8.setFlagsFromString('--lazy');
  }
}

function remove(path: string): void {
  fs.rmSync(path, { recursive: true, force: true });
}

function keepNewest(folder: string): void {
  const ageOf = (path: string): number => -fs.statSync(path).mtimeMs;
  const paths = fs.readdirSync(folder).map((name) => join(folder, name));
  for (const path of paths.sort((a, b) => ageOf(a) - ageOf(b)).slice(MOST_ENGINES)) remove(path);
}

/** The source will do if the folder is read-only or full, or if another process has come first. */
function ifPossible(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

export class Bundle {
  private readonly modules = new Map<string, { exports: unknown }>();
  private readonly bytecodeFolder: string;
  private hasBytecode: boolean;

  constructor(private readonly folder: string) {
    this.bytecodeFolder = join(folder, 'bytecode', engineName());
    this.hasBytecode = fs.existsSync(this.bytecodeFolder) || ifPossible(() => this.compileAll());
  }

  /** Gives the exports of a chunk, or of a package. */
  readonly require = (name: string): unknown => {
    if (!name.startsWith('./')) return load(name);
    let module = this.modules.get(name);
    if (!module) {
      module = { exports: {} };
      const filename = join(this.folder, name);
      const source = fs.readFileSync(filename);
      const script = compile(filename, source, this.bytecodeOf(name, source));
      script.runInThisContext()(this.require, module, filename);
      this.modules.set(name, module);
    }
    return module.exports;
  };

  /** If any is stale or damaged it all goes, for the next run to make again. */
  private bytecodeOf(name: string, source: Buffer): Buffer | undefined {
    if (!this.hasBytecode) return undefined;
    let file = Buffer.alloc(0);
    ifPossible(() => (file = fs.readFileSync(join(this.bytecodeFolder, `${name}.bin`))));
    const bytecode = file.subarray(0, -CHECKSUM_LENGTH);
    if (checksumOf(source, bytecode).equals(file.subarray(bytecode.length))) return bytecode;
    this.hasBytecode = false;
    ifPossible(() => remove(this.bytecodeFolder));
    return undefined;
  }

  private compileAll(): void {
    const draft = `${this.bytecodeFolder}.${process.pid}`;
    fs.mkdirSync(draft, { recursive: true });
    try {
      for (const name of fs.readdirSync(this.folder).filter((each) => each.endsWith('.cjs'))) {
        const filename = join(this.folder, name);
        const source = fs.readFileSync(filename);
        const bytecode = compileWhole(filename, source).createCachedData();
        const file = Buffer.concat([bytecode, checksumOf(source, bytecode)]);
        fs.writeFileSync(join(draft, `${name}.bin`), file);
      }
      fs.renameSync(draft, this.bytecodeFolder);
    } finally {
      remove(draft);
    }
    keepNewest(dirname(draft));
  }
}
