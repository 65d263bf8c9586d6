// The lines that faults sit on: the stem of each net, and each branch of a net with several loads.
import { NONE } from '../../design/netlist';
import type { LogicModel } from '../logic/logic-model';
import { CLOCK_LOAD, DATA_LOAD, NO_LOAD, type CellFaults } from './cell-faults';

export interface FaultLines {
  count: number;
  /** By line: the pin or port that drives a stem, or that a branch leads to. */
  pin: Int32Array;
  /** Lines below this are stems. */
  firstBranch: number;
  /** By net, or `NONE`. */
  stemOfNet: Int32Array;
  /** By pin: the line that a load reads, or `NONE`. */
  lineOfLoad: Int32Array;
  /** Nets that lead to clock pins alone. They have no lines. */
  clockNetCount: number;
}

function loadsOfPins({ netlist, outputPorts }: LogicModel, cells: CellFaults[]): Uint8Array {
  const loads = new Uint8Array(netlist.pinNet.length);
  for (const port of outputPorts) loads[port] = DATA_LOAD;
  for (let instance = 0; instance < netlist.instanceCell.length; instance++) {
    const { load } = cells[netlist.instanceCell[instance]];
    const firstPin = netlist.instanceFirstPin[instance];
    for (let pin = 0; pin < load.length; pin++) loads[firstPin + pin] = load[pin];
  }
  return loads;
}

/** Counts each net's data loads, after following clock nets back through buffers and clock gates. */
function countLoads(
  { netlist, netDriver }: LogicModel,
  cells: CellFaults[],
  loads: Uint8Array,
): { dataLoads: Int32Array; feedsClock: Uint8Array } {
  const { pinNet, pinInstance } = netlist;
  const dataLoads = new Int32Array(netDriver.length);
  const feedsClock = new Uint8Array(netDriver.length);
  const clockNets: number[] = [];
  for (let pin = 0; pin < loads.length; pin++) {
    const net = pinNet[pin];
    if (loads[pin] === NO_LOAD || net === NONE) continue;
    if (loads[pin] === DATA_LOAD) dataLoads[net]++;
    else if (!feedsClock[net]) {
      feedsClock[net] = 1;
      clockNets.push(net);
    }
  }
  for (let net of clockNets) {
    while (dataLoads[net] === 0 && netDriver[net] !== NONE && pinInstance[netDriver[net]] !== NONE) {
      const instance = pinInstance[netDriver[net]];
      const { clockThroughPin } = cells[netlist.instanceCell[instance]];
      const pin = netlist.instanceFirstPin[instance] + clockThroughPin;
      if (clockThroughPin === NONE || loads[pin] !== DATA_LOAD || pinNet[pin] === NONE) break;
      loads[pin] = CLOCK_LOAD;
      net = pinNet[pin];
      dataLoads[net]--;
      feedsClock[net] = 1;
    }
  }
  return { dataLoads, feedsClock };
}

export function findFaultLines(model: LogicModel, cells: CellFaults[]): FaultLines {
  const { netDriver, netlist } = model;
  const loads = loadsOfPins(model, cells);
  const { dataLoads, feedsClock } = countLoads(model, cells, loads);
  const linePin = new Int32Array(netDriver.length + loads.length);
  const stemOfNet = new Int32Array(netDriver.length).fill(NONE);
  const lineOfLoad = new Int32Array(loads.length).fill(NONE);
  let count = 0;
  let clockNetCount = 0;
  for (let net = 0; net < netDriver.length; net++) {
    if (netDriver[net] === NONE) continue;
    if (feedsClock[net] && dataLoads[net] === 0) clockNetCount++;
    else linePin[(stemOfNet[net] = count++)] = netDriver[net];
  }
  const firstBranch = count;
  for (let pin = 0; pin < loads.length; pin++) {
    if (loads[pin] !== DATA_LOAD) continue;
    const net = netlist.pinNet[pin];
    // A constant or undriven net has no stem, so each of its loads is a line.
    if (net !== NONE && dataLoads[net] === 1 && stemOfNet[net] !== NONE) lineOfLoad[pin] = stemOfNet[net];
    else linePin[(lineOfLoad[pin] = count++)] = pin;
  }
  return { count, pin: linePin.slice(0, count), firstBranch, stemOfNet, lineOfLoad, clockNetCount };
}
