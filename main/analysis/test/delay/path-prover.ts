import { ASSUMPTION_REFUTED, NO_SITE, type Struct } from '#core/interface';
import { NONE } from '../../../design/netlist';
import type { Core } from '../../../engine/core';
import { ONE_LITERAL } from '../../logic/cell-logic';
import type { Network } from '../../logic/network';
import { createBuilder, createGuide } from '../generation/builders';
import { uploadProblem } from '../generation/problem';

const MAX_BACKTRACKS = 8;

/** Asks the test generator whether literals of a network can be true together: quickly, or in full. */
export class PathProver {
  private readonly builder: Struct<'CubeBuilder'>;
  private readonly firstRequired: Int32Array;
  private readonly required: Int32Array;

  constructor(
    private readonly core: Core,
    network: Network,
    private readonly maxConflicts: number,
  ) {
    const [node, edge, excitedBy] = [NO_SITE, NONE, ONE_LITERAL].map((value) => Int32Array.of(value));
    const problem = uploadProblem(core, { network, sites: { node, edge, excitedBy } });
    this.firstRequired = core.allocate(Int32Array, 2);
    this.required = core.allocate(Int32Array, 2 * network.nodeCount);
    core.update(problem.faults, { firstRequired: this.firstRequired, required: this.required });
    this.builder = createBuilder(core, problem, network, createGuide(core, problem, network));
  }

  /** Adds to the assumptions and returns a mark to go back to; or nothing, if implication alone refutes them. */
  assume(literals: readonly number[]): number | undefined {
    this.required.set(literals);
    const mark = this.core.kernels.assumeLiterals(this.builder, this.required, literals.length);
    return mark === ASSUMPTION_REFUTED ? undefined : mark;
  }

  goBackTo(mark: number): void {
    this.core.kernels.dropAssumptions(this.builder, mark);
  }

  /** By FAN and SAT, whatever is assumed: one of the `FAULT_` constants. */
  decide(literals: readonly number[]): number {
    const distinct = [...new Set(literals)];
    this.required.set(distinct);
    this.firstRequired[1] = distinct.length;
    return this.core.kernels.findTest(this.builder, 0, MAX_BACKTRACKS, this.maxConflicts);
  }
}
