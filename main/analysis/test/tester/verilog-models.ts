// Cells' Liberty functions as Verilog: as modules for a simulator, and as probes into a design without chains.
import { formatExpression, substitute, variable, variablesOf } from '../../../design/expression';
import type { Cell, CellPin, Expression } from '../../../design/library';
import { NONE, TOP_SCOPE, cellOf, type Netlist } from '../../../design/netlist';
import { BLACK_BOX_LIBRARY } from '../../../formats/netlist/cell-catalog';
import { freeName } from '../../../formats/netlist/reader';
import { cellPortDeclarations, verilogName } from '../../../formats/verilog/write';
import { cellBehaviour, type CellBehaviour } from '../../logic/cell-behaviour';

/** Longer than no time, so that a clock has passed every gate before any flop changes. */
const FLOP_DELAY_NS = 0.01;
const X = "1'bx";

function pinReference({ buses }: Cell, name: string): string {
  const [, bus = '', index] = /^(.*)(\[-?\d+\])$/.exec(name) ?? [];
  return buses.has(bus) ? verilogName(bus) + index : verilogName(name);
}

/** Prints a cell's expressions, with its pins after `prefix` and its states as `stateOf` names them. */
function printer(
  cell: Cell,
  behaviour: CellBehaviour,
  prefix: string,
  stateOf: (index: number) => string,
): (expression: Expression) => string {
  const expand = (expression: Expression, open: string[]): Expression =>
    substitute(expression, (name) => {
      const alias = behaviour.aliases.get(name);
      if (alias) return open.includes(name) ? variable(X) : expand(alias, [...open, name]);
      const index = behaviour.storage.findIndex(({ storage }) => storage.state === name);
      if (index >= 0) return variable(stateOf(index));
      const isRead = cell.pins.some((pin) => pin.name === name && /^in(put|out)$/.test(pin.direction));
      return variable(isRead ? prefix + pinReference(cell, name) : X);
    });
  // Verilog's grammar has no two unary operators in a row.
  return (expression) => formatExpression(expand(expression, [])).replaceAll(/(?<=^|[ (])(!!)+/g, '');
}

function driveOf(
  { threeState }: CellPin,
  value: Expression | undefined,
  print: (expression: Expression) => string,
): string {
  const text = value ? print(value) : X;
  return threeState ? `(${print(threeState)}) ? 1'bz : (${text})` : text;
}

function cellModule(cell: Cell): string {
  const behaviour = cellBehaviour(cell, 'clocked');
  const print = printer(cell, behaviour, '', (index) => `state$${index}`);
  const storage = behaviour.storage.flatMap(({ storage, captured, clock, forced }, index) => {
    const state = `state$${index}`;
    if (storage.kind === 'latch')
      return [
        `reg ${state};`,
        `always @* if ((${print(clock)}) | (${print(forced)})) ${state} <= ${print(captured)};`,
      ];
    const update = `${state} <= #${FLOP_DELAY_NS} ${print(captured)};`;
    const forcing = variablesOf(forced).map((name) => pinReference(cell, name));
    return [
      `reg ${state};`,
      `wire clock$${index} = ${print(clock)};`,
      `always @(posedge clock$${index}) ${update}`,
      ...(forcing.length > 0 ? [`always @(${forcing.join(' or ')}) if (${print(forced)}) ${update}`] : []),
    ];
  });
  const outputs = cell.pins.flatMap((pin, index) => {
    const value = behaviour.functions[index];
    const drives = pin.direction === 'output' || (pin.direction === 'inout' && value);
    return drives ? `assign ${pinReference(cell, pin.name)} = ${driveOf(pin, value, print)};` : [];
  });
  const body = [...storage, ...outputs].map((line) => `  ${line}\n`).join('');
  return `module ${verilogName(cell.name)} (${cellPortDeclarations(cell)});\n${body}endmodule\n`;
}

/** Models without delays of the cells in use. Black boxes are the netlist's to declare. */
export function writeCellModels({ cells }: Netlist): string {
  return cells
    .filter(({ libraryName }) => libraryName !== BLACK_BOX_LIBRARY)
    .map(cellModule)
    .join('\n');
}

/** The hierarchical name of an instance below `dut`. */
function instancePath(netlist: Netlist, instance: number, portNames: Set<string>): string {
  const steps: string[] = [];
  let name = netlist.instanceNames[instance];
  for (
    let scope = netlist.instanceScope[instance];
    scope !== TOP_SCOPE;
    scope = netlist.scopes[scope].parent
  ) {
    steps.unshift(name.slice(netlist.scopes[scope].path.length + 1));
    name = netlist.scopes[scope].path;
  }
  // Outside Verilog a flop may have the name of a port; the written netlist renames it in this way.
  return ['dut', freeName(name, (other) => portNames.has(other)), ...steps].map(verilogName).join('.');
}

/** Only the pins of flops are touched, so any models of the cells will do. */
export function stateProbes(netlist: Netlist, storageInstances: number[]): string[] {
  const behaviours = netlist.cells.map((cell) => cellBehaviour(cell, 'scan'));
  const portNames = new Set(netlist.ports.map(({ name, bus }) => bus?.name ?? name));
  return storageInstances.flatMap((instance, first) => {
    if (storageInstances[first - 1] === instance) return [];
    const [cell, behaviour] = [cellOf(netlist, instance), behaviours[netlist.instanceCell[instance]]];
    const path = `${instancePath(netlist, instance, portNames)}.`;
    const print = printer(cell, behaviour, path, (index) => `state[${first + index}]`);
    const forces = cell.pins.flatMap((pin, offset) => {
      if (pin.direction !== 'output' || netlist.pinNet[netlist.instanceFirstPin[instance] + offset] === NONE)
        return [];
      const wire = `forced_${first}_${offset}`;
      return `wire ${wire} = ${driveOf(pin, behaviour.functions[offset], print)}; initial force ${path}${pinReference(cell, pin.name)} = ${wire};`;
    });
    return [
      ...forces,
      ...behaviour.storage.map(
        ({ captured }, index) => `assign next[${first + index}] = ${print(captured)};`,
      ),
    ];
  });
}
