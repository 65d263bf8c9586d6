// The one place where a file's bytes become text: gzip, byte-order marks, encodings and line ends.
import { isAscii, isUtf8 } from 'node:buffer';
import { gunzipSync } from 'node:zlib';
import { inputError, type InputError, type Place } from '../design/diagnostics';
import type { Source } from '../design/source';

/** Just below the longest string that V8 holds. */
export const MAX_FILE_BYTES = 500 * 2 ** 20;

const SNIFFED_BYTES = 4096;

type NamedBytes = Pick<Source, 'name' | 'bytes'>;

/** A decoded file whose lines all end in `\n`. Readers keep offsets and ask for places only when needed. */
export class SourceText {
  /** Found only as far as places have been asked for, which is often just a long file's ports. */
  private readonly lineStarts = [0];
  private hasAllLines = false;

  constructor(
    readonly name: string,
    readonly text: string,
  ) {}

  placeAt(offset: number): Place {
    const starts = this.findLinesPast(offset);
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: this.name, line: low + 1, column: offset - starts[low] + 1 };
  }

  offsetAt(line: number, column: number): number {
    const starts = this.findLinesPast(Infinity);
    return Math.min((starts[line - 1] ?? this.text.length) + column - 1, (starts[line] ?? Infinity) - 1);
  }

  errorAt(offset: number, code: string, message: string): InputError {
    return inputError(code, message, this.placeAt(offset));
  }

  private findLinesPast(offset: number): number[] {
    const starts = this.lineStarts;
    for (let start = starts[starts.length - 1]; start <= offset && !this.hasAllLines;) {
      start = this.text.indexOf('\n', start) + 1;
      if (start > 0) starts.push(start);
      else this.hasAllLines = true;
    }
    return starts;
  }
}

function fileError(name: string, code: string, message: string): InputError {
  return inputError(code, message, { file: name, line: 1, column: 1 });
}

/** The file's content, unpacked if it is gzipped, whatever its name says. */
export function unpack({ name, bytes }: NamedBytes): Buffer {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const tooLarge = (): InputError =>
    fileError(
      name,
      'file/too-large',
      `the file holds more than the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB`,
    );
  if (buffer.length > MAX_FILE_BYTES) throw tooLarge();
  if (buffer[0] !== 0x1f || buffer[1] !== 0x8b) return buffer;
  try {
    // The trailer states the size, so that one chunk usually takes it all.
    const statedBytes = buffer.readUInt32LE(buffer.length - 4);
    const chunkSize = Math.min(Math.max(statedBytes + 1, 2 ** 16), 2 ** 26);
    return gunzipSync(buffer, { maxOutputLength: MAX_FILE_BYTES, chunkSize });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge();
    throw fileError(name, 'file/bad-gzip', 'the gzip data is cut off or damaged; copy the file again');
  }
}

/** UTF-16 is known by its mark, or else by the zero byte in each ASCII character. */
function utf16Order(buffer: Buffer): 'little' | 'big' | undefined {
  if (buffer[0] === 0xff && buffer[1] === 0xfe) return 'little';
  if (buffer[0] === 0xfe && buffer[1] === 0xff) return 'big';
  const pairs = Math.min(buffer.length, SNIFFED_BYTES) >> 1;
  let [littlePairs, bigPairs] = [0, 0];
  for (let pair = 0; pair < pairs; pair++) {
    const [first, second] = [buffer[2 * pair], buffer[2 * pair + 1]];
    if (first !== 0 && second === 0) littlePairs++;
    if (first === 0 && second !== 0) bigPairs++;
  }
  return littlePairs > pairs * 0.7 ? 'little' : bigPairs > pairs * 0.7 ? 'big' : undefined;
}

function decode(name: string, buffer: Buffer): string {
  const order = utf16Order(buffer);
  if (order) {
    if (buffer.length % 2) throw fileError(name, 'file/cut-off', 'the UTF-16 text ends in half a character');
    return (order === 'big' ? Buffer.from(buffer).swap16() : buffer).toString('utf16le');
  }
  if (isAscii(buffer)) return buffer.toString('latin1');
  return isUtf8(buffer) ? buffer.toString('utf8') : decodeMixed(buffer);
}

/** Latin-1 comments turn up in UTF-8 files too, so each line is judged alone. */
function decodeMixed(buffer: Buffer): string {
  return buffer.toString('latin1').replace(/[^\n]+/g, (line) => {
    const bytes = Buffer.from(line, 'latin1');
    return isUtf8(bytes) ? bytes.toString('utf8') : line.replace(/[\x80-\x9f]/g, fromWindows1252);
  });
}

/** Windows-1252 differs from Latin-1 only in these 32 codes, which hold its dashes and quotes. */
function fromWindows1252(character: string): string {
  return '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'[character.charCodeAt(0) - 0x80];
}

export function readText(source: NamedBytes): SourceText {
  let text = decode(source.name, unpack(source));
  if (text.startsWith('\ufeff')) text = text.slice(1);
  if (text.endsWith('\x1a')) text = text.slice(0, -1); // The end-of-file mark of DOS editors.
  if (text.includes('\r')) text = text.replace(/\r\r?\n|\r/g, '\n');
  const decoded = new SourceText(source.name, text);
  const zero = text.indexOf('\0');
  if (zero >= 0)
    throw decoded.errorAt(zero, 'file/not-text', 'this is not a text file: it holds a zero byte');
  return decoded;
}

/** The lower-case extension that tells a file's format, looking past `.gz`. */
export function extensionOf(name: string): string {
  return /\.([^./\\]+)$/.exec(name.toLowerCase().replace(/\.gz$/, ''))?.[1] ?? '';
}

/** A file's name without its folders and extension. */
export function stemOf(name: string): string {
  return name.replace(/^.*[/\\]/, '').replace(/(\.\w+?)?(\.gz)?$/i, '');
}
