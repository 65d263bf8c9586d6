// The capacitance that each driver sees: pins, port loads, and the wire from set_load, SPEF or a wire-load model.
import type { NetParasitics, Parasitics } from '../../design/annotations';
import { constraintsOf, type Constraint, type ConstraintOf } from '../../design/constraints';
import { inputError } from '../../design/diagnostics';
import { entryOf } from '../../design/grouping';
import type { Corner, WireLoadModel } from '../../design/library';
import { NONE } from '../../design/netlist';
import { BOUNDS, EDGE_BOUNDS, coversBound, setSelected, type EdgeBoundValues } from './bounds';
import type { CellVariant } from './cell-variants';
import type { DesignObjects } from './design-objects';

/** A model's wire length at a fan-out: interpolated within its list, and along its slope outside. */
function wireLength({ lengths, slope }: WireLoadModel, fanout: number): number {
  if (lengths.length === 0) return 0;
  const above = lengths.findIndex((point) => point.fanout > fanout);
  const near = above < 0 ? lengths[lengths.length - 1] : lengths[Math.max(0, above - 1)];
  const gradient =
    above <= 0 ? slope : (lengths[above].length - near.length) / (lengths[above].fanout - near.fanout);
  return Math.max(0, near.length + (fanout - near.fanout) * gradient);
}

export class NetLoads {
  private readonly portPinPf = new Map<number, EdgeBoundValues>();
  private readonly portWirePf = new Map<number, EdgeBoundValues>();
  private readonly netLoads = new Map<number, EdgeBoundValues<ConstraintOf<'load'>>>();
  /** By bound. Only a model that the constraints choose applies, never a library's default. */
  private readonly wireLoads: (WireLoadModel | undefined)[] = [];

  constructor(
    private readonly objects: DesignObjects,
    private readonly variantOf: readonly CellVariant[],
    constraints: readonly Constraint[],
    corner: Corner,
    private readonly parasitics: Parasitics | undefined,
  ) {
    for (const load of constraintsOf(constraints, 'load')) {
      const onPorts = load.isWire ? this.portWirePf : this.portPinPf;
      for (const port of objects.pinsOf(load.objects.filter(({ kind }) => kind === 'port'))) {
        setSelected(
          entryOf(onPorts, port, () => []),
          load,
          load.loadPf,
        );
      }
      for (const net of objects.netsOf(load.objects))
        setSelected(
          entryOf(this.netLoads, net, () => []),
          load,
          load,
        );
    }
    for (const choice of constraintsOf(constraints, 'wireLoadModel')) {
      const model = corner.libraries.map(({ wireLoads }) => wireLoads.get(choice.name)).find(Boolean);
      if (!model)
        throw inputError(
          'sdc/unknown-wire-load',
          `no library has a wire-load model ${choice.name}`,
          choice.place,
        );
      for (const bound of BOUNDS) if (coversBound(choice, bound)) this.wireLoads[bound] = model;
    }
  }

  /** `entry` is an `edgeBound`. */
  pinCapacitancePf(pin: number, entry: number): number {
    const { pinInstance, instanceFirstPin } = this.objects.netlist;
    const instance = pinInstance[pin];
    if (instance === NONE)
      return (this.portPinPf.get(pin)?.[entry] ?? 0) + (this.portWirePf.get(pin)?.[entry] ?? 0);
    return this.variantOf[instance].capacitancePf[EDGE_BOUNDS * (pin - instanceFirstPin[instance]) + entry];
  }

  get hasWires(): boolean {
    return this.parasitics !== undefined || this.wireLoads.length > 0;
  }

  /** The extracted network, or a wire-load model's wire split into one equal branch for each load. */
  networkOf(vertex: number, bound: number): NetParasitics | undefined {
    if (this.netLoads.has(vertex)) return undefined;
    const extracted = this.parasitics?.get(vertex);
    const model = this.wireLoads[bound];
    if (extracted || !model) return extracted;
    const loads = this.objects.connectivity.loadsOf(vertex);
    const branchLength = wireLength(model, loads.length) / loads.length;
    const resistanceKohm = branchLength * model.resistanceKohmPerLength;
    return {
      nodeCapacitancePf: [0, ...loads.map(() => branchLength * model.capacitancePfPerLength)],
      resistors: loads.map((_, load) => ({ from: 0, to: load + 1, resistanceKohm })),
      pinNodes: new Map(loads.map((pin, load) => [pin, load + 1])),
    };
  }

  /** Writes a vertex's four loads into `loadPf`. */
  update(vertex: number, loadPf: Float32Array): void {
    const { firstDriver, nextDriver, firstLoad, nextLoad, isInout } = this.objects.connectivity;
    const stated = this.netLoads.size > 0 ? this.netLoads.get(vertex) : undefined;
    const network = stated ? undefined : this.parasitics?.get(vertex);
    const networkPf = network?.nodeCapacitancePf.reduce((sum, nodePf) => sum + nodePf, 0);
    const driver = firstDriver[vertex];
    for (let entry = 0; entry < EDGE_BOUNDS; entry++) {
      let pinsPf = 0;
      let fanout = 0;
      for (let pin = firstLoad[vertex]; pin !== NONE; pin = nextLoad[pin], fanout++) {
        // A pin that the parasitics leave out is not on the extracted wire.
        if (!network || network.pinNodes.has(pin)) pinsPf += this.pinCapacitancePf(pin, entry);
      }
      for (let pin = driver; pin !== NONE; pin = nextDriver[pin]) {
        if (!isInout[pin]) pinsPf += this.pinCapacitancePf(pin, entry);
      }
      const load = stated?.[entry];
      const model = fanout > 0 ? this.wireLoads[entry % BOUNDS.length] : undefined;
      const wirePf = load
        ? Math.max(0, load.loadPf - (load.subtractPinLoad ? pinsPf : 0))
        : (networkPf ?? (model ? wireLength(model, fanout) * model.capacitancePfPerLength : 0));
      loadPf[EDGE_BOUNDS * vertex + entry] = pinsPf + wirePf;
    }
  }
}
