// What every command shares: the common flags, progress, diagnostics and the printing of a report.
import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { Diagnostics, InputError, formatDiagnostic } from '../design/diagnostics';
import type { Report } from '../design/report';
import type { RunContext } from '../design/run-context';
import type { Job } from '../studies/job';
import { readOptions, type OptionSpecs } from '../studies/options';
import { addInputFlags, addOptionFlags, readInputs, type Flags } from './flags';
import { ProgressBar } from './progress-bar';
import { printReport, saveReport } from './report-output';
import { isAmong, wouldOverwrite } from './write-file';

const COMMON_OPTIONS = {
  json: { kind: 'flag', help: 'print one JSON document' },
  seed: { kind: 'integer', default: 1, min: 0, max: 2 ** 32 - 1, help: 'seed of everything random' },
  threads: { kind: 'integer', min: 1, max: 256, help: 'threads to use (default: one for each core)' },
} as const satisfies OptionSpecs;

export function addCommonFlags(command: Command): void {
  addOptionFlags(command, COMMON_OPTIONS);
}

/** Refuses, before any work is done, a file to write that is also one to read. */
export function protectInputs(command: Command, ...outputFlags: string[]): void {
  command.hook('preAction', () => {
    const flags = command.opts<Flags>();
    const inputs = [command.args, ...Object.values(flags).filter(Array.isArray)].flat() as string[];
    for (const file of outputFlags.map((flag) => flags[flag]))
      if (typeof file === 'string' && isAmong(file, inputs)) throw wouldOverwrite(file, 'an input');
  });
}

/** Runs `work` with a progress bar, then prints its warnings. If it fails on bad input, they join the errors. */
export async function inTerminal<T>(flags: Flags, work: (context: RunContext) => T | Promise<T>): Promise<T> {
  const { seed, threads = availableParallelism() } = readOptions(COMMON_OPTIONS, flags);
  const diagnostics = new Diagnostics();
  const bar = new ProgressBar(process.stderr);
  let result: T;
  try {
    result = await work({ seed, threads, diagnostics, progress: bar.update });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    diagnostics.absorb(error);
    throw new InputError(diagnostics.all);
  } finally {
    bar.clear();
  }
  for (const diagnostic of diagnostics.all) console.error(formatDiagnostic(diagnostic));
  return result;
}

/** Makes `command` run a job. `afterRun` may act on flags that the command added itself. */
export function addJob(
  command: Command,
  job: Job,
  afterRun?: (report: Report, flags: Flags) => void | Promise<void>,
): void {
  command.description(job.question);
  addInputFlags(command, job.roles);
  addOptionFlags(command, job.options);
  command.option('--out <folder>', 'also write the HTML report, its tables as CSV, and its files');
  addCommonFlags(command);
  command.action(async (files: string[], flags: Flags) => {
    const options = readOptions(job.options, flags);
    const report = await inTerminal(flags, (context) => job.run(readInputs(files, flags), options, context));
    await afterRun?.(report, flags);
    const savedFiles = typeof flags.out === 'string' ? await saveReport(report, flags.out) : undefined;
    printReport(report, flags.json === true, savedFiles);
  });
}
