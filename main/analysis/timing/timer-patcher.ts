// Carries an edit into a timer's graphs in place. Each `can...` says whether that gives what a fresh timer would.
import { COMBINATIONAL_ARC, type Struct } from '#core/interface';
import type { Cell } from '../../design/library';
import { NONE, cellOf } from '../../design/netlist';
import type { Core } from '../../engine/core';
import type { NewBuffer } from '../editing/netlist-editor';
import type { CellVariant } from './cell-variants';
import { pinOfWire, wireOf } from './edge-styles';
import { publishNodes } from './path-graph';
import { pinOfSite } from './path-nodes';
import { MAX_BORROWING_ROUNDS, type Timer } from './timer';

interface Queue {
  struct: Struct<'RankedQueue'>;
  rank: Float32Array;
}

function createQueue(core: Core, capacity: number): Queue {
  const rank = core.allocate(Float32Array, capacity);
  const [keys, items] = [core.allocate(Float32Array, capacity), core.allocate(Int32Array, capacity)];
  return {
    rank,
    struct: core.struct('RankedQueue', { rank, keys, items, isQueued: core.allocate(Uint8Array, capacity) }),
  };
}

/** What the path graph and the constants take from a cell, apart from its arcs. */
function behaviourOf({ pins, storage, clockGateStyle }: Cell): string {
  const pinFacts = pins.map((pin) => [
    pin.name,
    pin.function,
    pin.threeState,
    pin.isClock,
    pin.clockGateRole,
  ]);
  return JSON.stringify([pinFacts, storage, clockGateStyle]);
}

export class TimerPatcher {
  /** An inserted buffer's nodes come last, so a sweep in node order would meet them too late. */
  keepsNodeOrder = true;
  private readonly state: Struct<'IncrementalState'>;
  private readonly vertices: Queue;
  private readonly nodes: Queue;
  private readonly lists: Record<
    | 'pinInstance'
    | 'instanceFirstPin'
    | 'vertexFirstNode'
    | 'nextNode'
    | 'firstFanout'
    | 'nextFanout'
    | 'edgeTo',
    Int32Array
  >;
  private readonly behaviours = new Map<Cell, string>();

  constructor(private readonly timer: Timer) {
    const { core, delays, paths, netlist } = timer;
    const spare = timer.options.spare ?? 0;
    const list = (length: number): Int32Array => core.allocate(Int32Array, length + spare).fill(NONE);
    const [nodeCount, edgeCount] = [paths.nodes.count, paths.nodes.edgeFrom.length];
    this.lists = {
      pinInstance: list(netlist.pinNet.length),
      instanceFirstPin: list(netlist.instanceFirstPin.length),
      vertexFirstNode: list(delays.connectivity.vertexCount),
      nextNode: list(nodeCount),
      firstFanout: list(nodeCount),
      nextFanout: list(edgeCount),
      edgeTo: list(edgeCount),
    };
    this.lists.pinInstance.set(netlist.pinInstance);
    this.lists.instanceFirstPin.set(netlist.instanceFirstPin);
    this.vertices = createQueue(core, delays.connectivity.vertexCount);
    this.nodes = createQueue(core, nodeCount + spare);
    for (let position = 0; position < delays.connectivity.vertexCount; position++)
      this.vertices.rank[delays.order[position]] = position;
    for (let node = 0; node < nodeCount; node++) this.adoptNode(node, node);
    this.state = core.struct('IncrementalState', {
      sweep: timer.sweep.struct,
      vertices: this.vertices.struct,
      nodes: this.nodes.struct,
      instances: createQueue(core, netlist.instanceNames.length + spare).struct,
      ...this.lists,
    });
  }

  /** Brings delays and arrivals up to date, and returns how many vertices that took. */
  update(): number {
    this.timer.delays.templates.publish();
    publishNodes(this.timer.paths);
    this.timer.forgetSlacks();
    return this.timer.core.kernels.updateIncrementally(this.state, MAX_BORROWING_ROUNDS);
  }

  /** Call it after the netlist has changed. False, with nothing done, when the cells differ in more than their tables. */
  resize(instance: number, oldCell: Cell): boolean {
    const { delays, netlist, paths, options } = this.timer;
    const isPlain = !options.annotations && !delays.hasLoops && !paths.styles.derates.dependsOnCell;
    if (!isPlain || this.behaviour(oldCell) !== this.behaviour(cellOf(netlist, instance))) return false;
    const variant = delays.variants.of(instance);
    if (!this.haveSameArcs(variant, delays.variantOf[instance])) return false;
    delays.variantOf[instance] = variant;
    delays.setTemplates(instance);
    for (const pin of delays.objects.pinsOfInstance(instance))
      this.reload(delays.connectivity.pinVertex[pin]);
    return true;
  }

  /** Call it after the netlist has changed. False, with nothing done, unless the net carries plain data. */
  insertBuffer({ instance, inputPin, outputPin }: NewBuffer, loads: readonly number[]): boolean {
    const { delays, netlist, paths } = this.timer;
    const { connectivity } = delays;
    const { nodes, dataPaths } = paths;
    const [source, buffered] = [netlist.pinNet[inputPin], netlist.pinNet[outputPin]];
    const nodeCount = dataPaths.endNode[source] - dataPaths.firstNode[source];
    const hasRoom =
      Math.max(inputPin, outputPin) < delays.pinArcCount.length &&
      nodes.count + nodeCount <= this.nodes.rank.length;
    if (!hasRoom || !this.carriesPlainData(source)) return false;
    delays.variantOf[instance] = delays.variants.of(instance);
    if (!this.repeatsBothEdges(delays.variantOf[instance])) return false;

    delays.setTemplates(instance);
    for (const pin of [inputPin, outputPin]) {
      delays.numberArcs(pin);
      this.lists.pinInstance[pin] = instance;
    }
    this.lists.instanceFirstPin[instance + 1] = netlist.instanceFirstPin[instance + 1];
    connectivity.linkLoad(inputPin, source);
    connectivity.linkDriver(outputPin, buffered);
    this.vertices.rank[buffered] = this.vertices.rank[source];
    for (const { arc, shape } of delays.arcsInto(outputPin)) {
      const wire = wireOf(inputPin, shape.fromEdge);
      for (const from of nodes.withEdge(
        { first: dataPaths.firstNode[source], end: dataPaths.endNode[source] },
        shape.fromEdge,
      )) {
        const tag = nodes.tagOf(from);
        nodes.propose(tag, shape.toEdge, from, arc, wire, dataPaths.styleOf(tag, arc, wire, shape.toEdge));
      }
    }
    dataPaths.flushVertex(buffered);
    for (let node = dataPaths.firstNode[buffered]; node < nodes.count; node++) {
      this.adoptNode(node, this.nodes.rank[nodes.edgeFrom.items[nodes.firstEdge.items[node]]]);
    }
    this.keepsNodeOrder = false;
    this.moveLoads(loads, source, buffered);
    return true;
  }

  /** Call it before the netlist changes. False, with nothing done, unless both nets carry plain data. */
  removeBuffer(instance: number, inputPin: number, outputPin: number): boolean {
    const { delays, paths } = this.timer;
    const { connectivity } = delays;
    const [source, buffered] = [connectivity.pinVertex[inputPin], connectivity.pinVertex[outputPin]];
    const isNamed = [inputPin, outputPin].some(
      (pin) => paths.exceptions.isThroughPin[pin] || paths.dataPaths.isBoundary[pin],
    );
    if (isNamed || source === NONE || !this.repeatsBothEdges(delays.variantOf[instance])) return false;
    if (!this.carriesPlainData(source) || !this.carriesPlainData(buffered)) return false;

    connectivity.unlinkLoads(source, new Set([inputPin]));
    connectivity.firstDriver[buffered] = NONE;
    for (const pin of [inputPin, outputPin]) {
      connectivity.pinVertex[pin] = NONE;
      delays.pinArcCount[pin] = 0;
    }
    this.moveLoads(connectivity.loadsOf(buffered), buffered, source);
    return true;
  }

  /** One driver, and no clock, constant or constraint that holds for the net as a whole. */
  private carriesPlainData(vertex: number): boolean {
    const { delays, paths } = this.timer;
    const [drivers, loads] = [delays.connectivity.driversOf(vertex), delays.connectivity.loadsOf(vertex)];
    if (delays.hasLoops || drivers.length !== 1 || paths.styles.derates.dependsOnNet) return false;
    if (delays.pinStates[drivers[0]] || paths.clockNetwork.clocks.generatingCone.has(vertex)) return false;
    return loads.every(
      (pin) =>
        !delays.pinStates[pin] && !paths.dataPaths.isBoundary[pin] && !paths.clockNetwork.loadNodes.has(pin),
    );
  }

  /** Both vertices have nodes of the same tags and edges, since a buffer joins them. */
  private moveLoads(loads: readonly number[], from: number, to: number): void {
    const { delays, paths, core, netlist } = this.timer;
    const { nodes, dataPaths } = paths;
    const { firstFanout, nextFanout, edgeTo } = this.lists;
    const moved = new Set(loads);
    delays.connectivity.unlinkLoads(from, moved);
    for (const pin of moved) delays.connectivity.linkLoad(pin, to);

    const twins = new Map<number, number>();
    for (let node = dataPaths.firstNode[to]; node < dataPaths.endNode[to]; node++)
      twins.set(nodes.key.items[node], node);
    for (let node = dataPaths.firstNode[from]; node < dataPaths.endNode[from]; node++) {
      const edges = [];
      for (let edge = firstFanout[node]; edge !== NONE; edge = nextFanout[edge]) edges.push(edge);
      firstFanout[node] = NONE;
      for (const edge of edges) {
        const isMoved = moved.has(pinOfWire(nodes.edgeWire.items[edge]));
        if (isMoved) nodes.edgeFrom.items[edge] = twins.get(nodes.key.items[node]) ?? node;
        if (isMoved) core.kernels.enqueue(this.nodes.struct, edgeTo[edge]);
        this.linkFanout(edge);
      }
    }
    for (const vertex of [from, to]) this.reload(vertex);
    // The loads see another slew now, even if neither net's own has changed.
    for (const pin of moved) if (netlist.pinInstance[pin] !== NONE) core.kernels.enqueueGate(this.state, pin);
  }

  private reload(vertex: number): void {
    if (vertex === NONE) return;
    const { delays, core } = this.timer;
    delays.loads.update(vertex, delays.loadPf);
    delays.rcNets?.update(vertex);
    core.kernels.enqueue(this.vertices.struct, vertex);
    for (const pin of delays.connectivity.driversOf(vertex)) core.kernels.enqueueGate(this.state, pin);
  }

  private adoptNode(node: number, rank: number): void {
    const { nodes } = this.timer.paths;
    const { vertexFirstNode, nextNode, edgeTo } = this.lists;
    const site = nodes.site.items[node];
    const vertex = site < NONE ? this.timer.delays.connectivity.pinVertex[pinOfSite(site)] : site;
    this.nodes.rank[node] = rank;
    if (vertex !== NONE) [nextNode[node], vertexFirstNode[vertex]] = [vertexFirstNode[vertex], node];
    for (let edge = nodes.firstEdge.items[node]; edge < nodes.firstEdge.items[node + 1]; edge++) {
      edgeTo[edge] = node;
      this.linkFanout(edge);
    }
  }

  private linkFanout(edge: number): void {
    const from = this.timer.paths.nodes.edgeFrom.items[edge];
    this.lists.nextFanout[edge] = this.lists.firstFanout[from];
    this.lists.firstFanout[from] = edge;
  }

  private behaviour(cell: Cell): string {
    if (!this.behaviours.has(cell)) this.behaviours.set(cell, behaviourOf(cell));
    return this.behaviours.get(cell) ?? '';
  }

  private shapesOf({ firstTemplate, arcCount }: CellVariant): string[] {
    return firstTemplate.flatMap((first, pin) =>
      this.timer.delays.templates.shapes
        .slice(first, first + arcCount[pin])
        .map(({ kind, from, to, fromEdge, toEdge }) => `${kind} ${fromEdge} ${toEdge} ${from} ${to}`),
    );
  }

  private haveSameArcs(first: CellVariant, second: CellVariant): boolean {
    return this.shapesOf(first).join() === this.shapesOf(second).join();
  }

  private repeatsBothEdges(variant: CellVariant): boolean {
    const shapes = this.shapesOf(variant);
    return (
      shapes.length === 2 &&
      shapes.every((shape, edge) => shape.startsWith(`${COMBINATIONAL_ARC} ${edge} ${edge} `))
    );
  }
}
