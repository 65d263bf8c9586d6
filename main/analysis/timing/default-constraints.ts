// The constraints of a design that comes without any.
import { COMBINATIONAL_ARC, LAUNCH_ARC, SETUP_ARC } from '#core/interface';
import type { Constraint, ObjectRef } from '../../design/constraints';
import { NONE, cellPinOf, pinName, type Netlist } from '../../design/netlist';
import { Core } from '../../engine/core';
import { DelayGraph } from './delay-graph';
import { Timer, type TimerOptions } from './timer';

const TRIAL_PERIOD_NS = 1;
/** The assumed period is this much longer than the shortest, then rounded up to two digits. */
const PERIOD_HEADROOM = 1.1;

function registerClockPins(graph: DelayGraph): Set<number> {
  const clockPins = new Set<number>();
  for (let arc = 1; arc < graph.arcCount; arc++) {
    const { kind, from, to } = graph.shapeOf(arc);
    if (kind === LAUNCH_ARC || kind === SETUP_ARC) clockPins.add(graph.arcPin[arc] + from - to);
  }
  return clockPins;
}

/** The driving pins one gate before `driver`; for a clock gate, only those of its clock. */
function driversBefore(graph: DelayGraph, driver: number): number[] {
  const { connectivity, netlist } = graph;
  const arcs = graph.arcsInto(driver).filter(({ shape }) => shape.kind === COMBINATIONAL_ARC);
  const inputs = [...new Set(arcs.map(({ fromPin }) => fromPin))];
  const clockInputs = inputs.filter((pin) => cellPinOf(netlist, pin)?.clockGateRole === 'clock');
  return (clockInputs.length > 0 ? clockInputs : inputs).flatMap((pin) =>
    connectivity.driversOf(connectivity.pinVertex[pin]),
  );
}

/** Follows clock pins back through buffers, and through gates while one input is plainly the clock. */
function clockSources(graph: DelayGraph): number[] {
  const { connectivity, netlist } = graph;
  const roots = new Set<number>();
  const seen = new Set(
    [...registerClockPins(graph)].flatMap((pin) => connectivity.driversOf(connectivity.pinVertex[pin])),
  );
  for (const driver of seen) {
    const before = driversBefore(graph, driver);
    if (before.length === 1) seen.add(before[0]);
    else if (!graph.pinStates[driver]) roots.add(driver);
  }
  const sources = new Set<number>();
  for (const root of roots) {
    const cone = new Set([root]);
    for (const driver of cone) for (const before of driversBefore(graph, driver)) cone.add(before);
    const upstream = [...cone].filter((pin) => pin !== root);
    const ports = upstream.filter((pin) => netlist.pinInstance[pin] === NONE);
    if (!upstream.some((pin) => roots.has(pin))) sources.add(ports.length === 1 ? ports[0] : root);
  }
  return [...sources].sort((a, b) => a - b);
}

function constraintsAt(netlist: Netlist, sources: number[], periodNs: number): Constraint[] {
  const refOf = (pin: number): ObjectRef => ({
    kind: netlist.pinInstance[pin] === NONE ? 'port' : 'pin',
    name: pinName(netlist, pin),
  });
  const clock = { kind: 'clock' as const, periodNs, waveformNs: [0, periodNs / 2], add: false };
  const clocks = sources.map((pin) => ({ ...clock, name: pinName(netlist, pin), objects: [refOf(pin)] }));
  if (clocks.length === 0) clocks.push({ ...clock, name: 'virtual_clock', objects: [] });
  const delays = (['inputDelay', 'outputDelay'] as const).map((kind) => ({
    kind,
    delayNs: 0,
    clock: clocks[0].name,
    objects: netlist.ports.flatMap(({ direction }, port) =>
      direction === (kind === 'inputDelay' ? 'output' : 'input') || sources.includes(port)
        ? []
        : [refOf(port)],
    ),
    ...{ rise: true, fall: true, min: true, max: true },
    ...{ clockFall: false, add: false, sourceLatencyIncluded: false, networkLatencyIncluded: false },
  }));
  return [...clocks, ...delays.filter(({ objects }) => objects.length > 0)];
}

/** A clock on each source of register clocks, or a virtual one, and zero port delays. */
export function defaultConstraints(netlist: Netlist, options: TimerOptions): Constraint[] {
  const sources = clockSources(new DelayGraph(new Core(), netlist, [], { corner: options.corner }));
  const { scale } = new Timer(
    netlist,
    constraintsAt(netlist, sources, TRIAL_PERIOD_NS),
    options,
  ).shortestPeriod();
  const roomyNs = TRIAL_PERIOD_NS * (scale === null ? 1 : scale * PERIOD_HEADROOM);
  const stepNs = 10 ** (Math.floor(Math.log10(roomyNs)) - 1);
  return constraintsAt(netlist, sources, Number((Math.ceil(roomyNs / stepNs) * stepNs).toPrecision(2)));
}
