// The one way out for patterns of any format. Expected responses are simulated here, for what a tester would apply.
import { patternCount, type Patterns } from '../../../design/patterns';
import type { Frame, TestPins, TesterPattern } from '../../../design/test-program';
import type { TwoPatternTests } from '../../../design/two-pattern-tests';
import { writeAtalanta } from '../../../formats/patterns/atalanta';
import { writePlainPatterns } from '../../../formats/patterns/plain';
import { writeStil } from '../../../formats/patterns/stil/write';
import { writeTestbench, type TestbenchParts } from '../../../formats/patterns/testbench';
import { writeVcd } from '../../../formats/patterns/vcd';
import { writeVerilog } from '../../../formats/verilog/write';
import { checkValueCount, patternLines, responsesTo, setUpTest, type TestSetup } from './setup';
import { stateProbes, writeCellModels } from './verilog-models';

/** Each is also its file's extension. */
export const PATTERN_FORMATS = ['txt', 'test', 'stil', 'v', 'vcd'] as const;
export type PatternFormat = (typeof PATTERN_FORMATS)[number];

/** The patterns as lines, with each clock at rest and each test-mode port at its value. */
function appliedLines({ model, pins, scan }: TestSetup, patterns: Patterns): string[] {
  const lines = patternLines(model, patterns);
  if (!scan) return lines;
  const fixed = pins.inputPorts.map((port) => scan.clocks.get(port) ?? scan.heldValues.get(port));
  return lines.map(
    (line) => fixed.map((value, column) => value ?? line[column]).join('') + line.slice(fixed.length),
  );
}

/** A tester cannot both drive and compare an inout: it lets go wherever the design drives. */
function splitInouts({ model, pins }: TestSetup, frames: Frame[]): void {
  const outputColumns = new Map(pins.outputPorts.map((port, column) => [port, column]));
  const inouts = pins.inputPorts.flatMap((port, input) =>
    outputColumns.has(port) ? [[input, outputColumns.get(port) ?? 0]] : [],
  );
  if (inouts.length === 0) return;
  const released = frames.map(
    ({ inputs, state }) =>
      [...inputs]
        .map((value, column) => (outputColumns.has(pins.inputPorts[column]) ? 'X' : value))
        .join('') + state,
  );
  responsesTo(model, released).forEach((response, index) => {
    const [inputs, outputs] = [[...frames[index].inputs], [...frames[index].outputs]];
    for (const [input, output] of inouts) {
      if (response[output] === 'X') outputs[output] = 'X';
      else inputs[input] = 'X';
    }
    Object.assign(frames[index], { inputs: inputs.join(''), outputs: outputs.join('') });
  });
}

function testerPatterns(setup: TestSetup, cycles: string[][]): TesterPattern[] {
  const [inputCount, outputCount] = [setup.pins.inputPorts.length, setup.pins.outputPorts.length];
  return responsesTo(setup.model, cycles[cycles.length - 1]).map((response, index) => ({
    frames: cycles.map((lines, cycle) => ({
      inputs: lines[index].slice(0, inputCount),
      state: lines[index].slice(inputCount),
      outputs: cycle === cycles.length - 1 ? response.slice(0, outputCount) : 'X'.repeat(outputCount),
    })),
    captured: response.slice(outputCount),
  }));
}

function testbenchParts({ original, model }: TestSetup, { access }: TestPins): TestbenchParts {
  const optional = [{ macro: 'WITH_CELLS', what: 'models of the cells', text: writeCellModels(original) }];
  // Probes name flops by their place in the hierarchy, which a flat copy lacks.
  if (access || original.scopes.length <= 1 || model.storageInstances.length === 0)
    optional.push({ macro: 'WITH_NETLIST', what: 'a copy of the design', text: writeVerilog(original) });
  return { probes: access ? [] : stateProbes(original, model.storageInstances), optional };
}

/** The format that a file's extension promises; plain lines if it has none. */
export function formatOfFile(name: string): PatternFormat | undefined {
  const extension = /\.([^./\\]+)$/.exec(name)?.[1].toLowerCase() ?? 'txt';
  return PATTERN_FORMATS.find((format) => format === extension);
}

export function writePatterns(
  format: PatternFormat,
  given: TestSetup,
  tests: Patterns | TwoPatternTests,
): string {
  const sets = 'launch' in tests ? [tests.first, tests.second] : [tests];
  // Plain lines need no responses, so they may be many more.
  if (format === 'txt' && 'ones' in tests && !given.scan) return writePlainPatterns(tests);
  checkValueCount(given.model, sets.length * patternCount(sets[0]));
  const cycles = sets.map((patterns) => appliedLines(given, patterns));
  if (format === 'txt')
    return cycles[0].map((_, index) => `${cycles.map((lines) => lines[index]).join(' ')}\n`).join('');
  // Ordinary chains cannot hold a second state, so enhanced scan sets the flops directly.
  const isEnhanced = 'launch' in tests && tests.launch === 'enhanced';
  const setup = isEnhanced && given.scan && format !== 'test' ? setUpTest(given.original, true) : given;
  const { pins } = setup;
  const patterns = testerPatterns(setup, cycles);
  if (format === 'test') return writeAtalanta(pins, patterns);
  if (format === 'v') return writeTestbench(pins, patterns, testbenchParts(setup, pins));
  splitInouts(
    setup,
    patterns.flatMap(({ frames }) => frames),
  );
  return (format === 'stil' ? writeStil : writeVcd)(pins, patterns);
}
