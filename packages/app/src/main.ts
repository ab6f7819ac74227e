/** The command. `cli.ts` loads its bundle. */
import { CommanderError } from 'commander';
import { commandLine } from './commands/command-line.js';
import { Exit } from './commands/invocation.js';
import { flush, printError } from './commands/output.js';

/** The errors whose message is a sentence for the user. Naming them keeps their packages unloaded. */
const EXPECTED = [
  'UserError',
  'StoreError',
  'DataSetError',
  'UnmappableCharacterError',
  'UnreadableTextError',
];

function explain(error: unknown): number {
  // Commander has printed its own message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? Exit.ok : Exit.refused;
  const failure = error instanceof Error ? error : new Error(String(error));
  if (EXPECTED.includes(failure.name)) {
    printError(`zframe: ${failure.message}`);
    return Exit.refused;
  }
  printError(
    process.env.ZFRAME_DEBUG
      ? `${failure.stack}`
      : `zframe: internal error: ${failure.message} (ZFRAME_DEBUG=1 shows where.)`,
  );
  return Exit.internal;
}

// A reader such as `head` may leave early. The work goes on, so that no data is left half written.
process.stdout.on('error', () => {});
process.on('uncaughtException', (error) => process.exit(explain(error)));
// With nothing left to do, this spares Node taking its heap apart.
process.on('beforeExit', () => process.exit());

commandLine()
  .parseAsync()
  .catch((error) => (process.exitCode = explain(error)))
  .finally(flush);
