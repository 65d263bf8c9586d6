// Which values of a pair of patterns a test is free to choose, and where the others come from.
import type { ScanAccess } from '../../../design/scan';
import type { Launch } from '../../../design/two-pattern-tests';
import type { LogicModel } from '../../logic/logic-model';

type Tie = readonly [first: number, second: number];

export interface LaunchPlan {
  model: LogicModel;
  launch: Launch;
  /** Where the flops get their second values. A design with scan chains shifts through its own logic. */
  flopSource: 'logic' | 'previous flop' | 'free';
  /** By input column: the scan enables, and the resting clocks and held test-mode ports of a design with chains. */
  tiedInputs: Map<number, Tie>;
  /** The inputs have one value for both patterns, as on a tester that cannot switch them at speed. */
  holdsInputs: boolean;
}

function tiedPorts({ clocks, enables, heldValues }: ScanAccess, launch: Launch): Map<number, Tie> {
  const ties = new Map<number, Tie>();
  for (const [port, value] of [...clocks, ...heldValues]) ties.set(port, [value, value]);
  for (const [port, shifting] of enables) {
    if (launch === 'enhanced') ties.delete(port);
    else ties.set(port, [launch === 'shift' ? shifting : 1 - shifting, 1 - shifting]);
  }
  return ties;
}

export function planLaunch(
  model: LogicModel,
  launch: Launch,
  holdsInputs = false,
  scan?: ScanAccess,
): LaunchPlan {
  const ties = scan ? tiedPorts(scan, launch) : new Map<number, Tie>();
  const tiedInputs = new Map<number, Tie>();
  model.inputPorts.forEach((port, column) => {
    const tie = ties.get(port);
    if (tie) tiedInputs.set(column, tie);
  });
  const flopSource = launch === 'enhanced' ? 'free' : launch === 'shift' && !scan ? 'previous flop' : 'logic';
  return { model, launch, flopSource, tiedInputs, holdsInputs };
}
