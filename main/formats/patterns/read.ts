// The one way in for pattern files of any format.
import type { Diagnostics } from '../../design/diagnostics';
import type { Source } from '../../design/source';
import type { TestPins, TesterPattern } from '../../design/test-program';
import { extensionOf, readText, type SourceText } from '../text';
import { readAtalanta } from './atalanta';
import { readStil } from './stil/read';

const SNIFFED_CHARACTERS = 65_536;

export interface PatternFile {
  file: SourceText;
  /** Absent for plain lines, whose width depends on the fault model. */
  patterns?: TesterPattern[];
}

/** The content decides where it is plain to see, and else the extension. */
function formatOf({ name, text }: SourceText): 'stil' | 'atalanta' | 'plain' {
  const start = text.slice(0, SNIFFED_CHARACTERS);
  if (/^[ \t]*STIL\s+\d/m.test(start)) return 'stil';
  if (/^[ \t]*\d+[ \t]*:[ \t]*[01xX]/m.test(start)) return 'atalanta';
  if (extensionOf(name) === 'stil') return 'stil';
  return extensionOf(name) === 'test' && !/^[01xX]+$/m.test(start) ? 'atalanta' : 'plain';
}

export function readPatternFile(source: Source, pins: TestPins, diagnostics: Diagnostics): PatternFile {
  const file = readText(source);
  const format = formatOf(file);
  if (format === 'plain') return { file };
  const patterns = (format === 'stil' ? readStil : readAtalanta)(file, pins, diagnostics);
  diagnostics.throwOnErrors();
  if (patterns.length === 0)
    diagnostics.warning('patterns/empty', 'the file holds no pattern', file.placeAt(0));
  return { file, patterns };
}
