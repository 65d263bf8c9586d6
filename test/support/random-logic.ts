import { GATE_CELLS, STORAGE_CELLS, UNKNOWN_CELLS, loadBench, loadVerilog } from './logic-library';
import type { Random } from './random';

const named = (prefix: string, count: number) => Array.from({ length: count }, (_, index) => prefix + index);

/** Mostly a recent net, which gives depth, reconvergence and repeated inputs. */
const pickNet = (random: Random, nets: string[]) => random.pick(random.chance(0.6) ? nets.slice(-5) : nets);

export interface BenchCircuit {
  text: string;
  inputs: string[];
  outputs: string[];
  flops: { state: string; data: string }[];
  gates: { net: string; kind: string; operands: string[] }[];
}

export function randomBench(random: Random, gateCount: number): BenchCircuit {
  const inputs = named('i', random.integer(1, 9));
  const states = named('q', random.integer(0, 4));
  const nets = [...inputs, ...states];
  const gates = named('n', gateCount).map((net) => {
    const kind = random.pick(['AND', 'NAND', 'OR', 'NOR', 'XOR', 'XNOR', 'NOT', 'BUFF']);
    const arity = kind === 'NOT' || kind === 'BUFF' ? 1 : random.pick([2, 2, 2, 3, 4, 7]);
    const operands = Array.from({ length: arity }, () => pickNet(random, nets));
    nets.push(net);
    return { net, kind, operands };
  });
  const outputs = [...new Set([nets.at(-1)!, ...nets.filter(() => random.chance(0.15))])];
  const flops = states.map((state) => ({ state, data: random.pick(nets) }));
  const lines = [
    ...inputs.map((net) => `INPUT(${net})`),
    ...outputs.map((net) => `OUTPUT(${net})`),
    ...flops.map(({ state, data }) => `${state} = DFF(${data})`),
    ...gates.map(({ net, kind, operands }) => `${net} = ${kind}(${operands.join(', ')})`).reverse(),
  ];
  return { text: `${lines.join('\n')}\n`, inputs, outputs, flops, gates };
}

/** A netlist of the cells in logic-library.ts. `withUnknowns` adds tri-states, black boxes and an undriven net. */
export function randomVerilog(random: Random, gateCount: number, withUnknowns: boolean): string {
  const inputs = named('i', random.integer(2, 8));
  const nets = [...(withUnknowns ? ['undriven'] : []), ...inputs];
  const wires = new Set(['undriven']);
  const wire = (name: string) => (wires.add(name), nets.push(name), name);
  const read = (pin: string) =>
    `.${pin}(${pin === 'CK' ? 'clk' : random.chance(0.03) ? `1'b${random.integer(0, 1)}` : pickNet(random, nets)})`;
  const drive = (instance: string, pins: string[]) =>
    pins
      .filter((_, index) => index === 0 || random.chance(0.7))
      .map((pin) => `.${pin}(${wire(instance + pin)})`);

  const flops = named('f', random.integer(0, 4)).map((name) => {
    const cell = random.pick(STORAGE_CELLS);
    return { name, cell, driven: drive(name, Object.keys(cell.outputs)) };
  });
  const body = named('g', gateCount).map((name) => {
    const cell = random.pick(withUnknowns && random.chance(0.15) ? UNKNOWN_CELLS : GATE_CELLS);
    const [pins, rivalPins] = [0, 1].map(() => cell.inputs.map(read));
    const driven = drive(name, Object.keys(cell.outputs));
    const rival =
      cell.name === 'TBUF' && random.chance(0.6) ? ` TBUF ${name}b (${[...rivalPins, ...driven]});` : '';
    return `${cell.name} ${name} (${[...pins, ...driven]});${rival}`;
  });
  for (const { name, cell, driven } of flops)
    body.push(`${cell.name} ${name} (${[...cell.inputs.map(read), ...driven]});`);
  const outputs = named('o', random.integer(2, 6));
  for (const output of outputs) body.push(`assign ${output} = ${pickNet(random, nets)};`);
  const header = `module top (clk, ${inputs}, ${outputs}); input clk, ${inputs}; output ${outputs}; wire ${[...wires]};`;
  return `${header}\n${body.join('\n')}\nendmodule\n`;
}

/** By turns bench gates, library cells, and library cells with sources of X. */
export function randomDesign(random: Random, turn: number, gateCount: number) {
  return turn % 3 === 0
    ? loadBench(randomBench(random, gateCount).text)
    : loadVerilog(randomVerilog(random, gateCount, turn % 3 === 2));
}

/** `count` patterns of which about `distinct` differ from the one before, so that late blocks still hold news. */
export function randomPatternLines(
  random: Random,
  width: number,
  count: number,
  unknownShare: number,
  distinct = count,
): string[] {
  const fresh = () =>
    Array.from({ length: width }, () => (random.chance(unknownShare) ? 'X' : random.integer(0, 1))).join('');
  let line = fresh();
  return Array.from({ length: count }, (_, index) =>
    index === count - 1 || random.chance(distinct / count) ? (line = fresh()) : line,
  );
}
