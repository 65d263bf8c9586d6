// Recognizes a `statetable` with one node that acts as a latch: it holds for one level of one input, and
// otherwise follows a function of the rest. Integrated clock gates are usually described this way.
import { combine, not, variable } from '../../design/expression';
import type { Expression, Storage } from '../../design/library';
import type { Group } from './syntax';

const MAX_INPUTS = 8;

/** The next value (L, H, N or X) for each assignment of the inputs, the first input in bit 0. */
function nextValues(table: string, inputCount: number): string[] | undefined {
  const rows = table
    .split(',')
    .filter((row) => row.trim())
    .map((row) => row.split(':').map((field) => field.trim().split(/[\s\\]+/)));
  const isLevelRow = ([inputs, current, next]: string[][]): boolean =>
    inputs.length === inputCount &&
    inputs.every((symbol) => /^(L|H|-|L\/H|H\/L)$/.test(symbol)) &&
    current?.[0] === '-' &&
    next !== undefined;
  if (!rows.every(isLevelRow)) return undefined;

  return Array.from({ length: 2 ** inputCount }, (_, assignment) => {
    const levelOf = (input: number): string => ((assignment >> input) & 1 ? 'H' : 'L');
    for (const [inputs, , [next]] of rows) {
      // `L/H` stands for two rows: one with every first letter, one with every second.
      for (const half of [0, -1]) {
        const matches = inputs.every((symbol, input) => symbol === '-' || symbol.at(half) === levelOf(input));
        if (matches) return next.at(half) ?? 'X';
      }
    }
    return 'X';
  });
}

/** A sum of prime products that is true for H and false for L. */
function coverOf(values: string[], names: string[]): Expression {
  const cubes: { mask: number; bits: number }[] = [];
  values.forEach((value, assignment) => {
    if (value !== 'H' || cubes.some(({ mask, bits }) => (assignment & mask) === bits)) return;
    let mask = values.length - 1;
    for (let input = 0; input < names.length; input++) {
      const wider = mask & ~(1 << input);
      if (!values.some((other, at) => other === 'L' && (at & wider) === (assignment & wider))) mask = wider;
    }
    cubes.push({ mask, bits: assignment & mask });
  });
  const products = cubes.map(({ mask, bits }) =>
    names.flatMap((name, input) =>
      (mask >> input) & 1 ? [(bits >> input) & 1 ? variable(name) : not(variable(name))] : [],
    ),
  );
  return combine(
    'or',
    products.map((literals) => combine('and', literals)),
  );
}

export function storageOfStateTable(group: Group): Storage | undefined {
  const [inputs, nodes] = [0, 1].map((at) => group.names[at]?.match(/\S+/g) ?? []);
  if (nodes.length !== 1 || inputs.length > MAX_INPUTS) return undefined;
  const values = nextValues(group.text('table') ?? '', inputs.length);
  if (!values || values.some((value) => !'LHN'.includes(value))) return undefined;
  const open = values.map((value) => (value === 'N' ? 'L' : 'H'));
  return {
    kind: 'latch',
    // The node usually shares its name with an internal pin.
    state: `${nodes[0]}$state`,
    invertedState: `${nodes[0]}$inverted`,
    clock: coverOf(open, inputs),
    data: coverOf(values, inputs),
  };
}
