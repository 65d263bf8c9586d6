// Each instance's average power, from its cell's tables, the timer's slews and loads, and the nets' activity.
import { LATE } from '#core/interface';
import type { Diagnostics } from '../../design/diagnostics';
import { EDGES, FALL, RISE, findCell, type Cell, type Corner } from '../../design/library';
import { NONE } from '../../design/netlist';
import { lookUp } from '../../design/table-lookup';
import { EDGE_BOUNDS, edgeBound } from '../timing/bounds';
import type { Timer } from '../timing/timer';
import { CellPower, type EnergyTerm, type PinEnergy } from './cell-power';
import type { Switching } from './net-activity';

export const POWER_GROUPS = ['sequential', 'combinational', 'clock', 'macro'] as const;
export type PowerGroup = (typeof POWER_GROUPS)[number];

/** Each by instance. */
export interface InstancePower {
  switchingW: Float64Array;
  internalW: Float64Array;
  leakageW: Float64Array;
  group: PowerGroup[];
}

/** A pJ in each ns is a mW. */
const W_PER_PJ_PER_NS = 1e-3;
const W_PER_NW = 1e-9;
const ASSUMED_SUPPLY_V = 1;

/** One cell at one corner, and the pins of the instance in hand. Arrays are by the corner's pin order. */
class CellMeter {
  private readonly power: CellPower;
  /** Of each pin from the instance's first. */
  private readonly offsets: number[];
  private readonly outputs: number[];
  private readonly kind: PowerGroup;
  private readonly probability: Float64Array;
  private readonly togglesPerNs: Float64Array;
  private readonly loadPf: Float64Array;
  private readonly slewNs: Float64Array;

  constructor(
    nominal: Cell,
    cell: Cell,
    private readonly supplyV: number,
    private readonly timer: Timer,
    private readonly switching: Switching,
  ) {
    this.power = new CellPower(cell);
    this.offsets = cell.pins.map(({ name }) => nominal.pins.findIndex((pin) => pin.name === name));
    this.outputs = cell.pins.flatMap(({ direction }, pin) =>
      direction === 'output' || direction === 'inout' ? [pin] : [],
    );
    const isOpaque = this.outputs.length > 0 && this.outputs.every((pin) => !cell.pins[pin].function);
    this.kind = cell.storage.length > 0 ? 'sequential' : isOpaque ? 'macro' : 'combinational';
    this.probability = new Float64Array(this.power.variableCount);
    [this.togglesPerNs, this.loadPf] = [0, 1].map(() => new Float64Array(cell.pins.length));
    this.slewNs = new Float64Array(EDGES.length * cell.pins.length);
  }

  measure(instance: number, into: InstancePower, driverCounts: Int32Array): void {
    const { netlist } = this.timer;
    const firstPin = netlist.instanceFirstPin[instance];
    this.readInputs(firstPin);
    const nets = this.outputs.map((pin) => netlist.pinNet[firstPin + this.offsets[pin]]);
    this.readOutputs(firstPin, nets, driverCounts);
    const chances = this.power.conditions.evaluate(this.probability);

    let charging = 0;
    for (const pin of this.outputs)
      charging += 0.5 * this.loadPf[pin] * this.supplyV ** 2 * this.togglesPerNs[pin];
    let internal = 0;
    for (const energy of this.power.energies)
      internal += this.togglesPerNs[energy.pin] * this.meanEnergyPj(energy, chances);
    let leakageNw = 0;
    for (const { condition, powerNw } of this.power.leakage) leakageNw += chances[condition] * powerNw;

    into.switchingW[instance] = charging * W_PER_PJ_PER_NS;
    into.internalW[instance] = internal * W_PER_PJ_PER_NS;
    into.leakageW[instance] = leakageNw * W_PER_NW;
    const driven = nets.filter((net) => net !== NONE);
    const drivesClock = driven.length > 0 && driven.every((net) => this.switching.clockNets.has(net));
    into.group[instance] = drivesClock && this.kind !== 'macro' ? 'clock' : this.kind;
  }

  private readInputs(firstPin: number): void {
    const { netlist, core, delays } = this.timer;
    this.probability.fill(0.5);
    this.offsets.forEach((offset, pin) => {
      const net = netlist.pinNet[firstPin + offset];
      this.togglesPerNs[pin] = net === NONE ? 0 : this.switching.togglesPerNs[net];
      if (net !== NONE) this.probability[pin] = this.switching.probability[net];
      for (const edge of EDGES)
        this.slewNs[2 * pin + edge] = core.kernels.clockSlewNs(delays.struct, firstPin + offset, edge, LATE);
    });
  }

  private readOutputs(firstPin: number, nets: number[], driverCounts: Int32Array): void {
    const { loadPf, connectivity } = this.timer.delays;
    const { outputs, togglesPerNs, probability } = this;
    const busiest = outputs.reduce((most, pin) => Math.max(most, togglesPerNs[pin]), 0);
    outputs.forEach((pin, index) => {
      const loads = EDGE_BOUNDS * connectivity.pinVertex[firstPin + this.offsets[pin]];
      this.loadPf[pin] = Math.max(
        loadPf[loads + edgeBound(RISE, LATE)],
        loadPf[loads + edgeBound(FALL, LATE)],
      );
      // An open output, such as a flop's QN, switches with its neighbour. The drivers of a bus take turns.
      togglesPerNs[pin] = nets[index] === NONE ? busiest : togglesPerNs[pin] / driverCounts[nets[index]];
    });
    for (const { variable, pin, isInverted } of this.power.stateOutputs) {
      if (nets[outputs.indexOf(pin)] !== NONE)
        probability[variable] = isInverted ? 1 - probability[pin] : probability[pin];
    }
  }

  /** Of one transition. */
  private meanEnergyPj({ pin, isShared, terms }: PinEnergy, chances: Float64Array): number {
    if (this.togglesPerNs[pin] === 0) return 0;
    let [weightedPj, weights, plainPj] = [0, 0, 0];
    for (const term of terms) {
      const weight = chances[term.condition] * (isShared ? this.togglesPerNs[term.cause] : 1);
      const energyPj = this.termEnergyPj(term, this.loadPf[pin]);
      weightedPj += weight * energyPj;
      weights += weight;
      plainPj += energyPj;
    }
    if (!isShared) return weightedPj;
    return weights > 0 ? weightedPj / weights : plainPj / terms.length;
  }

  private termEnergyPj({ cause, causeEdges, energyPj }: EnergyTerm, loadPf: number): number {
    let sumPj = 0;
    for (const edge of EDGES) {
      const table = energyPj[edge];
      if (table) sumPj += lookUp(table, this.slewNs[2 * cause + causeEdges[edge]], loadPf);
    }
    return sumPj / EDGES.length;
  }
}

export function instancePower(
  timer: Timer,
  corner: Corner,
  switching: Switching,
  diagnostics: Diagnostics,
): InstancePower {
  const { netlist, delays } = timer;
  const withoutSupply = new Set<string>();
  const meters = netlist.cells.map((nominal) => {
    const library = corner.libraries.find((each) => each.cell(nominal.name));
    const supplyV = library?.supplyV ?? corner.supplyV;
    if (supplyV === undefined) withoutSupply.add(nominal.libraryName);
    return new CellMeter(
      nominal,
      findCell(corner, nominal.name) ?? nominal,
      supplyV ?? ASSUMED_SUPPLY_V,
      timer,
      switching,
    );
  });
  for (const name of withoutSupply)
    diagnostics.warning(
      'power/no-supply',
      `library ${name} states no voltage; ${ASSUMED_SUPPLY_V} V is assumed`,
    );

  const driverCounts = Int32Array.from(
    netlist.netNames,
    (_, net) => delays.connectivity.driversOf(net).length,
  );
  const [switchingW, internalW, leakageW] = [0, 1, 2].map(
    () => new Float64Array(netlist.instanceCell.length),
  );
  const power: InstancePower = { switchingW, internalW, leakageW, group: [] };
  netlist.instanceCell.forEach((cell, instance) => meters[cell].measure(instance, power, driverCounts));
  return power;
}
