// A tsup plugin. It turns each chunk of the command from a module into CommonJS, whose bytecode can be
// kept. Imports become constants, which V8 folds, as it does not fold the bindings of modules.
import { parse } from 'acorn';
import { analyze } from 'eslint-scope';

const META = "({ url: require('node:url').pathToFileURL(__filename).href })";

function* nodesIn(node) {
  if (typeof node.type === 'string') yield node;
  for (const child of Object.values(node)) {
    if (child && typeof child === 'object') yield* nodesIn(child);
  }
}

/** Only packages have a default export, and it is their whole `exports`. */
function importing({ source, specifiers }) {
  const required = `require(${source.raw})`;
  const named = specifiers.filter(({ imported }) => imported);
  const whole = specifiers.filter(({ imported }) => !imported);
  const pairs = named.map(({ imported, local }) => `${imported.name}: ${local.name}`);
  const declarations = whole.map(({ local }) => `const ${local.name} = ${required};`);
  return [`const { ${pairs.join(', ')} } = ${required};`, ...declarations].join(' ');
}

/** An export is copied once, so a later assignment would not reach those who import it. */
function refuseIfLive(variable) {
  const isLate = (reference) =>
    reference.isWrite() && reference.from.variableScope !== variable.scope;
  if (variable.references.some(isLate)) {
    throw new Error(`${variable.name} is exported, and a function assigns to it.`);
  }
}

function exporting({ specifiers }, scope) {
  for (const { local } of specifiers) refuseIfLive(scope.set.get(local.name));
  const pairs = specifiers.map(({ exported, local }) => `${exported.name}: ${local.name}`);
  return `module.exports = { ${pairs.join(', ')} };`;
}

function replacementOf(node, scope) {
  switch (node.type) {
    case 'ImportDeclaration':
      return importing(node);
    case 'ImportExpression':
      return `Promise.resolve(${node.source.raw}).then(require)`;
    case 'ExportNamedDeclaration':
      return exporting(node, scope);
    case 'MetaProperty':
      return node.meta.name === 'import' ? META : undefined;
    default:
      return undefined;
  }
}

function asCommonJs(code) {
  const program = parse(code, { ecmaVersion: 'latest', sourceType: 'module', ranges: true });
  const scope = analyze(program, { ecmaVersion: 2022, sourceType: 'module' }).acquire(
    program,
    true,
  );
  const edits = [];
  for (const node of nodesIn(program)) {
    const text = replacementOf(node, scope);
    if (text !== undefined) edits.push({ start: node.start, end: node.end, text });
  }
  let result = '';
  let done = 0;
  for (const { start, end, text } of edits.sort((a, b) => a.start - b.start)) {
    result += code.slice(done, start) + text;
    done = end;
  }
  return `'use strict';\n${result}${code.slice(done)}`;
}

export const commonJs = {
  name: 'common-js',
  renderChunk: (code, { path }) => (path.endsWith('.cjs') ? { code: asCommonJs(code) } : null),
};
