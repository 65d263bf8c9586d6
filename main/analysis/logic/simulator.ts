import { PATTERNS_PER_SLOT, SIMULATION_SPARE_SLOTS, type Struct } from '#core/interface';
import { hasUnknownBits, patternCount, type Patterns } from '../../design/patterns';
import type { Progress } from '../../design/run-context';
import type { Core } from '../../engine/core';
import type { LogicModel } from './logic-model';
import { PatternText, allocateColumns, uploadPatterns } from './pattern-columns';
import { compileProgram } from './program';

const SLOT_BYTES = PATTERNS_PER_SLOT / 8;
/** How much of the responses is held at a time, packed, unless that would leave a thread without a block. */
const RESPONSE_BATCH_BYTES = 2 ** 22;
const STAGE = 'Simulating';

/** Applies patterns to a model, with X if either of them has any. */
export class Simulator {
  private readonly job: Struct<'SimulationJob'>;
  private readonly stimulus: Struct<'PatternColumns'>;
  private readonly withUnknowns: boolean;
  private readonly count: number;
  private readonly slots: Uint8Array;
  private isComplete = false;

  constructor(
    private readonly core: Core,
    private readonly model: Pick<LogicModel, 'network' | 'inputNodes' | 'outputNodes' | 'hasUnknowns'>,
    patterns: Patterns,
    private readonly progress: Progress,
  ) {
    this.count = patternCount(patterns);
    this.withUnknowns = model.hasUnknowns || hasUnknownBits(patterns);
    const { program, slotCount } = compileProgram(core, model.network, this.withUnknowns);
    const slotsPerThread = SIMULATION_SPARE_SLOTS + slotCount;
    this.stimulus = uploadPatterns(core, patterns, model.inputNodes.length);
    this.slots = core.allocate(Uint8Array, core.threads * slotsPerThread * SLOT_BYTES);
    this.job = core.struct('SimulationJob', {
      program,
      patterns: this.stimulus,
      withUnknowns: Number(this.withUnknowns),
      slots: this.slots,
      slotsPerThread,
    });
  }

  /** The patterns themselves, as the lines of a plain pattern file. */
  patternText(): Generator<Uint8Array> {
    return new PatternText(this.core, this.stimulus, this.model.inputNodes.length).chunks(this.count);
  }

  /** A line for each pattern. A chunk holds whole lines, and is overwritten by the next. */
  *responseText(): Generator<Uint8Array> {
    const { core, count } = this;
    const width = this.model.outputNodes.length;
    const blocks = Math.max(
      core.threads,
      Math.floor(RESPONSE_BATCH_BYTES / (SLOT_BYTES * Math.max(1, width))),
    );
    const batch = Math.min(blocks * PATTERNS_PER_SLOT, count);
    const responses = core.struct('PatternColumns', allocateColumns(core, width, batch, this.withUnknowns));
    const text = new PatternText(core, responses, width);
    this.restart(responses);
    for (let first = 0; first < count; first += batch) {
      const lines = Math.min(batch, count - first);
      this.simulate(first, lines);
      yield* text.chunks(lines);
    }
    this.isComplete = true;
  }

  /** A checksum of all responses, as 16 hexadecimal digits. It is free once `responseText` has run. */
  signature(): string {
    if (!this.isComplete) {
      this.restart(this.core.struct('PatternColumns', { width: this.model.outputNodes.length }));
      this.simulate(0, this.count);
      this.isComplete = true;
    }
    const checksum = this.core.kernels.simulationSignature(this.job, this.core.threads);
    return BigInt.asUintN(64, checksum).toString(16).padStart(16, '0');
  }

  private restart(responses: Struct<'PatternColumns'>): void {
    this.isComplete = false;
    this.slots.fill(0);
    this.core.update(this.job, { responses });
  }

  private simulate(first: number, count: number): void {
    this.core.update(this.job, { firstBlock: first / PATTERNS_PER_SLOT });
    this.core.parallel('simulateBlock', this.job, Math.ceil(count / PATTERNS_PER_SLOT), (blocksDone) =>
      this.progress(STAGE, Math.min(this.count, first + blocksDone * PATTERNS_PER_SLOT), this.count),
    );
  }
}
