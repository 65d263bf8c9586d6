// Times a list of chips, each on the whole graph, at each of several operating points.
import { Span } from '../runtime/span';
import { CHIP_LANES } from '../timing/layout';
import { findShortestPeriods } from '../timing/period';
import { Sweep } from '../timing/sweep';
import { ChipBlock, Variation, drawChips, scaleDelays } from './variation';

@unmanaged
export class LotJob {
  variation!: Variation;
  /** By thread: the addresses of a `Sweep` and of a `ChipBlock`, and the block that it last drew, plus one. */
  sweeps!: Span<u32>;
  blocks!: Span<u32>;
  drawnBlock!: Span<i32>;

  pointCount: i32 = 0;
  /** A task times one block at this many operating points, so that tasks stay short on large designs. */
  pointsPerTask: i32 = 0;
  pointScale!: Span<f32>;
  pointSensitivity!: Span<f32>;

  /** Results, by chip and operating point. */
  periodScale!: Span<f64>;
  limitingCheck!: Span<i32>;
  unscaledSlackNs!: Span<f64>;
  /** By chip. */
  systematic!: Span<f32>;
}

export function timeChips(job: LotJob, task: i32, thread: i32): void {
  const sweep = changetype<Sweep>(job.sweeps[thread]);
  const block = changetype<ChipBlock>(job.blocks[thread]);
  const tasksPerBlock = (job.pointCount + job.pointsPerTask - 1) / job.pointsPerTask;
  const blockIndex = task / tasksPerBlock;
  const firstPoint = (task % tasksPerBlock) * job.pointsPerTask;
  if (job.drawnBlock[thread] != blockIndex + 1) drawChips(job.variation, block, blockIndex);
  job.drawnBlock[thread] = blockIndex + 1;

  for (let point = firstPoint; point < min(firstPoint + job.pointsPerTask, job.pointCount); point++) {
    scaleDelays(job.variation, block, job.pointScale[point], job.pointSensitivity[point], sweep.factors);
    findShortestPeriods(sweep);
    for (let lane = 0; lane < CHIP_LANES; lane++) {
      const chip = blockIndex * CHIP_LANES + lane;
      const result = chip * job.pointCount + point;
      job.periodScale[result] = sweep.neededScale[lane];
      job.limitingCheck[result] = sweep.limitingCheck[lane];
      job.unscaledSlackNs[result] = sweep.unscaledSlackNs[lane];
      job.systematic[chip] = block.systematic[lane];
    }
  }
}
