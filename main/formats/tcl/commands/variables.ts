// Scalars and arrays.
import { applyBinary, valueOf } from '../arithmetic';
import { quoted, TclError } from '../errors';
import { globMatcher } from '../glob';
import type { CommandTable, Interpreter } from '../interpreter';
import { checkTextLength } from '../limits';
import { bigIntegerOf } from '../numbers';
import { dictOf, flag, TclList, textOf, type Value } from '../values';
import { isSet } from '../variables';
import { checked, ensemble } from './signature';

/** Replaces a variable's value, which is `undefined` if it is not set. */
export function update(name: Value, tcl: Interpreter, change: (old: Value | undefined) => Value): Value {
  return tcl.variables.set(textOf(name), change(tcl.variables.find(textOf(name))?.value));
}

export function incremented(old: Value | undefined, step: Value = '1'): Value {
  return valueOf(applyBinary('+', bigIntegerOf(old ?? '0'), bigIntegerOf(step)));
}

export function appendedText(old: Value | undefined, pieces: readonly Value[]): string {
  let text = textOf(old ?? '');
  for (const piece of pieces) checkTextLength((text += textOf(piece)).length);
  return text;
}

function unset(name: string, tcl: Interpreter): boolean {
  const variable = tcl.variables.find(name);
  if (!variable || !isSet(variable)) return false;
  variable.value = variable.elements = undefined;
  return true;
}

function entriesOf([name, pattern = '*']: Value[], tcl: Interpreter): [string, Value][] {
  const matches = globMatcher(textOf(pattern), tcl.budget);
  const entries: [string, Value][] = [];
  for (const [key, { value }] of tcl.variables.find(textOf(name))?.elements ?? []) {
    if (value !== undefined && matches(key)) entries.push([key, value]);
  }
  return entries;
}

export const VARIABLE_COMMANDS: CommandTable = {
  ...checked({
    'set varName ?newValue?': ([name, value], { variables }) =>
      value === undefined ? variables.get(textOf(name)) : variables.set(textOf(name), value),
    'incr varName ?increment?': ([name, step], tcl) => update(name, tcl, (old) => incremented(old, step)),
    'append varName ?value ...?': ([name, ...pieces], tcl) =>
      update(name, tcl, (old) => appendedText(old, pieces)),
    'unset ?-nocomplain? ?name ...?': (args, tcl) => {
      const names = args.map(textOf).filter((name) => name !== '--');
      const isQuiet = names[0] === '-nocomplain';
      for (const name of names) {
        if (!unset(name, tcl) && !isQuiet)
          throw new TclError(`can't unset ${quoted(name)}: no such variable`);
      }
      return '';
    },
  }),
  array: ensemble('array', {
    'exists arrayName': ([name], tcl) => flag(tcl.variables.find(textOf(name))?.elements !== undefined),
    'get arrayName ?pattern?': (args, tcl) => new TclList(entriesOf(args, tcl).flat()),
    'names arrayName ?pattern?': (args, tcl) => new TclList(entriesOf(args, tcl).map(([key]) => key)),
    'size arrayName': (args, tcl) => String(entriesOf(args, tcl).length),
    'set arrayName list': ([name, list], { variables }) => {
      const array = variables.findOrCreate(textOf(name));
      if (array.value !== undefined)
        throw new TclError(`can't set ${quoted(textOf(name))}: variable isn't array`);
      array.elements ??= new Map();
      for (const [key, value] of dictOf(list).entries) variables.set(`${textOf(name)}(${key})`, value);
      return '';
    },
    'unset arrayName ?pattern?': (args, tcl) => {
      const name = textOf(args[0]);
      if (args.length > 1) for (const [key] of entriesOf(args, tcl)) unset(`${name}(${key})`, tcl);
      else if (tcl.variables.find(name)?.elements) unset(name, tcl);
      return '';
    },
  }),
};
