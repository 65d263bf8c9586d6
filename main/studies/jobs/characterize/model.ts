import { LotModel } from '../../../analysis/chips/lot-model';
import { loadTimedDesign, onlySource } from '../../../analysis/loading/load-timing';
import type { RunContext } from '../../../design/run-context';
import type { Inputs } from '../../../design/source';
import { readDef } from '../../../formats/def/read';
import type { CharacterizeOptions } from './options';

/** Builds the model of a lot, runs `work` on it, and stops its workers. */
export async function withLotModel<T>(
  inputs: Inputs,
  options: CharacterizeOptions,
  context: RunContext,
  work: (model: LotModel) => T,
): Promise<T> {
  context.progress('Reading the design', 0, 1);
  const timed = await loadTimedDesign(inputs, context.diagnostics, options.delayModel);
  const def = onlySource(inputs, 'def');
  const placement = def && readDef(def, timed.design.netlist, context.diagnostics);
  context.diagnostics.throwOnErrors();
  context.progress('Timing the design', 0, 1);
  const model = new LotModel(timed, options, placement, context);
  try {
    return work(model);
  } finally {
    model.timer.core.dispose();
  }
}
