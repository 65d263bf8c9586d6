import { SAT_SATISFIABLE, SAT_UNSATISFIABLE } from '#core/interface';
import { createSatSolver } from '../../main/analysis/logic/sat-solver';
import { Core } from '../../main/engine/core';
import type { Random } from './random';

/** Literals are signed variables from 1, as in DIMACS. */
export type Clause = number[];

export const randomClause = (random: Random, variables: number, size: number): Clause =>
  Array.from({ length: size }, () => random.integer(1, variables) * (random.chance(0.5) ? 1 : -1));

/** The core's solver in DIMACS terms. */
export function testSolver(variables: number, clauseWords = 2 ** 20) {
  const core = new Core();
  const { solver, model } = createSatSolver(core, { variables, clauseWords });
  const buffer = core.allocate(Int32Array, 1024);
  const toLiteral = (signed: number) => 2 * Math.abs(signed) + Number(signed < 0);
  const load = (clause: Clause) => (buffer.set(clause.map(toLiteral)), buffer);
  for (let variable = 0; variable < variables; variable++) core.kernels.addSatVariable(solver);
  return {
    add: (clause: Clause) => core.kernels.addSatClause(solver, load(clause), clause.length),
    /** `undefined` when it gave up. */
    solve(assumptions: Clause = [], maxConflicts = 1e9) {
      const answer = core.kernels.solveSat(solver, load(assumptions), assumptions.length, maxConflicts);
      return answer === SAT_SATISFIABLE ? true : answer === SAT_UNSATISFIABLE ? false : undefined;
    },
    satisfies: (clause: Clause) =>
      clause.some((signed) => model[toLiteral(signed)] === 1 && model[toLiteral(-signed)] === 0),
  };
}
