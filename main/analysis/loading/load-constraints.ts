import type { Constraint } from '../../design/constraints';
import type { Diagnostics } from '../../design/diagnostics';
import type { Design } from '../../design/netlist';
import { sourcesOf, type Inputs } from '../../design/source';
import { readConstraints } from '../../formats/sdc/read';

/** Reads every SDC and XDC source, in order. */
export function loadConstraints(inputs: Inputs, design: Design, diagnostics: Diagnostics): Constraint[] {
  return readConstraints(sourcesOf(inputs, 'sdc'), design, inputs.resolveInclude, diagnostics);
}

/** For constraints that come without their netlist: plain names are trusted, and other queries kept as typed. */
export function loadConstraintsWithoutDesign(inputs: Inputs, diagnostics: Diagnostics): Constraint[] {
  return readConstraints(sourcesOf(inputs, 'sdc'), undefined, inputs.resolveInclude, diagnostics);
}
