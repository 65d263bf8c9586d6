// Netlist edits in terms of logic: new ports, and gates made of whatever the library has.
import { inputError } from '../../design/diagnostics';
import { entryOf } from '../../design/grouping';
import { NONE, cellOf, type Netlist, type Port } from '../../design/netlist';
import type { Bit } from '../../design/scan';
import { freeName } from '../../formats/netlist/reader';
import { NetlistEditor } from '../editing/netlist-editor';
import type { Gate, GateKind, TestCells } from './test-cells';

/** Ports are the first pins, so every other pin moves up. */
function withPorts(netlist: Netlist, added: Port[]): Netlist {
  const inserted = (values: Int32Array, extra: number[]): Int32Array => {
    const longer = new Int32Array(values.length + extra.length);
    longer.set(values.subarray(0, netlist.ports.length));
    longer.set(extra, netlist.ports.length);
    longer.set(values.subarray(netlist.ports.length), netlist.ports.length + extra.length);
    return longer;
  };
  return {
    ...netlist,
    // A tester must drive the clock that the source file left implied.
    ports: netlist.ports.map((port): Port => ({ ...port, implicit: undefined })).concat(added),
    pinNet: inserted(
      netlist.pinNet,
      added.map(({ net }) => net),
    ),
    pinInstance: inserted(
      netlist.pinInstance,
      added.map(() => NONE),
    ),
    instanceFirstPin: netlist.instanceFirstPin.map((pin) => pin + added.length),
  };
}

export class ScanEditor extends NetlistEditor {
  private readonly addedPorts: Port[] = [];
  private readonly made = new Map<string, number>();
  private readonly taken: Set<string>;
  private gateCount = 0;

  constructor(
    original: Netlist,
    readonly cells: TestCells,
  ) {
    super(original);
    const { ports, netNames, netAliases, instanceNames } = original;
    this.taken = new Set(
      ports.map(({ name, bus }) => bus?.name ?? name).concat(netNames, [...netAliases.keys()], instanceNames),
    );
  }

  /** The net of a new input port, which is added when first asked for. */
  input(stem: string): number {
    return entryOf(this.made, stem, () => {
      const name = this.claim(stem);
      const net = this.addNet(name);
      this.addedPorts.push({ name, direction: 'input', net });
      return net;
    });
  }

  /** Behind a buffer if the library has one, so that `source` keeps its name. */
  addOutput(stem: string, source: number): void {
    const name = this.claim(stem);
    const buffer = this.cells.gate('buffer');
    this.addedPorts.push({
      name,
      direction: 'output',
      net: buffer ? this.place(buffer, 'buffer', [source], name) : source,
    });
  }

  /** The net on an instance's pin, which is given one if it was open. */
  netOn(instance: number, offset: number): number {
    const { netlist } = this;
    const pin = netlist.instanceFirstPin[instance] + offset;
    if (netlist.pinNet[pin] === NONE)
      this.connect(
        pin,
        this.addNet(
          this.claim(`${netlist.instanceNames[instance]}_${cellOf(netlist, instance).pins[offset].name}`),
        ),
      );
    return netlist.pinNet[pin];
  }

  place({ cell, inputs, output }: Gate, kind: string, nets: number[], outputName?: string): number {
    let name: string;
    do name = `scan_${kind}_${this.gateCount++}`;
    while (this.taken.has(name));
    const first = this.netlist.instanceFirstPin[this.addInstance(this.claim(name), cell)];
    const net = this.addNet(outputName ?? this.claim(`${name}_out`));
    inputs.forEach((pin, at) => this.connect(first + pin, nets[at]));
    this.connect(first + output, net);
    return net;
  }

  /** Equal gates are shared. */
  gate(kind: GateKind, ...nets: number[]): number {
    return entryOf(this.made, [kind, ...nets].join(), () => {
      const gate = this.cells.gate(kind);
      return gate ? this.place(gate, kind, nets) : this.compose(kind, nets);
    });
  }

  /** Holds a pin at `value` while `control` is 1. */
  force(pin: number, value: Bit, control: number): void {
    const net = this.netlist.pinNet[pin];
    const active = value ? control : this.gate('not', control);
    this.connect(pin, net === NONE ? active : this.gate(value ? 'or' : 'and', net, active));
  }

  finish(): Netlist {
    return withPorts(this.snapshot(), this.addedPorts);
  }

  private claim(stem: string): string {
    const name = freeName(stem, (other) => this.taken.has(other));
    this.taken.add(name);
    return name;
  }

  private compose(kind: GateKind, [a, b, select]: number[]): number {
    const has = (other: GateKind): boolean => this.cells.gate(other) !== undefined;
    const not = (net: number): number => this.gate('not', net);
    if (kind === 'mux') return this.gate('or', this.gate('and', a, not(select)), this.gate('and', b, select));
    if (kind === 'not' && (has('nand') || has('nor'))) return this.gate(has('nand') ? 'nand' : 'nor', a, a);
    if (kind === 'and' || kind === 'or') {
      const [inverse, dual, opposite] =
        kind === 'and' ? (['nand', 'nor', 'or'] as const) : (['nor', 'nand', 'and'] as const);
      if (has(inverse)) return not(this.gate(inverse, a, b));
      if (has(dual)) return this.gate(dual, not(a), not(b));
      if (has(opposite)) return not(this.gate(opposite, not(a), not(b)));
    }
    throw inputError(
      'scan/no-gates',
      `the library has no cells from which to build the ${kind.toUpperCase()} gate that scan needs`,
    );
  }
}
