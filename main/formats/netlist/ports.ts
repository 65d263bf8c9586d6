// Ports of the formats that list nets instead of declaring ports: `.bench` and BLIF.
import type { Diagnostics } from '../../design/diagnostics';
import type { NetlistBuilder } from './builder';
import { freeName } from './reader';

/**
 * Every listed output is a port and a column of responses, as in other tools. One that repeats another port
 * needs a name of its own: `a_out` for an input, `y_2` for an output.
 */
export function separateRepeatedPorts(
  builder: NetlistBuilder,
  isNet: (name: string) => boolean,
  diagnostics: Diagnostics,
): void {
  const inputs = new Set<string>();
  const outputCounts = new Map<string, number>();
  const given = new Set<string>();
  for (const { name, direction } of builder.ports) if (direction === 'input') inputs.add(name);
  const repeated = builder.ports.filter((port) => {
    if (port.direction !== 'output') return false;
    const { name } = port;
    const count = (outputCounts.get(name) ?? 0) + 1;
    outputCounts.set(name, count);
    if (count === 1 && !inputs.has(name)) return false;
    port.name = freeName(`${name}_${count > 1 ? count : 'out'}`, (other) => isNet(other) || given.has(other));
    port.bus = undefined;
    given.add(port.name);
    builder.join(port.net, builder.addNet(port.name));
    return count > 1;
  });
  if (repeated.length === 0) return;
  const message = `${repeated.length === 1 ? 'an output is' : `${repeated.length} outputs are`} listed again; each listing is a port of its own, such as ${repeated[0].name}`;
  diagnostics.note('netlist/repeated-output', message, repeated[0].place);
}

export function addImplicitClock(
  builder: NetlistBuilder,
  clockPins: number[],
  isNet: (name: string) => boolean,
): void {
  if (clockPins.length === 0) return;
  const name = freeName('CK', isNet);
  const net = builder.addNet(name);
  builder.ports.push({ name, direction: 'input', net, implicit: true });
  for (const pin of clockPins) builder.connect(pin, net);
}
