import { describe, expect, it } from 'vitest';
import { Random } from '../../support/random';
import { randomClause, testSolver, type Clause } from '../../support/sat';

function bruteForce(variables: number, clauses: Clause[]): boolean {
  for (let bits = 0; bits < 2 ** variables; bits++) {
    const holds = (signed: number) => ((bits >> (Math.abs(signed) - 1)) & 1) === Number(signed > 0);
    if (clauses.every((clause) => clause.some(holds))) return true;
  }
  return false;
}

/** One pigeon more than there are holes, which no assignment satisfies. */
function pigeonholes(holes: number, clauseWords?: number) {
  const solver = testSolver(holes * (holes + 1), clauseWords);
  const sits = (pigeon: number, hole: number) => 1 + pigeon * holes + hole;
  for (let pigeon = 0; pigeon <= holes; pigeon++) {
    solver.add(Array.from({ length: holes }, (_, hole) => sits(pigeon, hole)));
    for (let hole = 0; hole < holes; hole++)
      for (let other = 0; other < pigeon; other++) solver.add([-sits(pigeon, hole), -sits(other, hole)]);
  }
  return solver;
}

describe('the SAT solver', () => {
  it('agrees with brute force as clauses are added, with and without assumptions', () => {
    const answers = [];
    for (let seed = 0; seed < 150; seed++) {
      const random = new Random(seed);
      const variables = random.integer(1, 11);
      const solver = testSolver(variables);
      const clauses: Clause[] = [];
      for (let round = 0; round < 8; round++) {
        for (let count = 0; count < variables * 0.7; count++) {
          clauses.push(randomClause(random, variables, random.chance(0.02) ? 1 : random.integer(2, 5)));
          solver.add(clauses.at(-1)!);
        }
        const assumptions = randomClause(random, variables, random.integer(0, 3));
        const all = [...clauses, ...assumptions.map((signed) => [signed])];
        const answer = solver.solve(assumptions);
        expect(answer, `seed ${seed}, round ${round}`).toBe(bruteForce(variables, all));
        if (answer) expect(all.every(solver.satisfies)).toBe(true);
        answers.push(answer);
      }
    }
    expect(new Set(answers)).toEqual(new Set([true, false]));
  });

  it('refutes the empty clause', () => {
    const solver = testSolver(1);
    solver.add([]);
    expect(solver.solve()).toBe(false);
  });

  it('gives up at its limit, and carries on from there', () => {
    const solver = pigeonholes(7);
    expect(solver.solve([], 10)).toBeUndefined();
    expect(solver.solve()).toBe(false);
  });

  it('deletes learnt clauses to make room', () => {
    expect(pigeonholes(6, 4000).solve()).toBe(false);
  });

  it('decides nothing when the formula does not fit', () => {
    expect(pigeonholes(6, 200).solve()).toBeUndefined();
  });
});
