// A self-checking Verilog-2001 testbench. Its log is a failure file for diagnosis.
import type { ScanAccess } from '../../design/scan';
import { type TestPins, type TesterPattern } from '../../design/test-program';
import { terminalsOf, verilogName } from '../verilog/write';
import { CYCLE_NS, longestChain, shiftData } from './cycles';
import { failureNames } from './failures';

/** Simulators limit the length of one literal. */
const BITS_PER_LITERAL = 1024;

export interface TestbenchParts {
  /** For a design without chains: lines that force flop k to `state[k]`, and drive `next[k]` with what it would capture. */
  probes: string[];
  /** Further modules, each compiled only if its macro is defined. */
  optional: { macro: string; what: string; text: string }[];
}

const stringOf = (text: string): string => `"${text.replace(/[\\"]/g, '\\$&')}"`;
const range = (width: number): string => `[0:${Math.max(width, 1) - 1}]`;

function literal(values: string): string {
  const parts: string[] = [];
  for (let at = 0; at < values.length; at += BITS_PER_LITERAL) {
    const part = values.slice(at, at + BITS_PER_LITERAL);
    parts.push(`${part.length}'b${part.toLowerCase()}`);
  }
  return parts.length > 1 ? `{${parts.join(',\n      ')}}` : (parts[0] ?? "1'bx");
}

function connections({ netlist: { ports, top }, inputPorts, outputPorts }: TestPins): string[] {
  const [inputs, outputs] = [inputPorts, outputPorts].map(
    (list) => new Map(list.map((port, column) => [port, column])),
  );
  const wired = terminalsOf(ports, (port) => ports[port].direction).flatMap(
    ({ name, direction, members }) => {
      const [vector, columns] =
        direction === 'input' ? (['in', inputs] as const) : (['out', outputs] as const);
      const first = columns.get(members[0]);
      if (first === undefined) return [];
      return `    .${verilogName(name)}(${vector}[${first}${members.length > 1 ? `:${first + members.length - 1}` : ''}])`;
    },
  );
  const inouts = inputPorts.filter((port) => outputs.has(port));
  return [`  ${verilogName(top)} dut (\n${wired.join(',\n')}\n  );`].concat(
    inouts.map((port) => `  assign (weak0, weak1) out[${outputs.get(port)}] = in[${inputs.get(port)}];`),
  );
}

/** The outputs, then the flops: by column, or by chain in the order in which they come out. */
function pinNames(pins: TestPins): (string | undefined)[] {
  const { access, outputPorts } = pins;
  const names = failureNames(pins);
  if (!access) return names;
  const length = longestChain(access);
  const unloaded = access.chains.flatMap(({ cells }) =>
    Array.from(
      { length },
      (_, step): string | undefined => names[outputPorts.length + cells[cells.length - 1 - step]?.bit],
    ),
  );
  return [...names.slice(0, outputPorts.length), ...unloaded];
}

function checkTask(pins: TestPins): string {
  const cases = pinNames(pins).flatMap((name, pin) =>
    name === undefined ? [] : `          ${pin}: $write("%0s", ${stringOf(name)});\n`,
  );
  return `  task check(input integer pattern, input integer pin, input expected, input got);
    begin
      if (expected !== 1'bx && got !== expected) begin
        failures = failures + 1;
        $write("FAIL pattern %0d pin ", pattern);
        case (pin)
${cases.join('')}          default: ;
        endcase
        $display(" expected %b got %b", expected, got);
      end
    end
  endtask`;
}

const comparisons = (vector: string, expected: string, width: number, firstPin: number): string =>
  `if (${vector} !== ${expected}) for (k = 0; k < ${width}; k = k + 1) check(pattern, ${firstPin} + k, ${expected}[k], ${vector}[k]);`;

function serialTasks({ inputPorts, outputPorts }: TestPins, access: ScanAccess): string {
  const { strobe, pulse, rest, period } = CYCLE_NS;
  const length = longestChain(access);
  const [input, output] = [inputPorts, outputPorts].map((ports) => (port: number) => ports.indexOf(port));
  const clocksAt = (isPulsed: number): string =>
    [...access.clocks].map(([port, level]) => `in[${input(port)}] = ${level ^ isPulsed};`).join(' ');
  const eachChain = (line: (scanIn: number, scanOut: number, first: number) => string): string =>
    access.chains
      .map((chain, index) => line(input(chain.scanIn), output(chain.scanOuts[0].port), index * length))
      .join('\n        ');
  const data = range(access.chains.length * length);
  return `  task pulse;
    begin
      #${pulse - strobe} ${clocksAt(1)}
      #${rest - pulse} ${clocksAt(0)}
      #${period - rest};
    end
  endtask

  // Loads the chains while it unloads what \`pattern\` captured.
  task shift(input integer pattern, input ${data} load, input ${data} unload);
    begin
      ${[...access.shiftValues].map(([port, value]) => `in[${input(port)}] = ${value};`).join(' ')} ${clocksAt(0)}
      for (k = 0; k < ${length}; k = k + 1) begin
        ${eachChain((scanIn, _, first) => `in[${scanIn}] = load[${first} + k];`)}
        #${strobe};
        ${eachChain((_, scanOut, first) => `check(pattern, ${outputPorts.length + first} + k, unload[${first} + k], out[${scanOut}]);`)}
        pulse;
      end
    end
  endtask

  task capture(input integer pattern, input ${range(inputPorts.length)} inputs, input ${range(outputPorts.length)} outputs);
    begin
      in = inputs;
      #${strobe} ${comparisons('out', 'outputs', outputPorts.length, 0)}
      pulse;
    end
  endtask`;
}

function serialCalls(access: ScanAccess, patterns: TesterPattern[]): string[] {
  const shift = (loaded: number): string => {
    const data = shiftData(access, patterns[loaded]?.frames[0].state, patterns[loaded - 1]?.captured);
    return `shift(${loaded - 1}, ${literal(data.map(({ load }) => load).join(''))}, ${literal(data.map(({ unload }) => unload).join(''))});`;
  };
  return patterns
    .flatMap(({ frames }, index) => [
      shift(index),
      ...frames.map(({ inputs, outputs }) => `capture(${index}, ${literal(inputs)}, ${literal(outputs)});`),
    ])
    .concat(shift(patterns.length));
}

function parallelTask({ inputPorts, outputPorts, storageNames }: TestPins, probes: string[]): string {
  const [inputs, outputs, flops] = [inputPorts, outputPorts, storageNames].map(({ length }) => length);
  const hasFlops = flops > 0;
  const state = hasFlops
    ? `  reg ${range(flops)} state;\n  wire ${range(flops)} next;\n${probes.map((line) => `  ${line}\n`).join('')}\n`
    : '';
  const flopArguments = hasFlops ? `, input ${range(flops)} loaded, input ${range(flops)} captured` : '';
  return `${state}  task apply(input integer pattern, input ${range(inputs)} inputs, input ${range(outputs)} outputs${flopArguments});
    begin
      in = inputs;${hasFlops ? ' state = loaded;' : ''}
      #${CYCLE_NS.strobe} ${comparisons('out', 'outputs', outputs, 0)}${hasFlops ? `\n      ${comparisons('next', 'captured', flops, outputs)}` : ''}
      #${CYCLE_NS.period - CYCLE_NS.strobe};
    end
  endtask`;
}

function parallelCalls(patterns: TesterPattern[]): string[] {
  return patterns.flatMap(({ frames, captured }, index) =>
    frames.map(({ inputs, state, outputs }, at) => {
      const flops = captured
        ? [state, at === frames.length - 1 ? captured : 'X'.repeat(captured.length)]
        : [];
      return `apply(${index}, ${[inputs, outputs, ...flops].map(literal).join(', ')});`;
    }),
  );
}

export function writeTestbench(
  pins: TestPins,
  patterns: TesterPattern[],
  { probes, optional }: TestbenchParts,
): string {
  const { netlist, inputPorts, outputPorts, access } = pins;
  const calls = access ? serialCalls(access, patterns) : parallelCalls(patterns);
  return `// Self-checking testbench, written by Guardband. It prints a line for each mismatch, then PASS or FAIL.
${optional.map(({ macro, what }) => `// Define ${macro} to compile ${what} too.\n`).join('')}\`timescale 1ns / 1ps

module ${verilogName(`${netlist.top}_tb`)};
  reg ${range(inputPorts.length)} in = 0;
  wire ${range(outputPorts.length)} out;
  integer failures = 0;
  integer k;

${connections(pins).join('\n')}

${checkTask(pins)}

${access ? serialTasks(pins, access) : parallelTask(pins, probes)}

  initial begin
${calls.map((call) => `    ${call}\n`).join('')}    if (failures == 0) $display("PASS: ${patterns.length} patterns");
    else $display("FAIL: %0d mismatches in ${patterns.length} patterns", failures);
    $finish(0);
  end
endmodule
${optional.map(({ macro, text }) => `\n\`ifdef ${macro}\n${text}\`endif\n`).join('')}`;
}
