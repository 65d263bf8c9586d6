import path from 'node:path';
import type { Command } from 'commander';
import type { Report } from '../../design/report';
import type { RunContext } from '../../design/run-context';
import { didYouMean } from '../../design/spelling';
import { UsageError, readOptions } from '../../studies/options';
import type { Study } from '../../studies/study';
import { onExample } from '../../studies/study-example';
import { studiesToJson, studiesToMarkdown, studiesToText } from '../../studies/study-listing';
import { STUDIES, loadStudies } from '../../studies/study-registry';
import { addInputFlags, addOptionFlags, readInputs, type Flags } from '../flags';
import { printReport, saveReport } from '../report-output';
import { addCommonFlags, inTerminal } from '../run';

type StudyFlags = Flags & { project?: string; out?: string };

/** The design is the one named, else the project's, else the study's example. */
async function runStudy(
  study: Study,
  files: string[],
  flags: StudyFlags,
  context: RunContext,
): Promise<{ report: Report; runId?: number }> {
  const options = readOptions(study.options, flags);
  const given = readInputs(files, flags);
  const isNamed = study.roles.includes('netlist') ? files.length > 0 : given.sources.length > 0;
  if (flags.project === undefined) {
    const { job, inputs } = isNamed ? { job: study, inputs: given } : onExample(study, given);
    return { report: await job.run(inputs, options, context) };
  }
  // Loaded late, because the database is slow to start.
  const { recordJob } = await import('../../studies/projects/record');
  const { adoptIfEmpty, storedDesign } = await import('../../studies/projects/design-inputs');
  const stored = storedDesign(flags.project, study.roles, given);
  if (!isNamed && stored) return recordJob(flags.project, study, stored, options, context);
  const { job, inputs } = isNamed ? { job: study, inputs: given } : onExample(study, given);
  return recordJob(flags.project, job, inputs, options, context, (project) => {
    if (isNamed) adoptIfEmpty(project, inputs, ({ name }) => path.resolve(name));
  });
}

function addStudy(command: Command, study: Study): void {
  command.description(study.question);
  addInputFlags(command, study.roles, false);
  addOptionFlags(command, study.options);
  command.option(
    '--project <file>',
    'keep the run in this project, and use its design when no other is given',
  );
  command.option('--out <folder>', 'also write the HTML report, its tables as CSV, and its files');
  addCommonFlags(command);
  command.addHelpText(
    'after',
    `\nWith no design it runs the built-in example, ${study.example.description}.`,
  );
  command.action(async () => {
    const flags = command.optsWithGlobals<StudyFlags>();
    if (flags.list || flags.reference) throw new UsageError('--list and --reference take no study');
    const { report, runId } = await inTerminal(flags, (context) =>
      runStudy(study, command.args, flags, context),
    );
    const { project, out, json } = flags;
    const savedFiles = out === undefined ? [] : await saveReport(report, out);
    const data = { ...report.data, study: study.name, project: project ?? null, run: runId ?? null };
    printReport({ ...report, data }, json === true, savedFiles);
    if (project !== undefined && !json) console.log(`\nKept as run ${runId} of ${project}.`);
  });
}

export default async function study(command: Command, words: readonly string[]): Promise<void> {
  command.description('Run a study on a design, or on its built-in example');
  command.usage('--list | NAME [files...] [options]');
  command.option('--list', 'list the studies, by the question that they answer');
  command.option('--reference', "print every study's options as Markdown");
  addCommonFlags(command);
  if (!words.includes('study')) return;
  const studies = await loadStudies(Object.hasOwn(STUDIES, words[1]) ? [words[1]] : undefined);
  for (const each of studies) addStudy(command.command(each.name), each);
  // An unknown name is the mistake to report, and not the flags that follow it.
  command.allowExcessArguments().passThroughOptions();
  command.action((flags: Flags) => {
    const name = command.args.at(0);
    if (name !== undefined) {
      const hint = didYouMean(name, Object.keys(STUDIES));
      throw new UsageError(`there is no study '${name}'${hint || '; --list shows them all'}`);
    }
    if (flags.reference) process.stdout.write(studiesToMarkdown(studies));
    else
      process.stdout.write(
        flags.json ? `${JSON.stringify(studiesToJson(studies))}\n` : studiesToText(studies),
      );
  });
}
