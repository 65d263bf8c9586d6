// Every pair of patterns that a launch can apply, and every path with its tests, by brute force.
import { evaluate, variablesOf, type Ternary } from '../../main/design/expression';
import type { Expression } from '../../main/design/library';
import { NONE, cellOf, cellPinOf, pinName, type Netlist } from '../../main/design/netlist';
import type { Launch } from '../../main/design/two-pattern-tests';
import { ReferenceSimulator } from './logic-reference';

export type Pair = [first: string, second: string];

const allPatterns = (width: number) =>
  Array.from({ length: 2 ** width }, (_, bits) => (2 ** width + bits).toString(2).slice(1));

export function allPairs(netlist: Netlist, launch: Launch, holdsInputs = false): Pair[] {
  const reference = new ReferenceSimulator(netlist);
  const inputs = netlist.ports.filter(({ direction, implicit }) => direction === 'input' && !implicit).length;
  const flops = reference.width - inputs;
  const statesAfter = (first: string) => {
    if (launch === 'enhanced' || flops === 0) return allPatterns(flops);
    if (launch === 'shift') return ['0', '1'].map((scanIn) => scanIn + first.slice(inputs, -1));
    return [reference.respond(first).slice(-flops)];
  };
  return allPatterns(reference.width).flatMap((first) =>
    statesAfter(first).flatMap((state) =>
      (holdsInputs ? [first.slice(0, inputs)] : allPatterns(inputs)).map((ports): Pair => [
        first,
        ports + state,
      ]),
    ),
  );
}

export function memoized<T>(compute: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => known.get(key) ?? known.set(key, compute(key)).get(key)!;
}

/** Pins with the value that each ends at. */
type Path = [pin: number, value: number][];

export const pathName = (netlist: Netlist, path: Path) =>
  path.map(([pin, value]) => `${pinName(netlist, pin)}:${value ? 'rise' : 'fall'}`).join(' ');

export function allPaths(netlist: Netlist): Path[] {
  const pins = [...netlist.pinNet.keys()].filter((pin) => netlist.pinNet[pin] !== NONE);
  const drives = (pin: number) =>
    cellPinOf(netlist, pin)?.direction === 'output' || netlist.ports[pin]?.direction === 'input';
  const cellAt = (pin: number) => cellOf(netlist, netlist.pinInstance[pin]);
  const grow = (path: Path): Path[] => {
    const [driver, value] = path.at(-1)!;
    const loads = pins.filter((pin) => netlist.pinNet[pin] === netlist.pinNet[driver] && !drives(pin));
    return loads.flatMap((load): Path[] => {
      const longer: Path = [...path, [load, value]];
      if (load < netlist.ports.length) return [longer];
      const { storage, arcs } = cellAt(load);
      if (storage.length > 0)
        return variablesOf(storage[0].data!).includes(cellPinOf(netlist, load)!.name) ? [longer] : [];
      const firstPin = netlist.instanceFirstPin[netlist.pinInstance[load]];
      const onward = arcs
        .filter(({ from, to }) => firstPin + from === load && pins.includes(firstPin + to))
        .flatMap(({ to, sense }) =>
          ({ positive_unate: [value], negative_unate: [1 - value], non_unate: [0, 1] })[sense].map(
            (next) => 2 * (firstPin + to) + next,
          ),
        );
      return [...new Set(onward)].flatMap((next) => grow([...longer, [next >> 1, next & 1]]));
    });
  };
  const starts = pins.filter(
    (pin) => drives(pin) && (pin < netlist.ports.length || cellAt(pin).storage.length > 0),
  );
  return starts.flatMap((pin) => [0, 1].flatMap((value) => grow([[pin, value]])));
}

/** The operator of a plain gate, whose inputs are bare pins. */
function plainGate(logic: Expression): 'and' | 'or' | 'xor' | undefined {
  if (logic.op === 'not') return plainGate(logic.operand);
  return 'operands' in logic && logic.operands.every(({ op }) => op === 'variable') ? logic.op : undefined;
}

/** Gives 2 for a robust test, 1 for a non-robust one, else 0. Plain gates follow the textbook's table. */
export function pathGrader(netlist: Netlist): (path: Path, pair: Pair) => number {
  const reference = new ReferenceSimulator(netlist);
  const everyPin = [...netlist.pinNet.keys()];
  const valuesUnder = memoized((pattern) =>
    [...reference.respond(pattern, undefined, everyPin)].map(
      (value) => (value === 'X' ? undefined : Number(value)) as Ternary,
    ),
  );
  const simulate = memoized((pair) => {
    const [first, second] = pair.split(',');
    const unchanged = [...first].map((value, column) => (value === second[column] ? value : 'X')).join('');
    return [first, second, unchanged].map(valuesUnder);
  });
  return (path, pair) => {
    const [before, after, steady] = simulate(pair.join());
    if (before[path[0][0]] !== 1 - path[0][1] || path.some(([pin, value]) => after[pin] !== value)) return 0;
    let grade = 2;
    for (let at = 1; at < path.length && path[at][0] >= netlist.ports.length; at += 2) {
      const [pin, value] = path[at];
      const instance = netlist.pinInstance[pin];
      const cell = cellOf(netlist, instance);
      const logic =
        at + 1 < path.length ? cellPinOf(netlist, path[at + 1][0])!.function! : cell.storage[0].data!;
      const pinOf = (name: string) =>
        netlist.instanceFirstPin[instance] + cell.pins.findIndex((each) => each.name === name);
      const sides = variablesOf(logic)
        .map(pinOf)
        .filter((side) => side !== pin);
      const gate = plainGate(logic);
      if (gate) {
        const passing = gate === 'and' ? 1 : 0;
        if (gate !== 'xor' && sides.some((side) => after[side] !== passing)) return 0;
        if ((gate === 'xor' || value !== passing) && sides.some((side) => steady[side] === undefined))
          grade = 1;
        continue;
      }
      const old = 1 - evaluate(logic, (name) => after[pinOf(name)])!;
      const waits = (values: Ternary[]) =>
        evaluate(logic, (name) => (pinOf(name) === pin ? ((1 - value) as Ternary) : values[pinOf(name)])) ===
        old;
      if (!waits(after)) return 0;
      if (!waits(steady)) grade = 1;
    }
    return grade;
  };
}
