import type { SimulatedLot } from '../../main/design/chips';
import type { Report } from '../../main/design/report';
import { textSource, type Inputs } from '../../main/design/source';
import { withProject } from '../../main/project/database';
import { addSimulatedLot, nextLotName } from '../../main/project/lots';
import { addRun } from '../../main/project/runs';
import { inputsOf } from '../support/running';

const SUPPLIES_V = [0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 1, 1.05, 1.1];

/** The alpha-power law for a chip that runs at `nominalMHz` on 1 V. */
export const lawMHz = (nominalMHz: number, supplyV: number) =>
  nominalMHz / (supplyV * (0.7 / (supplyV - 0.3)) ** 1.3);

/** The third chip fails hold below 0.85 V. */
export function sampleLot(): SimulatedLot {
  const chips = [
    { fmaxMHz: 1000, vminV: 0.9, vminIsBound: false, passed: true },
    { fmaxMHz: 700, vminV: null, vminIsBound: false, passed: false },
    { fmaxMHz: 1200, vminV: 0.85, vminIsBound: false, passed: true },
    { fmaxMHz: 1400, vminV: 0.7, vminIsBound: true, passed: true },
  ].map((chip, index) => ({
    ...chip,
    index,
    wafer: 1 + (index >> 1),
    x: index - 1,
    y: 1 - index,
    leakageNw: 10.5 + index,
    limitingEndpoint: `r'${index}/D`,
    sweep: SUPPLIES_V.map((supplyV) => ({
      fmaxMHz: lawMHz(chip.fmaxMHz, supplyV),
      failsAtAnyFrequency: index === 2 && supplyV < 0.85,
    })),
  }));
  const targetMHz = lawMHz(1000, 0.9);
  return {
    suppliesV: SUPPLIES_V,
    nominalSupplyV: 1,
    temperatureC: 25,
    clockName: 'clk',
    targetMHz,
    signOffMHz: 800,
    chips,
  };
}

export const REPORT: Report = {
  title: 't',
  answer: 'a',
  figures: [],
  tables: [],
  plots: [],
  files: [],
  caveats: [],
};

export function storeSampleRun(
  file: string,
  inputs: Inputs = inputsOf(textSource('a.v', 'netlist', 'one')),
): number {
  return withProject(file, 'create', (project) => {
    const runId = addRun(project, {
      job: 'characterize',
      inputs,
      options: { chips: 4 },
      seed: 2 ** 32 - 1,
      diagnostics: [],
      report: REPORT,
    });
    addSimulatedLot(project, runId, nextLotName(project), sampleLot());
    return runId;
  });
}
