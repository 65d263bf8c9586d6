import { loadTimedDesign, timerFor } from '../../main/analysis/loading/load-timing';
import type { Timer } from '../../main/analysis/timing/timer';
import { Diagnostics } from '../../main/design/diagnostics';
import { entryOf } from '../../main/design/grouping';
import { pinName } from '../../main/design/netlist';
import { textSource, type SourceRole } from '../../main/design/source';
import { extensionOf } from '../../main/formats/text';
import { TYPICAL, builtInCellNames, builtInCellText, builtInLibraryText } from '../../resources/library';
import { Random } from './random';
import { randomConstraints, type ConstraintFeature } from './random-constraints';
import { randomTimingDesign, type DesignFeatures } from './random-timing-design';
import { inputsOf } from './running';
import type { Slacks } from './timing-cases';

const ROLES: Record<string, SourceRole> = {
  lib: 'liberty',
  sdc: 'sdc',
  xdc: 'sdc',
  sdf: 'sdf',
  spef: 'spef',
  def: 'def',
};

/** Each file's role follows from its name. */
export function inputsFrom(files: Record<string, string>) {
  return inputsOf(
    ...Object.entries(files).map(([name, text]) =>
      textSource(name, ROLES[extensionOf(name)] ?? 'netlist', text),
    ),
  );
}

export async function timeFiles(files: Record<string, string>) {
  const diagnostics = new Diagnostics();
  const timed = await loadTimedDesign(inputsFrom(files), diagnostics, 'lumped');
  return { timed, diagnostics, timer: timerFor(timed, timed.design.nominal, { diagnostics }) };
}

export function slacksOf(timer: Timer): Slacks {
  const of = (group: 'setup' | 'hold') =>
    new Map(timer.endpoints(group).map(({ pin, slackNs }) => [pinName(timer.netlist, pin), slackNs]));
  return { setup: of('setup'), hold: of('hold') };
}

const WIRE_LOAD = `wire_load (small) { capacitance : 0.001; resistance : 0.01; slope : 1.5;
  fanout_length (1, 1); fanout_length (2, 2.2); fanout_length (4, 5); }`;

const cellTexts = new Map<string, string>();

/** The files of one seeded design with its constraints. */
export function randomTimingFiles(
  seed: number,
  designFeatures: DesignFeatures,
  features: ConstraintFeature[],
  gateCount?: number,
  withAllCells = false,
) {
  const random = new Random(seed);
  const design = randomTimingDesign(random, designFeatures, gateCount);
  const cells = (withAllCells ? builtInCellNames() : design.cellNames).map((name) =>
    entryOf(cellTexts, name, () => builtInCellText(TYPICAL, name)!),
  );
  const files = {
    'top.v': design.verilog,
    'cells.lib': builtInLibraryText(TYPICAL, [WIRE_LOAD, ...cells]),
    'top.sdc': randomConstraints(random, design, features),
  };
  return { design, files };
}
