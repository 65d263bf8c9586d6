// Lookup tables of any dimension and axis order, brought into the one shape that `Table` describes.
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
  for (const dimension of [1, 2, 3]) {
    const variable = template.text(`variable_${dimension}`);
    if (variable === undefined) break;
    const owner = group.attribute(`index_${dimension}`) ? group : template;
    const index = owner.attribute(`index_${dimension}`);
    const points = index ? owner.numbersIn(index) : [];
    if (points.length === 0)
      throw group.error('liberty/bad-table', `${group.type} has no index_${dimension}`);
    if (points.some((point, at) => at > 0 && point <= points[at - 1])) {
      throw owner.error('liberty/bad-table', `the points of index_${dimension} must ascend`, index);
    }
    for (const outer of axes) outer.stride *= points.length;
    axes.push({ variable, points, stride: 1 });
  }
  return axes;
}

function readTable(group: Group, kind: TableKind, header: LibraryHeader): Table {
  const { units, diagnostics } = header;
  const listed = group.attribute('values');
  const numbers = listed ? group.numbersIn(listed) : [];
  const axes = numbers.length === 1 && !group.attribute('index_1') ? [] : readAxes(group, kind, header);
  const size = axes.reduce((product, axis) => product * axis.points.length, 1);
  if (numbers.length !== size) {
    const message = `${group.type} has ${numbers.length} values, but its indices call for ${size}`;
    throw group.error('liberty/bad-table', message, listed);
  }
  const rows = axes.find((axis) => AXIS_VARIABLES[kind].rows.includes(axis.variable)) ?? NO_AXIS;
  const columns = axes.find((axis) => AXIS_VARIABLES[kind].columns.includes(axis.variable)) ?? NO_AXIS;
  const dropped = axes.find((axis) => axis !== rows && axis !== columns && axis.points.length > 1);
  if (dropped && kind !== 'energy') {
    const message = `${group.type} also depends on ${dropped.variable}; its smallest value is assumed`;
    diagnostics.warning('liberty/extra-axis', message, group.place);
  }
  const valueScale = kind === 'energy' ? units.energyPj : units.timeNs;
  const columnScale = kind === 'check' ? units.timeNs : units.capacitancePf;
  const values: number[] = [];
  for (let row = 0; row < rows.points.length; row++) {
    for (let column = 0; column < columns.points.length; column++) {
      values.push(numbers[row * rows.stride + column * columns.stride] * valueScale);
    }
  }
  return {
    rows: rows.points.map((point) => point * units.timeNs),
    columns: columns.points.map((point) => point * columnScale),
    values,
  };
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
