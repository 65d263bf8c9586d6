import { NO_ARC, STYLE_SIZE } from '#core/interface';
import { entryOf } from '../../design/grouping';
import { NONE } from '../../design/netlist';
import { CoreList } from '../../engine/core-list';
import { BOUNDS, signOf } from './bounds';
import type { DelayGraph } from './delay-graph';
import type { Derates } from './derates';

const NO_OFFSET_NS: readonly number[] = [0, 0];

/** A wire is numbered `2 * load pin + edge`. */
export const wireOf = (pin: number, edge: number): number => 2 * pin + edge;
export const pinOfWire = (wire: number): number => wire >> 1;
export const edgeOfWire = (wire: number): number => wire & 1;

/** Numbers the distinct combinations of derates and fixed offsets that edges carry. */
export class EdgeStyles {
  readonly values: CoreList<Float32Array>;
  /** Counts no delay at all, as on an ideal clock. */
  readonly ideal: number;
  private readonly underated: number;
  private readonly byContent = new Map<string, number>();
  private readonly uniform = new Map<number, number>();

  constructor(
    private readonly graph: DelayGraph,
    readonly derates: Derates,
  ) {
    this.values = new CoreList(graph.core, Float32Array);
    this.ideal = this.offsetOnly(NO_OFFSET_NS);
    this.underated = this.intern([1, 1], [1, 1], NO_OFFSET_NS);
  }

  /** `offsetNs` is by bound, and unsigned. */
  offsetOnly(offsetNs: readonly number[]): number {
    return this.intern([0, 0], [0, 0], offsetNs);
  }

  /** The style of an edge that counts its wire and its arc, which ends in `toEdge`. */
  timed(arc: number, wire: number, toEdge: number, isClock: boolean, offsetNs = NO_OFFSET_NS): number {
    if (this.derates.isEmpty && offsetNs === NO_OFFSET_NS) return this.underated;
    const { derates, graph } = this;
    const instance = graph.arcOwner[arc] - 1;
    const isPortArc = arc !== NO_ARC && instance === NONE;
    const netPin = isPortArc ? graph.arcPin[arc] : pinOfWire(wire);
    const net = netPin === NONE ? NONE : graph.connectivity.pinVertex[netPin];
    const wireEdge = wire === NONE ? toEdge : edgeOfWire(wire);
    const make = (): number => {
      const wireScales = BOUNDS.map((bound) => derates.ofNet(net, { isClock, edge: wireEdge, bound }));
      // The delay of a port's driver counts as that of its net.
      const arcScales = isPortArc
        ? wireScales
        : BOUNDS.map((bound) => derates.ofCell('cellDelay', instance, { isClock, edge: toEdge, bound }));
      return this.intern(arcScales, wireScales, offsetNs);
    };
    if (offsetNs !== NO_OFFSET_NS || !derates.isUniformAt(instance, net)) return make();
    return entryOf(this.uniform, 8 * Number(isPortArc) + 4 * Number(isClock) + 2 * wireEdge + toEdge, make);
  }

  private intern(...pairs: (readonly number[])[]): number {
    return entryOf(this.byContent, pairs.join(), () => {
      for (const pair of pairs) for (const bound of BOUNDS) this.values.push(pair[bound] * signOf(bound));
      return this.values.length / STYLE_SIZE - 1;
    });
  }
}
