import { Span } from '../runtime/span';

// A table in the pool: its row count, its column count, the row axis, the column axis, then values row by row.
const ROW_COUNT = 0;
const COLUMN_COUNT = 1;
const AXES = 2;

/**
 * The segment that holds `value`, or the nearest one beyond either end.
 * @inline
 */
function segmentOf(axis: Span<f32>, count: i32, value: f32): i32 {
  let segment = 0;
  for (let point = 1; point < count - 1; point++) segment += i32(value >= axis[point]);
  return segment;
}

/** @inline */
function shareAlong(axis: Span<f32>, count: i32, segment: i32, value: f32): f32 {
  return count > 1 ? (value - axis[segment]) / (axis[segment + 1] - axis[segment]) : 0;
}

/** Bilinear, and extended past the axes instead of clamped. */
export function lookUp(table: Span<f32>, rowValue: f32, columnValue: f32): f32 {
  const rowCount = i32(table[ROW_COUNT]);
  const columnCount = i32(table[COLUMN_COUNT]);
  const rows = table.from(AXES);
  const columns = rows.from(rowCount);
  const row = segmentOf(rows, rowCount, rowValue);
  const column = segmentOf(columns, columnCount, columnValue);
  const rowShare = shareAlong(rows, rowCount, row, rowValue);
  const columnShare = shareAlong(columns, columnCount, column, columnValue);

  const near = columns.from(columnCount + row * columnCount + column);
  const far = near.from(rowCount > 1 ? columnCount : 0);
  const nextColumn = i32(columnCount > 1);
  const alongNear = near[0] + columnShare * (near[nextColumn] - near[0]);
  const alongFar = far[0] + columnShare * (far[nextColumn] - far[0]);
  return alongNear + rowShare * (alongFar - alongNear);
}
