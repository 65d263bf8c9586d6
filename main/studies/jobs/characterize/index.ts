import { simulateLot } from '../../../analysis/chips/simulate-lot';
import { onlySource } from '../../../analysis/loading/load-timing';
import type { SimulatedLot } from '../../../design/chips';
import type { Report } from '../../../design/report';
import type { RunContext } from '../../../design/run-context';
import type { Inputs } from '../../../design/source';
import { UsageError } from '../../options';
import { measureCoverage } from './coverage';
import { withLotModel } from './model';
import { MAX_SUPPLIES, type CharacterizeOptions } from './options';
import { characterizationReport } from './report';
import { LotView } from './view';

export { CHARACTERIZE_OPTIONS, CHARACTERIZE_ROLES } from './options';

export async function characterize(
  inputs: Inputs,
  options: CharacterizeOptions,
  context: RunContext,
  { chipId }: { chipId: (index: number) => string },
): Promise<{ report: Report; lot: SimulatedLot }> {
  if ((options.supplies?.length ?? 0) > MAX_SUPPLIES)
    throw new UsageError(`--supplies takes at most ${MAX_SUPPLIES} values`);
  const patterns = onlySource(inputs, 'patterns');
  return withLotModel(inputs, options, context, (model) => {
    // Grading comes first, so that a bad pattern file is found before the long part.
    const coverage = measureCoverage(model.timed.design, patterns, options, context);
    const result = simulateLot(model, options, context.progress);
    const view = new LotView(model, result, chipId, options.bins);
    return {
      report: characterizationReport(view, coverage),
      lot: result.lot,
    };
  });
}
