// Wildcard matching with `*`, `?` and backslash escapes, in time bounded by the product of the two lengths.
import type { Budget } from './limits';

const ANY_RUN = Symbol('*');
const ANY_ONE = Symbol('?');
type Token = string | typeof ANY_RUN | typeof ANY_ONE | [low: string, high: string][];

export interface GlobOptions {
  nocase?: boolean;
  /** Tcl's `[a-z]`. In object names, brackets are bus subscripts. */
  classes?: boolean;
}

const COMPARISONS_PER_STEP = 4096;

function tokenize(pattern: string, classes: boolean): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < pattern.length; at++) {
    const character = pattern[at];
    if (character === '*') tokens.push(ANY_RUN);
    else if (character === '?') tokens.push(ANY_ONE);
    else if (character === '\\' && at + 1 < pattern.length) tokens.push(pattern[++at]);
    else if (character !== '[' || !classes) tokens.push(character);
    else {
      const ranges: [string, string][] = [];
      for (at++; at < pattern.length && pattern[at] !== ']'; at++) {
        const first = pattern[at];
        const last = pattern[at + 1] === '-' && at + 2 < pattern.length ? pattern[(at += 2)] : first;
        ranges.push(first <= last ? [first, last] : [last, first]);
      }
      tokens.push(ranges);
    }
  }
  return tokens;
}

function accepts(token: Token | undefined, character: string): boolean {
  if (typeof token !== 'object') return token === character || token === ANY_ONE;
  return token.some(([low, high]) => character >= low && character <= high);
}

export function globMatcher(
  pattern: string,
  budget: Budget,
  options: GlobOptions = {},
): (text: string) => boolean {
  const tokens = tokenize(options.nocase ? pattern.toLowerCase() : pattern, options.classes ?? true);
  let comparisons = 0;
  return (original) => {
    const text = options.nocase ? original.toLowerCase() : original;
    let next = 0;
    let lastRun = -1;
    let runEnd = 0;
    for (let at = 0; at < text.length;) {
      if (++comparisons % COMPARISONS_PER_STEP === 0) budget.spend();
      if (tokens[next] === ANY_RUN) {
        lastRun = next++;
        runEnd = at;
        if (next === tokens.length) return true;
      } else if (accepts(tokens[next], text[at])) {
        next++;
        at++;
      } else if (lastRun < 0) return false;
      else {
        next = lastRun + 1;
        at = ++runEnd;
      }
    }
    while (tokens[next] === ANY_RUN) next++;
    return next === tokens.length;
  };
}
