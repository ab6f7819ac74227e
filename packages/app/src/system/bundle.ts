/**
 * Loads the command's CommonJS chunks with their bytecode, which spares a short run a fifth of its
 * time. The first run with each Node makes the bytecode, if it may write beside the chunks.
 */
import { createRequire } from 'node:module';
import type { Script } from 'node:vm';

const load = createRequire(import.meta.url);
// An `import` of one of these would also load all that it offers lazily.
const fs: typeof import('node:fs') = load('node:fs');
const { join }: typeof import('node:path') = load('node:path');
const v8: typeof import('node:v8') = load('node:v8');
const vm: typeof import('node:vm') = load('node:vm');

/** Bytecode suits one build of Node with one set of flags, and V8 checks only a part of that. */
function engineName(): string {
  const { size } = fs.statSync(process.execPath);
  return `${process.version}-${size}-${v8.cachedDataVersionTag()}`;
}

export class Bundle {
  private readonly modules = new Map<string, { exports: unknown }>();
  /** The folder of the bytecode, if there is any. */
  private readonly bytecode: string | undefined;

  constructor(private readonly folder: string) {
    try {
      const bytecode = join(folder, 'bytecode', engineName());
      if (!fs.existsSync(bytecode)) this.compileAll(bytecode);
      this.bytecode = bytecode;
    } catch {
      // The folder is read-only or full, or another process has come first. The source will do.
    }
  }

  /** Gives the exports of a chunk, or of a package. */
  readonly require = (name: string): unknown => {
    if (!name.startsWith('./')) return load(name);
    let module = this.modules.get(name);
    if (!module) {
      module = { exports: {} };
      const script = this.scriptOf(name, this.bytecodeOf(name));
      script.runInThisContext()(this.require, module, join(this.folder, name));
      this.modules.set(name, module);
    }
    return module.exports;
  };

  private bytecodeOf(name: string): Buffer | undefined {
    try {
      return this.bytecode === undefined ? undefined : fs.readFileSync(join(this.bytecode, `${name}.bin`));
    } catch {
      return undefined;
    }
  }

  private scriptOf(name: string, cachedData?: Buffer): Script {
    const filename = join(this.folder, name);
    const source = `(function (require, module, __filename) {${fs.readFileSync(filename, 'utf8')}\n})`;
    return new vm.Script(source, { filename, cachedData });
  }

  /** Nobody sees the folder before all of it is on disk, since V8 trusts what it is given. */
  private compileAll(target: string): void {
    const draft = `${target}.${process.pid}`;
    fs.mkdirSync(draft, { recursive: true });
    try {
      for (const name of fs.readdirSync(this.folder).filter((each) => each.endsWith('.cjs'))) {
        fs.writeFileSync(join(draft, `${name}.bin`), this.compileWhole(name), { flush: true });
      }
      fs.renameSync(draft, target);
    } finally {
      fs.rmSync(draft, { recursive: true, force: true });
    }
  }

  /** Otherwise V8 compiles a function only when it is first called. */
  private compileWhole(name: string): Buffer {
    let script: Script;
    v8.setFlagsFromString('--no-lazy');
    try {
      script = this.scriptOf(name);
    } finally {
      v8.setFlagsFromString('--lazy');
    }
    return script.createCachedData();
  }
}
