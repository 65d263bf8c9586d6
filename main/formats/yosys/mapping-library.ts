// The part of a corner that synthesis may map to, written out again as one small Liberty file in ns and pF.
// Yosys and ABC so need not read the user's own files, with all their dialects.
import { formatExpression, variablesOf } from '../../design/expression';
import { EDGES, findCell, type Cell, type Corner, type Expression, type Table } from '../../design/library';

const PLAIN_NAME = /^[A-Za-z_]\w*$/;
const MAX_MAPPED_INPUTS = 6;
/** Clock buffers, delay cells and isolation or level-shifting cells belong to later steps of a flow. */
const SPECIAL_PURPOSE = /clk(buf|inv|dly)|ck(buf|inv)|dly|delay|lpflow|probe|macro_spare/i;
const EDGE_NAMES = ['rise', 'fall'];

function isMappable(cell: Cell): boolean {
  const { name, pins, storage, arcs } = cell;
  const outputs = pins.filter(({ direction }) => direction === 'output');
  const known = new Set([
    ...pins.map((pin) => pin.name),
    ...storage.flatMap(({ state, invertedState }) => [state, invertedState]),
  ]);
  return (
    !cell.dontUse &&
    cell.clockGateStyle === undefined &&
    !SPECIAL_PURPOSE.test(name) &&
    [name, ...known].every((word) => PLAIN_NAME.test(word)) &&
    arcs.some(({ delayNs }) => delayNs[0] && delayNs[1]) &&
    pins.length <= MAX_MAPPED_INPUTS + outputs.length &&
    pins.every(({ direction, scanRole }) => (direction === 'input' || direction === 'output') && !scanRole) &&
    outputs.every(
      (pin) => pin.function && !pin.threeState && variablesOf(pin.function).every((word) => known.has(word)),
    ) &&
    (storage.length === 1
      ? Boolean(pinOf(storage[0].data, false) ?? pinOf(storage[0].data, true))
      : storage.length === 0 && outputs.length === 1)
  );
}

export function mappableCells(corner: Corner): Cell[] {
  const names = new Set(corner.libraries.flatMap(({ cellNames }) => cellNames));
  return [...names].flatMap((name) => findCell(corner, name) ?? []).filter(isMappable);
}

const stated = (name: string, expression: Expression | undefined): string =>
  expression ? `${name} : "${formatExpression(expression)}";` : '';

function tableText(type: string, { rows, columns, values }: Table): string {
  // ABC wants two points on each axis.
  const [rowPicks, columnPicks] = [rows, columns].map((axis) =>
    axis.length > 1 ? axis.map((_, at) => at) : [0, 0],
  );
  const axisText = (axis: number[]): string => (axis.length > 1 ? axis : [0, 1]).join(', ');
  const lines = rowPicks.map(
    (row) => `"${columnPicks.map((column) => values[row * columns.length + column]).join(', ')}"`,
  );
  return `${type} (size_${rowPicks.length}_${columnPicks.length}) { index_1 ("${axisText(rows)}"); index_2 ("${axisText(columns)}"); values (${lines.join(', ')}); }`;
}

/** One arc from each input, which is all that ABC uses. */
function timingText(cell: Cell, output: number): string[] {
  return cell.pins.flatMap(({ name }, from) => {
    const arcs = cell.arcs.filter((arc) => arc.from === from && arc.to === output);
    const tables = EDGES.flatMap((edge) => {
      const arc = arcs.find(({ delayNs }) => delayNs[edge]);
      const [delay, slew = delay] = [arc?.delayNs[edge], arc?.slewNs[edge]];
      return delay && slew
        ? [tableText(`cell_${EDGE_NAMES[edge]}`, delay), tableText(`${EDGE_NAMES[edge]}_transition`, slew)]
        : [];
    });
    if (tables.length === 0) return [];
    const sense = arcs.every((arc) => arc.sense === arcs[0].sense) ? arcs[0].sense : 'non_unate';
    return [`timing () { related_pin : "${name}"; timing_sense : ${sense};`, ...tables, '}'];
  });
}

function cellText(cell: Cell): string {
  const storage = cell.storage.map(({ kind, state, invertedState, clock, data, clear, preset }) => {
    const [group, clockName, dataName] =
      kind === 'flop' ? ['ff', 'clocked_on', 'next_state'] : ['latch', 'enable', 'data_in'];
    const body = [
      stated(clockName, clock),
      stated(dataName, data),
      stated('clear', clear),
      stated('preset', preset),
    ];
    return `${group} (${state}, ${invertedState}) { ${body.join(' ')} }`;
  });
  const pins = cell.pins.flatMap((pin, index) => [
    `pin (${pin.name}) { direction : ${pin.direction}; capacitance : ${Math.max(...pin.maxCapacitancePf)};`,
    stated('function', pin.function),
    ...(cell.storage.length === 0 ? timingText(cell, index) : []),
    '}',
  ]);
  return [`cell (${cell.name}) { area : ${cell.area || 1};`, ...storage, ...pins, '}'].join('\n');
}

/** ABC wants a template of each table's own size. */
function templateText(name: string): string {
  const [rows, columns] = name
    .split('_')
    .slice(1)
    .map((size) => [...Array(Number(size)).keys()].join(', '));
  const variables = 'variable_1 : input_net_transition; variable_2 : total_output_net_capacitance;';
  return `lu_table_template (${name}) { ${variables} index_1 ("${rows}"); index_2 ("${columns}"); }`;
}

export function mappingLiberty(cells: Cell[]): string {
  const body = cells.map(cellText).join('\n');
  return [
    'library (mapping) {',
    'delay_model : table_lookup; time_unit : "1ns"; capacitive_load_unit (1, pf);',
    ...[...new Set(body.match(/(?<=\()size_\d{1,4}_\d{1,4}(?=\) \{ index)/g))].map(templateText),
    body,
    '}\n',
  ].join('\n');
}

/** The pin's name, if `expression` is just that pin, inverted or not as asked. */
function pinOf(expression: Expression | undefined, isInverted: boolean): string | undefined {
  if (isInverted) return expression?.op === 'not' ? pinOf(expression.operand, false) : undefined;
  return expression?.op === 'variable' ? expression.name : undefined;
}

const bySize = (a: Cell, b: Cell): number => a.area - b.area;

/** Yosys maps flops from Liberty but not latches, so this gives it a rule for each polarity that the library has. */
export function latchRules(cells: Cell[]): string {
  const latches = cells
    .filter(({ storage: [only] }) => only?.kind === 'latch' && !only.clear && !only.preset)
    .sort(bySize);
  const rules = [false, true].map((isInverted) => {
    for (const { name, pins, storage } of latches) {
      const [enable, data] = [pinOf(storage[0].clock, isInverted), pinOf(storage[0].data, false)];
      const output = pins.find((pin) => pinOf(pin.function, false) === storage[0].state);
      if (!enable || !data || !output) continue;
      const instance = `${name} _TECHMAP_REPLACE_ (.${enable}(E), .${data}(D), .${output.name}(Q));`;
      return `module \\$_DLATCH_${isInverted ? 'N' : 'P'}_ (input E, input D, output Q); ${instance} endmodule\n`;
    }
    return '';
  });
  return rules.join('');
}

/** With these, ABC also buffers and sizes. Nothing is returned for a library that lacks a buffer or an inverter. */
export function boundaryConditions(cells: Cell[]): string | undefined {
  const repeaters = cells
    .filter(({ pins, storage }) => pins.length === 2 && storage.length === 0)
    .sort(bySize);
  const [buffer, inverter] = [false, true].map((isInverted) =>
    repeaters.find(({ pins }) => pins.some((pin) => pinOf(pin.function, isInverted))),
  );
  if (!buffer || !inverter) return undefined;
  const inputPf = Math.max(...inverter.pins.flatMap(({ maxCapacitancePf }) => maxCapacitancePf));
  return `set_driving_cell ${buffer.name}\nset_load ${2 * inputPf * 1000}\n`;
}
