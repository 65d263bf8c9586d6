// The netlist as a tester meets it through its chains. Cells are swapped for ones that say what can be relied on,
// so every engine that takes a netlist sees the same limits. Pins, instances and pattern columns keep their numbers.
import { combine, not, substitute, variable, variablesOf } from '../../design/expression';
import { entryOf } from '../../design/grouping';
import type { Cell, Expression, Storage } from '../../design/library';
import { NONE, cellOf, type Netlist } from '../../design/netlist';
import { UNKNOWN, cellBehaviour, isClockGate } from '../logic/cell-behaviour';
import { nodesReading } from '../logic/word-values';
import { Mode, type Element } from './clocked-design';
import { traceScanChains, type TracedScan } from './trace';

/** How a stored bit takes part in a test. */
export type Role =
  | 'scanned'
  /** It captures only if its integrated clock gates are enabled. */
  | 'gated'
  /** It is loaded, but what it captures is not known. */
  | 'masked'
  /** A lock-up latch that is open while the clocks rest. */
  | 'transparent'
  | 'unknown';

export type Hazard = 'reset' | 'gating' | 'clock as data' | 'late edge';

export interface TestView {
  /** What to build the logic model from. */
  netlist: Netlist;
  /** As the user gave it. */
  original: Netlist;
  assumesFullScan: boolean;
  /** Absent if the design is cut as in full scan. */
  scan?: TracedScan;
  roles: Map<Element, Role>;
  /** Why a flop on a chain is masked or unknown. */
  hazards: Map<Element, Hazard>;
}

const and = (...operands: Expression[]): Expression => combine('and', operands);
const or = (...operands: Expression[]): Expression => combine('or', operands);

/** What the cell's pins show of a stored bit before the capture. A clear or preset acts at once. */
function shownState(storage: Storage, role: Role, cell: Cell, seesReset: boolean): Expression {
  if (role === 'unknown') return UNKNOWN;
  if (role !== 'transparent' && !seesReset) return variable(storage.state);
  const data = role === 'transparent' ? storage.data : variable(storage.state);
  return cellBehaviour({ ...cell, storage: [{ ...storage, data }] }, 'scan').storage[0].captured;
}

function testCell(cell: Cell, roles: Role[], seesReset: boolean): Cell {
  const shown = new Map<string, Expression>();
  const storage = cell.storage.map((each, index): Storage => {
    const role = roles[index];
    const state = shownState(each, role, cell, seesReset);
    shown.set(each.state, state).set(each.invertedState, not(state));
    if (role === 'scanned') return each;
    if (role === 'masked') return { ...each, data: UNKNOWN };
    if (role !== 'gated') return { ...each, data: UNKNOWN, clear: undefined, preset: undefined };
    const { clock = UNKNOWN, data = UNKNOWN } = each;
    return { ...each, data: or(and(clock, data), and(not(clock), variable(each.state))) };
  });
  const pins = cell.pins.map((pin) =>
    pin.function ? { ...pin, function: substitute(pin.function, (name) => shown.get(name)) } : pin,
  );
  return { ...cell, pins, storage };
}

class ViewBuilder {
  readonly roles = new Map<Element, Role>();
  readonly hazards = new Map<Element, Hazard>();
  /** The clock gates nearest to the port on the way to a `gated` flop. */
  private readonly rootGates = new Set<number>();
  private readonly capture: Mode;
  private readonly withGatesOpen: Mode;
  private readonly readsClock: Uint8Array;
  private readonly readsLeading: Uint8Array;

  constructor(private readonly scan: TracedScan) {
    const { design, heldValues, clocks, cellOfFlop, chains } = scan;
    const { network } = design.model;
    this.capture = new Mode(design, heldValues);
    this.withGatesOpen = new Mode(design, heldValues, true);
    this.readsClock = nodesReading(network, design.nodesOfPorts(clocks));
    const early = design.elements.filter((element) => !cellOfFlop.get(element)?.isTrailing);
    this.readsLeading = nodesReading(
      network,
      early.map(({ stateNode }) => stateNode),
    );
    const atRest = new Mode(design, new Map([...heldValues, ...clocks]), true);
    const lockups = new Set(chains.flatMap(({ cells }) => cells.flatMap((cell) => cell.lockups)));
    for (const element of design.elements) {
      if (element.bit === NONE) continue;
      const isOpen = lockups.has(element.instance) && atRest.valueOf(element.clock) === 1;
      const role = cellOfFlop.has(element) ? this.roleOnChain(element) : isOpen ? 'transparent' : 'unknown';
      this.roles.set(element, role);
    }
  }

  build(): Netlist {
    const { design, heldValues, clocks } = this.scan;
    const { netlist, model } = design;
    const view = {
      ...netlist,
      cells: [...netlist.cells],
      instanceCell: netlist.instanceCell.slice(),
      netNames: [...netlist.netNames],
      pinNet: netlist.pinNet.slice(),
      constantNets: new Map(netlist.constantNets),
    };
    const elementsOf = new Map<number, Element[]>();
    for (const element of this.roles.keys()) entryOf(elementsOf, element.instance, () => []).push(element);
    const variants = new Map<string, number>();
    for (const [instance, elements] of elementsOf) {
      const roles = elements.map((element) => this.roles.get(element) ?? 'unknown');
      const seesReset = elements.some(({ forced }) => this.capture.valueOf(forced) !== 0);
      if (!seesReset && roles.every((role) => role === 'scanned')) continue;
      const key = [netlist.instanceCell[instance], seesReset, roles].join();
      const make = (): number => view.cells.push(testCell(cellOf(netlist, instance), roles, seesReset)) - 1;
      view.instanceCell[instance] = entryOf(variants, key, make);
    }
    for (const [port, value] of heldValues) view.constantNets.set(netlist.ports[port].net, value);
    const observed = [
      ...model.outputPorts.map((port) => model.netLiteral[netlist.ports[port].net]),
      ...design.flops.map(({ forced }) => forced),
    ];
    if (observed.some((literal) => this.readsClock[literal >> 1]))
      for (const [port, rest] of clocks) view.constantNets.set(netlist.ports[port].net, rest);
    // With its clock pin high, a gate's output says whether the pulse will pass.
    for (const gate of this.rootGates) {
      const offset = cellOf(netlist, gate).pins.findIndex((pin) => pin.clockGateRole === 'clock');
      const pin = netlist.instanceFirstPin[gate] + offset;
      view.pinNet[pin] = view.netNames.push(netlist.netNames[netlist.pinNet[pin]]) - 1;
      view.constantNets.set(view.pinNet[pin], 1);
    }
    return view;
  }

  private roleOnChain(flop: Element): Role {
    const { design, mode, cellOfFlop } = this.scan;
    const hazard = (kind: Hazard, role: Role): Role => {
      this.hazards.set(flop, kind);
      return role;
    };
    const isTrailing = cellOfFlop.get(flop)?.isTrailing;
    if (this.capture.valueOf(flop.forced) !== 0 && mode.readsState[flop.forced >> 1])
      return hazard('reset', 'unknown');
    if (this.readsClock[flop.next >> 1]) return hazard('clock as data', 'masked');
    if (isTrailing && this.readsLeading[flop.next >> 1]) return hazard('late edge', 'masked');
    const source = mode.shift.sourceOf(flop.clock);
    if (this.capture.sourceOf(flop.clock) === source) return 'scanned';

    const gates: number[] = [];
    const opened = this.withGatesOpen.sourceOf(flop.clock, (node) => {
      const instance = design.model.network.nodeInstance[node];
      if (instance !== NONE && isClockGate(cellOf(design.netlist, instance))) gates.push(instance);
    });
    const restsLow = (gate: number): boolean =>
      !cellOf(design.netlist, gate).clockGateStyle?.includes('negedge');
    // Plain logic may let a stray edge through at any time, so even the loaded value is in doubt.
    if (opened !== source) return hazard('gating', 'unknown');
    if (isTrailing || !gates.every(restsLow)) return hazard('gating', 'masked');
    this.rootGates.add(gates[gates.length - 1]);
    return 'gated';
  }
}

const views = new WeakMap<Netlist, TestView>();

/** The view that a netlist was made for, if it is not the user's own. */
export function viewBehind(netlist: Netlist): TestView | undefined {
  return views.get(netlist);
}

/** Why a cell of a view gives X or ignores an input, if scan is the reason. */
export function scanObstacleOf({
  storage,
  pins,
}: Cell): 'non-scan flop' | 'non-scan latch' | 'masked capture' | undefined {
  const blind = storage.find(({ data }) => data === UNKNOWN);
  if (!blind) return undefined;
  if (blind.kind === 'latch') return 'non-scan latch';
  return pins.some((pin) => pin.function && variablesOf(pin.function).includes(blind.state))
    ? 'masked capture'
    : 'non-scan flop';
}

/** A design without chains, or any design if `assumesFullScan`, is left as it is. */
export function testViewOf(original: Netlist, assumesFullScan = false): TestView {
  const scan = assumesFullScan ? undefined : traceScanChains({ netlist: original });
  if (!scan) return { netlist: original, original, assumesFullScan, roles: new Map(), hazards: new Map() };
  const builder = new ViewBuilder(scan);
  const view = {
    netlist: builder.build(),
    original,
    assumesFullScan,
    scan,
    roles: builder.roles,
    hazards: builder.hazards,
  };
  views.set(view.netlist, view);
  return view;
}
