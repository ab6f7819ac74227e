// A tsup plugin. Bundling makes a variable of every top-level constant and class, and V8 folds only
// constants, which costs hot code about a twentieth of its speed. This turns them back.
import { parse } from 'acorn';
import { analyze } from 'eslint-scope';

/** Whether a variable is set just once, and no top-level code reads it before that. */
function isConstant(variable, declarator) {
  const { defs, references, scope } = variable;
  const isEarly = ({ from, identifier }) =>
    from.variableScope === scope && identifier.start < declarator.start;
  return (
    defs.length === 1 &&
    references.filter((reference) => reference.isWrite()).length === 1 &&
    !references.some(isEarly)
  );
}

function withConstants(code) {
  const program = parse(code, { ecmaVersion: 'latest', sourceType: 'module', ranges: true });
  const scopes = analyze(program, { ecmaVersion: 2022, sourceType: 'module' });
  const declare = (declarator) => {
    const variables = scopes.getDeclaredVariables(declarator);
    const isFixed = declarator.init && variables.every((each) => isConstant(each, declarator));
    return `${isFixed ? 'const' : 'var'} ${code.slice(declarator.start, declarator.end)};`;
  };
  let result = '';
  let done = 0;
  for (const statement of program.body) {
    if (statement.type !== 'VariableDeclaration' || statement.kind !== 'var') continue;
    result += code.slice(done, statement.start) + statement.declarations.map(declare).join('\n');
    done = statement.end;
  }
  return result + code.slice(done);
}

export const keepConstants = {
  name: 'keep-constants',
  renderChunk: (code, { path }) => (/\.c?js$/.test(path) ? { code: withConstants(code) } : null),
};
