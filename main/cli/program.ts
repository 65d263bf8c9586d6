import { Command } from 'commander';
import { version } from '#package';
import { COMMANDS } from './commands';

/** Loads only the command that `words` names, which keeps start-up short; all of them when it names none. */
export async function buildProgram(words: readonly string[] = []): Promise<Command> {
  const program = new Command('guardband')
    .description('How fast, and at how low a supply, does each chip of a design really run?')
    .version(version)
    .showSuggestionAfterError()
    .enablePositionalOptions()
    .exitOverride();
  const names = Object.hasOwn(COMMANDS, words[0]) ? [words[0]] : Object.keys(COMMANDS);
  for (const name of names) await (await COMMANDS[name]()).default(program.command(name), words);
  if (names.length > 1) (await import('./commands/bare')).addBareCommand(program, words);
  return program;
}
