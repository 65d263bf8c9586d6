import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { PROJECT_EXTENSION } from '../../project/database';
import type { Flags } from '../flags';
import { addCommonFlags } from '../run';

/** Any other first word is a mistyped command, which the program reports while it has no action of its own. */
function meansProject(word: string | undefined): boolean {
  return word === undefined || word.startsWith('-') || word.endsWith(PROJECT_EXTENSION) || existsSync(word);
}

/** Makes the program itself open the workbench. */
export function addBareCommand(program: Command, words: readonly string[]): void {
  if (words[0] !== 'help' && !meansProject(words[0])) return;
  // Flags in front of a command would go to the program, and be lost on the command.
  if (program.commands.some((command) => words.includes(command.name()))) return;
  program
    .helpCommand(true)
    .argument('[project]', 'open the workbench on this project (default: the example)');
  addCommonFlags(program);
  program.action(async (project: string | undefined, flags: Flags) => {
    if (!meansProject(project)) program.error(`error: unknown command '${project}'`);
    const { openWorkbench } = await import('../open-workbench');
    await openWorkbench(project, flags);
  });
}
