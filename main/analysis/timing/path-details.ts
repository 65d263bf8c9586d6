// Spells a found path out in the user's names and in absolute times.
import { EARLY, LATE, NO_ARC, SOURCE_NODE } from '#core/interface';
import { RISE } from '../../design/library';
import { NONE, cellOf, pinName } from '../../design/netlist';
import type { PathPoint, PathClock, TimingPath } from '../../design/timing-path';
import { EDGE_BOUNDS, edgeBound, signOf } from './bounds';
import { MAX_CYCLES } from './clock-relations';
import { edgeOfClockEdge } from './clocks';
import { edgeOfWire, pinOfWire } from './edge-styles';
import { pinOfSite } from './path-nodes';
import type { Timer } from './timer';
import { dataBoundOf, type FoundPath } from './worst-paths';

const edgeName = (edge: number): 'rise' | 'fall' => (edge === RISE ? 'rise' : 'fall');

function arrivalNs(timer: Timer, node: number, bound: number): number {
  return signOf(bound) * timer.sweep.arrivalNs[2 * node + bound];
}

/** The first launching edge from which the capturing one is `distanceNs` away. */
function launchTimeNs(timer: Timer, launchEdge: number, captureEdge: number, distanceNs: number): number {
  const { clockNetwork } = timer.paths;
  const launch = clockNetwork.clockOf(launchEdge);
  const firstNs = launch.waveformNs[edgeOfClockEdge(launchEdge)];
  if (captureEdge === NONE) return firstNs;
  const capture = clockNetwork.clockOf(captureEdge);
  for (let cycle = 0; cycle < MAX_CYCLES; cycle++) {
    const timeNs = firstNs + cycle * launch.periodNs;
    const captures =
      (timeNs + distanceNs - capture.waveformNs[edgeOfClockEdge(captureEdge)]) / capture.periodNs;
    if (Math.abs(captures - Math.round(captures)) < 1e-4) return timeNs;
  }
  return firstNs;
}

function pathClock(
  timer: Timer,
  clockEdge: number,
  node: number,
  timeNs: number,
  latencyNs: number,
): PathClock {
  const { clockNetwork, clockNodeCount } = timer.paths;
  const clock = clockNetwork.clockOf(clockEdge);
  const isClockNode = node !== SOURCE_NODE && node < clockNodeCount && !clockNetwork.tagOf(node).generating;
  const propagated = isClockNode
    ? clockNetwork.tagOf(node).propagated
    : clockNetwork.settings.isPropagated(clock);
  return { name: clock.name, edge: edgeName(edgeOfClockEdge(clockEdge)), timeNs, latencyNs, propagated };
}

class PointList {
  readonly points: PathPoint[] = [];

  constructor(
    private readonly timer: Timer,
    private readonly bound: number,
    public timeNs: number,
  ) {}

  add(pin: number, edge: number, delayNs: number, role: 'driver' | 'load' | 'register clock'): void {
    const { netlist, delays, core } = this.timer;
    const instance = netlist.pinInstance[pin];
    const vertex = delays.connectivity.pinVertex[pin];
    const drives = role === 'driver' && delays.connectivity.isDriver(pin);
    const entry = EDGE_BOUNDS * vertex + edgeBound(edge, this.bound);
    const slewAt = core.kernels[role === 'register clock' ? 'clockSlewNs' : 'pinSlewNs'];
    // An inout pin's own slew is the one that it reads.
    const drivesOut = drives && delays.connectivity.isInout[pin];
    this.timeNs += delayNs;
    this.points.push({
      pin: pinName(netlist, pin),
      cell: instance === NONE ? netlist.ports[pin].direction : cellOf(netlist, instance).name,
      edge: edgeName(edge),
      delayNs,
      timeNs: this.timeNs,
      slewNs: drivesOut ? delays.slewNs[entry] : slewAt(delays.struct, pin, edge, this.bound),
      net: netlist.netNames[netlist.pinNet[pin]] ?? null,
      loadPf: drives ? delays.loadPf[entry] : null,
      fanout: drives ? delays.connectivity.loadsOf(vertex).length : null,
    });
  }
}

export function describePath(
  timer: Timer,
  { check: checkIndex, slackNs, creditNs, edges }: FoundPath,
): TimingPath {
  const { delays, core, netlist } = timer;
  const { nodes, checks, clockNodeCount, inputDelays } = timer.paths;
  const check = checks.at(checkIndex);
  const bound = dataBoundOf(timer, checkIndex);
  const sign = signOf(bound);
  const opening = checks.openings.get(checkIndex);
  const distanceNs = sign * (opening ?? check).relationshipNs;
  const captureEdge = opening
    ? timer.paths.clockNetwork.tagOf(opening.openNode).clockEdge
    : check.captureEdge;
  const isLimit = check.kind === 'max delay' || check.kind === 'min delay';
  const launchNs =
    check.launchEdge === NONE || isLimit ? 0 : launchTimeNs(timer, check.launchEdge, captureEdge, distanceNs);

  const startNode = nodes.edgeFrom.items[edges[0]];
  const firstArc = nodes.edgeArc.items[edges[0]];
  const borrows = startNode >= clockNodeCount;
  const list = new PointList(timer, bound, launchNs + arrivalNs(timer, startNode, bound));
  let inputDelayNs: number | null = null;
  let launchLatencyNs = borrows ? 0 : arrivalNs(timer, startNode, bound);
  if (delays.arcOwner[firstArc] > 0) {
    const { from, to, fromEdge } = delays.shapeOf(firstArc);
    list.add(delays.arcPin[firstArc] + from - to, fromEdge, 0, borrows ? 'load' : 'register clock');
  }
  edges.forEach((edge, step) => {
    const node = step + 1 < edges.length ? nodes.edgeFrom.items[edges[step + 1]] : check.dataNode;
    const [arc, wire] = [nodes.edgeArc.items[edge], nodes.edgeWire.items[edge]];
    const fixedNs = sign * core.kernels.fixedDelayNs(timer.paths.struct, edge, bound);
    const site = nodes.site.items[node];
    const pin =
      arc !== NO_ARC
        ? delays.arcPin[arc]
        : site < 0
          ? pinOfSite(site)
          : delays.connectivity.firstDriver[site];
    if (wire !== NONE) list.add(pinOfWire(wire), edgeOfWire(wire), fixedNs, 'load');
    else if (step === 0) {
      const stated = inputDelays.get(pin)?.find(({ clockEdge }) => clockEdge === check.launchEdge);
      inputDelayNs = stated?.delayNs[edgeBound(nodes.edgeOf(node), bound)] ?? null;
      launchLatencyNs += fixedNs - (inputDelayNs ?? 0);
      list.timeNs += fixedNs;
    }
    const gateNs = sign * core.kernels.gateDelayNs(timer.paths.struct, edge, bound);
    if (arc !== NO_ARC || list.points.length === 0) list.add(pin, nodes.edgeOf(node), gateNs, 'driver');
  });

  const captureNode = opening?.openNode ?? check.clockNode;
  const captureLatencyNs = arrivalNs(timer, captureNode, bound === LATE ? EARLY : LATE) + check.latencyNs;
  const captureNs = isLimit ? check.limitNs : launchNs + distanceNs;
  const uncertaintyNs = -sign * check.uncertaintyNs;
  const requiredNs = list.timeNs + sign * slackNs;
  const clockPin = pinOfSite(nodes.site.items[captureNode]);
  return {
    check: check.kind,
    type: bound === LATE ? 'max' : 'min',
    startpoint: list.points[0].pin,
    endpoint: pinName(netlist, check.pin),
    launch:
      check.launchEdge === NONE
        ? null
        : pathClock(timer, check.launchEdge, startNode, launchNs, launchLatencyNs),
    capture:
      captureEdge === NONE ? null : pathClock(timer, captureEdge, captureNode, captureNs, captureLatencyNs),
    capturePin: clockPin === NONE || check.kind.startsWith('output') ? null : pinName(netlist, clockPin),
    limitNs: isLimit ? check.limitNs : null,
    inputDelayNs,
    borrowedAtStartNs: borrows ? arrivalNs(timer, startNode, bound) : null,
    points: list.points,
    arrivalNs: list.timeNs,
    uncertaintyNs,
    creditNs: sign * creditNs,
    marginNs: requiredNs - (captureNs + captureLatencyNs + uncertaintyNs + sign * creditNs),
    requiredNs,
    slackNs,
  };
}
