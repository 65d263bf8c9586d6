import { expect, test } from 'vitest';
import { rcTree, reduceTree } from '../../../main/analysis/timing/rc-tree';

function reduce(capacitancePf: number[], resistors: number[][], root = 0) {
  const network = {
    nodeCapacitancePf: capacitancePf,
    resistors: resistors.map(([from, to, resistanceKohm]) => ({ from, to, resistanceKohm })),
    pinNodes: new Map(),
  };
  return reduceTree(rcTree(network, root), capacitancePf);
}

const line = (sections: number) => Array.from({ length: sections }, (_, at) => [at, at + 1, 1 / sections]);

test('a branched tree gives the pi model and Elmore delays worked by hand', () => {
  // Node 1 has 9 pF behind 1 kΩ: 9 ns. Node 2 adds 2 × 3 and node 3 adds 3 × 4.
  // ΣCτ = 18 + 45 + 84 = 147, and ΣCτ² = 162 + 675 + 1764 = 2601.
  const { nearPf, wireKohm, farPf, elmoreNs } = reduce(
    [1, 2, 3, 4],
    [
      [0, 1, 1],
      [2, 1, 2],
      [1, 3, 3],
    ],
  );
  expect(elmoreNs).toEqual([0, 9, 15, 21]);
  expect(farPf).toBeCloseTo(8.30796, 5);
  expect(nearPf).toBeCloseTo(1.69204, 5);
  expect(wireKohm).toBeCloseTo(2.12975, 5);
});

test('a pi model is its own reduction, from either end', () => {
  expect(reduce([1, 4], [[0, 1, 2]])).toEqual({ nearPf: 1, wireKohm: 2, farPf: 4, elmoreNs: [0, 8] });
  expect(reduce([1, 4], [[0, 1, 2]], 1)).toEqual({ nearPf: 4, wireKohm: 2, farPf: 1, elmoreNs: [2, 0] });
});

test('a uniform line of many sections tends to C/6, 12R/25 and 5C/6', () => {
  const sections = 200_000;
  const reduced = reduce(new Array(sections + 1).fill(1 / sections), line(sections));
  expect(reduced.nearPf).toBeCloseTo(1 / 6, 4);
  expect(reduced.wireKohm).toBeCloseTo(12 / 25, 4);
  expect(reduced.farPf).toBeCloseTo(5 / 6, 4);
  expect(reduced.elmoreNs[sections]).toBeCloseTo(0.5, 4);
});

test('a loop loses its largest resistor, and a loose piece sits at the driver', () => {
  const open = reduce([1, 2, 3], line(2));
  expect(reduce([1, 2, 3], [[0, 2, 50], ...line(2), [1, 1, 0.1]])).toEqual(open);
  const withPiece = reduce([1, 2, 3, 5], line(2));
  expect(withPiece.nearPf).toBeCloseTo(open.nearPf + 5, 12);
  expect(withPiece.elmoreNs).toEqual([...open.elmoreNs, 0]);
});

test('without resistance everything is near', () => {
  expect(reduce([1, 2], [[0, 1, 0]])).toEqual({ nearPf: 3, wireKohm: 0, farPf: 0, elmoreNs: [0, 0] });
});
