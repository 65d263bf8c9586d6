// Tells the format of each netlist file, and calls its reader. Readers are loaded when needed, to keep start-up short.
import { inputError } from '../../design/diagnostics';
import type { Source } from '../../design/source';
import type { BuiltNetlist } from '../../formats/netlist/builder';
import type { ReadContext } from '../../formats/netlist/reader';
import { extensionOf, readText, type SourceText } from '../../formats/text';

const FORMATS = [
  {
    name: 'Verilog',
    extensions: ['v', 'sv', 'vg', 'vh', 'svh', 'vm', 'gv'],
    content: /^\s*(\(\*.*\*\)\s*)?(module\s|`\w)/m,
  },
  { name: 'BLIF', extensions: ['blif', 'eblif'], content: /^\s*\.(model|inputs|names)\s/m },
  { name: 'bench', extensions: ['bench'], content: /^\s*(in|out)put\s*\(/im },
  { name: 'Yosys JSON', extensions: ['json'], content: /^\s*\{/ },
] as const;

const SNIFFED_CHARACTERS = 2 ** 16;

function formatOf({ name, text }: SourceText): (typeof FORMATS)[number]['name'] {
  const extension = extensionOf(name);
  const start = text.slice(0, SNIFFED_CHARACTERS).replace(/\n\s+/g, '\n');
  const format =
    FORMATS.find(({ extensions }) => extensions.some((known) => known === extension)) ??
    FORMATS.find(({ content }) => content.test(start));
  if (format) return format.name;
  const message = /^\s*library\s*\(/m.test(start)
    ? 'this is a Liberty library, not a netlist; give it with --lib'
    : `this is not a netlist in a known format (${FORMATS.map((known) => known.name).join(', ')})`;
  throw inputError('netlist/unknown-format', message, { file: name, line: 1, column: 1 });
}

export async function readNetlist(sources: Source[], context: ReadContext): Promise<BuiltNetlist> {
  if (sources.length === 0) throw inputError('netlist/missing', 'no netlist was given');
  const texts = sources.map(readText);
  const format = formatOf(texts[0]);
  const stray = texts
    .slice(1)
    .find((text) => format === 'bench' || format === 'Yosys JSON' || formatOf(text) !== format);
  if (stray) {
    const message = `this file cannot be joined with ${texts[0].name}: a design is Verilog files, BLIF files, or one file of another format`;
    throw inputError('netlist/mixed-formats', message, stray.placeAt(0));
  }
  switch (format) {
    case 'bench':
      return (await import('../../formats/bench/read')).readBench(texts[0], context);
    case 'Verilog':
      return (await import('../../formats/verilog/read')).readVerilog(sources, texts, context);
    case 'BLIF':
      return (await import('../../formats/blif/read')).readBlif(texts, context);
    case 'Yosys JSON':
      return (await import('../../formats/yosys/read-json')).readYosysJson(texts[0], context);
  }
}
