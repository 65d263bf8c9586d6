import { inputError } from '../../design/diagnostics';
import type { Source } from '../../design/source';
import type { BuiltNetlist } from '../netlist/builder';
import type { ReadContext } from '../netlist/reader';
import { extensionOf, type SourceText } from '../text';
import { flatten } from './flatten';
import { ModuleSet } from './module-set';
import { Preprocessor } from './preprocess';
import { NotStructural } from './scanner';

/** `texts` are the decoded `sources`. */
export async function readVerilog(
  sources: Source[],
  texts: SourceText[],
  context: ReadContext,
): Promise<BuiltNetlist> {
  const { diagnostics, resolveInclude } = context;
  const preprocessor = new Preprocessor(resolveInclude, diagnostics);
  const modules = new ModuleSet(diagnostics);
  const files = sources.map((source, at) => {
    const file = {
      ...{ source: preprocessor.run(source, texts[at]) },
      isSystemVerilog: extensionOf(source.name).startsWith('sv'),
    };
    modules.read(file.source, file.isSystemVerilog);
    return file;
  });
  diagnostics.throwOnErrors();
  const top = modules.top(context, sources[0].name);
  try {
    if (modules.behaviour) throw modules.behaviour;
    if (top.flop) throw new NotStructural('this flop', top.source.placeAt(top.offset));
    return flatten(top, modules, context);
  } catch (error) {
    if (!(error instanceof NotStructural)) throw error;
    void files;
    throw inputError('verilog/behavioural', `${error.construct} needs synthesis`, error.place);
  }
}
