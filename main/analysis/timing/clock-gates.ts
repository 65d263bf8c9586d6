// Finds the plain gates that switch a clock on and off, whose other inputs must be steady while it pulses.
import { COMBINATIONAL_ARC, LATE, LAUNCH_ARC, SETUP_ARC } from '#core/interface';
import { constraintsOf, type Constraint, type ConstraintOf } from '../../design/constraints';
import { variablesOf } from '../../design/expression';
import { FALL, RISE, type Edge, type Expression } from '../../design/library';
import { NONE, cellOf } from '../../design/netlist';
import { coversEdge, oppositeEdge } from './bounds';
import type { ClockNetwork } from './clock-network';
import type { Clock } from './clocks';
import type { DelayGraph } from './delay-graph';
import { namesOfKind } from './design-objects';

export interface ClockGate {
  enablePin: number;
  clockPin: number;
  /** The edge at `clockPin` that starts a pulse. */
  leadingEdge: Edge;
  marginNs(clock: Clock, enableEdge: number, bound: number): number;
}

function flattened(expression: Expression, op: 'and' | 'or'): Expression[] {
  return expression.op === op
    ? expression.operands.flatMap((operand) => flattened(operand, op))
    : [expression];
}

/** The edge that starts a pulse, if the function is an AND or OR with the clock as one of its operands. */
function leadingEdgeOf(logic: Expression, clockName: string): Edge | undefined {
  while (logic.op === 'not') logic = logic.operand;
  if (logic.op !== 'and' && logic.op !== 'or') return undefined;
  const uninverted = logic.op === 'and' ? RISE : FALL;
  for (const operand of flattened(logic, logic.op)) {
    const literal = operand.op === 'not' ? operand.operand : operand;
    if (literal.op === 'variable' && literal.name === clockName)
      return literal === operand ? uninverted : oppositeEdge(uninverted);
  }
  return undefined;
}

/** The clock pins of registers, and every clocked pin on the way to one. */
function pinsFeedingRegisters(graph: DelayGraph, network: ClockNetwork): Set<number> {
  const { connectivity, netlist } = graph;
  const feedingVertices = new Set<number>();
  const feeding = new Set<number>();
  const kinds = graph.templates.kind.items;
  const fromOffsets = graph.templates.fromOffset.items;
  // Loads were reached in topological order, so backwards each gate's output is settled before its inputs.
  for (const load of [...network.loadNodes.keys()].reverse()) {
    const instance = netlist.pinInstance[load];
    if (instance === NONE) continue;
    for (let pin = netlist.instanceFirstPin[instance]; pin < netlist.instanceFirstPin[instance + 1]; pin++) {
      const first = graph.pinFirstTemplate[pin];
      for (let template = first; template < first + graph.pinArcCount[pin]; template++) {
        if (pin + fromOffsets[template] !== load) continue;
        const kind = kinds[template];
        const passesOn = kind === COMBINATIONAL_ARC && feedingVertices.has(connectivity.pinVertex[pin]);
        if (passesOn) feeding.add(load);
        if (passesOn || kind === LAUNCH_ARC || kind >= SETUP_ARC)
          feedingVertices.add(connectivity.pinVertex[load]);
      }
    }
  }
  return feeding;
}

export function findClockGates(
  graph: DelayGraph,
  network: ClockNetwork,
  constraints: readonly Constraint[],
): ClockGate[] {
  const { netlist, objects } = graph;
  const resolve = <T extends ConstraintOf<'clockGatingCheck' | 'disableClockGatingCheck'>>(statement: T) => ({
    statement,
    pins: new Set(objects.pinsOf(statement.objects)),
    instances: new Set(objects.instancesOf(statement.objects)),
  });
  const settings = constraintsOf(constraints, 'clockGatingCheck').map(resolve);
  const disabled = constraintsOf(constraints, 'disableClockGatingCheck').map(resolve);

  const gates: ClockGate[] = [];
  for (const clockPin of pinsFeedingRegisters(graph, network)) {
    const instance = netlist.pinInstance[clockPin];
    const first = netlist.instanceFirstPin[instance];
    const { pins, storage } = cellOf(netlist, instance);
    const clockName = pins[clockPin - first].name;
    const logic = pins.find((pin) => pin.function && variablesOf(pin.function).includes(clockName))?.function;
    const inferredEdge = logic && storage.length === 0 ? leadingEdgeOf(logic, clockName) : undefined;
    if (!logic || inferredEdge === undefined) continue;
    for (const name of variablesOf(logic)) {
      const enablePin = first + pins.findIndex((pin) => pin.name === name);
      if (enablePin < first || network.isClocked(enablePin)) continue;
      if (disabled.some(({ pins: off, instances }) => off.has(enablePin) || instances.has(instance)))
        continue;

      // Each list outranks those before it.
      const local = [
        settings.filter(({ pins: named }) => named.has(clockPin)),
        settings.filter(({ instances }) => instances.has(instance)),
        settings.filter(({ pins: named }) => named.has(enablePin)),
      ].flatMap((matches) => matches.map(({ statement }) => statement));
      const level = local.findLast(({ activeLevel }) => activeLevel)?.activeLevel;
      const marginNs = (clock: Clock, enableEdge: number, bound: number): number => {
        const statements = settings.map(({ statement }) => statement);
        const global = statements.filter((statement) =>
          statement.objects.every(({ kind }) => kind === 'design'),
        );
        const onClock = statements.filter((statement) =>
          namesOfKind(statement.objects, 'clock').includes(clock.name),
        );
        const stated = [...global, ...onClock, ...local].filter((statement) =>
          coversEdge(statement, enableEdge),
        );
        return (
          stated
            .map(({ setupNs, holdNs }) => (bound === LATE ? setupNs : holdNs))
            .findLast((ns) => ns !== undefined) ?? 0
        );
      };
      gates.push({
        enablePin,
        clockPin,
        leadingEdge: level ? (level === 'high' ? RISE : FALL) : inferredEdge,
        marginNs,
      });
    }
  }
  return gates;
}
