import type { Command } from 'commander';
import { loadDesign } from '../../analysis/loading/load-design';
import { buildLogicModel } from '../../analysis/logic/logic-model';
import { Simulator } from '../../analysis/logic/simulator';
import { describeReplay, loadPatterns, replayAsJson } from '../../analysis/test/tester/load-patterns';
import { setUpTest } from '../../analysis/test/tester/setup';
import { formatOfFile, writePatterns } from '../../analysis/test/tester/write-patterns';
import { patternCount } from '../../design/patterns';
import type { RunContext } from '../../design/run-context';
import { Core } from '../../engine/core';
import { FULL_SCAN_OPTION, PATTERN_OPTIONS, choosePatterns } from '../../studies/jobs/pattern-choice';
import { UsageError, readOptions } from '../../studies/options';
import { addInputFlags, addOptionFlags, readInputs, type Flags } from '../flags';
import { addCommonFlags, inTerminal, protectInputs } from '../run';
import { writeWholeFile } from '../write-file';

const OPTIONS = { ...PATTERN_OPTIONS, ...FULL_SCAN_OPTION };

/** Extensions that promise something other than plain lines. */
const OTHER_FORMATS = /\.(stil|test|vcd|v|gz)$/i;

function plainFile(flag: unknown): string | undefined {
  if (typeof flag !== 'string') return undefined;
  if (OTHER_FORMATS.test(flag))
    throw new UsageError(
      `responses are plain lines: name the file *.txt, not ${flag}, or give it to --save-patterns`,
    );
  return flag;
}

/** Waits until the chunk is written, so that it may be overwritten and a slow reader holds the run back. */
function print(chunk: string | Uint8Array): Promise<void> {
  return new Promise((resolve) => process.stdout.write(chunk, () => resolve()));
}

async function printAsJsonItems(chunks: Iterable<Uint8Array>): Promise<void> {
  let separator = '';
  for (const chunk of chunks) {
    const lines = Buffer.from(chunk).toString('latin1', 0, chunk.length - 1);
    await print(`${separator}"${lines.replaceAll('\n', '","')}"`);
    separator = ',';
  }
}

/** Returns what is left to print once the progress bar is gone. */
async function simulate(files: string[], flags: Flags, context: RunContext): Promise<string> {
  const { random, fullScan } = readOptions(OPTIONS, flags);
  const responseFile = plainFile(flags.output);
  const patternFile = flags.savePatterns as string | undefined;
  if (patternFile && /\.gz$/i.test(patternFile))
    throw new UsageError(`sim does not compress: take .gz off ${patternFile}`);
  const inputs = readInputs(files, flags);
  const request = choosePatterns(inputs, random);
  const setup = setUpTest((await loadDesign(inputs, context.diagnostics)).netlist, fullScan);
  const { patterns, replay } = loadPatterns(setup, request, context);
  if (replay) context.diagnostics.note('patterns/replayed', describeReplay(replay));
  // The lines that are printed show every flop, whether or not a chain reaches it.
  const model = setup.scan ? buildLogicModel(setup.original) : setup.model;
  const printsResponses = !responseFile && !flags.signature;
  // A bar would be drawn into the lines on the screen.
  const progress = printsResponses && process.stdout.isTTY ? () => undefined : context.progress;

  const core = new Core(context.threads);
  try {
    const simulator = new Simulator(core, model, patterns, progress);
    if (patternFile) {
      const format = formatOfFile(patternFile) ?? 'txt';
      writeWholeFile(
        patternFile,
        format === 'txt' ? simulator.patternText() : writePatterns(format, setup, patterns),
      );
    }
    if (responseFile) writeWholeFile(responseFile, simulator.responseText());
    if (!flags.json) {
      if (printsResponses) for (const chunk of simulator.responseText()) await print(chunk);
      return flags.signature ? `${simulator.signature()}\n` : '';
    }
    let opening = '{';
    if (printsResponses) {
      await print('{"responses":[');
      await printAsJsonItems(simulator.responseText());
      opening = '],';
    }
    const summary = {
      patterns: patternCount(patterns),
      signature: simulator.signature(),
      files: [responseFile, patternFile].filter(Boolean),
      storedResponses: replay && replayAsJson(replay),
    };
    return `${opening}${JSON.stringify(summary).slice(1)}\n`;
  } finally {
    core.dispose();
  }
}

export default function sim(command: Command): void {
  command.description('How does the design respond to these patterns?');
  addInputFlags(command, ['netlist', 'liberty', 'patterns']);
  addOptionFlags(command, OPTIONS);
  command.option('-o, --output <file>', 'write the responses to a file');
  command.option('--signature', 'print one checksum of all responses in place of the lines');
  command.option(
    '--save-patterns <file>',
    'also write the patterns, in the format of its extension: .txt, .test, .stil, .v or .vcd',
  );
  protectInputs(command, 'output', 'savePatterns');
  addCommonFlags(command);
  command.action(async (files: string[], flags: Flags) => {
    await print(await inTerminal(flags, (context) => simulate(files, flags, context)));
  });
}
