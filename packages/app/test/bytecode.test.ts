import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, cobol, folderWith, ROOT } from './harness.js';

const HELLO = cobol(
  'IDENTIFICATION DIVISION.',
  'PROGRAM-ID. HELLO.',
  'PROCEDURE DIVISION.',
  "    DISPLAY 'HELLO'.",
  '    STOP RUN.',
);

/** A copy of the command, as an install leaves it. */
function installed() {
  const folder = folderWith({ 'package.json': '{"type":"module"}', 'work/HELLO.cbl': HELLO });
  cpSync(dirname(CLI), folder, {
    recursive: true,
    filter: (path) => !/(bytecode|types)$/.test(path),
  });
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  const expectHello = () => {
    const args = [join(folder, 'cli.js'), 'run', 'HELLO.cbl'];
    const result = spawnSync(process.execPath, args, {
      cwd: join(folder, 'work'),
      encoding: 'utf8',
    });
    expect(result).toMatchObject({ status: 0, stdout: 'HELLO\n', stderr: '' });
  };
  return { bytecode: join(folder, 'bytecode'), expectHello };
}

test('the first run keeps bytecode, and later ones do without any that is cut short', () => {
  const { bytecode, expectHello } = installed();
  expectHello();
  const [engine, ...others] = readdirSync(bytecode);
  expect(others).toEqual([]);
  const files = readdirSync(join(bytecode, engine));
  expect(files).toContain('main.cjs.bin');
  expectHello();
  for (const file of files) truncateSync(join(bytecode, engine, file), 100);
  expectHello();
});

test('the command runs where it cannot keep bytecode', () => {
  const { bytecode, expectHello } = installed();
  writeFileSync(bytecode, 'a file, in the way of the folder');
  expectHello();
});
