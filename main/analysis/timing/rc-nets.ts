// Keeps the core's model of each resistive net: a pi model for each driver, and an Elmore delay to each load.
import {
  RC_ELMORE_NS,
  RC_FAR_PF,
  RC_IS_BARE_PORT,
  RC_LOWER_LEVEL,
  RC_MIDDLE_LEVEL,
  RC_MODEL_SIZE,
  RC_NEAR_PF,
  RC_SLEW_DERATE,
  RC_UPPER_LEVEL,
  RC_WIRE_KOHM,
  type Struct,
} from '#core/interface';
import type { NetParasitics, WireDelay } from '../../design/annotations';
import { entryOf } from '../../design/grouping';
import { EDGES, RISE, type Cell, type Corner, type Edge, type Thresholds } from '../../design/library';
import { NONE, cellOf } from '../../design/netlist';
import { CoreList } from '../../engine/core-list';
import { BOUNDS, EDGE_BOUNDS, edgeBound } from './bounds';
import type { DelayGraph } from './delay-graph';
import { rcTree, reduceTree, type RcTree } from './rc-tree';

/** `lumped` leaves out the wires' resistance. */
export type DelayModel = 'ceff' | 'lumped';

/** An exponential never reaches the rail, so thresholds stay this far from it. */
const RAIL_MARGIN = 0.001;

/** A library's thresholds as shares of the swing from where the edge starts. */
function writeLevels(model: Float32Array, thresholds: Thresholds, edge: Edge): void {
  const along = (level: number): number =>
    Math.min(1 - RAIL_MARGIN, Math.max(RAIL_MARGIN, edge === RISE ? level : 1 - level));
  const [a, b] = [along(thresholds.slewLower[edge]), along(thresholds.slewUpper[edge])];
  model[RC_LOWER_LEVEL] = Math.min(a, b);
  model[RC_MIDDLE_LEVEL] = along(thresholds.output[edge]);
  model[RC_UPPER_LEVEL] = Math.max(a, b);
  model[RC_SLEW_DERATE] = thresholds.slewDerate > 0 ? thresholds.slewDerate : 1;
}

export class RcNets {
  private readonly struct: Struct<'RcNets'>;
  private readonly pinRecord: Int32Array;
  private readonly recordSize: Int32Array;
  private readonly records: CoreList<Float32Array>;
  private readonly addedSlewNs: Float32Array;
  private readonly wireDelayNs: Float32Array;
  private annotatedWireNs?: Float32Array;
  private readonly cellThresholds = new Map<Cell, Thresholds>();
  private scratchLoads = 0;

  /** `annotatedWires` must already be in the graph's wire delays. */
  constructor(
    private readonly graph: DelayGraph,
    private readonly corner: Corner,
    annotatedWires: readonly WireDelay[] = [],
  ) {
    const { core } = graph;
    const pinCapacity = graph.pinArcCount.length;
    this.pinRecord = core.allocate(Int32Array, pinCapacity).fill(NONE);
    this.recordSize = new Int32Array(pinCapacity);
    this.records = new CoreList(core, Float32Array);
    this.addedSlewNs = core.allocate(Float32Array, EDGE_BOUNDS * pinCapacity);
    this.wireDelayNs = graph.wireDelays();
    const stage = core.struct('Stage', {
      driver: core.struct('Waveform', {}),
      load: core.struct('Waveform', {}),
    });
    this.struct = core.struct('RcNets', { pinRecord: this.pinRecord, addedSlewNs: this.addedSlewNs, stage });
    core.update(graph.struct, { rcNets: this.struct });
    if (annotatedWires.length > 0) this.keepAnnotations(annotatedWires);
    for (let vertex = 0; vertex < graph.connectivity.vertexCount; vertex++) this.update(vertex);
  }

  /** Reduces one net again. Call it whenever its pins, their order or their capacitances have changed. */
  update(vertex: number): void {
    const { connectivity, loads: netLoads } = this.graph;
    const drivers = connectivity.driversOf(vertex);
    const loads = connectivity.loadsOf(vertex);
    const networks = BOUNDS.map((bound) => netLoads.networkOf(vertex, bound));
    if (drivers.length === 0 || !networks.some((network) => network?.resistors.length)) {
      for (const driver of drivers) this.pinRecord[driver] = NONE;
      for (const load of loads) this.clearWire(load);
      return;
    }
    this.reserveScratch(loads.length);
    for (const driver of drivers) {
      const record = this.recordOf(driver, RC_ELMORE_NS + EDGE_BOUNDS * loads.length);
      let tree: RcTree | undefined;
      for (const bound of BOUNDS) {
        const network = networks[bound];
        if (network && (!tree || network !== networks[0]))
          tree = rcTree(network, network.pinNodes.get(driver) ?? 0);
        for (const edge of EDGES) {
          const entry = edgeBound(edge, bound);
          const model = record.subarray(RC_MODEL_SIZE * entry);
          writeLevels(model, this.thresholdsOf(driver), edge);
          model[RC_IS_BARE_PORT] = Number(this.isBarePort(driver, edge, bound));
          if (!network || !tree) {
            model[RC_NEAR_PF] = this.graph.loadPf[EDGE_BOUNDS * vertex + entry];
            continue;
          }
          const reduced = reduceTree(tree, this.loadedCapacitancePf(network, drivers, loads, entry));
          model[RC_NEAR_PF] = reduced.nearPf;
          model[RC_WIRE_KOHM] = reduced.wireKohm;
          model[RC_FAR_PF] = reduced.farPf;
          loads.forEach((pin, load) => {
            const node = network.pinNodes.get(pin);
            if (node !== undefined)
              record[RC_ELMORE_NS + EDGE_BOUNDS * load + entry] = reduced.elmoreNs[node];
          });
        }
      }
    }
  }

  private loadedCapacitancePf(
    network: NetParasitics,
    drivers: number[],
    loads: number[],
    entry: number,
  ): number[] {
    const capacitancePf = network.nodeCapacitancePf.slice();
    // As in the lumped load, a driver always counts, and a load only where the network has it.
    for (const pin of drivers)
      capacitancePf[network.pinNodes.get(pin) ?? 0] += this.graph.loads.pinCapacitancePf(pin, entry);
    for (const pin of loads) {
      const node = network.pinNodes.get(pin);
      if (node !== undefined && !drivers.includes(pin))
        capacitancePf[node] += this.graph.loads.pinCapacitancePf(pin, entry);
    }
    return capacitancePf;
  }

  private thresholdsOf(driver: number): Thresholds {
    const { netlist } = this.graph;
    const { libraries } = this.corner;
    if (netlist.pinInstance[driver] === NONE) return libraries[0].thresholds;
    const cell = cellOf(netlist, netlist.pinInstance[driver]);
    return entryOf(
      this.cellThresholds,
      cell,
      () => (libraries.find((library) => library.cell(cell.name)) ?? libraries[0]).thresholds,
    );
  }

  /** Only a driving cell's models have a slew at their input. */
  private isBarePort(driver: number, edge: Edge, bound: number): boolean {
    if (this.graph.netlist.pinInstance[driver] !== NONE) return false;
    const { models } = this.graph.arcsInto(driver)[edge].shape;
    return !models.some((model) => model.bound === bound && model.inputSlewNs !== undefined);
  }

  /** Zeroed, and in its old place if it still fits. */
  private recordOf(driver: number, size: number): Float32Array {
    const { records } = this;
    if (this.pinRecord[driver] === NONE || this.recordSize[driver] < size) {
      const before = records.items;
      this.pinRecord[driver] = records.length;
      this.recordSize[driver] = size;
      records.extendTo(records.length + size);
      if (records.items !== before || records.length === size)
        this.graph.core.update(this.struct, { records: records.items });
    }
    return records.items.subarray(this.pinRecord[driver], this.pinRecord[driver] + size).fill(0);
  }

  private reserveScratch(loadCount: number): void {
    if (loadCount <= this.scratchLoads) return;
    const { core } = this.graph;
    this.scratchLoads = 2 * loadCount;
    core.update(this.struct, {
      worstDelayNs: core.allocate(Float32Array, EDGE_BOUNDS * this.scratchLoads),
      worstSlewNs: core.allocate(Float32Array, EDGE_BOUNDS * this.scratchLoads),
    });
  }

  private clearWire(pin: number): void {
    for (let at = EDGE_BOUNDS * pin; at < EDGE_BOUNDS * (pin + 1); at++) {
      this.addedSlewNs[at] = 0;
      this.wireDelayNs[at] = this.annotatedWireNs?.[at] ?? 0;
    }
  }

  private keepAnnotations(wires: readonly WireDelay[]): void {
    const { core } = this.graph;
    this.annotatedWireNs = core.copy(Float32Array, this.wireDelayNs);
    const isWireReplaced = core.allocate(Uint8Array, this.wireDelayNs.length);
    for (const { toPin, delay, increment } of wires) {
      for (const edge of EDGES) {
        if (increment || !delay[edge]) continue;
        for (const bound of BOUNDS) isWireReplaced[EDGE_BOUNDS * toPin + edgeBound(edge, bound)] = 1;
      }
    }
    core.update(this.struct, { annotatedWireNs: this.annotatedWireNs, isWireReplaced });
  }
}
