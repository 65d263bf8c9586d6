// How built-in commands state their arguments.
import { TclError } from '../errors';
import type { CommandHandler, CommandTable } from '../interpreter';
import { choose, textOf, type Value } from '../values';

/** Commands by their usage line, such as `lrange list first last`; `?x?` is optional and `...` repeats. */
export type Signatures = Record<string, CommandHandler>;

export function usageError(usage: string): TclError {
  return new TclError(`wrong # args: should be "${usage}"`);
}

/** Gives each command a check of its argument count. */
export function checked(signatures: Signatures, parent = ''): CommandTable {
  const table: CommandTable = {};
  for (const [usage, handler] of Object.entries(signatures)) {
    const [name, ...parameters] = usage.match(/\?[^?]*\?|\S+/g) ?? [''];
    const min = parameters.filter((parameter) => !parameter.startsWith('?')).length;
    const max = usage.includes('...') ? Infinity : parameters.length;
    table[name] = (args, tcl) => {
      if (args.length < min || args.length > max) throw usageError(`${parent} ${usage}`.trim());
      return handler(args, tcl);
    };
  }
  return table;
}

/** A command with subcommands, such as `string`. */
export function ensemble(name: string, signatures: Signatures): CommandHandler {
  const table = checked(signatures, name);
  const names = Object.keys(table);
  return (args, tcl) => {
    if (args.length === 0) throw usageError(`${name} subcommand ?arg ...?`);
    return table[choose(args[0], names, `${name} subcommand`)](args.slice(1), tcl);
  };
}

/** Takes leading options off `args`, leaving at least `keep` words. Those in `valued` take a value. */
export function takeOptions(
  args: Value[],
  keep: number,
  flags: readonly string[],
  valued: readonly string[] = [],
): Map<string, Value> {
  const options = new Map<string, Value>();
  while (args.length > keep && textOf(args[0]).startsWith('-')) {
    const option = choose(args.shift() ?? '', [...flags, ...valued, '--'], 'option');
    if (option === '--') break;
    if (valued.includes(option) && args.length <= keep) throw new TclError(`missing value for ${option}`);
    options.set(option, (valued.includes(option) && args.shift()) || '');
  }
  return options;
}
