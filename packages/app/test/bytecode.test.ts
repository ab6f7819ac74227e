import { spawnSync } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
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
  const options = { cwd: join(folder, 'work'), encoding: 'utf8' };
  const run = (...args) => spawnSync(process.execPath, [join(folder, 'cli.js'), ...args], options);
  const expectHello = () =>
    expect(run('run', 'HELLO.cbl')).toMatchObject({ status: 0, stdout: 'HELLO\n', stderr: '' });
  return { bytecode: join(folder, 'bytecode'), expectHello, run };
}

test('the first run keeps bytecode, and any that is damaged is made again', () => {
  const { bytecode, expectHello } = installed();
  expectHello();
  const [engine, ...others] = readdirSync(bytecode);
  expect(others).toEqual([]);
  const file = join(bytecode, engine, 'main.cjs.bin');
  const damaged = readFileSync(file).fill(0, 1000, 5000);
  writeFileSync(file, damaged);
  expectHello();
  expectHello();
  expect(readFileSync(file).equals(damaged)).toBe(false);
});

test('bytecode never stands in for other source of the same length', () => {
  const { bytecode, expectHello, run } = installed();
  expectHello();
  const main = join(dirname(bytecode), 'main.cjs');
  writeFileSync(
    main,
    readFileSync(main, 'utf8').replace('build what changed', 'BUILD WHAT CHANGED'),
  );
  expect(run('--help').stdout).toContain('BUILD WHAT CHANGED');
});

test('bytecode is kept for only a few engines', () => {
  const { bytecode, expectHello } = installed();
  for (const old of ['a', 'b', 'c', 'd']) {
    mkdirSync(join(bytecode, old), { recursive: true });
    utimesSync(join(bytecode, old), 0, old.charCodeAt(0));
  }
  expectHello();
  expect(readdirSync(bytecode).sort()).toEqual([
    'c',
    'd',
    expect.stringContaining(process.version),
  ]);
});

test('the command runs where it cannot keep bytecode', () => {
  const { bytecode, expectHello } = installed();
  writeFileSync(bytecode, 'a file, in the way of the folder');
  expectHello();
});
