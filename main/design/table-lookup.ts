import type { Table } from './library';

function segmentOf(axis: readonly number[], value: number): number {
  let segment = 0;
  while (segment < axis.length - 2 && value >= axis[segment + 1]) segment++;
  return segment;
}

function along(axis: readonly number[], segment: number, value: number, near: number, far: number): number {
  return axis.length > 1
    ? near + ((value - axis[segment]) / (axis[segment + 1] - axis[segment])) * (far - near)
    : near;
}

/** Bilinear and extended past the axes, as the timer reads its tables in the core. */
export function lookUp({ rows, columns, values }: Table, rowValue: number, columnValue: number): number {
  const row = segmentOf(rows, rowValue);
  const column = segmentOf(columns, columnValue);
  const inRow = (at: number): number => along(columns, column, columnValue, values[at], values[at + 1]);
  const near = row * columns.length + column;
  return along(rows, row, rowValue, inRow(near), inRow(near + columns.length));
}
