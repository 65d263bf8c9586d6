import { FAULTS_PER_DECIDING_TASK, LANE_COUNT, NO_FAULT, type Struct } from '#core/interface';
import type { Core } from '../../../engine/core';
import type { Network } from '../../logic/network';
import { createBuilder, createGuide, type Guide } from './builders';
import type { JoiningLimits } from './effort';
import { addressesOf, type UploadedProblem } from './problem';

/** SAT learns from its conflicts and FAN does not, so FAN hands a hard fault over early. */
const MAX_BACKTRACKS = 8;
export const DEFAULT_MAX_CONFLICTS = 1_000_000;

export interface Cube {
  /** A byte for each column. The next search overwrites it. */
  bits: Uint8Array;
  firstFault: number;
}

/** FAN and SAT, as the host sees them. */
export class TestSearch {
  /** By fault: one of the `FAULT_` constants. */
  readonly verdict: Uint8Array;
  /** By testable fault, after `decide`: the last input that its test needs, and the output that shows it. */
  readonly lastInputColumn: Int32Array;
  readonly outputColumn: Int32Array;
  readonly guide: Guide;
  private readonly builders: Struct<'CubeBuilder'>[];
  private readonly job: Struct<'CubeJob'>;
  private readonly targets: Int32Array;
  private readonly keptFaults: Int32Array;
  private readonly firstFault: Int32Array;
  private readonly cubes: Uint8Array;

  private avoided: Uint8Array;

  constructor(
    private readonly core: Core,
    private readonly problem: UploadedProblem,
    network: Network,
    readonly maxConflicts = DEFAULT_MAX_CONFLICTS,
    maxBacktracks = MAX_BACKTRACKS,
  ) {
    const byFault = (): Int32Array => core.allocate(Int32Array, problem.faultCount);
    this.guide = createGuide(core, problem, network);
    this.builders = Array.from({ length: core.threads }, () =>
      createBuilder(core, problem, network, this.guide),
    );
    this.avoided = core.allocate(Uint8Array, 0);
    this.job = core.struct('CubeJob', {
      builders: addressesOf(core, this.builders),
      maxBacktracks,
      maxConflicts,
      verdict: (this.verdict = core.allocate(Uint8Array, problem.faultCount)),
      targets: (this.targets = byFault()),
      keptFaults: (this.keptFaults = byFault()),

      lastInputColumn: (this.lastInputColumn = byFault()),
      outputColumn: (this.outputColumn = byFault()),
      firstFault: (this.firstFault = core.allocate(Int32Array, LANE_COUNT)),
      cubes: (this.cubes = core.allocate(Uint8Array, LANE_COUNT * problem.width)),
    });
  }

  /** Gives each of `faults` its verdict. */
  decide(faults: Int32Array, onProgress: (faultsDone: number) => void): void {
    this.targets.set(faults);
    this.core.update(this.job, { targetCount: faults.length });
    this.core.parallel(
      'decideFaults',
      this.job,
      Math.ceil(faults.length / FAULTS_PER_DECIDING_TASK),
      (done) => onProgress(Math.min(faults.length, done * FAULTS_PER_DECIDING_TASK)),
    );
  }

  /** Deals the targets out to `count` cubes. One whose first targets all lack a test is left out. */
  newCubes(
    targets: Int32Array,
    count: number,
    limits: JoiningLimits,
    firstConflicts = this.maxConflicts,
  ): Cube[] {
    this.core.update(this.job, { firstConflicts });
    this.build(targets, count, 0, limits);
    return Array.from({ length: count }, (_, index) => this.cubeAt(index)).filter(
      (cube) => cube.firstFault !== NO_FAULT,
    );
  }

  /** A cube that detects `kept`, as `pattern` does, and as many of the targets as then fit. */
  rebuiltCube(pattern: Uint8Array, kept: Int32Array, targets: Int32Array, limits: JoiningLimits): Uint8Array {
    this.cubes.set(pattern);
    this.keptFaults.set(kept);
    this.build(targets, 1, kept.length, limits);
    return this.cubeAt(0).bits;
  }

  /** A full test for a testable fault that contradicts each of `patterns`, if there is one. */
  otherTest(fault: number, patterns: readonly Uint8Array[]): Uint8Array | undefined {
    const { core, builders, cubes, maxConflicts } = this;
    const { width } = this.problem;
    if (this.avoided.length < patterns.length * width)
      this.avoided = core.allocate(Uint8Array, 2 * patterns.length * width);
    patterns.forEach((pattern, index) => this.avoided.set(pattern, index * width));
    const { findOtherTest } = core.kernels;
    return findOtherTest(builders[0], fault, this.avoided, patterns.length, maxConflicts, cubes)
      ? cubes.slice(0, width)
      : undefined;
  }

  private build(targets: Int32Array, cubeCount: number, keptCount: number, limits: JoiningLimits): void {
    this.targets.set(targets);
    this.core.update(this.job, { targetCount: targets.length, cubeCount, keptCount, ...limits });
    this.core.parallel('buildCube', this.job, cubeCount);
  }

  private cubeAt(index: number): Cube {
    const { width } = this.problem;
    return {
      bits: this.cubes.subarray(index * width, (index + 1) * width),
      firstFault: this.firstFault[index],
    };
  }
}
