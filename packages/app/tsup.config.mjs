import { rmSync } from 'node:fs';
import { defineConfig } from 'tsup';
import { commonJs } from '../../tools/common-js.mjs';
import { keepConstants } from '../../tools/keep-constants.mjs';

// The builds run at once into one folder, so none of them may clean it.
rmSync('dist', { recursive: true, force: true });

const common = { format: 'esm', target: 'node20', removeNodeProtocol: false, silent: true };

export default defineConfig([
  { ...common, entry: ['src/index.ts', 'src/embedded/index.ts'] },
  {
    // The command carries the @z packages within it. So it starts fast, and an install from the
    // repository needs none of them from a registry.
    ...common,
    entry: ['src/main.ts'],
    noExternal: [/^@z\//],
    tsconfig: '../../tsconfig.json',
    splitting: true,
    minifySyntax: true,
    outExtension: () => ({ js: '.cjs' }),
    plugins: [keepConstants, commonJs],
  },
  { ...common, entry: ['src/cli.ts'] },
  {
    ...common,
    entry: { terminal: 'src/web/terminal-script.ts', page: 'src/web/browser/page-script.ts' },
    splitting: false,
    platform: 'browser',
    target: 'es2022',
    noExternal: [/^@z\//],
  },
]);
