// The plainest simulator: one pattern at a time, straight from the netlist and its cells' functions.
import { evaluate, type Ternary } from '../../main/design/expression';
import type { Expression } from '../../main/design/library';
import { NONE, cellOf, cellPinOf, type Netlist } from '../../main/design/netlist';

/** On a pin that drives a net, the whole net is stuck; on any other, only what that pin sees. */
export interface PinFault {
  pin: number;
  value: 0 | 1;
}

const not = (a: Ternary): Ternary => (a === undefined ? undefined : a ? 0 : 1);
const and = (a: Ternary, b: Ternary): Ternary => (a === 0 || b === 0 ? 0 : a && b);
const or = (a: Ternary, b: Ternary): Ternary => not(and(not(a), not(b)));

export class ReferenceSimulator {
  readonly width: number;
  private readonly inputs: number[];
  private readonly flops: number[];
  private readonly drivers: number[][];

  constructor(private readonly netlist: Netlist) {
    const { ports, pinNet } = netlist;
    this.inputs = [...ports.keys()].filter(
      (port) => ports[port].direction === 'input' && !ports[port].implicit,
    );
    this.flops = [...netlist.instanceNames.keys()].filter(
      (instance) => cellOf(netlist, instance).storage.length > 0,
    );
    this.width = this.inputs.length + this.flops.length;
    this.drivers = netlist.netNames.map(() => []);
    pinNet.forEach((net, pin) => {
      const drives =
        pin < ports.length
          ? ports[pin].direction === 'input'
          : cellPinOf(netlist, pin)!.direction === 'output';
      if (drives && net !== NONE) this.drivers[net].push(pin);
    });
  }

  /** With `probes`, the values on those pins in place of the response. */
  respond(pattern: string, fault?: PinFault, probes?: number[]): string {
    const { netlist, inputs, flops, drivers } = this;
    const given = (column: number): Ternary =>
      pattern[column] === 'X' ? undefined : pattern[column] === '1' ? 1 : 0;
    const known = new Map<number, Ternary>();

    const inCell = (instance: number, expression: Expression | undefined): Ternary =>
      expression &&
      evaluate(expression, (name) => {
        const { pins, storage } = cellOf(netlist, instance);
        const state = given(inputs.length + flops.indexOf(instance));
        if (name === storage[0]?.state) return state;
        if (name === storage[0]?.invertedState) return not(state);
        return seenAt(netlist.instanceFirstPin[instance] + pins.findIndex((pin) => pin.name === name));
      });
    const resolve = (net: number): Ternary => {
      if (fault && drivers[net].includes(fault.pin)) return fault.value;
      if (netlist.constantNets.has(net)) return netlist.constantNets.get(net);
      const offers = drivers[net].map((pin) => {
        const [instance, cellPin] = [netlist.pinInstance[pin], cellPinOf(netlist, pin)];
        if (!cellPin) return { value: given(inputs.indexOf(pin)), floats: 0 };
        return {
          value: inCell(instance, cellPin.function),
          floats: cellPin.threeState ? inCell(instance, cellPin.threeState) : 0,
        };
      });
      const values = new Set(offers.filter(({ floats }) => floats !== 1).map(({ value }) => value));
      return values.size === 1 && offers.some(({ floats }) => floats === 0) ? [...values][0] : undefined;
    };
    const seenAt = (pin: number): Ternary => {
      const net = netlist.pinNet[pin];
      if (pin === fault?.pin) return fault.value;
      if (net !== NONE && !known.has(net)) known.set(net, resolve(net));
      return known.get(net);
    };
    const captured = (instance: number): Ternary => {
      const { data, clear, preset } = cellOf(netlist, instance).storage[0];
      // Preset wins, as it does in the test library.
      return or(
        preset ? inCell(instance, preset) : 0,
        and(clear ? not(inCell(instance, clear)) : 1, inCell(instance, data)),
      );
    };

    if (probes) return probes.map((pin) => seenAt(pin) ?? 'X').join('');
    const outputs = [...netlist.ports.keys()].filter((port) => netlist.ports[port].direction === 'output');
    return [...outputs.map(seenAt), ...flops.map(captured)].map((value) => value ?? 'X').join('');
  }

  /** The index of the first pattern under which some response is 0 in place of 1 or the reverse, or -1. */
  firstDetection(patterns: string[], responses: string[], fault: PinFault): number {
    return patterns.findIndex((pattern, index) => {
      if (pattern === patterns[index - 1]) return false;
      const good = responses[index];
      return [...this.respond(pattern, fault)].some(
        (value, at) => value !== 'X' && good[at] !== 'X' && value !== good[at],
      );
    });
  }
}
