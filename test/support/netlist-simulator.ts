// A slow and plain simulator of a linked netlist, against which readers are checked.
import { evaluate, type Ternary } from '../../main/design/expression';
import type { Expression } from '../../main/design/library';
import { cellOf, type Netlist } from '../../main/design/netlist';

export class NetlistSimulator {
  private readonly values: Ternary[] = [];
  private readonly states: Map<string, Ternary>[];
  private readonly lastClocks = new Map<string, Ternary>();

  constructor(private readonly netlist: Netlist) {
    this.states = netlist.instanceNames.map(() => new Map());
    for (const [net, value] of netlist.constantNets) this.values[net] = value;
  }

  /** Changes input ports, and lets the design come to rest. Flops take the data from before the change. */
  set(inputs: Record<string, number | bigint>): this {
    const sampled = this.states.map((_, instance) =>
      cellOf(this.netlist, instance).storage.map(({ data }) => this.read(instance, data)),
    );
    for (const [name, value] of Object.entries(inputs)) {
      this.netsOf(name).forEach(
        (net, bit) => (this.values[net] = (BigInt(value) >> BigInt(bit)) & 1n ? 1 : 0),
      );
    }
    do this.settle();
    while (this.updateStorage(sampled));
    return this;
  }

  pulse(clock: string): this {
    return this.set({ [clock]: 0 }).set({ [clock]: 1 });
  }

  /** Nothing if any bit is unknown. */
  get(name: string): number | undefined {
    const bits = this.netsOf(name).map((net) => this.values[net]);
    return bits.includes(undefined) ? undefined : parseInt(bits.reverse().join(''), 2);
  }

  private netsOf(name: string): number[] {
    const ports = this.netlist.ports.filter((port) => (port.bus?.name ?? port.name) === name);
    if (ports.length === 0) throw new Error(`no port ${name}`);
    return ports.map(({ net }) => net).reverse();
  }

  private read(instance: number, expression: Expression | undefined): Ternary {
    const { pins } = cellOf(this.netlist, instance);
    const valueOf = (name: string) => {
      const pin = pins.findIndex((candidate) => candidate.name === name);
      return pin < 0
        ? this.states[instance].get(name)
        : this.values[this.netlist.pinNet[this.netlist.instanceFirstPin[instance] + pin]];
    };
    return expression && evaluate(expression, valueOf);
  }

  private settle(): void {
    for (let changed = true; changed;) {
      changed = false;
      this.states.forEach((_, instance) =>
        cellOf(this.netlist, instance).pins.forEach((pin, at) => {
          const net = this.netlist.pinNet[this.netlist.instanceFirstPin[instance] + at];
          if (!pin.function || net < 0 || (pin.threeState && this.read(instance, pin.threeState) !== 0))
            return;
          const value = this.read(instance, pin.function);
          changed ||= value !== this.values[net];
          this.values[net] = value;
        }),
      );
    }
  }

  private updateStorage(sampled: Ternary[][]): boolean {
    let changed = false;
    this.states.forEach((state, instance) =>
      cellOf(this.netlist, instance).storage.forEach((element, at) => {
        const clock = this.read(instance, element.clock);
        let value = state.get(element.state);
        if (clock === 1 && element.kind === 'latch') value = this.read(instance, element.data);
        else if (clock === 1 && this.lastClocks.get(`${instance} ${at}`) === 0) value = sampled[instance][at];
        if (this.read(instance, element.preset) === 1) value = 1;
        if (this.read(instance, element.clear) === 1) value = 0;
        this.lastClocks.set(`${instance} ${at}`, clock);
        changed ||= value !== state.get(element.state);
        state
          .set(element.state, value)
          .set(element.invertedState, value === undefined ? value : value ? 0 : 1);
      }),
    );
    return changed;
  }
}
