// The netlist as one combinational network, cut at its flops and latches, with the way back to the user's names.
import { NODE_INPUT, NODE_OUTPUT } from '#core/interface';
import { inputError } from '../../design/diagnostics';
import { NONE, type Netlist } from '../../design/netlist';
import type { LogicView } from './cell-behaviour';
import { CONSTANT_NODES, ONE_LITERAL, UNKNOWN_LITERAL, compileCell, type CellLogic } from './cell-logic';
import { NetworkDraft, finishNetwork, orderNodes, type Network } from './network';
import { signalPorts } from './ports';
import {
  EDGES_PER_TRI_STATE,
  NODES_PER_TRI_STATE,
  resolveTriStateNet,
  type TriStateDriver,
} from './tri-state';

export interface LogicModel {
  netlist: Netlist;
  network: Network;
  /** By index in `netlist.cells`. */
  cellLogic: CellLogic[];
  /** The ports of the first columns. The clocked view adds the implicit clock to the inputs. */
  inputPorts: number[];
  outputPorts: number[];
  /** The instance of each flop or latch bit, in file order. */
  storageInstances: number[];
  /** By column: the input ports, then the state of each storage bit. */
  inputNodes: Int32Array;
  /** By column: the output ports, then the `responses` of each storage bit. */
  outputNodes: Int32Array;
  /** A net with a driver has a node to itself; the others have a constant or X. */
  netLiteral: Int32Array;
  /** The pin or port that drives a net, or `NONE`; the first of them on a tri-state net. */
  netDriver: Int32Array;
  /** The node and the edge through which a pin or output port reads its net, or `NONE`. */
  pinNode: Int32Array;
  pinEdge: Int32Array;
  /** Whether an X can reach an output even when the patterns hold none. */
  hasUnknowns: boolean;
}

/** Holds the model's arrays while they still count in the draft's order. */
class ModelBuilder {
  private readonly cellLogic: CellLogic[];
  private readonly draft: NetworkDraft;
  private readonly inputPorts: number[];
  private readonly outputPorts: number[];
  private readonly netLiteral: Int32Array;
  private readonly netDriver: Int32Array;
  private readonly pinNode: Int32Array;
  private readonly pinEdge: Int32Array;
  private readonly inputNodes: number[] = [];
  private readonly outputNodes: number[] = [];
  private readonly storageInstances: number[] = [];
  private readonly triStateNets = new Map<number, TriStateDriver[]>();

  constructor(
    private readonly netlist: Netlist,
    view: LogicView,
  ) {
    const { ports, instanceCell, netNames, pinNet } = netlist;
    this.cellLogic = netlist.cells.map((cell) => compileCell(cell, view));
    ({ inputPorts: this.inputPorts, outputPorts: this.outputPorts } = signalPorts(netlist));
    if (view === 'clocked') this.inputPorts.push(...[...ports.keys()].filter((port) => ports[port].implicit));

    const instancesOfCell = new Int32Array(netlist.cells.length);
    for (let instance = 0; instance < instanceCell.length; instance++)
      instancesOfCell[instanceCell[instance]]++;
    let [maxNodes, maxEdges] = [CONSTANT_NODES + 2 * ports.length, ports.length];
    this.cellLogic.forEach(({ nodes, edgeCount, outputs }, cell) => {
      const triStates = outputs.filter((output) => output.enable !== undefined).length;
      maxNodes += instancesOfCell[cell] * (nodes.length + triStates * NODES_PER_TRI_STATE);
      maxEdges += instancesOfCell[cell] * (edgeCount + triStates * EDGES_PER_TRI_STATE);
    });
    this.draft = new NetworkDraft(maxNodes, maxEdges);
    this.netLiteral = new Int32Array(netNames.length).fill(UNKNOWN_LITERAL);
    this.netDriver = new Int32Array(netNames.length).fill(NONE);
    this.pinNode = new Int32Array(pinNet.length).fill(NONE);
    this.pinEdge = new Int32Array(pinNet.length).fill(NONE);
  }

  build(): LogicModel {
    const { netlist, draft, netLiteral } = this;
    this.addPorts();
    const firstCellNode = draft.nodeCount;
    const instanceCount = netlist.instanceCell.length;
    for (let instance = 0; instance < instanceCount; instance++) this.addInstance(instance);
    for (const [net, drivers] of this.triStateNets) {
      // An inout port yields to the design's drivers; any other driver fights them.
      const yields =
        netLiteral[net] === UNKNOWN_LITERAL || netlist.ports[this.netDriver[net]]?.direction === 'inout';
      if (!yields) drivers.push({ literal: netLiteral[net], enable: ONE_LITERAL });
      netLiteral[net] = resolveTriStateNet(draft, drivers, yields ? netLiteral[net] : UNKNOWN_LITERAL);
    }
    for (const [net, value] of netlist.constantNets) {
      netLiteral[net] = value;
      this.netDriver[net] = NONE;
    }
    for (const port of this.outputPorts) {
      draft.fanins[draft.firstFanin[this.pinNode[port]]] = netLiteral[netlist.ports[port].net];
    }
    for (let instance = 0, node = firstCellNode; instance < instanceCount; instance++) {
      node += this.connectInstance(instance, node);
    }
    this.inputNodes.forEach((node, column) => (draft.column[node] = column));
    this.outputNodes.forEach((node, column) => (draft.column[node] = column));
    return this.finish();
  }

  private addPorts(): void {
    for (const port of this.inputPorts) {
      const { net } = this.netlist.ports[port];
      const node = this.draft.reserve(NODE_INPUT, 0, NONE);
      this.inputNodes.push(node);
      // An input port outranks an inout that is joined to it.
      if (this.netDriver[net] !== NONE && this.netlist.ports[port].direction === 'inout') continue;
      this.netLiteral[net] = 2 * node;
      this.netDriver[net] = port;
    }
    for (const port of this.outputPorts) {
      this.pinNode[port] = this.draft.reserve(NODE_OUTPUT, 1, NONE);
      this.pinEdge[port] = 0;
      this.outputNodes.push(this.pinNode[port]);
    }
  }

  private addInstance(instance: number): void {
    const { draft, netlist } = this;
    const { nodes, firstNode, outputs, storage } = this.cellLogic[netlist.instanceCell[instance]];
    const base = draft.nodeCount;
    const shift = 2 * (base - firstNode);
    for (let node = 0; node < nodes.length; node++)
      draft.reserve(nodes[node].kind, nodes[node].fanins.length, instance);
    for (let index = 0; index < outputs.length; index++) {
      const { literal, enable } = outputs[index];
      const pin = netlist.instanceFirstPin[instance] + outputs[index].pin;
      const net = netlist.pinNet[pin];
      if (net === NONE) continue;
      if (enable === undefined || this.netDriver[net] === NONE) this.netDriver[net] = pin;
      if (enable === undefined) {
        this.netLiteral[net] = literal + shift;
      } else {
        const drivers = this.triStateNets.get(net) ?? [];
        drivers.push({ literal: literal + shift, enable: enable + shift });
        this.triStateNets.set(net, drivers);
      }
    }
    for (let bit = 0; bit < storage.length; bit++) {
      this.storageInstances.push(instance);
      this.inputNodes.push(base + storage[bit].state);
      for (const response of storage[bit].responses) this.outputNodes.push(base + response);
    }
  }

  /** Fills in the fan-ins of an instance's nodes and returns how many it has. */
  private connectInstance(instance: number, base: number): number {
    const { draft, netlist } = this;
    const { nodes, firstNode } = this.cellLogic[netlist.instanceCell[instance]];
    const pinShift = netlist.instanceFirstPin[instance] - CONSTANT_NODES;
    for (let node = 0, edge = draft.firstFanin[base]; node < nodes.length; node++) {
      const { fanins } = nodes[node];
      for (let index = 0; index < fanins.length; index++) {
        let literal = fanins[index];
        const source = literal >> 1;
        if (source >= firstNode) {
          literal += 2 * (base - firstNode);
        } else if (source >= CONSTANT_NODES) {
          const pin = source + pinShift;
          const net = netlist.pinNet[pin];
          literal = (net === NONE ? UNKNOWN_LITERAL : this.netLiteral[net]) ^ (literal & 1);
          this.pinNode[pin] = base + node;
          this.pinEdge[pin] = index;
        }
        draft.fanins[edge++] = literal;
      }
    }
    return nodes.length;
  }

  private refuseLoop(path: Int32Array): never {
    const instance = path.map((node) => this.draft.nodeInstance[node]).find((each) => each !== NONE) ?? 0;
    const message = `instance ${this.netlist.instanceNames[instance]} is on a loop that no flop or latch cuts`;
    throw inputError('logic/loop', message, this.netlist.placeOfInstance(instance));
  }

  private finish(): LogicModel {
    const {
      netlist,
      cellLogic,
      inputPorts,
      outputPorts,
      storageInstances,
      netLiteral,
      netDriver,
      pinNode,
      pinEdge,
    } = this;
    const position = orderNodes(this.draft, Int32Array.from(this.outputNodes), (path) =>
      this.refuseLoop(path),
    );
    const network = finishNetwork(this.draft, position);
    for (let net = 0; net < netLiteral.length; net++) {
      netLiteral[net] = 2 * position[netLiteral[net] >> 1] + (netLiteral[net] & 1);
    }
    for (let pin = 0; pin < pinNode.length; pin++) {
      if (pinNode[pin] === NONE) continue;
      pinNode[pin] = position[pinNode[pin]];
      pinEdge[pin] += network.firstFanin[pinNode[pin]];
    }
    const inputNodes = Int32Array.from(this.inputNodes, (node) => position[node]);
    const outputNodes = Int32Array.from(this.outputNodes, (node) => position[node]);
    // Nodes that reach no output are numbered after the last output.
    const unknown = UNKNOWN_LITERAL >> 1;
    const readers = network.fanoutNodes.subarray(
      network.firstFanout[unknown],
      network.firstFanout[unknown + 1],
    );
    const hasUnknowns = readers.length > 0 && readers[0] <= (outputNodes.at(-1) ?? NONE);
    return {
      netlist,
      network,
      cellLogic,
      inputPorts,
      outputPorts,
      storageInstances,
      inputNodes,
      outputNodes,
      netLiteral,
      netDriver,
      pinNode,
      pinEdge,
      hasUnknowns,
    };
  }
}

export function buildLogicModel(netlist: Netlist, view: LogicView = 'scan'): LogicModel {
  return new ModelBuilder(netlist, view).build();
}
