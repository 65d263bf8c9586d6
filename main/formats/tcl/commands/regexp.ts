import type { Interpreter } from '../interpreter';
import { checkListLength, checkTextLength } from '../limits';
import { indexOf } from '../numbers';
import { Regex, type MatchOffsets } from '../regex';
import { TclList, textOf, type Value } from '../values';
import { checked, takeOptions, usageError } from './signature';

const SHARED_FLAGS = ['-all', '-nocase', '-line', '-expanded'];
const REGSUB_USAGE = 'regsub ?-option ...? exp string subSpec ?varName?';

function findMatches(
  args: Value[],
  options: Map<string, Value>,
  tcl: Interpreter,
  mayStartAtEnd: boolean,
): MatchOffsets[] {
  const text = textOf(args[1]);
  const regex = new Regex(textOf(args[0]), tcl.budget, {
    nocase: options.has('-nocase'),
    line: options.has('-line'),
    expanded: options.has('-expanded'),
  });
  const matches: MatchOffsets[] = [];
  let from = Math.max(indexOf(options.get('-start') ?? '0', text.length), 0);
  for (let match; (match = regex.find(text, from));) {
    checkListLength(matches.push(match));
    from = match[1] > match[0] ? match[1] : match[1] + 1;
    if (!options.has('-all') || (from >= text.length && !mayStartAtEnd)) break;
  }
  return matches;
}

function groupText(text: string, match: MatchOffsets, group: number): string {
  return match[2 * group] >= 0 ? text.slice(match[2 * group], match[2 * group + 1]) : '';
}

function regexp(args: Value[], tcl: Interpreter): Value {
  const options = takeOptions(args, 2, [...SHARED_FLAGS, '-inline', '-indices'], ['-start']);
  const matches = findMatches(args, options, tcl, false);
  const group = (match: MatchOffsets, index: number): string => {
    if (!options.has('-indices')) return groupText(textOf(args[1]), match, index);
    return match[2 * index] >= 0 ? `${match[2 * index]} ${match[2 * index + 1] - 1}` : '-1 -1';
  };
  if (options.has('-inline')) {
    return new TclList(
      matches.flatMap((match) => Array.from({ length: match.length / 2 }, (_, at) => group(match, at))),
    );
  }
  const last = matches.at(-1);
  if (last) args.slice(2).forEach((name, index) => tcl.variables.set(textOf(name), group(last, index)));
  return String(matches.length);
}

function regsub(args: Value[], tcl: Interpreter): Value {
  const options = takeOptions(args, 3, SHARED_FLAGS, ['-start']);
  if (args.length > 4) throw usageError(REGSUB_USAGE);
  const [pattern, text, template, name] = args.map(textOf);
  const matches = findMatches(args, options, tcl, pattern !== '');
  let [result, copied] = ['', 0];
  for (const match of matches) {
    const replacement = template.replace(/&|\\[\d&\\]/g, (mark) =>
      /^\\\D/.test(mark) ? mark[1] : groupText(text, match, Number(mark.slice(1))),
    );
    checkTextLength((result += text.slice(copied, match[0]) + replacement).length);
    tcl.budget.spend(0);
    copied = match[1];
  }
  result += text.slice(copied);
  if (name === undefined) return result;
  tcl.variables.set(name, result);
  return String(matches.length);
}

export const REGEXP_COMMANDS = checked({
  'regexp ?-option ...? exp string ?matchVar ...?': regexp,
  [REGSUB_USAGE]: regsub,
});
