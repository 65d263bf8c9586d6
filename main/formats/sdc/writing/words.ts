// Tcl text in which users' names stay text.
import { escapeWithBackslashes, quoteElement } from '../../tcl/list-syntax';

const LINE_WIDTH = 110;
const CONTINUATION = ' \\\n    ';

/** A word that Tcl reads back as `text`, on one line. */
export function word(text: string): string {
  const quoted = quoteElement(text);
  if (!/[\p{Cc}\u00a0\u2028\u2029\ufeff]/u.test(text)) return quoted;
  return escapeWithBackslashes(text).replace(/[\p{Cc}\u00a0\u2028\u2029\ufeff]/gu, unicodeEscape);
}

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

export function formatValue(value: number): string {
  return String(Number(value.toPrecision(12)));
}

/** Comment lines. None ends in a backslash, which would swallow the command after it. */
export function comment(text: string): string[] {
  return text
    .split(/\r\n|[\n\r\u2028\u2029]/)
    .map((line) => `# ${line.replace(/\p{Cc}/gu, ' ')}`.trimEnd().replace(/\\$/, '\\ '));
}

/** Pieces of a command, between which a line may break. */
export type Pieces = string[];

export function enclosed(open: string, pieces: Pieces, close: string): Pieces {
  if (pieces.length < 2) return [open + (pieces[0] ?? '') + close];
  return [open + pieces[0]].concat(pieces.slice(1, -1), pieces[pieces.length - 1] + close);
}

export function wrapped(pieces: Pieces): string {
  let text = '';
  let column = 0;
  for (const piece of pieces) {
    const fits = column + piece.length + ' \\'.length < LINE_WIDTH;
    if (text !== '') text += fits ? ' ' : CONTINUATION;
    column = (fits ? column + 1 : CONTINUATION.length - 2) + piece.length;
    text += piece;
  }
  return text;
}
