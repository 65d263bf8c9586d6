import type { InputError } from '../../design/diagnostics';
import type { SourceText } from '../text';

const SPACE = 32;
const QUOTED_CHARACTERS = 40;

export function quoted(word: string): string {
  return `'${word.length > QUOTED_CHARACTERS ? `${word.slice(0, QUOTED_CHARACTERS)}…` : word}'`;
}

/** A VCD file is words between white space. */
export class VcdWords {
  /** Of the last word read. */
  start = 0;
  private end = 0;

  constructor(readonly source: SourceText) {}

  /** Empty at the end of the file. */
  next(): string {
    const { text } = this.source;
    let at = this.end;
    while (at < text.length && text.charCodeAt(at) <= SPACE) at++;
    if (at === text.length) return '';
    this.start = at;
    while (at < text.length && text.charCodeAt(at) > SPACE) at++;
    this.end = at;
    return text.slice(this.start, at);
  }

  /** The words up to `$end`. Errors afterwards point at the command. */
  restOf(command: string): string[] {
    const { start } = this;
    const words: string[] = [];
    for (let word = this.next(); word !== '$end'; word = this.next()) {
      if (!word)
        throw this.source.errorAt(
          start,
          'vcd/cut-off',
          `${quoted(command)} has no $end; is the file cut off?`,
        );
      words.push(word);
    }
    this.start = start;
    return words;
  }

  error(code: string, message: string): InputError {
    return this.source.errorAt(this.start, `vcd/${code}`, message);
  }
}
