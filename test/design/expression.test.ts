import { expect, test } from 'vitest';
import {
  combine,
  evaluate,
  formatExpression,
  not,
  senseOf,
  variable,
  variablesOf,
  type Ternary,
} from '../../main/design/expression';

const [a, b] = [variable('a'), variable('b')];
const VALUES: Ternary[] = [0, 1, undefined];

test.each([
  ['and', '000 01x 0xx'],
  ['or', '01x 111 x1x'],
  ['xor', '01x 10x xxx'],
] as const)('%s in three values', (op, table) => {
  const rows = VALUES.map((first) =>
    VALUES.map(
      (second) => evaluate(combine(op, [a, b]), (name) => (name === 'a' ? first : second)) ?? 'x',
    ).join(''),
  );
  expect(rows.join(' ')).toBe(table);
});

test('variables, senses and text', () => {
  const expression = not(
    combine('or', [combine('and', [b, not(a)]), combine('xor', [b, variable('c')]), variable('d')]),
  );
  expect(variablesOf(expression)).toEqual(['b', 'a', 'c', 'd']);
  expect([...'abcde'].map((name) => senseOf(expression, name))).toEqual([
    'positive_unate',
    'non_unate',
    'non_unate',
    'negative_unate',
    undefined,
  ]);
  expect(formatExpression(expression)).toBe('!((b & !a) | (b ^ c) | d)');
});
