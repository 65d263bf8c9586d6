// Conditions, loops, errors and evaluation.
import { asNumber, isTrue, valueOf } from '../arithmetic';
import { COMPLETION_CODES, Jump, quoted, TclError, type Completion } from '../errors';
import { globMatcher } from '../glob';
import type { Interpreter } from '../interpreter';
import { Parser } from '../parser';
import { Regex } from '../regex';
import { choose, concatenate, Handle, itemsOf, joinTexts, TclList, textOf, type Value } from '../values';
import { checked, takeOptions, usageError } from './signature';

/** Runs one turn of a loop, and tells whether to go on. */
export function runLoopBody(body: Value, tcl: Interpreter, results?: Value[]): boolean {
  tcl.budget.spend();
  try {
    const result = tcl.evaluate(body);
    results?.push(result);
    return true;
  } catch (error) {
    if (!(error instanceof Jump) || error.kind === 'return') throw error;
    return error.kind === 'continue';
  }
}

/** The script that `eval` and its kin make of their arguments. */
export function scriptOf(args: readonly Value[]): Value {
  if (args.length === 1) return args[0];
  const substitutes = args.some(
    (arg) => !(arg instanceof TclList || arg instanceof Handle) && /[\n;$[]/.test(textOf(arg)),
  );
  return concatenate(substitutes ? args.map(textOf) : args);
}

function conditional(args: Value[], tcl: Interpreter): Value {
  const isWord = (at: number, word: string): boolean => at < args.length && textOf(args[at]) === word;
  const clauses: { test?: Value; body: Value }[] = [];
  for (let at = 0; at < args.length;) {
    const hasTest = at === 0 || isWord(at, 'elseif');
    if (at > 0 && (hasTest || isWord(at, 'else'))) at++;
    const test = hasTest ? args[at++] : undefined;
    if (hasTest && isWord(at, 'then')) at++;
    if (at >= args.length || (!hasTest && at + 1 < args.length)) {
      throw usageError('if test body ?elseif test body ...? ?else body?');
    }
    clauses.push({ test, body: args[at++] });
  }
  const chosen = clauses.find(({ test }) => test === undefined || isTrue(tcl.calculate(test)));
  return chosen ? tcl.evaluate(chosen.body) : '';
}

function iterate(args: Value[], tcl: Interpreter, results?: Value[]): Value {
  if (args.length % 2 === 0) throw usageError('foreach varList list ?varList list ...? command');
  const lanes: { names: string[]; items: readonly Value[] }[] = [];
  let turns = 0;
  for (let at = 0; at + 1 < args.length; at += 2) {
    const lane = { names: itemsOf(args[at]).map(textOf), items: itemsOf(args[at + 1]).slice() };
    if (lane.names.length === 0) throw new TclError('foreach varlist is empty');
    turns = Math.max(turns, Math.ceil(lane.items.length / lane.names.length));
    lanes.push(lane);
  }
  for (let turn = 0; turn < turns; turn++) {
    for (const { names, items } of lanes) {
      names.forEach((name, at) => tcl.variables.set(name, items[turn * names.length + at] ?? ''));
    }
    if (!runLoopBody(args[args.length - 1], tcl, results)) break;
  }
  return results ? new TclList(results) : '';
}

function switchOn(args: Value[], tcl: Interpreter): Value {
  const options = takeOptions(args, 2, ['-exact', '-glob', '-regexp', '-nocase']);
  const nocase = options.has('-nocase');
  const subject = textOf(args[0]);
  const arms = args.length === 2 ? itemsOf(args[1]) : args.slice(1);
  if (arms.length % 2) throw new TclError('extra switch pattern with no body');
  const matches = (pattern: string): boolean => {
    if (options.has('-glob')) return globMatcher(pattern, tcl.budget, { nocase })(subject);
    if (options.has('-regexp')) return new Regex(pattern, tcl.budget, { nocase }).find(subject) !== undefined;
    return nocase ? pattern.toLowerCase() === subject.toLowerCase() : pattern === subject;
  };
  let isFound = false;
  for (let at = 0; at < arms.length; at += 2) {
    const pattern = textOf(arms[at]);
    isFound ||= (pattern === 'default' && at + 2 === arms.length) || matches(pattern);
    if (isFound && textOf(arms[at + 1]) !== '-') return tcl.evaluate(arms[at + 1]);
  }
  return '';
}

function completionOf(word: Value): Completion {
  return (
    COMPLETION_CODES.find((_, code) => String(code) === textOf(word)) ??
    choose(word, COMPLETION_CODES, 'code')
  );
}

interface Outcome {
  completion: Completion;
  value: Value;
  thrown?: Jump | TclError;
}

function attempt(script: Value, tcl: Interpreter): Outcome {
  tcl.catchDepth++;
  try {
    return { completion: 'ok', value: tcl.evaluate(script) };
  } catch (thrown) {
    if (thrown instanceof Jump) return { completion: thrown.kind, value: thrown.value, thrown };
    if (thrown instanceof TclError) return { completion: 'error', value: thrown.message, thrown };
    throw thrown;
  } finally {
    tcl.catchDepth--;
  }
}

function storeOutcome({ completion, value }: Outcome, names: readonly Value[], tcl: Interpreter): string {
  const code = String(COMPLETION_CODES.indexOf(completion));
  if (names.length > 0) tcl.variables.set(textOf(names[0]), value);
  if (names.length > 1) tcl.variables.set(textOf(names[1]), `-code ${code} -level 0`);
  if (completion === 'error') tcl.variables.set('::errorInfo', value);
  return code;
}

function tryScript([body, ...handlers]: Value[], tcl: Interpreter): Value {
  const hasFinally = handlers.length % 4 === 2 && textOf(handlers[handlers.length - 2]) === 'finally';
  const cleanUp = hasFinally ? handlers.splice(-2)[1] : '';
  if (handlers.length % 4) throw usageError('try body ?on code varList script ...? ?finally script?');
  let outcome = attempt(body, tcl);
  for (let at = 0; at < handlers.length; at += 4) {
    choose(handlers[at], ['on'], 'handler');
    if (completionOf(handlers[at + 1]) !== outcome.completion) continue;
    storeOutcome(outcome, itemsOf(handlers[at + 2]), tcl);
    outcome = attempt(handlers[at + 3], tcl);
    break;
  }
  tcl.evaluate(cleanUp);
  if (outcome.thrown) throw outcome.thrown;
  return outcome.value;
}

export const CONTROL_COMMANDS = checked({
  'if test body ?arg ...?': conditional,
  'foreach varList list ?varList list ...? command': (args, tcl) => iterate(args, tcl),
  'lmap varList list ?varList list ...? command': (args, tcl) => iterate(args, tcl, []),
  'while test command': ([test, body], tcl) => {
    while (isTrue(tcl.calculate(test)) && runLoopBody(body, tcl));
    return '';
  },
  'for start test next command': ([start, test, next, body], tcl) => {
    tcl.evaluate(start);
    while (isTrue(tcl.calculate(test)) && runLoopBody(body, tcl)) tcl.evaluate(next);
    return '';
  },
  'switch ?-option ...? string arms': switchOn,
  break: () => {
    throw new Jump('break');
  },
  continue: () => {
    throw new Jump('continue');
  },
  'return ?-option value ...? ?result?': (args) => {
    const value = args.length % 2 ? args.pop() : '';
    const options = takeOptions(args, 0, [], ['-code', '-errorcode', '-errorinfo']);
    if (args.length > 0) throw new TclError(`bad option ${quoted(textOf(args[0]))} for return`);
    throw new Jump('return', value, completionOf(options.get('-code') ?? 'ok'));
  },
  'error message ?errorInfo? ?errorCode?': ([message]) => {
    throw new TclError(textOf(message));
  },
  'catch script ?resultVarName? ?optionVarName?': ([script, ...names], tcl) =>
    storeOutcome(attempt(script, tcl), names, tcl),
  'try body ?handler ...?': tryScript,
  'eval arg ?arg ...?': (args, tcl) => tcl.evaluate(scriptOf(args)),
  'expr arg ?arg ...?': (args, tcl) => {
    const result = tcl.calculate(args.length === 1 ? args[0] : joinTexts(args.map(textOf), ' '));
    return valueOf(
      result instanceof TclList || result instanceof Handle ? result : (asNumber(result) ?? result),
    );
  },
  'subst ?-option ...? string': (args, tcl) => {
    const options = takeOptions(args, 1, ['-nobackslashes', '-nocommands', '-novariables']);
    if (args.length > 1) throw usageError('subst ?-option ...? string');
    const parts = new Parser(tcl.originFor(args[0])).parts(() => false, {
      backslashes: !options.has('-nobackslashes'),
      commands: !options.has('-nocommands'),
      variables: !options.has('-novariables'),
    });
    return tcl.join(parts);
  },
});
