import { NOT_DETECTED, PATTERNS_PER_ROW, type Struct } from '#core/interface';
import type { Progress } from '../../design/run-context';
import type { Core } from '../../engine/core';
import { uploadNetwork, type Network } from '../logic/network';
import type { FaultSites } from './fault-list';

const ROW_BYTES = PATTERNS_PER_ROW / 8;
/** What all threads' workspaces may take of the core's 4 GiB. */
const WORKSPACE_BUDGET_BYTES = 2.5 * 2 ** 30;
/** Between batches, a run whose faults are all detected ends. */
const BLOCKS_PER_BATCH = 1024;

/** How many of `threads` can have a workspace. */
export function affordableThreads(network: Network, withUnknowns: boolean, threads: number): number {
  // Values and their undo log, one row to the stem, and two rows for each region.
  const rowsPerNode = (withUnknowns ? 4 : 2) + 1 + 2;
  return Math.max(
    1,
    Math.min(threads, Math.floor(WORKSPACE_BUDGET_BYTES / (network.nodeCount * rowsPerNode * ROW_BYTES))),
  );
}

/** Stuck-at fault simulation with dropping. Patterns may come in several sets, which are numbered on. */
export class FaultSimulator {
  /** By fault: the index of the first pattern that detects it, or `NOT_DETECTED`. */
  readonly firstDetection: Int32Array;
  private readonly job: Struct<'StuckAtJob'>;
  private patternCount = 0;

  /** `withUnknowns` must be set if the model or any pattern has an X. */
  constructor(
    private readonly core: Core,
    network: Network,
    sites: FaultSites,
    withUnknowns: boolean,
  ) {
    const { nodeCount } = network;
    const faultCount = sites.node.length;
    const words = (length: number): Int32Array => core.allocate(Int32Array, length);
    const rows = (count: number): Uint8Array => core.allocate(Uint8Array, count * ROW_BYTES);
    const bitmap = (bits: number): BigUint64Array => core.allocate(BigUint64Array, Math.ceil(bits / 64));
    const uploaded = uploadNetwork(core, network);
    const regions = core.struct('FanoutFreeRegions', { regionOf: words(nodeCount), stem: words(nodeCount) });
    const regionCount = core.kernels.findRegions(uploaded, regions);
    const valueRows = withUnknowns ? 2 * nodeCount : nodeCount;
    const allFaults = new Int32Array(faultCount);
    for (let fault = 0; fault < faultCount; fault++) allFaults[fault] = fault;

    const workspaces = Array.from({ length: core.threads }, () =>
      core.struct('FaultWorkspace', {
        propagator: core.struct('StemPropagator', {
          values: core.struct('NodeValues', {
            network: uploaded,
            withUnknowns: Number(withUnknowns),
            rows: rows(valueRows),
          }),
          queue: core.struct('NodeQueue', { nodeBits: bitmap(nodeCount), wordBits: bitmap(nodeCount / 64) }),
          changedNodes: words(nodeCount),
          changes: rows(valueRows),
        }),
        liveFaults: core.copy(Int32Array, allFaults),
        liveCount: faultCount,
        activeFaults: words(faultCount),
        reachesStem: rows(nodeCount),
        wanted: rows(regionCount),
        observed: rows(regionCount),
        passesTo: words(regionCount),
        spareRow: rows(1),
      }),
    );
    this.firstDetection = words(faultCount).fill(NOT_DETECTED);
    this.job = core.struct('StuckAtJob', {
      sites: core.struct('FaultSites', {
        node: core.copy(Int32Array, sites.node),
        edge: core.copy(Int32Array, sites.edge),
        excitedBy: core.copy(Int32Array, sites.excitedBy),
        launchedBy: sites.launchedBy && core.copy(Int32Array, sites.launchedBy),
      }),
      regions,
      firstDetection: this.firstDetection,
      workspaces: core.copy(
        Uint32Array,
        workspaces.map((workspace) => workspace.byteOffset),
      ),
    });
  }

  /** Applies the `count` patterns in `patterns` to the faults not yet detected. */
  apply(patterns: Struct<'PatternColumns'>, count: number, progress: Progress): void {
    const blocks = Math.ceil(count / PATTERNS_PER_ROW);
    for (
      let firstBlock = 0;
      firstBlock < blocks && this.firstDetection.includes(NOT_DETECTED);
      firstBlock += BLOCKS_PER_BATCH
    ) {
      this.core.update(this.job, { patterns, firstBlock, earlierPatterns: this.patternCount });
      this.core.parallel(
        'gradeStuckAtBlock',
        this.job,
        Math.min(BLOCKS_PER_BATCH, blocks - firstBlock),
        (done) => progress('Simulating faults', firstBlock + done, blocks),
      );
    }
    this.patternCount += count;
  }
}
