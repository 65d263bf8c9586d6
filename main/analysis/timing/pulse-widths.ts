import { NO_ARC, WIDTH_ARC, WIDTH_CHECK } from '#core/interface';
import { constraintsOf, type Constraint } from '../../design/constraints';
import { EDGES, RISE } from '../../design/library';
import { NONE, cellPinOf } from '../../design/netlist';
import { oppositeEdge } from './bounds';
import type { CheckList } from './check-list';
import { pulseWidthNs } from './clock-relations';
import { edgeOfClockEdge } from './clocks';
import { namesOfKind } from './design-objects';
import type { Expansion } from './path-graph';

/** A pulse must last from its late opening edge to its early closing edge. `set_min_pulse_width` outranks the library. */
export function addPulseWidthChecks(
  { graph, clockNetwork }: Expansion,
  constraints: readonly Constraint[],
  list: CheckList,
): void {
  const { objects, netlist } = graph;
  const stated = constraintsOf(constraints, 'minPulseWidth').map((statement) => ({
    statement,
    pins: new Set(objects.pinsOf(statement.objects)),
    instances: new Set(objects.instancesOf(statement.objects)),
    clocks: namesOfKind(statement.objects, 'clock'),
  }));
  const statedWidthNs = (pin: number, edge: number, clockName: string): number | undefined => {
    const candidates = stated.filter(({ statement }) => (edge === RISE ? statement.high : statement.low));
    const onPin = candidates.findLast(({ pins }) => pins.has(pin));
    if (onPin || !cellPinOf(netlist, pin)?.isClock) return onPin?.statement.widthNs;
    const match =
      candidates.findLast(({ instances }) => instances.has(netlist.pinInstance[pin])) ??
      candidates.findLast(({ clocks }) => clocks.includes(clockName)) ??
      candidates.findLast(({ statement }) => statement.objects.every(({ kind }) => kind === 'design'));
    return match?.statement.widthNs;
  };

  for (const pin of clockNetwork.loadNodes.keys()) {
    const arcs = graph.arcsInto(pin).filter(({ shape }) => shape.kind === WIDTH_ARC);
    for (const edge of EDGES) {
      const arc = arcs.find(({ shape }) => shape.toEdge === edge)?.arc;
      if (arc === undefined && stated.length === 0) continue;
      for (const openNode of clockNetwork.nodesAt(pin, edge)) {
        const { clockEdge } = clockNetwork.tagOf(openNode);
        const clock = clockNetwork.clockOf(clockEdge);
        const widthNs = stated.length > 0 ? statedWidthNs(pin, edge, clock.name) : undefined;
        const closeNode =
          clockNetwork
            .nodesAt(pin, oppositeEdge(edge))
            .find((node) => clockNetwork.tagOf(node).clockEdge === (clockEdge ^ 1)) ?? NONE;
        if (closeNode === NONE || (arc ?? widthNs) === undefined) continue;
        list.add({
          kind: 'pulse width',
          group: WIDTH_CHECK,
          pin,
          dataNode: openNode,
          clockNode: closeNode,
          launchEdge: clockEdge,
          captureEdge: clockEdge ^ 1,
          marginArc: widthNs === undefined ? (arc ?? NO_ARC) : NO_ARC,
          marginScale: 1,
          relationshipNs: pulseWidthNs(clock, edgeOfClockEdge(clockEdge)),
          allowanceNs: -(widthNs ?? 0),
          uncertaintyNs: 0,
          latencyNs: 0,
          limitNs: 0,
        });
      }
    }
  }
}
