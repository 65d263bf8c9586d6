// A cell as static CMOS stages. Capacitance, delay, energy, leakage and area all follow from its transistors,
// which are sized by logical effort (Sutherland, Sproull and Harris, 1999).
import { evaluate, variablesOf } from '../../main/design/expression';
import { EDGES, FALL, RISE, type Edge, type Expression } from '../../main/design/library';
import {
  AREA_PER_WIDTH,
  DRAIN_PF_PER_WIDTH,
  GATE_PF_PER_WIDTH,
  PMOS_WEAKNESS,
  PMOS_WIDTH,
  STACK_FACTOR,
  type Transistor,
} from './process';

/** `node = !pullDown`: in the nMOS network AND is series and OR is parallel, and the pMOS network is its dual. */
export interface Stage {
  node: string;
  pullDown: Expression;
  /** It drives like this many unit inverters. */
  size: number;
}

/** A signal edge at some node, with what it has cost so far. */
export interface Wave {
  delayNs: number;
  slewNs: number;
  energyPj: number;
}

/** The 10% to 90% time of a stage that is driven by a step, over its delay. */
const SLEW_PER_DELAY = 2;
/** The share of an input's slew that reaches the output. */
const SLEW_FEEDTHROUGH = 0.25;
/** Each later input of a stage sits further from its output, and sees this much more parasitic capacitance. */
const INNER_INPUT_PENALTY = 0.08;
const OUTLINE_AREA = 0.25;

type SeriesOperator = 'and' | 'or';
const NETWORKS = [
  { series: 'and', width: 1, conductsAt: 1 },
  { series: 'or', width: PMOS_WIDTH, conductsAt: 0 },
] as const;

/** Visits each transistor. Those in series are widened, so that every path conducts like one of `width`. */
function eachTransistor(
  network: Expression,
  series: SeriesOperator,
  width: number,
  visit: (gate: string, width: number, atOutput: boolean) => void,
  atOutput = true,
): void {
  if (network.op === 'variable') visit(network.name, width, atOutput);
  if (!('operands' in network)) return;
  const inSeries = network.op === series;
  network.operands.forEach((part, at) => {
    const partWidth = inSeries ? width * network.operands.length : width;
    eachTransistor(part, series, partWidth, visit, atOutput && !(inSeries && at > 0));
  });
}

/** The width of one off transistor that would leak as much; infinite while the network conducts. */
function leakingWidth(
  network: Expression,
  series: SeriesOperator,
  width: number,
  isOn: (gate: string) => boolean,
): number {
  if (network.op === 'variable') return isOn(network.name) ? Infinity : width;
  if (!('operands' in network)) return 0;
  const inSeries = network.op === series;
  const parts = network.operands.map((part) =>
    leakingWidth(part, series, inSeries ? width * network.operands.length : width, isOn),
  );
  if (!inSeries) return parts.reduce((sum, part) => sum + part, 0);
  const off = parts.filter(Number.isFinite);
  return off.length === 0
    ? Infinity
    : STACK_FACTOR ** (off.length - 1) / off.reduce((sum, part) => sum + 1 / part, 0);
}

export class Circuit {
  readonly area: number;
  private readonly gatePf = new Map<string, number>();
  private readonly drainPf = new Map<string, number>();
  private readonly inputs = new Map<Stage, string[]>();
  private readonly cones = new Map<string, Stage[]>();

  /** Each stage comes after those that it reads. */
  constructor(
    private readonly stages: Stage[],
    private readonly transistor: Transistor,
  ) {
    let totalWidth = 0;
    for (const stage of stages) {
      this.inputs.set(stage, variablesOf(stage.pullDown));
      let drainWidth = 0;
      for (const { series, width } of NETWORKS) {
        eachTransistor(stage.pullDown, series, width * stage.size, (gate, own, atOutput) => {
          this.gatePf.set(gate, this.capacitancePf(gate) + own * GATE_PF_PER_WIDTH);
          if (atOutput) drainWidth += own;
          totalWidth += own;
        });
      }
      this.drainPf.set(stage.node, drainWidth * DRAIN_PF_PER_WIDTH);
    }
    this.area = OUTLINE_AREA + totalWidth * AREA_PER_WIDTH;
  }

  /** Of the transistor gates on a pin or node. */
  capacitancePf(node: string): number {
    return this.gatePf.get(node) ?? 0;
  }

  /**
   * The latest wave of each edge at `to`, after the given edges at `from`. Only `to` carries the load.
   * Waves do not pass through the node `closed`.
   */
  travel(
    from: string,
    edges: readonly Edge[],
    to: string,
    slewNs: number,
    loadPf: number,
    closed?: string,
  ): (Wave | undefined)[] {
    const start = { delayNs: 0, slewNs, energyPj: 0 };
    const waves = new Map([
      [from, EDGES.map((edge): Wave | undefined => (edges.includes(edge) ? start : undefined))],
    ]);
    for (const stage of this.coneOf(from)) {
      if (stage.node === closed) continue;
      const latest: (Wave | undefined)[] = [undefined, undefined];
      this.inputs.get(stage)?.forEach((input, position) => {
        for (const edge of EDGES) {
          const cause = waves.get(input)?.[edge === RISE ? FALL : RISE];
          const wave =
            cause && this.switchStage(stage, position, edge, cause, stage.node === to ? loadPf : 0);
          if (wave && wave.delayNs > (latest[edge]?.delayNs ?? -1)) latest[edge] = wave;
        }
      });
      if (stage.node === to) return latest;
      waves.set(stage.node, latest);
    }
    return [];
  }

  /** With pins and state as in `levels`. */
  leakageNw(levels: Map<string, 0 | 1>): number {
    const values = new Map(levels);
    let totalWidth = 0;
    for (const { node, pullDown, size } of this.stages) {
      const isLow = evaluate(pullDown, (name) => values.get(name)) === 1;
      values.set(node, isLow ? 0 : 1);
      const { series, width, conductsAt } = NETWORKS[isLow ? 1 : 0];
      const leaking = leakingWidth(pullDown, series, width * size, (gate) => values.get(gate) === conductsAt);
      totalWidth += isLow ? leaking / PMOS_WEAKNESS : leaking;
    }
    return totalWidth * this.transistor.leakageNwPerWidth;
  }

  private switchStage(stage: Stage, position: number, edge: Edge, cause: Wave, loadPf: number): Wave {
    const { supplyV, resistanceKohm, slewShare, overlapShare } = this.transistor;
    const driveKohm = (resistanceKohm / stage.size) * (edge === RISE ? PMOS_WEAKNESS / PMOS_WIDTH : 1);
    const parasiticPf = (this.drainPf.get(stage.node) ?? 0) * (1 + INNER_INPUT_PENALTY * position);
    const ownPf = parasiticPf + this.capacitancePf(stage.node);
    const stepNs = driveKohm * (ownPf + loadPf);
    // Veendrick's short-circuit energy (1984), which fades as the output becomes slower than the input.
    const overlapNs = cause.slewNs * overlapShare;
    const shortCircuitPf =
      ((overlapNs * overlapShare ** 2) / (24 * driveKohm)) * (overlapNs / (overlapNs + stepNs));
    return {
      delayNs: cause.delayNs + stepNs + slewShare * cause.slewNs,
      slewNs: Math.hypot(SLEW_PER_DELAY * stepNs, SLEW_FEEDTHROUGH * cause.slewNs),
      energyPj: cause.energyPj + (ownPf / 2 + shortCircuitPf) * supplyV ** 2,
    };
  }

  private coneOf(pin: string): Stage[] {
    let cone = this.cones.get(pin);
    if (!cone) {
      const reached = new Set([pin]);
      cone = this.stages.filter(
        (stage) => this.inputs.get(stage)?.some((input) => reached.has(input)) && reached.add(stage.node),
      );
      this.cones.set(pin, cone);
    }
    return cone;
  }
}
