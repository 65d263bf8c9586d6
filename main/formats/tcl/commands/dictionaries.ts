import { quoted, TclError } from '../errors';
import { globMatcher } from '../glob';
import type { CommandTable, Interpreter } from '../interpreter';
import { dictOf, flag, itemsOf, TclDict, TclList, textOf, type Value } from '../values';
import { runLoopBody } from './control';
import { appendedList } from './lists';
import { matching } from './procedures';
import { ensemble } from './signature';
import { appendedText, incremented, update } from './variables';

function lookUp(dictionary: Value, keys: readonly Value[]): Value {
  return keys.reduce((outer, key) => {
    const value = dictOf(outer).entries.get(textOf(key));
    if (value === undefined) throw new TclError(`key ${quoted(textOf(key))} not known in dictionary`);
    return value;
  }, dictOf(dictionary));
}

function changed(dictionary: Value, keys: readonly Value[], change: (old?: Value) => Value): Value {
  const outer = dictOf(dictionary);
  const key = textOf(keys[0]);
  const old = outer.entries.get(key);
  return outer.with(key, keys.length > 1 ? changed(old ?? '', keys.slice(1), change) : change(old));
}

function changeVariable(name: Value, keys: Value[], tcl: Interpreter, change: (old?: Value) => Value): Value {
  return update(name, tcl, (old = '') => (keys.length > 0 ? changed(old, keys, change) : change(old)));
}

function without(dictionary: Value, keys: readonly Value[]): TclDict {
  const entries = new Map(dictOf(dictionary).entries);
  for (const key of keys) entries.delete(textOf(key));
  return new TclDict(entries);
}

function merged(dictionaries: readonly Value[]): TclDict {
  return new TclDict(new Map(dictionaries.flatMap((dictionary) => [...dictOf(dictionary).entries])));
}

export const DICTIONARY_COMMANDS: CommandTable = {
  dict: ensemble('dict', {
    'create ?key value ...?': (args) => dictOf(new TclList(args)),
    'get dictionary ?key ...?': ([dictionary, ...keys]) => lookUp(dictionary, keys),
    'exists dictionary key ?key ...?': ([dictionary, ...keys]) => {
      try {
        return flag(lookUp(dictionary, keys) !== undefined);
      } catch (error) {
        if (error instanceof TclError) return flag(false);
        throw error;
      }
    },
    'size dictionary': ([dictionary]) => String(dictOf(dictionary).entries.size),
    'keys dictionary ?pattern?': ([dictionary, pattern], tcl) =>
      new TclList(matching(dictOf(dictionary).entries.keys(), pattern, tcl)),
    'values dictionary ?pattern?': ([dictionary, pattern = '*'], tcl) => {
      const matches = globMatcher(textOf(pattern), tcl.budget);
      return new TclList([...dictOf(dictionary).entries.values()].filter((value) => matches(textOf(value))));
    },
    'merge ?dictionary ...?': merged,
    'replace dictionary ?key value ...?': ([dictionary, ...pairs]) =>
      merged([dictionary, new TclList(pairs)]),
    'remove dictionary ?key ...?': ([dictionary, ...keys]) => without(dictionary, keys),
    'set dictVarName key ?key ...? value': ([name, ...rest], tcl) =>
      changeVariable(name, rest.slice(0, -1), tcl, () => rest[rest.length - 1]),
    'unset dictVarName key ?key ...?': ([name, ...keys], tcl) =>
      changeVariable(name, keys.slice(0, -1), tcl, (old = '') => without(old, keys.slice(-1))),
    'incr dictVarName key ?increment?': ([name, key, step], tcl) =>
      changeVariable(name, [key], tcl, (old) => incremented(old, step)),
    'append dictVarName key ?value ...?': ([name, key, ...pieces], tcl) =>
      changeVariable(name, [key], tcl, (old) => appendedText(old, pieces)),
    'lappend dictVarName key ?value ...?': ([name, key, ...values], tcl) =>
      changeVariable(name, [key], tcl, (old) => appendedList(old, values)),
    'for varNames dictionary script': ([nameList, dictionary, body], tcl) => {
      const names = itemsOf(nameList).map(textOf);
      if (names.length !== 2) throw new TclError('must have exactly two variable names');
      for (const entry of [...dictOf(dictionary).entries]) {
        names.forEach((name, at) => tcl.variables.set(name, entry[at]));
        if (!runLoopBody(body, tcl)) break;
      }
      return '';
    },
  }),
};
