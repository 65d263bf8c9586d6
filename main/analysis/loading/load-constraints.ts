import type { Constraint } from '../../design/constraints';
import type { Diagnostics } from '../../design/diagnostics';
import type { Design } from '../../design/netlist';
import { sourcesOf, type Inputs, type Source } from '../../design/source';
import { readConstraints } from '../../formats/sdc/read';
import { extensionOf, readText } from '../../formats/text';

/** The order of `--lib` then decides what every number in an SDC means, which is easy to miss. */
function warnOfMixedUnits({ corners }: Design, sdc: Source, diagnostics: Diagnostics): void {
  const [first, ...others] = corners
    .flatMap(({ libraries }) => libraries)
    .filter(({ supplyV }) => supplyV !== undefined);
  const other = others.find(({ units }) => units.timeNs !== first.units.timeNs);
  if (!other || /^\s*set_(cmd_)?units\b.*-time/m.test(readText(sdc).text)) return;
  const message = `times are read in units of ${first.units.timeNs} ns, as in the first library, ${first.name}, but ${other.name} counts in ${other.units.timeNs} ns; state the unit with set_units -time`;
  diagnostics.warning('sdc/mixed-units', message, { file: sdc.name, line: 1, column: 1 });
}

/** Reads every SDC and XDC source, in order. */
export function loadConstraints(inputs: Inputs, design: Design, diagnostics: Diagnostics): Constraint[] {
  const firstSdc = sourcesOf(inputs, 'sdc').find(({ name }) => extensionOf(name) !== 'xdc');
  if (firstSdc) warnOfMixedUnits(design, firstSdc, diagnostics);
  return readConstraints(sourcesOf(inputs, 'sdc'), design, inputs.resolveInclude, diagnostics);
}

/** For constraints that come without their netlist: plain names are trusted, and other queries kept as typed. */
export function loadConstraintsWithoutDesign(inputs: Inputs, diagnostics: Diagnostics): Constraint[] {
  return readConstraints(sourcesOf(inputs, 'sdc'), undefined, inputs.resolveInclude, diagnostics);
}
