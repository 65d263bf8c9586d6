// Reads a module as a netlist if it is one, and otherwise steps over it and notes why it needs synthesis.
import { InputError } from '../../design/diagnostics';
import { Module, NotStructural, type Overrides } from '../netlist/module';
import { ModuleParser, type ParseOptions } from './module-parser';
import { COLON, Scanner } from './scanner';

const RTL_SIGNS = ['always', 'always_ff', 'always_comb', 'initial', 'generate', 'genvar', 'function'];

/** Steps over a module that stopped the parser, and says why it needs synthesis. Throws if it is just wrong. */
function skipUnreadable(
  scanner: Scanner,
  module: Module,
  bodyStart: number,
  error: unknown,
  { isLenient }: ParseOptions,
): NotStructural {
  const isMistake = error instanceof InputError && !/too-|cut-off/.test(error.diagnostics[0].code);
  if (!isMistake && !(error instanceof NotStructural)) throw error;
  const { place } = scanner;
  scanner.seek(bodyStart);
  // If the file ends first, that is the cause, and is what gets reported.
  scanner.skipPast('endmodule', (name) => module.mentions.add(name));
  if (error instanceof NotStructural) return error;
  // RTL has many forms that we do not know, so Yosys judges it.
  const sign = RTL_SIGNS.find((word) => module.mentions.has(word));
  if (
    module.mentions.has('module') ||
    !(sign || (isLenient && error.diagnostics[0].code === 'verilog/syntax'))
  )
    throw error;
  return new NotStructural(sign ?? 'SystemVerilog', place);
}

/** With the scanner on the word `module`. */
export function readModule(scanner: Scanner, options: ParseOptions, overrides?: Overrides): Module {
  const { start, source } = scanner;
  scanner.next();
  const module = new Module(scanner.name('the name of a module'), source, start);
  const bodyStart = scanner.start;
  scanner.inside = `module ${module.name}`;
  try {
    new ModuleParser(scanner, module, overrides, options).parse();
    scanner.next();
  } catch (error) {
    module.behaviour = skipUnreadable(scanner, module, bodyStart, error, options);
    module.isTestbench = /^(\(\s*\)\s*)?;/.test(source.text.slice(bodyStart, bodyStart + 20));
  }
  if (scanner.accept(COLON)) scanner.next();
  module.text = source.text.slice(start, scanner.previousEnd);
  module.specialize = (values) => readModule(new Scanner(source, start), options, values);
  return module;
}
