import { Diagnostics, formatDiagnostic, InputError } from '../../../main/design/diagnostics';
import { textSource } from '../../../main/design/source';
import { createInterpreter } from '../../../main/formats/tcl';
import { TclError } from '../../../main/formats/tcl/errors';
import { textOf } from '../../../main/formats/tcl/values';

/** Runs `script` as t.tcl, and gives its result or the text of its error. */
export function runTcl(script: string, files: Record<string, string> = {}) {
  const diagnostics = new Diagnostics();
  const tcl = createInterpreter({
    diagnostics,
    resolveInclude: (name) =>
      Object.hasOwn(files, name) ? textSource(name, 'included', files[name]) : undefined,
    unknownCommand(name) {
      throw new TclError(`invalid command name "${name}"`);
    },
  });
  try {
    const result = textOf(tcl.run(textSource('t.tcl', 'sdc', script)));
    return { result, notes: diagnostics.all.map(formatDiagnostic) };
  } catch (error) {
    if (error instanceof InputError) return { error: error.message };
    throw error;
  }
}
