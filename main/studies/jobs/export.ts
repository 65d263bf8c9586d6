// SDC, XDC and SDF for a design, a simulated chip or a bin.
import { createHash } from 'node:crypto';
import { version } from '#package';
import { derateCells, scaleClocks } from '../../analysis/chips/chip-constraints';
import { equivalentDerate } from '../../analysis/chips/equivalent-derate';
import { loadTimedDesign, timerFor } from '../../analysis/loading/load-timing';
import { exportDelays } from '../../analysis/timing/delay-export';
import { counted } from '../../design/counted';
import { inputError } from '../../design/diagnostics';
import type { RunContext } from '../../design/run-context';
import type { Inputs } from '../../design/source';
import { writeSdc, writeXdc } from '../../formats/sdc/write';
import { writeSdf } from '../../formats/sdf/write';
import { readOptions } from '../options';
import { withLotModel } from './characterize/model';
import { CHARACTERIZE_OPTIONS } from './characterize/options';

export type ExportFormat = 'sdc' | 'xdc' | 'sdf';

export interface ChipExport {
  format: ExportFormat;
  /** Several make a bin, which its slowest stands for. */
  chips: { id: string; index: number }[];
  marginPercent: number;
  runLabel: string;
  /** The library's by default. */
  supplyV?: number;
}

const CONSTRAINT_WRITERS = { sdc: writeSdc, xdc: writeXdc };

function inputLines({ sources }: Inputs): string[] {
  const hashOf = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');
  return sources.map(({ name, role, bytes }) => `Input (${role}): ${name}, sha256 ${hashOf(bytes)}`);
}

export async function exportDesign(
  inputs: Inputs,
  format: ExportFormat,
  { diagnostics }: RunContext,
): Promise<string> {
  const timed = await loadTimedDesign(inputs, diagnostics);
  const { design, constraints, constraintsAssumed } = timed;
  const header = [
    `Written by Guardband ${version} for the design ${design.netlist.top}, not for any one chip.`,
    `Library: ${design.nominal.name}${design.usesBuiltInLibrary ? ' (built in, illustrative)' : ''}`,
    ...(constraintsAssumed ? ['No SDC was given: the clock and the port delays are assumed.'] : []),
    ...inputLines(inputs),
  ];
  if (format !== 'sdf') return CONSTRAINT_WRITERS[format](constraints, { design, header });
  return writeSdf(
    design.netlist,
    exportDelays(timerFor(timed, design.nominal, { diagnostics }).delays),
    header,
  );
}

/** `runOptions` and the context's seed are those of the run that made the chips. */
export function exportChips(
  inputs: Inputs,
  runOptions: Record<string, unknown>,
  { format, chips, marginPercent, runLabel, supplyV }: ChipExport,
  context: RunContext,
): Promise<string> {
  return withLotModel(inputs, readOptions(CHARACTERIZE_OPTIONS, runOptions), context, (model) => {
    const { chipTimer, timer, timed } = model;
    const conditions = { ...model.conditions, supplyV: supplyV ?? model.conditions.supplyV };
    const point = model.pointAt(conditions);
    const timings = chipTimer.time(
      chips.map(({ index }) => model.chip(index)),
      [point],
    );
    const { id, index, scale, unscaledSlackNs } = chips
      .map((chip, at) => ({ ...chip, ...timings.at(at, 0) }))
      .reduce((a, b) => ((b.scale ?? 0) > (a.scale ?? 0) ? b : a));
    if (scale === null)
      throw inputError('chips/no-fmax', `no clocked path limits chip ${id}, so it has no period to export`);

    const [clock] = timer.clocks;
    const failure = `This chip fails a hold check or delay limit, by ${(-unscaledSlackNs).toFixed(4)} ns, and so at every frequency.`;
    if (unscaledSlackNs < 0)
      context.diagnostics.warning(
        'chips/fails-hold',
        failure.replace('This chip', `chip ${id}`).slice(0, -1),
      );
    const headerWith = (...lines: string[]): string[] => [
      `Written by Guardband ${version} for chip ${id} of ${timer.netlist.top}${chips.length > 1 ? `, the slowest of ${counted(chips.length, 'chip')}` : ''}.`,
      `The figures are simulated, not measured: ${runLabel}, seed ${context.seed}, library ${timed.design.nominal.name}.`,
      `Conditions: ${conditions.supplyV} V, ${conditions.temperatureC} C`,
      `Fmax: ${model.frequencyMHz(scale).toFixed(3)} MHz on ${clock.name}, a period of ${(clock.periodNs * scale).toFixed(6)} ns`,
      ...(unscaledSlackNs < 0 ? [failure] : []),
      ...lines,
      ...inputLines(inputs),
    ];
    if (format === 'sdf') {
      const factors = chipTimer.gateFactors(model.chip(index), point);
      return writeSdf(
        timer.netlist,
        exportDelays(timer.delays, (instance) => factors[instance]),
        headerWith(),
      );
    }
    const derate = equivalentDerate(chipTimer, scale);
    const constraints = derateCells(
      scaleClocks(timed.constraints, scale * (1 + marginPercent / 100)),
      derate,
    );
    const derateLine = `A derate of ${derate.toFixed(6)} on cell delays and checks makes the library stand for this chip.`;
    const header = headerWith(
      `Margin: ${marginPercent}% of the period`,
      ...(format === 'sdc' ? [derateLine] : []),
    );
    return CONSTRAINT_WRITERS[format](constraints, { design: timed.design, header });
  });
}
