import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { findOnPath } from '../support/environment';
import { Random } from '../support/random';
import { randomClause, testSolver } from '../support/sat';

const cadical = findOnPath('cadical');
/** Where random 3-SAT is hardest, and about half of the formulas have a model. */
const CLAUSES_PER_VARIABLE = 4.26;

describe.skipIf(!cadical)('the SAT solver against CaDiCaL', () => {
  it('agrees on random 3-SAT at the threshold', () => {
    const answers = Array.from({ length: 30 }, (_, seed) => {
      const random = new Random(seed);
      const variables = 50 + 5 * seed;
      const clauses = Array.from({ length: Math.round(CLAUSES_PER_VARIABLE * variables) }, () =>
        randomClause(random, variables, 3),
      );
      const input = `p cnf ${variables} ${clauses.length}\n${clauses.map((clause) => `${clause.join(' ')} 0\n`).join('')}`;
      const { stdout } = spawnSync(cadical!, ['-q', '-n'], { input, encoding: 'utf8' });
      const solver = testSolver(variables);
      clauses.forEach(solver.add);
      const answer = solver.solve();
      expect(stdout.trim(), `seed ${seed}`).toBe(answer ? 's SATISFIABLE' : 's UNSATISFIABLE');
      if (answer) expect(clauses.every(solver.satisfies)).toBe(true);
      return answer;
    });
    expect(new Set(answers)).toEqual(new Set([true, false]));
  });
});
