import path from 'node:path';
import type { Command } from 'commander';
import { adoptInputs } from '../../project/sources';
import { readOptions } from '../../studies/options';
import { CHARACTERIZATION, recordCharacterization } from '../../studies/projects/record';
import { addInputFlags, addOptionFlags, readInputs, type Flags } from '../flags';
import { printReport, saveReport } from '../report-output';
import { addCommonFlags, inTerminal } from '../run';

export default function (command: Command): void {
  command.description(CHARACTERIZATION.question);
  addInputFlags(command, CHARACTERIZATION.roles);
  command.requiredOption('--project <file>', 'the project that keeps the run; created if need be');
  addOptionFlags(command, CHARACTERIZATION.options);
  command.option('--out <folder>', 'also write the HTML report, its tables as CSV, and its files');
  addCommonFlags(command);
  command.action(async (files: string[], flags: Flags & { project: string; out?: string }) => {
    const options = readOptions(CHARACTERIZATION.options, flags);
    const { runId, report } = await inTerminal(flags, (context) => {
      const inputs = readInputs(files, flags);
      return recordCharacterization(flags.project, inputs, options, context, (project) =>
        adoptInputs(project, inputs, ({ name }) => path.resolve(name)),
      );
    });
    const savedFiles = flags.out === undefined ? [] : await saveReport(report, flags.out);
    const data = { ...report.data, project: flags.project, run: runId };
    printReport({ ...report, data }, flags.json === true, savedFiles);
    if (!flags.json) console.log(`\nKept as run ${runId} of ${flags.project}.`);
  });
}
