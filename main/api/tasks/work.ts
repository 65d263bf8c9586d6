// Everything that takes time. Each runs on a worker thread, from plain data to plain data.
import { loadConstraints } from '../../analysis/loading/load-constraints';
import { loadDesign } from '../../analysis/loading/load-design';
import type { Diagnostic } from '../../design/diagnostics';
import type { ReportFile } from '../../design/report';
import type { RunContext } from '../../design/run-context';
import { sourcesOf } from '../../design/source';
import { withProject } from '../../project/database';
import { findRun, runOutput } from '../../project/runs';
import { currentInputs } from '../../project/sources';
import { exportDesign, type ExportFormat } from '../../studies/jobs/export';
import { UsageError, readOptions } from '../../studies/options';
import { CHIP_LIST_OPTIONS, listChips, type ChipList } from '../../studies/projects/chip-list';
import { designInputs } from '../../studies/projects/design-inputs';
import { CHIP_EXPORT_OPTIONS, exportFromProject, type Export } from '../../studies/projects/export';
import { CHARACTERIZATION, recordCharacterization, recordJob } from '../../studies/projects/record';
import { JOBS } from '../../studies/registry';
import { STUDIES, loadStudies } from '../../studies/study-registry';

export interface Order {
  file: string;
  seed?: number;
}

type WithOptions = Order & { options: Record<string, unknown> };

export const WORK = {
  /** Its findings are the task's diagnostics. */
  async check({ file }: Order, { diagnostics }: RunContext): Promise<null> {
    const inputs = withProject(file, 'read', currentInputs);
    if (sourcesOf(inputs, 'netlist').length > 0)
      await loadConstraints(inputs, await loadDesign(inputs, diagnostics), diagnostics);
    return null;
  },

  async run(
    { file, job: name, options }: WithOptions & { job: string },
    context: RunContext,
  ): Promise<{ runId: number }> {
    const job = Object.hasOwn(STUDIES, name)
      ? (await loadStudies([name]))[0]
      : JOBS.find((each) => each.name === name);
    if (!job && name !== CHARACTERIZATION.name) throw new UsageError(`there is no job ${name}`);
    const inputs = designInputs(file, (job ?? CHARACTERIZATION).roles);
    const { runId } = await (job
      ? recordJob(file, job, inputs, readOptions(job.options, options), context)
      : recordCharacterization(file, inputs, readOptions(CHARACTERIZATION.options, options), context));
    return { runId };
  },

  async export(
    { file, format, target, options }: WithOptions & { format: ExportFormat; target: 'design' | 'chips' },
    context: RunContext,
  ): Promise<Export> {
    if (target === 'chips')
      return exportFromProject(file, format, readOptions(CHIP_EXPORT_OPTIONS, options), context);
    const text = await exportDesign(withProject(file, 'read', currentInputs), format, context);
    return { fileName: `exported.${format}`, subject: 'the design as it stands', text };
  },

  chips({ file, options }: WithOptions): ChipList {
    return listChips(file, readOptions(CHIP_LIST_OPTIONS, options));
  },

  /** A stored run's messages, and its report as a page, tables and files. */
  async output({
    file,
    run,
  }: Order & { run: number }): Promise<{ diagnostics: Diagnostic[]; files: ReportFile[] }> {
    const { reportToFiles } = await import('../../formats/report/files');
    const { report, diagnostics } = withProject(file, 'read', (project) =>
      runOutput(project, findRun(project, run)),
    );
    return { diagnostics, files: reportToFiles(report) };
  },
};

export type TaskName = keyof typeof WORK;
export type OrderOf<Name extends TaskName> = Parameters<(typeof WORK)[Name]>[0];
export type ResultOf<Name extends TaskName> = Awaited<ReturnType<(typeof WORK)[Name]>>;
