// Pairs the paths that reach each endpoint with the clock edges that capture them.
import {
  EARLY,
  HIDDEN_CHECK,
  HOLD_ARC,
  HOLD_CHECK,
  LATCH_DATA_ARC,
  LATE,
  NO_ARC,
  RECOVERY_ARC,
  REMOVAL_ARC,
  SETUP_ARC,
  SETUP_CHECK,
  SOURCE_NODE,
} from '#core/interface';
import { constraintsOf, type Constraint, type ConstraintOf } from '../../design/constraints';
import type { Diagnostics } from '../../design/diagnostics';
import { entryOf } from '../../design/grouping';
import { EDGES, RISE } from '../../design/library';
import { NONE } from '../../design/netlist';
import { BOUNDS, edgeBound, oppositeEdge, signOf } from './bounds';
import { CheckList, type Check, type CheckKind } from './check-list';
import { findClockGates } from './clock-gates';
import { MAX_CYCLES, pulseWidthNs, relationshipOf, type Relationship } from './clock-relations';
import { edgeOfClockEdge, type Clock } from './clocks';
import { borrowKey } from './data-paths';
import { namesOfKind } from './design-objects';
import { ignoresLatency, type Ruling } from './exceptions';
import type { Expansion } from './path-graph';
import { addPulseWidthChecks } from './pulse-widths';

/** One edge of an endpoint, and one clock edge that captures it. */
interface Capture {
  kind: CheckKind;
  bound: number;
  pin: number;
  edge: number;
  /** `NONE` where no clock captures, and only a delay limit can apply. */
  clockEdge: number;
  clockNode: number;
  marginArc: number;
  /** A margin that no arc holds: a port delay, or a gating margin. */
  fixedMarginNs: number;
  /** Clock latency that `clockNode` does not hold. */
  latencyNs: number;
  /** For a latch's setup check: the clock node that opens it. */
  openNode?: number;
}

const ARC_CHECKS: Record<number, { kind: CheckKind; bound: number } | undefined> = {
  [SETUP_ARC]: { kind: 'setup', bound: LATE },
  [RECOVERY_ARC]: { kind: 'recovery', bound: LATE },
  [HOLD_ARC]: { kind: 'hold', bound: EARLY },
  [REMOVAL_ARC]: { kind: 'removal', bound: EARLY },
};

const CHECKS_PER_PIN_GUESS = 4;

class CheckBuilder {
  readonly list: CheckList;
  private readonly relationships = new Map<number, Relationship | null>();
  private readonly borrowLimits: { limitNs: number; pins: Set<number>; clocks: string[] }[];

  constructor(
    private readonly expansion: Expansion,
    private readonly constraints: readonly Constraint[],
    private readonly diagnostics: Diagnostics,
  ) {
    const { core, dependentPins, objects } = expansion.graph;
    this.list = new CheckList(core, CHECKS_PER_PIN_GUESS * dependentPins.length);
    this.borrowLimits = constraintsOf(constraints, 'maxTimeBorrow').map(({ limitNs, objects: targets }) => {
      const ofInstances = objects
        .instancesOf(targets)
        .flatMap((instance) => objects.pinsOfInstance(instance));
      return {
        limitNs,
        pins: new Set([...objects.pinsOf(targets), ...ofInstances]),
        clocks: namesOfKind(targets, 'clock'),
      };
    });
  }

  addRegisterChecks(): void {
    const { graph, clockNetwork } = this.expansion;
    const arcsOf = graph.dependentPins.map((pin) => graph.arcsInto(pin));
    const latchInputs = new Set<number>();
    for (const arcs of arcsOf)
      for (const { shape, fromPin } of arcs) if (shape.kind === LATCH_DATA_ARC) latchInputs.add(fromPin);

    graph.dependentPins.forEach((pin, index) => {
      for (const { arc: marginArc, fromPin, shape } of arcsOf[index]) {
        const type = ARC_CHECKS[shape.kind];
        if (!type) continue;
        const clockNodes = clockNetwork.nodesAt(fromPin, shape.fromEdge);
        if (clockNodes.length === 0) this.add(unclocked(type.bound, pin, shape.toEdge, marginArc));
        for (const clockNode of clockNodes) {
          const capture = this.clocked(type.kind, type.bound, pin, shape.toEdge, clockNode, marginArc);
          if (shape.kind === SETUP_ARC && latchInputs.has(pin)) {
            capture.openNode = clockNetwork
              .nodesAt(fromPin, oppositeEdge(shape.fromEdge))
              .find((node) => clockNetwork.tagOf(node).clockEdge === (capture.clockEdge ^ 1));
          }
          this.add(capture);
        }
      }
    });
  }

  addGatingChecks(): void {
    const { graph, clockNetwork } = this.expansion;
    for (const gate of findClockGates(graph, clockNetwork, this.constraints)) {
      for (const bound of BOUNDS) {
        const kind = bound === LATE ? 'clock gating setup' : 'clock gating hold';
        for (const node of clockNetwork.nodesAt(
          gate.clockPin,
          bound === LATE ? gate.leadingEdge : oppositeEdge(gate.leadingEdge),
        )) {
          for (const edge of EDGES) {
            const capture = this.clocked(kind, bound, gate.enablePin, edge, node, NO_ARC);
            this.add({
              ...capture,
              fixedMarginNs: gate.marginNs(clockNetwork.clockOf(capture.clockEdge), edge, bound),
            });
          }
        }
      }
    }
  }

  addPortChecks(): void {
    const { graph, clockNetwork, outputDelays, dataPaths } = this.expansion;
    const outputs = graph.netlist.ports.flatMap(({ direction }, port) =>
      direction === 'input' ? [] : [port],
    );
    for (const pin of new Set([...outputs, ...outputDelays.keys(), ...dataPaths.innerEnds])) {
      for (const edge of EDGES) {
        for (const bound of BOUNDS) {
          const delays = (outputDelays.get(pin) ?? []).filter(
            ({ delayNs }) => delayNs[edgeBound(edge, bound)] !== undefined,
          );
          if (delays.length === 0) this.add(unclocked(bound, pin, edge, NO_ARC));
          for (const { clockEdge, delayNs, statement } of delays) {
            const capture = unclocked(bound, pin, edge, NO_ARC);
            capture.fixedMarginNs = signOf(bound) * (delayNs[edgeBound(edge, bound)] ?? 0);
            if (clockEdge !== NONE) {
              const clock = clockNetwork.clockOf(clockEdge);
              const { node, latencyNs } = clockNetwork.portReference(
                clock,
                edgeOfClockEdge(clockEdge),
                statement,
              );
              const kind = bound === LATE ? 'output setup' : 'output hold';
              Object.assign(capture, { kind, clockEdge, clockNode: node, latencyNs: latencyNs[1 - bound] });
            }
            this.add(capture);
          }
        }
      }
    }
  }

  private clocked(
    kind: CheckKind,
    bound: number,
    pin: number,
    edge: number,
    clockNode: number,
    marginArc: number,
  ): Capture {
    const { clockEdge } = this.expansion.clockNetwork.tagOf(clockNode);
    return {
      kind,
      bound,
      pin,
      edge,
      clockEdge,
      clockNode,
      marginArc,
      fixedMarginNs: 0,
      latencyNs: 0,
      openNode: undefined,
    };
  }

  private add(capture: Capture): void {
    const { nodes, dataPaths, exceptions, clockNetwork } = this.expansion;
    const { pin, edge, bound, clockEdge, openNode } = capture;
    if (clockEdge === NONE && exceptions.rules.length === 0) return;
    const { first, end } = dataPaths.nodesEndingAt(pin);
    for (let dataNode = first; dataNode < end; dataNode++) {
      if (nodes.edgeOf(dataNode) !== edge) continue;
      const {
        clockEdge: launchEdge,
        state,
        latencyFree,
        fromTimeZero,
      } = dataPaths.tags.all[nodes.tagOf(dataNode)];
      // For a latch, -rise_to and -fall_to a clock mean the opening edge.
      const ruling = exceptions.ruling(
        state,
        pin,
        edge,
        openNode === undefined ? clockEdge : clockEdge ^ 1,
        bound,
      );
      if (
        ruling.kind === 'unchecked' ||
        latencyFree !== (ruling.kind === 'limited' && ignoresLatency(ruling.limit))
      )
        continue;
      const isRelated = clockEdge !== NONE && (launchEdge !== NONE || fromTimeZero);
      const relationship = isRelated ? this.relationship(launchEdge, clockEdge) : undefined;
      if (relationship === null || (ruling.kind === 'clocked' && !relationship)) continue;

      const check = this.checkOf(capture, dataNode, launchEdge, ruling);
      if (!exceptions.passesFilter(state, pin, edge, clockEdge)) check.group = HIDDEN_CHECK;
      if (ruling.kind === 'limited') {
        check.kind = bound === LATE ? 'max delay' : 'min delay';
        check.limitNs = ruling.limit.delayNs;
        check.allowanceNs += signOf(bound) * check.limitNs;
      } else if (relationship) {
        const captureClock = clockNetwork.clockOf(clockEdge);
        const shiftNs = multicycleShiftNs(
          ruling,
          launchEdge === NONE ? captureClock : clockNetwork.clockOf(launchEdge),
          captureClock,
        );
        check.relationshipNs =
          signOf(bound) * (this.edgeDistanceNs(capture, launchEdge, relationship) + shiftNs);
      }
      if (openNode !== undefined && !latencyFree) this.addLatchCheck(check, capture, openNode);
      else if (check.group !== HIDDEN_CHECK) this.list.add(check);
    }
  }

  private checkOf(capture: Capture, dataNode: number, launchEdge: number, ruling: Ruling): Check {
    const isLimited = ruling.kind === 'limited';
    const latencyFree = isLimited && ignoresLatency(ruling.limit);
    const { clockNetwork, styles, graph } = this.expansion;
    const { kind, bound, pin, edge, marginArc, clockEdge: captureEdge } = capture;
    // As in OpenSTA, a delay limit to a port leaves out the latency of the clock outside.
    const seesLatency = !latencyFree && !(isLimited && kind.startsWith('output'));
    const clockNode = seesLatency ? capture.clockNode : SOURCE_NODE;
    const tag = clockNode === SOURCE_NODE ? undefined : clockNetwork.tagOf(clockNode);
    const seesClock = captureEdge !== NONE && !latencyFree;
    const uncertaintyNs = seesClock
      ? clockNetwork.settings.uncertaintyNs(launchEdge, captureEdge, tag?.uncertaintyPin ?? NONE, bound)
      : 0;
    const latencyNs = seesLatency ? capture.latencyNs : 0;
    return {
      kind,
      group: bound === LATE ? SETUP_CHECK : HOLD_CHECK,
      pin,
      dataNode,
      clockNode,
      launchEdge,
      captureEdge,
      marginArc,
      marginScale: styles.derates.ofCell('cellCheck', graph.netlist.pinInstance[pin], {
        isClock: false,
        edge,
        bound,
      }),
      relationshipNs: 0,
      allowanceNs: signOf(bound) * latencyNs - capture.fixedMarginNs - uncertaintyNs,
      uncertaintyNs,
      latencyNs,
      limitNs: 0,
    };
  }

  /** From launch to capture, before multicycles. */
  private edgeDistanceNs(
    { kind, bound, clockEdge }: Capture,
    launchEdge: number,
    relationship: Relationship,
  ): number {
    if (bound === LATE) return relationship.setupNs;
    if (kind !== 'clock gating hold') return relationship.holdNs;
    // An enable must last to the end of the pulse that had already begun when it was launched.
    const leadingEdge = clockEdge ^ 1;
    const widthNs = pulseWidthNs(
      this.expansion.clockNetwork.clockOf(clockEdge),
      edgeOfClockEdge(leadingEdge),
    );
    return (this.relationship(launchEdge, leadingEdge)?.holdNs ?? 0) + widthNs;
  }

  private addLatchCheck(
    closing: Check,
    { pin, edge, clockEdge, marginArc }: Capture,
    openNode: number,
  ): void {
    const { clockNetwork, dataPaths, graph } = this.expansion;
    const clock = clockNetwork.clockOf(clockEdge);
    const { clockEdge: openEdge, uncertaintyPin } = clockNetwork.tagOf(openNode);
    const uncertaintyNs = clockNetwork.settings.uncertaintyNs(
      closing.launchEdge,
      openEdge,
      uncertaintyPin,
      LATE,
    );
    // A delay limit stands in for the opening edge. The latch may still borrow, but lends nothing onward.
    const isLimited = closing.kind === 'max delay';
    const widthNs = pulseWidthNs(clock, edgeOfClockEdge(openEdge));
    const opening = {
      openNode,
      relationshipNs: isLimited ? 0 : closing.relationshipNs - widthNs,
      allowanceNs: closing.limitNs - uncertaintyNs,
      borrowNode: (isLimited ? undefined : dataPaths.borrowNodes.get(borrowKey(pin, edge, openNode))) ?? NONE,
    };
    const check: Check = {
      ...closing,
      kind: isLimited ? closing.kind : 'latch setup',
      relationshipNs: opening.relationshipNs + widthNs,
      allowanceNs: opening.allowanceNs,
      uncertaintyNs,
    };
    const { from, to } = graph.shapeOf(marginArc);
    const limit =
      this.borrowLimits.findLast(({ pins }) => pins.has(pin) || pins.has(pin + from - to)) ??
      this.borrowLimits.findLast(({ clocks }) => clocks.includes(clock.name));
    if (!limit) return this.list.add(check, opening);
    const { relationshipNs, allowanceNs } = opening;
    const limited = {
      clockNode: openNode,
      marginArc: NO_ARC,
      relationshipNs,
      allowanceNs: allowanceNs + limit.limitNs,
    };
    this.list.add({ ...check, ...limited, captureEdge: openEdge }, opening);
  }

  /** `null` between clocks that are set apart. A `launchEdge` of `NONE` is time zero. */
  private relationship(launchEdge: number, captureEdge: number): Relationship | null {
    const { clockNetwork } = this.expansion;
    return entryOf(this.relationships, launchEdge * 2 * clockNetwork.clocks.all.length + captureEdge, () => {
      const capture = clockNetwork.clockOf(captureEdge);
      if (launchEdge === NONE)
        return relationshipOf({ ...capture, waveformNs: [0] }, RISE, capture, edgeOfClockEdge(captureEdge));
      const launch = clockNetwork.clockOf(launchEdge);
      if (clockNetwork.settings.areSetApart(launch, capture)) return null;
      const relationship = relationshipOf(
        launch,
        edgeOfClockEdge(launchEdge),
        capture,
        edgeOfClockEdge(captureEdge),
      );
      if (!relationship.hasCommonPeriod) {
        const message = `${launch.name} and ${capture.name} do not line up within ${MAX_CYCLES} cycles; if they are unrelated, say so with set_clock_groups`;
        this.diagnostics.warning('timing/no-common-period', message, capture.definition.place);
      }
      return relationship;
    });
  }
}

function unclocked(bound: number, pin: number, edge: number, marginArc: number): Capture {
  const kind = bound === LATE ? 'max delay' : 'min delay';
  return {
    kind,
    bound,
    pin,
    edge,
    clockEdge: NONE,
    clockNode: SOURCE_NODE,
    marginArc,
    fixedMarginNs: 0,
    latencyNs: 0,
    openNode: undefined,
  };
}

/** A setup multicycle moves the hold edge along with it, and a hold multicycle moves it back. */
function multicycleShiftNs(ruling: Ruling & { kind: 'clocked' }, launch: Clock, capture: Clock): number {
  const periodNs = (multicycle: ConstraintOf<'multicyclePath'>, byDefault: 'start' | 'end'): number =>
    ((multicycle.relativeTo ?? byDefault) === 'end' ? capture : launch).periodNs;
  const { setupMulticycle: setup, holdMulticycle: hold } = ruling;
  const setupNs = setup ? (setup.multiplier - 1) * periodNs(setup, 'end') : 0;
  return setupNs - (hold?.check ? hold.multiplier * periodNs(hold, 'start') : 0);
}

export function buildChecks(
  expansion: Expansion,
  constraints: readonly Constraint[],
  diagnostics: Diagnostics,
): CheckList {
  const builder = new CheckBuilder(expansion, constraints, diagnostics);
  builder.addRegisterChecks();
  builder.addGatingChecks();
  builder.addPortChecks();
  addPulseWidthChecks(expansion, constraints, builder.list);
  return builder.list;
}
