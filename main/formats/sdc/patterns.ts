// Name patterns. Only `*` and `?` are wild; brackets are plain text, and a backslash makes the next character so.
import { globMatcher } from '../tcl/glob';
import type { Budget } from '../tcl/limits';
import { scanList } from '../tcl/list-syntax';
import { Regex } from '../tcl/regex';

export interface MatchOptions {
  regexp?: boolean;
  nocase?: boolean;
  hierarchical?: boolean;
}

/** Splits as a Tcl list, but keeps backslashes: `{a\[0\]}` and `{a\d+}` mean what they show. */
export function splitPatterns(text: string): string[] {
  if (!/[\s{"]/.test(text)) return text === '' ? [] : [text];
  const patterns: string[] = [];
  scanList(text, (start, end) => patterns.push(text.slice(start, end)));
  return patterns.filter(Boolean);
}

const unescape = (text: string): string => text.replace(/\\([^])/g, '$1');

export function escapeWildcards(name: string): string {
  return name.replace(/[\\*?]/g, '\\$&');
}

export function countSlashes(text: string): number {
  let count = 0;
  for (let at = text.indexOf('/'); at >= 0; at = text.indexOf('/', at + 1)) count++;
  return count;
}

export class NamePattern {
  /** What every match starts with. */
  readonly prefix: string = '';
  /** For a pattern that is just a name, the names it may stand for, likeliest first. */
  readonly spellings?: string[];
  private matcher?: (name: string) => boolean;

  constructor(
    readonly text: string,
    readonly options: MatchOptions,
    private readonly budget: Budget,
  ) {
    if (options.regexp || options.nocase) return;
    const firstWildcard = text.replace(/\\[^]/g, '__').search(/[*?]/);
    this.prefix = unescape(firstWildcard < 0 ? text : text.slice(0, firstWildcard));
    if (firstWildcard >= 0) return;
    // Tools differ in how often they escape a bracket, and Verilog's own escape ends in a space.
    this.spellings = text.includes('\\')
      ? [this.prefix, text, unescape(this.prefix), this.prefix.trimEnd()]
      : [text];
  }

  matches(name: string): boolean {
    return (this.matcher ??= this.compile())(name);
  }

  /** The parts before and after the last divider, as for `cell/pin`. */
  splitLast(): [owner: NamePattern, member: NamePattern] | undefined {
    const divider = this.options.regexp ? -1 : this.text.lastIndexOf('/');
    if (divider < 0) return undefined;
    return [this.with(this.text.slice(0, divider)), this.with(this.text.slice(divider + 1))];
  }

  with(text: string): NamePattern {
    return new NamePattern(text, this.options, this.budget);
  }

  private compile(): (name: string) => boolean {
    const { spellings, options, budget } = this;
    if (spellings) return (name) => spellings.includes(name);
    if (!options.regexp) {
      return globMatcher(this.text.replace(/\\\\(?=[[\]])/g, ''), budget, {
        nocase: options.nocase,
        classes: false,
      });
    }
    const regex = new Regex(this.text, budget, { nocase: options.nocase });
    return (name) => regex.matchesWhole(name);
  }
}
