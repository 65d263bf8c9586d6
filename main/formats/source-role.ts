import type { Source, SourceRole } from '../design/source';
import { extensionOf, readText } from './text';

const SNIFFED_CHARACTERS = 65_536;

/** Each role's extensions, and what gives its content away under any other name. */
const SIGNS: [SourceRole, string[], RegExp][] = [
  ['liberty', ['lib', 'liberty'], /^[ \t]*library\s*\(/m],
  ['sdf', ['sdf'], /^[ \t]*\(\s*DELAYFILE\b/im],
  ['spef', ['spef'], /^\*SPEF\b/m],
  ['def', ['def'], /^DESIGN \S+ ;/m],
  ['activity', ['vcd', 'saif'], /^[ \t]*(\$timescale\b|\(\s*SAIFILE\b)/m],
  ['sdc', ['sdc', 'xdc'], /^[ \t]*(create_clock|set_(in|out)put_delay)\s/m],
  [
    'netlist',
    ['v', 'vg', 'gv', 'sv', 'bench', 'blif', 'eblif', 'json'],
    /^[ \t]*(module\s+[\w\\]|INPUT\s*\(|\.model\s)/m,
  ],
  ['failures', ['fail'], /\bFAIL pattern \d+ pin /],
  ['patterns', ['stil', 'pat', 'test'], /^(STIL \d|[01xX]+$)/m],
];

/** What a file most likely is. One that fits nothing is only read if another includes it. */
export function detectRole(file: Pick<Source, 'name' | 'bytes'>): SourceRole {
  const extension = extensionOf(file.name);
  const byName = SIGNS.find(([, extensions]) => extensions.includes(extension));
  if (byName) return byName[0];
  const start = readText(file).text.slice(0, SNIFFED_CHARACTERS);
  return SIGNS.find(([, , content]) => content.test(start))?.[0] ?? 'included';
}
