import type { Netlist } from '../../design/netlist';

/** The ports that patterns set and those that responses show, in declared order. An inout is in both. */
export function signalPorts({ ports }: Netlist): { inputPorts: number[]; outputPorts: number[] } {
  const declared = [...ports.keys()].filter((port) => !ports[port].implicit);
  return {
    inputPorts: declared.filter((port) => ports[port].direction !== 'output'),
    outputPorts: declared.filter((port) => ports[port].direction !== 'input'),
  };
}
