import { CommanderError } from 'commander';
import { InputError, formatDiagnostic } from '../design/diagnostics';
import { UsageError } from '../studies/options';
import { buildProgram } from './program';

const EXIT_FAILURE = 1;
const EXIT_USAGE = 2;

function exitCodeFor(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_USAGE;
  if (error instanceof InputError) {
    for (const diagnostic of error.diagnostics) console.error(formatDiagnostic(diagnostic));
    return EXIT_FAILURE;
  }
  const showStack = error instanceof Error && process.env.GUARDBAND_DEBUG;
  console.error(`error: ${showStack ? error.stack : error instanceof Error ? error.message : String(error)}`);
  return error instanceof UsageError ? EXIT_USAGE : EXIT_FAILURE;
}

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  process.exit(error.code === 'EPIPE' ? 0 : exitCodeFor(error));
});

const words = process.argv.slice(2);
buildProgram(words)
  .then((program) => program.parseAsync(words, { from: 'user' }))
  .catch((error: unknown) => {
    process.exitCode = exitCodeFor(error);
  });
