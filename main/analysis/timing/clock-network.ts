// Expands the clock network into path nodes: where each clock edge arrives, and in which sense.
import { COMBINATIONAL_ARC, LAUNCH_ARC, NO_ARC, PORT_ARC, SOURCE_NODE } from '#core/interface';
import type { Diagnostics } from '../../design/diagnostics';
import { addTo, entryOf } from '../../design/grouping';
import { EDGES } from '../../design/library';
import { NONE } from '../../design/netlist';
import { oppositeEdge } from './bounds';
import type { ClockSettings } from './clock-settings';
import { clockEdgeId, clockIndexOf, edgeOfClockEdge, type Clock, type Clocks } from './clocks';
import type { DelayGraph } from './delay-graph';
import { wireOf, type EdgeStyles } from './edge-styles';
import { NO_NODES, siteOfPin, type NodeRange, type PathNodes } from './path-nodes';

export interface ClockTag {
  clockEdge: number;
  propagated: boolean;
  /** The last pin passed that sets an uncertainty, or `NONE`. */
  uncertaintyPin: number;
  /** No longer a clock: a master's edge on its way through a divider, kept for a generated clock's latency. */
  generating: boolean;
}

/** A clock edge at its defining pin, after source latency and before anything else. */
export interface ClockOrigin {
  clock: Clock;
  edge: number;
  node: number;
  /** Its latency comes from the master's path, not from a command. */
  followsMaster: boolean;
}

/** A clock node on its way to a pin. */
interface Incoming {
  from: number;
  edge: number;
  arc: number;
  wire: number;
  tag: ClockTag;
}

const NO_LATENCY_NS = [0, 0];

export class ClockNetwork {
  readonly tags: ClockTag[] = [];
  readonly originsAt = new Map<number, ClockOrigin[]>();
  /** The nodes of each load pin that a clock reaches. */
  readonly loadNodes = new Map<number, NodeRange>();
  private readonly vertexNodes = new Map<number, NodeRange>();
  private readonly tagIds = new Map<number, number>();

  constructor(
    private readonly graph: DelayGraph,
    private readonly nodes: PathNodes,
    private readonly styles: EdgeStyles,
    readonly clocks: Clocks,
    readonly settings: ClockSettings,
    private readonly diagnostics: Diagnostics,
  ) {
    const { connectivity, netlist, order } = graph;
    const mayCarryClock = new Uint8Array(connectivity.vertexCount);
    for (const pin of clocks.byPin.keys()) {
      if (connectivity.pinVertex[pin] === NONE) this.reachLoad(pin, NO_NODES);
      else mayCarryClock[connectivity.pinVertex[pin]] = 1;
    }
    for (let position = 0; position < connectivity.vertexCount; position++) {
      const vertex = order[position];
      if (!mayCarryClock[vertex]) continue;
      const range = this.reachVertex(vertex);
      if (range.end === range.first && !connectivity.loadsOf(vertex).some((pin) => clocks.byPin.has(pin)))
        continue;
      for (const load of connectivity.loadsOf(vertex)) {
        const instance = netlist.pinInstance[load];
        if (!this.reachLoad(load, range) || instance === NONE) continue;
        for (
          let pin = netlist.instanceFirstPin[instance];
          pin < netlist.instanceFirstPin[instance + 1];
          pin++
        ) {
          const output = connectivity.pinVertex[pin];
          if (output !== NONE && this.passesClock(pin, output)) mayCarryClock[output] = 1;
        }
      }
    }
    graph.core.update(graph.struct, { idealSlewNs: graph.core.copy(Float32Array, settings.idealSlewNs) });
  }

  tagOf(node: number): ClockTag {
    return this.tags[this.nodes.tagOf(node)];
  }

  clockOf(clockEdge: number): Clock {
    return this.clocks.all[clockIndexOf(clockEdge)];
  }

  /** The nodes at which a clock gives `pin` the given edge. */
  nodesAt(pin: number, edge: number): number[] {
    const found = this.nodes.withEdge(this.rangeAt(pin), edge);
    return this.clocks.generatingCone.size > 0 ? found.filter((node) => !this.tagOf(node).generating) : found;
  }

  isClocked(pin: number): boolean {
    return EDGES.some((edge) => this.nodesAt(pin, edge).length > 0);
  }

  /** Where a port delay counts from: a node, and a latency by bound to add to it. */
  portReference(
    clock: Clock,
    edge: number,
    included: { sourceLatencyIncluded: boolean; networkLatencyIncluded: boolean },
  ): { node: number; latencyNs: number[] } {
    const { settings } = this;
    const [pin] = clock.pins;
    const origin = this.originsAt.get(pin)?.find((each) => each.clock === clock && each.edge === edge);
    const sourceNs =
      (!included.sourceLatencyIncluded && settings.sourceLatencyNs(clock, pin, edge)) || NO_LATENCY_NS;
    const countsNetwork = !included.networkLatencyIncluded && !settings.isPropagated(clock);
    const networkNs = (countsNetwork && settings.networkLatencyNs(clock, undefined, edge)) || NO_LATENCY_NS;
    return {
      node: origin?.followsMaster && !included.sourceLatencyIncluded ? origin.node : SOURCE_NODE,
      latencyNs: sourceNs.map((latencyNs, bound) => latencyNs + networkNs[bound]),
    };
  }

  /** The arc of whatever drives `pin` from outside, if it is an input port. */
  portArc(pin: number, edge: number): number {
    const arcs = this.graph.arcsInto(pin);
    return arcs.find(({ shape }) => shape.kind === PORT_ARC && shape.toEdge === edge)?.arc ?? NO_ARC;
  }

  /** An arc may start from an output of its own cell, which has no nodes apart from its net's. */
  private rangeAt(pin: number): NodeRange {
    const own = this.loadNodes.get(pin);
    if (own) return own;
    const { connectivity } = this.graph;
    const onNet = this.vertexNodes.get(connectivity.pinVertex[pin]);
    return onNet && connectivity.isDriver(pin) ? onNet : NO_NODES;
  }

  private passesClock(pin: number, vertex: number): boolean {
    const kinds = this.graph.templates.kind.items;
    const first = this.graph.pinFirstTemplate[pin];
    for (let template = first; template < first + this.graph.pinArcCount[pin]; template++) {
      if (kinds[template] === COMBINATIONAL_ARC) return true;
      if (kinds[template] === LAUNCH_ARC && this.clocks.generatingCone.has(vertex)) return true;
    }
    return false;
  }

  private reachVertex(vertex: number): NodeRange {
    const drivers = this.graph.connectivity.driversOf(vertex);
    const incoming = drivers.map((driver) => this.throughArcs(driver, vertex));
    drivers.forEach((driver, index) => this.makeOrigins(driver, incoming[index]));
    drivers.forEach((driver, index) => this.arrive(driver, incoming[index]));
    const range = this.nodes.flushRange(vertex);
    if (range.end > range.first) this.vertexNodes.set(vertex, range);
    return range;
  }

  private throughArcs(driver: number, vertex: number): Incoming[] {
    const inCone = this.clocks.generatingCone.has(vertex);
    return this.graph.arcsInto(driver).flatMap(({ arc, fromPin, shape }) => {
      const launches = shape.kind === LAUNCH_ARC;
      if (shape.kind !== COMBINATIONAL_ARC && !(launches && inCone)) return [];
      return this.nodes
        .withEdge(this.rangeAt(fromPin), shape.fromEdge)
        .map((from) => {
          const tag = this.tagOf(from);
          return {
            from,
            edge: shape.toEdge,
            arc,
            wire: NONE,
            tag: launches ? { ...tag, generating: true } : tag,
          };
        })
        .filter(({ tag }) => !tag.generating || (inCone && tag.propagated));
    });
  }

  private reachLoad(pin: number, onNet: NodeRange): boolean {
    const incoming: Incoming[] = [];
    for (let from = onNet.first; from < onNet.end; from++) {
      const edge = this.nodes.edgeOf(from);
      incoming.push({ from, edge, arc: NO_ARC, wire: wireOf(pin, edge), tag: this.tagOf(from) });
    }
    if (!this.originsAt.has(pin)) this.makeOrigins(pin, incoming);
    this.arrive(pin, incoming);
    const range = this.nodes.flushRange(siteOfPin(pin));
    if (range.end === range.first) return false;
    this.loadNodes.set(pin, range);
    this.markIdeal(pin, range);
    return true;
  }

  /** A pin that several ideal clocks reach takes the worst of their slews. */
  private markIdeal(pin: number, { first, end }: NodeRange): void {
    const clocks: number[] = [];
    for (let node = first; node < end; node++) {
      const { propagated, generating, clockEdge } = this.tagOf(node);
      if (!propagated && !generating && !clocks.includes(clockIndexOf(clockEdge)))
        clocks.push(clockIndexOf(clockEdge));
    }
    if (clocks.length > 0) this.graph.pinIdealClock[pin] = this.settings.idealSlewItem(clocks);
  }

  private makeOrigins(pin: number, incoming: Incoming[]): void {
    const { nodes, styles, settings } = this;
    for (const clock of this.clocks.byPin.get(pin) ?? []) {
      for (const edge of EDGES) {
        const statedNs = settings.sourceLatencyNs(clock, pin, edge);
        const paths = statedNs ? [] : incoming.filter((path) => generates(path, clock, edge));
        const tag = this.idOf({
          clockEdge: clockEdgeId(clock, edge),
          propagated: true,
          uncertaintyPin: NONE,
          generating: true,
        });
        for (const { from, arc, wire } of paths)
          nodes.propose(tag, edge, from, arc, wire, styles.timed(arc, wire, edge, true));
        if (paths.length === 0)
          nodes.propose(tag, edge, SOURCE_NODE, NO_ARC, NONE, styles.offsetOnly(statedNs ?? NO_LATENCY_NS));
        addTo(this.originsAt, pin, {
          clock,
          edge,
          node: nodes.flush(siteOfPin(pin)),
          followsMaster: paths.length > 0,
        });
      }
      const isCutOff = !this.originsAt
        .get(pin)
        ?.some((origin) => origin.clock === clock && origin.followsMaster);
      if (
        clock.master &&
        settings.isPropagated(clock.master) &&
        isCutOff &&
        !settings.sourceLatencyNs(clock, pin, 0)
      ) {
        const message = `no path leads from ${clock.master.name} to generated clock ${clock.name}, so its source latency is zero`;
        this.diagnostics.warning('timing/no-generating-path', message, clock.definition.place);
      }
    }
  }

  /** Proposes the nodes at `pin`. A clock defined there replaces those that arrive. */
  private arrive(pin: number, incoming: Incoming[]): void {
    const origins = this.originsAt.get(pin);
    for (const origin of origins ?? []) this.startClock(pin, origin);
    const continuesInCone = this.clocks.generatingCone.has(this.graph.connectivity.pinVertex[pin]);
    for (const path of incoming) {
      if (!origins) this.passClock(pin, path);
      else if (continuesInCone && path.tag.propagated)
        this.passClock(pin, { ...path, tag: { ...path.tag, generating: true } });
    }
  }

  private startClock(pin: number, { clock, edge, node }: ClockOrigin): void {
    const { settings, styles } = this;
    if (this.graph.pinStates[pin] || !settings.passes(clock, pin, false)) return;
    const propagated = settings.isPropagated(clock, pin);
    const uncertaintyPin = settings.setsUncertainty(pin) ? pin : NONE;
    const tag = this.idOf({
      clockEdge: clockEdgeId(clock, edge),
      propagated,
      uncertaintyPin,
      generating: false,
    });
    const arc = this.portArc(pin, edge);
    const latencyNs =
      settings.networkLatencyNs(clock, pin, edge) ?? settings.networkLatencyNs(clock, undefined, edge);
    const style = propagated
      ? styles.timed(arc, NONE, edge, true)
      : styles.offsetOnly(latencyNs ?? NO_LATENCY_NS);
    this.nodes.propose(tag, edge, node, arc, NONE, style);
  }

  private passClock(pin: number, { from, edge, arc, wire, tag }: Incoming): void {
    const { settings, styles, nodes } = this;
    if (settings.pinsWithSettings.has(pin)) {
      const clock = this.clockOf(tag.clockEdge);
      const sourceEdge = edgeOfClockEdge(tag.clockEdge);
      if (!settings.passes(clock, pin, edge === oppositeEdge(sourceEdge))) return;
      if (settings.setsUncertainty(pin)) tag = { ...tag, uncertaintyPin: pin };
      if (settings.becomesPropagatedAt(pin)) tag = { ...tag, propagated: true };
      const latencyNs = tag.generating ? undefined : settings.networkLatencyNs(clock, pin, sourceEdge);
      if (latencyNs) {
        const ideal = this.idOf({ ...tag, propagated: false });
        return nodes.propose(
          ideal,
          edge,
          this.originBehind(from),
          NO_ARC,
          NONE,
          styles.offsetOnly(latencyNs),
        );
      }
    }
    nodes.propose(
      this.idOf(tag),
      edge,
      from,
      arc,
      wire,
      tag.propagated ? styles.timed(arc, wire, edge, true) : styles.ideal,
    );
  }

  private originBehind(node: number): number {
    const { edgeFrom, firstEdge } = this.nodes;
    while (!this.tagOf(node).generating) node = edgeFrom.items[firstEdge.items[node]];
    return node;
  }

  private idOf(tag: ClockTag): number {
    const { clockEdge, propagated, uncertaintyPin, generating } = tag;
    const key =
      ((uncertaintyPin * 2 * this.clocks.all.length + clockEdge) * 2 + Number(propagated)) * 2 +
      Number(generating);
    return this.tagIds.get(key) ?? entryOf(this.tagIds, key, () => this.tags.push(tag) - 1);
  }
}

/** Whether a path from a propagated master makes the given edge of a generated clock. */
function generates({ tag, edge: arrivingEdge }: Incoming, clock: Clock, edge: number): boolean {
  const { master, definition } = clock;
  if (definition.kind !== 'generatedClock' || !tag.propagated || arrivingEdge !== edge) return false;
  if (clockIndexOf(tag.clockEdge) !== master?.index || (definition.combinational && tag.generating))
    return false;
  const masterEdge = edgeOfClockEdge(tag.clockEdge);
  if (definition.edges) return masterEdge === (definition.edges[edge] - 1) % 2;
  const copiesMaster = definition.combinational && (definition.divideBy ?? 1) === 1;
  return !copiesMaster || (masterEdge !== edge) === definition.invert;
}
