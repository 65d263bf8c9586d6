// A sortable table that renders only the rows on screen.
import { useMemo, useState, type ReactNode } from 'react';

const ROW_PX = 24;
const SPARE_ROWS = 15;

export interface DataColumn<Row> {
  heading: string;
  widthPx?: number;
  isNumeric?: boolean;
  /** What it sorts by; a column of actions has none. Missing values sort last. */
  sortKey?: (row: Row) => string | number | null;
  cell: (row: Row) => ReactNode;
}

interface Order {
  column: number;
  direction: 1 | -1;
}

const collator = new Intl.Collator('en', { numeric: true });

function sorted<Row>(
  rows: readonly Row[],
  sortKey: DataColumn<Row>['sortKey'],
  direction: number,
): readonly Row[] {
  if (!sortKey) return rows;
  return [...rows].sort((one, other) => {
    const [first, second] = [sortKey(one), sortKey(other)];
    if (first === null || second === null) return Number(first === null) - Number(second === null);
    return (
      direction *
      (typeof first === 'number' ? first - Number(second) : collator.compare(first, String(second)))
    );
  });
}

interface Props<Row> {
  label: string;
  columns: readonly DataColumn<Row>[];
  rows: readonly Row[];
}

export function DataTable<Row>({ label, columns, rows }: Props<Row>): ReactNode {
  const [order, setOrder] = useState<Order>();
  const [topRow, setTopRow] = useState(0);
  const ordered = useMemo(
    () => (order ? sorted(rows, columns[order.column].sortKey, order.direction) : rows),
    [rows, columns, order],
  );
  const screenRows = Math.ceil(Math.max(innerHeight, screen.height) / ROW_PX);
  const first = Math.max(0, Math.min(topRow, rows.length - screenRows) - SPARE_ROWS);
  const shown = ordered.slice(first, first + screenRows + 2 * SPARE_ROWS);

  const headingOf = (
    { heading, widthPx, isNumeric, sortKey }: DataColumn<Row>,
    column: number,
  ): ReactNode => {
    const direction = order?.column === column ? order.direction : undefined;
    return (
      <th
        key={heading}
        style={{ width: widthPx }}
        className={isNumeric ? 'numeric' : undefined}
        aria-sort={direction && (direction > 0 ? 'ascending' : 'descending')}
      >
        {sortKey ? (
          <button type="button" onClick={() => setOrder({ column, direction: direction === 1 ? -1 : 1 })}>
            {heading}
            {direction && (direction > 0 ? ' ↑' : ' ↓')}
          </button>
        ) : (
          heading
        )}
      </th>
    );
  };

  return (
    <div
      className="data-table"
      tabIndex={0}
      onScroll={({ currentTarget }) => setTopRow(Math.floor(currentTarget.scrollTop / ROW_PX))}
    >
      <table aria-label={label} aria-rowcount={rows.length + 1}>
        <thead>
          <tr>{columns.map(headingOf)}</tr>
        </thead>
        <tbody>
          <tr aria-hidden style={{ height: first * ROW_PX }} />
          {shown.map((row, index) => (
            <tr key={first + index} aria-rowindex={first + index + 2} style={{ height: ROW_PX }}>
              {columns.map(({ heading, isNumeric, cell }) => (
                <td key={heading} className={isNumeric ? 'numeric' : undefined}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
          <tr aria-hidden style={{ height: (rows.length - first - shown.length) * ROW_PX }} />
        </tbody>
      </table>
    </div>
  );
}
