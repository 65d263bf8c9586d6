import { version } from '#package';
import type { RunContext } from '../../design/run-context';
import { withProject } from '../../project/database';
import { findRun, runInputs } from '../../project/runs';
import { exportChips, type ExportFormat } from '../jobs/export';
import type { OptionSpecs, OptionValues } from '../options';
import { CHIP_CHOICE_OPTIONS, chooseChips } from './chip-choice';

export const EXPORT_FORMATS = ['sdc', 'xdc', 'sdf'] as const satisfies ExportFormat[];

export const CHIP_EXPORT_OPTIONS = {
  ...CHIP_CHOICE_OPTIONS,
  margin: { kind: 'number', unit: '%', default: 2, min: 0, max: 1000, help: "added to the chip's period" },
} as const satisfies OptionSpecs;

export interface Export {
  /** A name to offer when saving. */
  fileName: string;
  /** Completes "constraints for ...". */
  subject: string;
  text: string;
}

/** Times the chips again from the files, options and seed of their run, whatever has been edited since. */
export async function exportFromProject(
  file: string,
  format: ExportFormat,
  options: Partial<OptionValues<typeof CHIP_EXPORT_OPTIONS>> & { margin: number },
  context: RunContext,
): Promise<Export> {
  const { chips, subject, stem, run, inputs } = withProject(file, 'read', (project) => {
    const chosen = chooseChips(project, options);
    const run = findRun(project, chosen.lot.runId);
    return { ...chosen, run, inputs: runInputs(project, run) };
  });
  if (run.version !== version) {
    const risk = `version ${version} times its chips again, and may not give the same figures`;
    context.diagnostics.warning(
      'project/other-version',
      `run ${run.id} is from version ${run.version}; ${risk}`,
    );
  }
  const request = {
    format,
    chips,
    marginPercent: options.margin,
    supplyV: options.vdd,
    runLabel: `run ${run.id}`,
  };
  const text = await exportChips(inputs, run.options, request, { ...context, seed: run.seed });
  return { fileName: `${stem}.${format}`, subject, text };
}
