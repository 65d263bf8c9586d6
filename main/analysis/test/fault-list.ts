// Single stuck-at faults, collapsed by equivalence. Uncollapsed fault `2 * line + value` is a line stuck at a value.
import { NONE, pinName } from '../../design/netlist';
import { UNKNOWN_LITERAL } from '../logic/cell-logic';
import type { LogicModel } from '../logic/logic-model';
import { cellFaults, type CellFaults, type Equivalence } from './cell-faults';
import { findFaultLines, type FaultLines } from './fault-lines';

/** Where faults act on the network; core-as/fault/stuck-at.ts describes the arrays. */
export interface FaultSites {
  node: Int32Array;
  edge: Int32Array;
  excitedBy: Int32Array;
  launchedBy?: Int32Array;
}

export interface FaultList {
  lines: FaultLines;
  /** The number of classes: what reports call faults. */
  count: number;
  /** By uncollapsed fault. */
  classOf: Int32Array;
  /** By class: its member nearest to the outputs. */
  representative: Int32Array;
  /** By class. */
  sites: FaultSites;
}

/** For each uncollapsed fault, the equivalent one on the output of the cell that it feeds, or `NONE`. */
function linkEquivalents({ netlist }: LogicModel, cells: CellFaults[], lines: FaultLines): Int32Array {
  const next = new Int32Array(2 * lines.count).fill(NONE);
  for (let instance = 0; instance < netlist.instanceCell.length; instance++) {
    const firstPin = netlist.instanceFirstPin[instance];
    const { equivalences } = cells[netlist.instanceCell[instance]];
    for (let index = 0; index < equivalences.length; index++) {
      const { pin, value, outputPin, outputValue } = equivalences[index];
      const line = lines.lineOfLoad[firstPin + pin];
      const net = netlist.pinNet[firstPin + outputPin];
      if (line === NONE || net === NONE || lines.stemOfNet[net] === NONE) continue;
      next[2 * line + value] = 2 * lines.stemOfNet[net] + outputValue;
    }
  }
  return next;
}

/** The sites of any uncollapsed faults. */
export function sitesOf(model: LogicModel, lines: FaultLines, faults: Int32Array): FaultSites {
  const [node, edge, excitedBy] = [0, 1, 2].map(() => new Int32Array(faults.length));
  for (let index = 0; index < faults.length; index++) {
    const line = faults[index] >> 1;
    const pin = lines.pin[line];
    const net = model.netlist.pinNet[pin];
    const literal = net === NONE ? UNKNOWN_LITERAL : model.netLiteral[net];
    const isStem = line < lines.firstBranch;
    // No function reads the inputs of a black box, so their faults are put where nothing excites them.
    const isUnread = !isStem && model.pinNode[pin] === NONE;
    node[index] = isUnread ? 0 : isStem ? literal >> 1 : model.pinNode[pin];
    edge[index] = isStem ? NONE : model.pinEdge[pin];
    excitedBy[index] = isUnread ? 0 : literal ^ (faults[index] & 1);
  }
  return { node, edge, excitedBy };
}

export function listStuckAtFaults(model: LogicModel): FaultList {
  return listLineFaults(model, (equivalences) => equivalences);
}

/** Two faults for each line, joined by those of a cell's stuck-at equivalences that `keep` returns. */
export function listLineFaults(model: LogicModel, keep: (ofCell: Equivalence[]) => Equivalence[]): FaultList {
  const cells = model.netlist.cells.map((cell, index) => {
    const faults = cellFaults(cell, model.cellLogic[index]);
    return { ...faults, equivalences: keep(faults.equivalences) };
  });
  const lines = findFaultLines(model, cells);
  const next = linkEquivalents(model, cells, lines);
  const classOf = new Int32Array(next.length).fill(NONE);
  const roots = new Int32Array(next.length);
  let count = 0;
  for (let fault = 0; fault < next.length; fault++) {
    let end = fault;
    while (classOf[end] === NONE && next[end] !== NONE) end = next[end];
    if (classOf[end] === NONE) roots[(classOf[end] = count++)] = end;
    for (let member = fault; member !== end; member = next[member]) classOf[member] = classOf[end];
  }
  const representative = roots.slice(0, count);
  return { lines, count, classOf, representative, sites: sitesOf(model, lines, representative) };
}

/** An uncollapsed fault in the user's names. */
export function describeFault(
  { netlist }: LogicModel,
  lines: FaultLines,
  fault: number,
): { pin: string; net: string | null; stuckAt: number } {
  const pin = lines.pin[fault >> 1];
  const net = netlist.pinNet[pin];
  return { pin: pinName(netlist, pin), net: net === NONE ? null : netlist.netNames[net], stuckAt: fault & 1 };
}
