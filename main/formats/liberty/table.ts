// Lookup tables of any dimension and axis order, brought into the one shape that `Table` describes.
import { entryOf } from '../../design/grouping';
import type { PerEdge, Table } from '../../design/library';
import type { LibraryHeader } from './header';
import type { Group } from './syntax';

export type TableKind = 'delay' | 'check' | 'energy';

interface Axis {
  variable: string;
  points: number[];
  /** Distance in `values` from one point to the next. */
  stride: number;
}

const INPUT_SLEW = ['input_net_transition', 'input_transition_time'];
const OUTPUT_LOAD = ['total_output_net_capacitance', 'output_net_pin_cap'];

const AXIS_VARIABLES: Record<TableKind, { rows: string[]; columns: string[] }> = {
  delay: { rows: [...INPUT_SLEW, 'related_pin_transition'], columns: OUTPUT_LOAD },
  check: { rows: ['related_pin_transition', ...INPUT_SLEW], columns: ['constrained_pin_transition'] },
  energy: { rows: INPUT_SLEW, columns: OUTPUT_LOAD },
};

const NO_AXIS: Axis = { variable: '', points: [0], stride: 0 };

const DIMENSIONS = [1, 2, 3].map((dimension) => ({
  variable: `variable_${dimension}`,
  index: `index_${dimension}`,
}));

/** The rows and columns of a table, converted, with where its values are in the file's list. */
interface Shape {
  rows: number[];
  columns: number[];
  rowStride: number;
  columnStride: number;
  size: number;
  /** A further axis, held at its first point. */
  droppedVariable?: string;
}

/** Most tables of a cell repeat the same indices, so each library's shapes are kept by their text. */
const knownShapes = new WeakMap<LibraryHeader, Map<string, Shape>>();

function readAxes(group: Group, kind: TableKind, { definitions }: LibraryHeader): Axis[] {
  const [power, timing] = ['power_lut_template', 'lu_table_template'].map((type) =>
    definitions.get(`${type} ${group.name}`),
  );
  const template = kind === 'energy' ? (power ?? timing) : (timing ?? power);
  if (!template) {
    if (group.name === 'scalar' || group.name === '') return [];
    throw group.error('liberty/unknown-template', `the table template ${group.name} is not defined`);
  }
  const axes: Axis[] = [];
  for (const dimension of DIMENSIONS) {
    const variable = template.text(dimension.variable);
    if (variable === undefined) break;
    const owner = group.attribute(dimension.index) ? group : template;
    const index = owner.attribute(dimension.index);
    const points = index ? owner.numbersIn(index) : [];
    if (points.length === 0)
      throw group.error('liberty/bad-table', `${group.type} has no ${dimension.index}`);
    if (points.some((point, at) => at > 0 && point <= points[at - 1])) {
      throw owner.error('liberty/bad-table', `the points of ${dimension.index} must ascend`, index);
    }
    for (const outer of axes) outer.stride *= points.length;
    axes.push({ variable, points, stride: 1 });
  }
  return axes;
}

function shapeOf(axes: Axis[], kind: TableKind, { units }: LibraryHeader): Shape {
  const rows = axes.find((axis) => AXIS_VARIABLES[kind].rows.includes(axis.variable)) ?? NO_AXIS;
  const columns = axes.find((axis) => AXIS_VARIABLES[kind].columns.includes(axis.variable)) ?? NO_AXIS;
  const columnScale = kind === 'check' ? units.timeNs : units.capacitancePf;
  return {
    rows: rows.points.map((point) => point * units.timeNs),
    columns: columns.points.map((point) => point * columnScale),
    rowStride: rows.stride,
    columnStride: columns.stride,
    size: axes.reduce((product, axis) => product * axis.points.length, 1),
    droppedVariable: axes.find((axis) => axis !== rows && axis !== columns && axis.points.length > 1)
      ?.variable,
  };
}

function readShape(group: Group, kind: TableKind, header: LibraryHeader): Shape {
  let key = `${kind} ${group.name}`;
  for (const { name, values } of group.attributes) if (name !== 'values') key += ` ${name} ${values}`;
  const shapes = knownShapes.get(header) ?? new Map<string, Shape>();
  knownShapes.set(header, shapes);
  return entryOf(shapes, key, () => shapeOf(readAxes(group, kind, header), kind, header));
}

function readTable(group: Group, kind: TableKind, header: LibraryHeader): Table {
  const listed = group.attribute('values');
  const numbers = listed ? group.numbersIn(listed) : [];
  const isScalar = numbers.length === 1 && !group.attribute('index_1');
  const { rows, columns, rowStride, columnStride, size, droppedVariable } = isScalar
    ? shapeOf([], kind, header)
    : readShape(group, kind, header);
  if (numbers.length !== size) {
    const message = `${group.type} has ${numbers.length} values, but its indices call for ${size}`;
    throw group.error('liberty/bad-table', message, listed);
  }
  if (droppedVariable !== undefined && kind !== 'energy') {
    const message = `${group.type} also depends on ${droppedVariable}; its smallest value is assumed`;
    header.diagnostics.warning('liberty/extra-axis', message, group.place);
  }
  const valueScale = kind === 'energy' ? header.units.energyPj : header.units.timeNs;
  if (valueScale === 1 && columnStride === 1 && size === rows.length * columns.length)
    return { rows, columns, values: numbers };
  const values: number[] = [];
  for (let row = 0; row < rows.length; row++) {
    for (let column = 0; column < columns.length; column++) {
      values.push(numbers[row * rowStride + column * columnStride] * valueScale);
    }
  }
  return { rows, columns, values };
}

/** The tables of `owner` that have the given types for a rising and a falling edge. */
export function readTablePair(
  owner: Group,
  types: PerEdge<string>,
  kind: TableKind,
  header: LibraryHeader,
): PerEdge<Table | undefined> {
  const read = (type: string): Table | undefined => {
    const group = owner.groups.find((candidate) => candidate.type === type);
    return group && readTable(group, kind, header);
  };
  return [read(types[0]), read(types[1])];
}
