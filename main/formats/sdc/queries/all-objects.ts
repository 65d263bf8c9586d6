// `all_inputs`, `all_outputs`, `all_clocks` and `all_registers`.
import { constraintsOf } from '../../../design/constraints';
import type { Cell, Expression, Storage } from '../../../design/library';
import { cellOf } from '../../../design/netlist';
import { flags, type Arguments } from '../arguments';
import { clockObject } from '../clock-table';
import type { DesignObject } from '../objects';
import type { Session } from '../session';
import { AS_IS, INVERTED } from './connections';
import { requireDesign, type QueryCommand, type QueryCommands } from './definition';

const CLOCKS = ['clock'] as const;

export function portsFacing(direction: 'input' | 'output', session: Session): DesignObject[] {
  const { search } = requireDesign(session);
  return search.netlist.ports.flatMap((port, pin) =>
    port.direction === direction || port.direction === 'inout' ? [search.pinObject(pin)] : [],
  );
}

function allPorts(direction: 'input' | 'output'): QueryCommand {
  return {
    syntax: { ...flags('-no_clocks -exclude_clock_ports -edge_triggered'), '-clock': CLOCKS },
    answer(args) {
      const { session } = args;
      let ports = portsFacing(direction, session);
      if (args.has('-no_clocks') || args.has('-exclude_clock_ports')) {
        ports = ports.filter((port) => session.clocks.definedOn(port).length === 0);
      }
      if (!args.has('-clock') && !args.has('-edge_triggered')) return ports;
      const clocks = args.names('-clock');
      const delays = constraintsOf(session.constraints, `${direction}Delay`).filter(
        ({ clock }) => clock !== undefined && (clocks.length === 0 || clocks.includes(clock)),
      );
      const delayed = new Set(delays.flatMap(({ objects }) => objects.map(({ name }) => name)));
      return ports.filter((port) => delayed.has(port.text));
    },
  };
}

function variablesIn(expression: Expression | undefined): string[] {
  if (!expression || expression.op === 'constant') return [];
  if (expression.op === 'variable') return [expression.name];
  return expression.op === 'not' ? variablesIn(expression.operand) : expression.operands.flatMap(variablesIn);
}

function pinsNamedIn(cell: Cell, expressions: (Expression | undefined)[]): number[] {
  const names = expressions.flatMap(variablesIn);
  return [...cell.pins.keys()].filter((pin) => names.includes(cell.pins[pin].name));
}

const PIN_ROLES: Record<string, (cell: Cell, storage: Storage[]) => number[]> = {
  '-clock_pins': (cell, storage) =>
    pinsNamedIn(
      cell,
      storage.map(({ clock }) => clock),
    ),
  '-data_pins': (cell, storage) =>
    pinsNamedIn(
      cell,
      storage.map(({ data }) => data),
    ),
  '-async_pins': (cell, storage) =>
    pinsNamedIn(
      cell,
      storage.flatMap(({ clear, preset }) => [clear, preset]),
    ),
  '-output_pins': (cell) => [...cell.pins.keys()].filter((pin) => cell.pins[pin].direction === 'output'),
};

function allRegisters(args: Arguments, onlyKind?: Storage['kind']): DesignObject[] {
  const { clocks } = args.session;
  const { search } = requireDesign(args.session);
  const { netlist } = search;
  const kinds = args.pair('edge_triggered', 'level_sensitive');
  const isWanted = ({ kind }: Storage): boolean =>
    onlyKind ? kind === onlyKind : kind === 'flop' ? kinds.edge_triggered : kinds.level_sensitive;
  const clockings = Object.entries({
    '-clock': AS_IS | INVERTED,
    '-rise_clock': AS_IS,
    '-fall_clock': INVERTED,
  }).flatMap(([key, wanted]) =>
    args.names(key).flatMap((name) => {
      const clock = clocks.get(name);
      return clock ? [{ senses: clocks.sensesOf(clock), wanted }] : [];
    }),
  );
  const isClocked = (cell: Cell, { clock }: Storage, firstPin: number): boolean =>
    clockings.some(({ senses, wanted }) => {
      const atPin =
        clock?.op === 'not' && wanted !== (AS_IS | INVERTED) ? wanted ^ (AS_IS | INVERTED) : wanted;
      return pinsNamedIn(cell, [clock]).some(
        (pin) => (senses.get(netlist.pinNet[firstPin + pin]) ?? 0) & atPin,
      );
    });
  const roles = Object.keys(PIN_ROLES).filter((key) => args.has(key));
  const found: DesignObject[] = [];
  for (let instance = 0; instance < netlist.instanceNames.length; instance++) {
    const [cell, firstPin] = [cellOf(netlist, instance), netlist.instanceFirstPin[instance]];
    if (cell.storage.length === 0 || (args.has('-no_hierarchy') && netlist.instanceScope[instance] !== 0))
      continue;
    const storage = cell.storage.filter(
      (one) => isWanted(one) && (clockings.length === 0 || isClocked(cell, one, firstPin)),
    );
    if (storage.length === 0) continue;
    if (roles.length === 0) found.push(search.instanceObject(instance));
    for (const role of roles)
      for (const pin of PIN_ROLES[role](cell, storage)) found.push(search.pinObject(firstPin + pin));
  }
  return found;
}

export const ALL_QUERIES: QueryCommands = {
  all_inputs: allPorts('input'),
  all_outputs: allPorts('output'),
  all_clocks: {
    syntax: {},
    answer: ({ session }) => session.clocks.all.map(({ statement }) => clockObject(statement.name)),
  },
  all_registers: {
    syntax: {
      ...flags(
        '-cells -clock_pins -data_pins -async_pins -output_pins -edge_triggered -level_sensitive -no_hierarchy',
      ),
      '-clock': CLOCKS,
      '-rise_clock': CLOCKS,
      '-fall_clock': CLOCKS,
    },
    answer: (args) => allRegisters(args),
  },
  all_ffs: { syntax: {}, answer: (args) => allRegisters(args, 'flop') },
  all_latches: { syntax: {}, answer: (args) => allRegisters(args, 'latch') },
};
