// The `trislope` command: runs what the arguments ask for, and turns errors into a message and a status.
import { CommanderError } from 'commander';
import { InputError, RunError } from '../errors.ts';
import { program } from './commands.ts';
import { printJson, tell } from './terminal.ts';

function explain(error: unknown): { message: string; status: number } {
  if (error instanceof InputError) return { message: error.message, status: 2 };
  if (error instanceof RunError) return { message: error.message, status: 1 };
  if (error instanceof CommanderError) return { message: error.message.replace(/^error: /, ''), status: 2 };
  if (error instanceof RangeError && /allocat|array (buffer )?length/i.test(error.message)) {
    return { message: 'There is not enough memory for this. Use a smaller mesh.', status: 1 };
  }
  return {
    message: `This is a fault in Trislope, not in your input.\n${(error as Error)?.stack ?? error}`,
    status: 1,
  };
}

// A closed pipe or terminal must not end a run that can still save its results.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

program
  .parseAsync(process.argv.length > 2 ? process.argv : [...process.argv, '--help'])
  .catch((error: unknown) => {
    if (error instanceof CommanderError && /^commander\.(help|version)/.test(error.code)) {
      process.exitCode = error.exitCode && 2;
    } else {
      const { message, status } = explain(error);
      tell(`error: ${message}`);
      if (process.argv.includes('--json')) printJson({ error: message });
      process.exitCode = status;
    }
  });
