// A line is slow to rise if the first pattern sets it to 0 and the second detects it stuck at 0, and slow to fall
// likewise with 1 (Waicukauski, Lindbloom, Rosen and Iyengar, 1987). So fault `2 * line` is slow to rise.
import { NONE } from '../../../design/netlist';
import type { Equivalence } from '../cell-faults';
import { listLineFaults, type FaultList } from '../fault-list';
import type { LaunchPlan } from './launch-plan';
import { TimeFrames } from './time-frames';
import type { TwoFrameFaults } from './two-frame-faults';

export interface TransitionFaults extends TwoFrameFaults {
  faults: FaultList;
}

/**
 * Only a buffer or inverter joins transition faults. An AND's input and output stuck at 0 are equivalent, but the
 * output can rise while that input stays at 1.
 */
function throughSingleInputs(equivalences: Equivalence[]): Equivalence[] {
  return equivalences.filter(({ pin, outputValue }) =>
    equivalences.some((other) => other.pin === pin && other.outputValue !== outputValue),
  );
}

export function listTransitionFaults(plan: LaunchPlan): TransitionFaults {
  const { model } = plan;
  const faults = listLineFaults(model, throughSingleInputs);
  const frames = new TimeFrames(plan);
  const { builder, first } = frames;
  const second = frames.addSecondFrame(true);
  const node = faults.sites.node.map((each) => second[2 * each] >> 1);
  const edge = faults.sites.edge.map((each, fault) =>
    each === NONE
      ? NONE
      : builder.firstEdgeOf(node[fault]) + each - model.network.firstFanin[faults.sites.node[fault]],
  );
  const excitedBy = faults.sites.excitedBy.map((literal) => second[literal]);
  const launchedBy = faults.sites.excitedBy.map((literal) => first[literal ^ 1]);
  const network = builder.finish();
  const sites = { node, edge, excitedBy, launchedBy };
  const required = { literals: launchedBy, first: new Int32Array(faults.count + 1).map((_, fault) => fault) };
  return {
    plan,
    faults,
    network,
    width: frames.freeColumns.length,
    sites,
    problem: { network, sites, required },
  };
}
