// The text form of Tcl lists and backslash sequences, in both directions.
import { quoted, TclError } from './errors';
import { checkListLength } from './limits';

const CONTROLS: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };
const SEQUENCE = /\\(?:\n[ \t]*|x[\da-fA-F]{1,2}|u[\da-fA-F]{1,4}|[0-3][0-7]{0,2}|[4-7][0-7]?|[^]|$)/;
const SEQUENCE_HERE = new RegExp(SEQUENCE, 'y');
const EVERY_SEQUENCE = new RegExp(SEQUENCE, 'g');

/** The whole backslash sequence that starts at `at`. */
export function backslashSequenceAt(text: string, at: number): string {
  SEQUENCE_HERE.lastIndex = at;
  return SEQUENCE_HERE.exec(text)?.[0] ?? '\\';
}

export function decodeBackslash(sequence: string): string {
  const mark = sequence.charAt(1);
  if (mark === '') return '\\';
  if (mark === '\n') return ' ';
  if (mark >= '0' && mark <= '7') return String.fromCharCode(parseInt(sequence.slice(1), 8));
  return sequence.length > 2
    ? String.fromCharCode(parseInt(sequence.slice(2), 16))
    : (CONTROLS[mark] ?? mark);
}

export function decodeBackslashes(text: string): string {
  return text.includes('\\') ? text.replace(EVERY_SEQUENCE, decodeBackslash) : text;
}

export function isSpace(character: string): boolean {
  return character === ' ' || (character >= '\t' && character <= '\r');
}

/** The offset of the brace that closes the one at `open`, or -1. */
export function closingBrace(text: string, open: number, end: number): number {
  for (let at = open, depth = 0; at < end; at++) {
    const character = text[at];
    if (character === '\\') at++;
    else if (character === '{') depth++;
    else if (character === '}' && --depth === 0) return at;
  }
  return -1;
}

/** Reports each element's extent, without its braces or quotes. */
export function scanList(text: string, visit: (start: number, end: number, isBraced: boolean) => void): void {
  for (let at = 0, count = 0; ; checkListLength(++count)) {
    while (isSpace(text.charAt(at))) at++;
    if (at >= text.length) return;
    const opener = text[at];
    const isEnclosed = opener === '{' || opener === '"';
    const start = isEnclosed ? at + 1 : at;
    if (opener === '{') {
      at = closingBrace(text, at, text.length);
      if (at < 0) throw new TclError('unmatched open brace in list');
    } else {
      at = start;
      while (at < text.length && (isEnclosed ? text[at] !== '"' : !isSpace(text[at]))) {
        at += text[at] === '\\' ? backslashSequenceAt(text, at).length : 1;
      }
      if (isEnclosed && at >= text.length) throw new TclError('unmatched open quote in list');
    }
    visit(start, at, opener === '{');
    if (isEnclosed && ++at < text.length && !isSpace(text[at])) {
      const rest = quoted(text.slice(at, at + 20).split(/\s/)[0]);
      const enclosure = opener === '{' ? 'braces' : 'quotes';
      throw new TclError(`list element in ${enclosure} followed by ${rest} instead of space`);
    }
  }
}

export function splitList(text: string): string[] {
  const elements: string[] = [];
  scanList(text, (start, end, isBraced) => {
    const raw = text.slice(start, end);
    elements.push(isBraced ? raw : decodeBackslashes(raw));
  });
  return elements;
}

function survivesInBraces(text: string): boolean {
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '\\' && (++at === text.length || text[at] === '\n')) return false;
    if (character === '{') depth++;
    if (character === '}' && --depth < 0) return false;
  }
  return depth === 0;
}

const CONTROL_ESCAPES: Record<string, string> = { '\n': 'n', '\t': 't', '\r': 'r', '\f': 'f', '\v': 'v' };

export function escapeWithBackslashes(text: string): string {
  return text.replace(/[\t-\r "$;[\\\]{}]/g, (character) => `\\${CONTROL_ESCAPES[character] ?? character}`);
}

/** Quotes as Tcl's `list` does, so that the result is one element and also one word of a command. */
export function quoteElement(text: string, isFirst = false): string {
  if (text === '') return '{}';
  const looksLikeComment = isFirst && text[0] === '#';
  if (!looksLikeComment && !/[\t-\r "$;[\\\]{}]/.test(text)) return text;
  if (!survivesInBraces(text)) return (looksLikeComment ? '\\' : '') + escapeWithBackslashes(text);
  if (looksLikeComment || /^["{]|[\t-\r $;[\\]/.test(text)) return `{${text}}`;
  return text.replace(/["\]]/g, '\\$&');
}
