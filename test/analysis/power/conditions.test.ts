import { expect, test } from 'vitest';
import { Conditions } from '../../../main/analysis/power/conditions';
import { Random } from '../../support/random';

const VARIABLES = 5;
const STATES = Array.from({ length: 2 ** VARIABLES }, (_, state) => state);

test('probabilities and sensitivities equal a sum over the truth table', () => {
  const random = new Random(2);
  const conditions = new Conditions('cell');
  const probability = Array.from({ length: VARIABLES }, () => random.next());
  const built = probability.map((_, bit) => ({
    node: conditions.variable(bit),
    truth: STATES.map((state) => (state >> bit) & 1),
  }));
  for (let step = 0; step < 300; step++) {
    const [a, b, bit] = [random.pick(built), random.pick(built), random.integer(0, VARIABLES - 1)];
    const [node, valueAt] = random.pick<[number, (state: number) => number]>([
      [conditions.combine('and', a.node, b.node), (state) => a.truth[state] & b.truth[state]],
      [conditions.combine('or', a.node, b.node), (state) => a.truth[state] | b.truth[state]],
      [conditions.combine('xor', a.node, b.node), (state) => a.truth[state] ^ b.truth[state]],
      [conditions.not(a.node), (state) => 1 - a.truth[state]],
      [conditions.sensitivity(a.node, bit), (state) => a.truth[state] ^ a.truth[state ^ (1 << bit)]],
    ]);
    built.push({ node, truth: STATES.map(valueAt) });
  }
  const chances = conditions.evaluate(probability);
  const chanceOf = (state: number) =>
    probability.reduce((product, high, bit) => product * ((state >> bit) & 1 ? high : 1 - high), 1);
  for (const { node, truth } of built)
    expect(chances[node]).toBeCloseTo(
      STATES.reduce((sum, state) => sum + truth[state] * chanceOf(state), 0),
      12,
    );
});
