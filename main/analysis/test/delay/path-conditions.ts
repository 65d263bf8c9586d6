// What a pair of patterns must do at each step of a path, from the cell's function, so that it holds for any cell.
//
// Non-robust: under the second pattern the output has its new value, and would have the old one if the path's pin
// had not yet switched. Robust: it would keep the old one whatever the other pins do, unless they are steady.
// A net is steady if it has a value when every input and flop that changes is taken as X. For simple gates these
// are the conditions of Lin and Reddy (1987).
import { NODE_INPUT, NODE_XOR } from '#core/interface';
import { entryOf } from '../../../design/grouping';
import { FALL, type Edge } from '../../../design/library';
import { NONE } from '../../../design/netlist';
import type { Sensitization } from '../../../design/two-pattern-tests';
import { CONSTANT_NODES, ONE_LITERAL, ZERO_LITERAL } from '../../logic/cell-logic';
import type { LogicModel } from '../../logic/logic-model';
import type { NetworkBuilder } from '../../logic/network-builder';
import type { LaunchPlan } from './launch-plan';
import type { Step } from './path-steps';
import { TimeFrames, type Frame } from './time-frames';

export class PathConditions {
  readonly builder: NetworkBuilder;
  private readonly model: LogicModel;
  private readonly first: Frame;
  private readonly second: Frame;
  /** Unlike in a time frame, a literal and its complement can both be false. */
  private steady?: Frame;
  /** By instance. */
  private readonly responses = new Map<number, number[]>();

  constructor(plan: LaunchPlan) {
    const frames = new TimeFrames(plan);
    const { storageInstances, outputNodes, outputPorts } = (this.model = plan.model);
    ({ builder: this.builder, first: this.first } = frames);
    this.second = frames.addSecondFrame(false);
    storageInstances.forEach((instance, bit) =>
      entryOf(this.responses, instance, () => []).push(2 * outputNodes[outputPorts.length + bit]),
    );
  }

  /** The literals that must be true, beside those of the steps before. */
  of(step: Step, sensitization: Sensitization): number[] {
    const { builder, first, second } = this;
    const { fromPin, toPin, toEdge } = step;
    if (fromPin === NONE) {
      const arrived = this.literalAfter(toPin, toEdge);
      return [first[arrived ^ 1], second[arrived]];
    }
    const sides = sensitization === 'robust' ? (this.steady ??= this.addSteadyFrame()) : second;
    const waitsForPin = (arrived: number): number =>
      builder.and([second[arrived], this.beforePinSwitches(step, arrived ^ 1, sides)]);
    if (toPin !== NONE) return builder.conjunctsOf(() => waitsForPin(this.literalAfter(toPin, toEdge)));
    const captured = this.responses.get(this.model.netlist.pinInstance[fromPin]);
    if (!captured) return [];
    return builder.conjunctsOf(() =>
      builder.or(captured.flatMap((response) => [waitsForPin(response), waitsForPin(response ^ 1)])),
    );
  }

  /** The design's literal that is true once a pin's net has made an edge. */
  private literalAfter(pin: number, edge: Edge): number {
    return this.model.netLiteral[this.model.netlist.pinNet[pin]] ^ Number(edge === FALL);
  }

  /** Builds "a gate's literal is surely true" from `read`, which says the same of a literal on one of its edges. */
  private addSurelyTrue(literal: number, read: (edge: number, literal: number) => number): number {
    const { builder } = this;
    const { kind, firstFanin, fanins } = this.model.network;
    const node = literal >> 1;
    const readAll = (flip: number): number[] => {
      const literals = [];
      for (let edge = firstFanin[node]; edge < firstFanin[node + 1]; edge++)
        literals.push(read(edge, fanins[edge] ^ flip));
      return literals;
    };
    if (kind[node] !== NODE_XOR) return literal & 1 ? builder.or(readAll(1)) : builder.and(readAll(0));
    const [ones, zeros] = [readAll(0), readAll(1)];
    const either = (a: number, b: number, c: number, d: number): number =>
      builder.or([builder.and([a, b]), builder.and([c, d])]);
    let [wanted, other] = literal & 1 ? [ONE_LITERAL, ZERO_LITERAL] : [ZERO_LITERAL, ONE_LITERAL];
    ones.forEach((one, at) => {
      const isLast = at === ones.length - 1;
      [wanted, other] = [
        either(wanted, zeros[at], other, one),
        isLast ? NONE : either(wanted, one, other, zeros[at]),
      ];
    });
    return wanted;
  }

  private addSteadyFrame(): Frame {
    const { nodeCount, kind } = this.model.network;
    const steady = new Int32Array(2 * nodeCount).fill(ZERO_LITERAL);
    steady[ONE_LITERAL] = ONE_LITERAL;
    for (let literal = 2 * CONSTANT_NODES; literal < steady.length; literal++) {
      steady[literal] =
        kind[literal >> 1] === NODE_INPUT
          ? this.builder.and([this.first[literal], this.second[literal]])
          : this.addSurelyTrue(literal, (_, fanin) => steady[fanin]);
    }
    return steady;
  }

  /** Whether a literal of the step's cell is true with the path's pin at its old value, and the rest as in `sides`. */
  private beforePinSwitches({ fromPin, fromEdge }: Step, literal: number, sides: Frame): number {
    const { netlist, network, pinNode, pinEdge } = this.model;
    const { nodeInstance, firstFanin, fanins } = network;
    const old = this.literalAfter(fromPin, fromEdge) ^ 1;
    // The nodes that resolve a tri-state net belong to no instance.
    const readsPin = (node: number): boolean =>
      node === pinNode[fromPin] ||
      (node > pinNode[fromPin] &&
        (nodeInstance[node] === netlist.pinInstance[fromPin] || nodeInstance[node] === NONE) &&
        fanins.subarray(firstFanin[node], firstFanin[node + 1]).some((fanin) => readsPin(fanin >> 1)));
    const valueOf = (wanted: number): number =>
      readsPin(wanted >> 1)
        ? this.addSurelyTrue(wanted, (edge, fanin) =>
            edge !== pinEdge[fromPin] ? valueOf(fanin) : fanin === old ? ONE_LITERAL : ZERO_LITERAL,
          )
        : sides[wanted];
    return valueOf(literal);
  }
}
