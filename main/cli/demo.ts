import path from 'node:path';
import { TYPICAL, builtInLiberty } from '../../resources/library';
import { CHIP_EXPORT_OPTIONS, exportFromProject } from '../studies/projects/export';
import { exampleInputs, recordExample } from '../studies/projects/example';
import type { Flags } from './flags';
import { printReport, saveReport } from './report-output';
import { inTerminal } from './run';
import { writeWholeFile } from './write-file';

export const DEMO_FOLDER = 'guardband-demo';

/** The design and the library go beside the results, so that another timer can check them. */
export async function runDemo(folder: string, flags: Flags): Promise<void> {
  const project = path.join(folder, 'example.guardband');
  const files = new Map<string, string | Uint8Array>();
  const { report, runId } = await inTerminal(flags, async (context) => {
    const recorded = await recordExample(project, context);
    const choice = { chip: 'slowest', run: recorded.runId, margin: CHIP_EXPORT_OPTIONS.margin.default };
    for (const format of ['sdc', 'xdc'] as const) {
      files.set(`slowest-chip.${format}`, (await exportFromProject(project, format, choice, context)).text);
    }
    return recorded;
  });
  for (const { name, bytes } of exampleInputs().sources) files.set(path.join('design', name), bytes);
  files.set(path.join('design', 'typical.lib'), builtInLiberty(TYPICAL));

  const written = [project, ...(await saveReport(report, folder))];
  for (const [name, content] of files) {
    written.push(path.join(folder, name));
    writeWholeFile(path.join(folder, name), content);
  }
  printReport({ ...report, data: { ...report.data, project, run: runId } }, flags.json === true, written);
  if (flags.json) return;
  const program = process.env.npm_lifecycle_event === undefined ? 'guardband' : 'npx guardband';
  console.log(`\nThe report is ${path.resolve(folder, 'report.html')}`);
  console.log(
    `For the workbench in a browser, run: ${program} serve ${/\s/.test(project) ? `"${project}"` : project}`,
  );
}
