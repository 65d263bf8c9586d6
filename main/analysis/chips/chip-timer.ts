import { CHIP_LANES, FIELD_SIDE, NORMAL_QUANTILES, type Struct } from '#core/interface';
import type { Placement } from '../../design/annotations';
import { normalQuantile } from '../statistics/normal';
import { createSweep } from '../timing/sweep';
import { shortestPeriodOf, type ShortestPeriod, type Timer } from '../timing/timer';
import type { OperatingPoint } from './delay-law';
import { instanceSquares, smoothingWeights } from './spatial-field';

/** Sigmas are shares of a gate's delay at the nominal supply. */
export interface GateVariation {
  seed: number;
  spatialSigma: number;
  randomSigma: number;
  correlationLength: number;
  placement?: Placement;
}

/** What tells one chip from another. */
export interface ChipKey {
  index: number;
  /** Already multiplied by the die-to-die sigma. */
  dieDeviation: number;
}

export interface ChipTimings {
  at(chip: number, point: number): ShortestPeriod;
  /** By chip: the mean deviation of its gates, without the random part. */
  systematic: Float32Array;
}

const FLOATS_PER_EDGE = 4;
/** About a millisecond of propagation. */
const EDGES_PER_TASK = 400_000;
/** A thread's arrivals, factors and deviations, by node and by instance, with its search scratch by edge. */
const BYTES_PER_NODE = 8 * CHIP_LANES + 4;
const BYTES_PER_INSTANCE = 8 * CHIP_LANES;
const BYTES_PER_EDGE = 8;

/** Times many chips on one timer's graph, in SIMD lanes and on all threads. */
export class ChipTimer {
  private readonly variation: Struct<'Variation'>;
  private readonly threads: { sweep: Struct<'Sweep'>; block: Struct<'ChipBlock'>; factors: Float32Array }[];
  private readonly uniform: { sweep: ReturnType<typeof createSweep>; factors: Float32Array };

  constructor(
    readonly timer: Timer,
    { seed, spatialSigma, randomSigma, correlationLength, placement }: GateVariation,
  ) {
    const { core, paths, delays, netlist } = timer;
    const instanceCount = netlist.instanceNames.length;
    const normalQuantiles = core.allocate(Float32Array, NORMAL_QUANTILES);
    for (let rank = 0; rank < NORMAL_QUANTILES / 2; rank++) {
      normalQuantiles[rank] = normalQuantile((rank + 0.5) / NORMAL_QUANTILES);
      normalQuantiles[NORMAL_QUANTILES - 1 - rank] = -normalQuantiles[rank];
    }
    this.variation = core.struct('Variation', {
      ...{ seed, instanceCount, spatialSigma, randomSigma, normalQuantiles },
      instanceSquare: core.copy(Int32Array, instanceSquares(delays, placement)),
      smoothing: core.copy(Float32Array, smoothingWeights(correlationLength)),
    });

    const edgeCount = paths.nodes.edgeFrom.length;
    const edgeDelayNs = core.allocate(Float32Array, FLOATS_PER_EDGE * edgeCount);
    const edgeOwner = core.allocate(Int32Array, edgeCount);
    core.kernels.flattenEdges(paths.struct, edgeDelayNs, edgeOwner);

    // Where memory is short, fewer threads give the same answer later.
    const threadBytes =
      BYTES_PER_NODE * paths.nodes.count + BYTES_PER_INSTANCE * instanceCount + BYTES_PER_EDGE * edgeCount;
    const threadCount = Math.max(1, Math.min(core.threads, Math.floor((0.8 * core.freeBytes) / threadBytes)));
    core.limitThreads(threadCount);
    const sweeps = Array.from({ length: threadCount }, () => {
      const factors = core.allocate(Float32Array, (instanceCount + 1) * CHIP_LANES);
      return { sweep: createSweep(paths, CHIP_LANES, { factors, edgeDelayNs, edgeOwner }), factors };
    });
    this.uniform = sweeps[0];
    this.threads = sweeps.map(({ sweep, factors }) => ({
      sweep: sweep.struct,
      factors,
      block: core.struct('ChipBlock', {
        deviations: core.allocate(Float32Array, instanceCount * CHIP_LANES),
        systematic: core.allocate(Float32Array, CHIP_LANES),
        fieldScratch: core.allocate(Float32Array, 2 * FIELD_SIDE ** 2),
      }),
    }));
  }

  time(
    chips: readonly ChipKey[],
    points: readonly OperatingPoint[],
    onProgress?: (done: number, total: number) => void,
  ): ChipTimings {
    const { core, paths } = this.timer;
    const paddedCount = this.list(chips);
    const results = {
      periodScale: core.allocate(Float64Array, paddedCount * points.length),
      limitingCheck: core.allocate(Int32Array, paddedCount * points.length),
      unscaledSlackNs: core.allocate(Float64Array, paddedCount * points.length),
      systematic: core.allocate(Float32Array, paddedCount),
    };
    const pointsPerTask = Math.min(
      points.length,
      Math.ceil((points.length * EDGES_PER_TASK) / (paths.nodes.edgeFrom.length + 1)),
    );
    const job = core.struct('LotJob', {
      variation: this.variation,
      sweeps: core.copy(
        Uint32Array,
        this.threads.map(({ sweep }) => sweep.byteOffset),
      ),
      blocks: core.copy(
        Uint32Array,
        this.threads.map(({ block }) => block.byteOffset),
      ),
      drawnBlock: core.allocate(Int32Array, this.threads.length),
      pointCount: points.length,
      pointsPerTask,
      pointScale: core.copy(
        Float32Array,
        points.map(({ scale }) => scale),
      ),
      pointSensitivity: core.copy(
        Float32Array,
        points.map(({ sensitivity }) => sensitivity),
      ),
      ...results,
    });
    const taskCount = (paddedCount / CHIP_LANES) * Math.ceil(points.length / pointsPerTask);
    core.parallel('timeChips', job, taskCount, (done) => onProgress?.(done, taskCount));
    return {
      systematic: results.systematic,
      at: (chip, point) => {
        const result = chip * points.length + point;
        return shortestPeriodOf(
          results.periodScale[result],
          results.limitingCheck[result],
          results.unscaledSlackNs[result],
        );
      },
    };
  }

  /** The period scale, or 0 if nothing limits it, with every gate's delay and check multiplied by `factor`. */
  periodScaleWith(factor: number): number {
    const { sweep, factors } = this.uniform;
    factors.fill(factor).fill(1, 0, CHIP_LANES);
    this.timer.core.kernels.findShortestPeriods(sweep.struct);
    return sweep.neededScale[0];
  }

  /** By instance: the factor on its delays in one chip. */
  gateFactors(chip: ChipKey, { scale, sensitivity }: OperatingPoint): Float32Array {
    const { kernels } = this.timer.core;
    const [{ block, factors }] = this.threads;
    this.list([chip]);
    kernels.drawChips(this.variation, block, 0);
    kernels.scaleDelays(this.variation, block, scale, sensitivity, factors);
    return Float32Array.from(
      this.timer.netlist.instanceNames,
      (_, instance) => factors[(instance + 1) * CHIP_LANES],
    );
  }

  /** Hands the chips to the core, padded to whole blocks, and returns the padded count. */
  private list(chips: readonly ChipKey[]): number {
    const { core } = this.timer;
    const paddedCount = Math.ceil(chips.length / CHIP_LANES) * CHIP_LANES;
    const [chipIndex, dieDeviation] = [
      core.allocate(Int32Array, paddedCount),
      core.allocate(Float32Array, paddedCount),
    ];
    chips.forEach((chip, position) => {
      chipIndex[position] = chip.index;
      dieDeviation[position] = chip.dieDeviation;
    });
    core.update(this.variation, { chipIndex, dieDeviation });
    return paddedCount;
  }
}
