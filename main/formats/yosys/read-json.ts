import type { BuiltNetlist } from '../netlist/builder';
import { flatten } from '../netlist/flatten';
import { NotStructural } from '../netlist/module';
import { ModuleSet } from '../netlist/module-set';
import type { ReadContext } from '../netlist/reader';
import type { SourceText } from '../text';
import { isSet, modulesOfDocument, yosysDocument, type Origin } from './json-modules';

/** After this many names that are spelled otherwise in the text, places are no longer looked for. */
const MAX_MISSED_NAMES = 20;

function parseJson(source: SourceText): unknown {
  try {
    // `write_json -aig` adds comments.
    return JSON.parse(source.text.replace(/^( *)\/\* *\d+ \*\//gm, (comment) => ' '.repeat(comment.length)));
  } catch (error) {
    const { message } = error as SyntaxError;
    const end = source.text.trimEnd().length;
    // The engine gives either a position, or the text from ten characters before the fault.
    const excerpt = /\.\.\."(.+)"(?:\.\.\.)? is not valid JSON/s.exec(message)?.[1];
    const guessed = message.includes('end of JSON') ? end : excerpt ? source.text.indexOf(excerpt) + 10 : 0;
    const offset = Number(/position (\d+)/.exec(message)?.[1] ?? guessed);
    if (offset >= end)
      throw source.errorAt(end, 'json/cut-off', 'the file ends inside the JSON document; it may be cut off');
    throw source.errorAt(
      offset,
      'json/syntax',
      `this is not valid JSON: ${message.replace(/ in JSON at.*|, .*is not valid JSON/s, '')}`,
    );
  }
}

/** Objects are asked for in the order of the text, so one pass over it finds them all. */
function originInText(source: SourceText): Origin {
  let [cursor, misses] = [0, 0];
  return {
    placeAt: (offset) => source.placeAt(offset),
    nameOf: (name) => name,
    offsetOf(name) {
      const found = misses < MAX_MISSED_NAMES ? source.text.indexOf(`${JSON.stringify(name)}:`, cursor) : -1;
      if (found < 0) misses++;
      return (cursor = Math.max(cursor, found));
    },
  };
}

export async function readYosysJson(source: SourceText, context: ReadContext): Promise<BuiltNetlist> {
  const { data: document, error: problems } = yosysDocument.safeParse(parseJson(source));
  if (!document) {
    const [{ path, message }] = problems.issues;
    const origin = originInText(source);
    const offset = path.reduce<number>((_, key) => origin.offsetOf(String(key), {}), 0);
    throw source.errorAt(
      offset,
      'json/not-yosys',
      `this is not a netlist from Yosys's write_json: at ${path.join('.') || 'the top'}: ${message}`,
    );
  }
  const modules = new ModuleSet(context.diagnostics);
  for (const module of modulesOfDocument(document, originInText(source))) modules.add(module);
  const marked = Object.entries(document.modules).find(([, { attributes }]) => isSet(attributes.top))?.[0];
  const top = modules.top({ ...context, top: context.top ?? marked }, source.name);
  try {
    return flatten(top, modules, context);
  } catch (error) {
    if (!(error instanceof NotStructural)) throw error;
    const { synthesizeJson } = await import('./synthesize');
    return synthesizeJson(source, top.name, modules, error, context);
  }
}
