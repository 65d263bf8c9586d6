// Finds combinational loops by a depth-first search from each net towards the nets that it depends on.
import type { Diagnostics } from '../../design/diagnostics';
import { variablesOf } from '../../design/expression';
import type { Cell } from '../../design/library';
import { NONE, type Netlist } from '../../design/netlist';

const LISTED_NETS = 12;
const MAX_REPORTED_LOOPS = 10;
const [UNSEEN, ON_PATH, DONE] = [0, 1, 2];

/** For each pin, the inputs that reach it without passing storage. Arcs stand in for a missing function. */
function dependenciesOf(cell: Cell): number[][] {
  const indexOf = new Map(cell.pins.map(({ name }, index) => [name, index]));
  const sources = cell.pins.map((pin) => {
    const names = [pin.function, pin.threeState].flatMap((expression) =>
      expression ? variablesOf(expression) : [],
    );
    return names.flatMap((name) => indexOf.get(name) ?? []);
  });
  // Without a function, a latch shows only by its clocked arc beside the data arc.
  const arcs = cell.pins.some((pin) => pin.direction === 'output' && !pin.function) ? cell.arcs : [];
  const clocked = new Set(arcs.filter(({ type }) => type.endsWith('_edge')).map(({ to }) => to));
  for (const { from, to, type } of arcs) {
    if (!cell.pins[to].function && !clocked.has(to) && /^(combinational|three_state)/.test(type))
      sources[to].push(from);
  }
  return sources.map((direct, pin) => {
    const reached = new Set(cell.pins[pin].direction === 'output' ? direct : []);
    for (const source of reached) {
      if (cell.pins[source].direction !== 'inout')
        for (const further of sources[source]) reached.add(further);
    }
    return [...reached].filter((source) => cell.pins[source].direction.startsWith('in'));
  });
}

/** Linked lists: for each net its first edge, and for each edge the net it comes from and the next edge. */
function buildGraph({
  cells,
  instanceCell,
  instanceFirstPin,
  pinNet,
  netNames,
}: Netlist): Record<'firstEdge' | 'nextEdge' | 'edgePin', Int32Array> {
  const dependencies = cells.map(dependenciesOf);
  const edgeCounts = dependencies.map((pins) => pins.flat().length);
  let edgeCount = 0;
  for (let instance = 0; instance < instanceCell.length; instance++)
    edgeCount += edgeCounts[instanceCell[instance]];
  const firstEdge = new Int32Array(netNames.length).fill(NONE);
  const [nextEdge, edgePin] = [new Int32Array(edgeCount), new Int32Array(edgeCount)];
  for (let instance = 0, edge = 0; instance < instanceCell.length; instance++) {
    const firstPin = instanceFirstPin[instance];
    const own = dependencies[instanceCell[instance]];
    for (let output = 0; output < own.length; output++) {
      const net = pinNet[firstPin + output];
      if (net === NONE) continue;
      for (let at = 0; at < own[output].length; at++, edge++) {
        edgePin[edge] = firstPin + own[output][at];
        nextEdge[edge] = firstEdge[net];
        firstEdge[net] = edge;
      }
    }
  }
  return { firstEdge, nextEdge, edgePin };
}

export function checkLoops(netlist: Netlist, diagnostics: Diagnostics): void {
  const { netNames, pinNet, pinInstance, instanceNames } = netlist;
  const { firstEdge: pendingEdge, nextEdge, edgePin } = buildGraph(netlist);
  const marks = new Uint8Array(netNames.length);
  const path = new Int32Array(netNames.length);
  let loopCount = 0;

  const report = (loop: Int32Array, pin: number): void => {
    const names = Array.from(loop.toReversed().subarray(0, LISTED_NETS), (net) => netNames[net]);
    const rest = loop.length > LISTED_NETS ? [`(${loop.length - LISTED_NETS} more)`] : [];
    const message = `combinational loop through ${instanceNames[pinInstance[pin]]}: ${[...names, ...rest, names[0]].join(' -> ')}`;
    diagnostics.error('netlist/combinational-loop', message, netlist.placeOfInstance(pinInstance[pin]));
  };

  for (let start = 0; start < netNames.length; start++) {
    if (marks[start] !== UNSEEN) continue;
    marks[(path[0] = start)] = ON_PATH;
    for (let depth = 0; depth >= 0;) {
      const net = path[depth];
      const edge = pendingEdge[net];
      if (edge === NONE) {
        marks[path[depth--]] = DONE;
        continue;
      }
      pendingEdge[net] = nextEdge[edge];
      const source = pinNet[edgePin[edge]];
      if (source === NONE || marks[source] === DONE) continue;
      if (marks[source] === UNSEEN) marks[(path[++depth] = source)] = ON_PATH;
      else {
        report(path.subarray(path.lastIndexOf(source, depth), depth + 1), edgePin[edge]);
        if (++loopCount === MAX_REPORTED_LOOPS) return;
      }
    }
  }
}
