// Which values of a pair of patterns a test is free to choose, and where the others come from.
import type { Launch } from '../../../design/two-pattern-tests';
import type { LogicModel } from '../../logic/logic-model';

export interface LaunchPlan {
  model: LogicModel;
  launch: Launch;
  /** Where the flops get their second values. A design with scan chains shifts through its own logic. */
  flopSource: 'logic' | 'previous flop' | 'free';
  /** The scan enables: by input column, their values in the first pattern and the second. */
  tiedInputs: Map<number, readonly [first: number, second: number]>;
  /** The inputs have one value for both patterns, as on a tester that cannot switch them at speed. */
  holdsInputs: boolean;
}

/** `enables` are the design's scan enables: by port, the value that shifts. */
export function planLaunch(
  model: LogicModel,
  launch: Launch,
  holdsInputs = false,
  enables: ReadonlyMap<number, number> = new Map(),
): LaunchPlan {
  const tiedInputs: LaunchPlan['tiedInputs'] = new Map();
  for (const [port, shifts] of launch === 'enhanced' ? [] : enables)
    tiedInputs.set(model.inputPorts.indexOf(port), [launch === 'shift' ? shifts : 1 - shifts, 1 - shifts]);
  const flopSource =
    launch === 'enhanced' ? 'free' : launch === 'shift' && tiedInputs.size === 0 ? 'previous flop' : 'logic';
  return { model, launch, flopSource, tiedInputs, holdsInputs };
}
