import type { Source } from '../../design/source';
import type { BuiltNetlist } from '../netlist/builder';
import { flatten } from '../netlist/flatten';
import { Module, NotStructural } from '../netlist/module';
import { ModuleSet } from '../netlist/module-set';
import type { ReadContext } from '../netlist/reader';
import { extensionOf, type SourceText } from '../text';
import { readModule } from './read-module';
import { Preprocessor } from './preprocess';
import { END, Scanner, SEMICOLON, type VerilogText } from './scanner';

const SYSTEM_VERILOG_ITEMS =
  /^(package|interface|typedef|import|parameter|localparam|function|task|class|program|timeunit|timeprecision|bind)$/;

export interface VerilogFile {
  source: VerilogText;
  isSystemVerilog: boolean;
  modules: Module[];
  /** Something outside any module, which only synthesis understands. */
  behaviour?: NotStructural;
}

function skipPrimitive(scanner: Scanner): Module {
  const { start, source } = scanner;
  scanner.next();
  const module = new Module(scanner.value, source, start);
  const message = `${module.name} is a user-defined primitive, which is not read; give a Liberty file for the cell that holds it`;
  module.refusal = scanner.error('verilog/user-primitive', message, start);
  module.isStub = true;
  scanner.inside = `primitive ${module.name}`;
  scanner.skipPast('endprimitive');
  module.text = source.text.slice(start, scanner.previousEnd);
  return module;
}

function parseFile(
  source: VerilogText,
  isSystemVerilog: boolean,
  { diagnostics, catalog }: ReadContext,
): VerilogFile {
  const file: VerilogFile = { source, isSystemVerilog, modules: [] };
  for (const scanner = new Scanner(source); !scanner.is(END);) {
    const { word } = scanner;
    if (word === 'module' || word === 'macromodule') {
      file.modules.push(
        readModule(scanner, {
          diagnostics,
          isLenient: file.isSystemVerilog,
          mapsOperators: !catalog.userCorner,
        }),
      );
    } else if (word === 'primitive') file.modules.push(skipPrimitive(scanner));
    else if (file.behaviour || SYSTEM_VERILOG_ITEMS.test(word)) {
      file.behaviour ??= scanner.notStructural(word);
      file.isSystemVerilog = true;
      scanner.next();
    } else if (!scanner.accept(SEMICOLON)) throw scanner.unexpected('a module');
  }
  return file;
}

/** `texts` are the decoded `sources`. A design that is more than a netlist is synthesized. */
export async function readVerilog(
  sources: Source[],
  texts: SourceText[],
  context: ReadContext,
): Promise<BuiltNetlist> {
  const { diagnostics, resolveInclude } = context;
  const preprocessor = new Preprocessor(resolveInclude, diagnostics);
  const files = sources.map((source, at) =>
    parseFile(preprocessor.run(source, texts[at]), extensionOf(source.name).startsWith('sv'), context),
  );
  const modules = new ModuleSet(diagnostics);
  for (const file of files) for (const module of file.modules) modules.add(module);
  diagnostics.throwOnErrors();
  const top = modules.top(context, sources[0].name);

  let reason = top.behaviour ?? files.find(({ behaviour }) => behaviour)?.behaviour;
  if (top.flop) reason ??= new NotStructural('this flop', top.source.placeAt(top.offset));
  try {
    if (!reason) return flatten(top, modules, context);
  } catch (error) {
    if (!(error instanceof NotStructural)) throw error;
    reason = error;
  }
  const { synthesizeVerilog } = await import('../yosys/synthesize');
  return synthesizeVerilog(files, top, modules, reason, context);
}
