// Process variation. A gate's deviation is x = die + spatial * S(position) + random * R, with S and R standard normal.
import { randomBits, streamKey } from '../runtime/random';
import { Span } from '../runtime/span';
import { CHIP_LANES } from '../timing/layout';

/** The spatial field is constant on each square of a grid with this many a side. */
export const FIELD_SIDE: i32 = 16;
/** A normal variate is a 16-bit draw looked up in a table of this many quantiles. */
export const NORMAL_QUANTILES: i32 = 65536;

const DRAWS_PER_WORD = 4;
const DRAW_BITS = 16;
const FIELD_SQUARES = FIELD_SIDE * FIELD_SIDE;
/** However fast a gate is drawn, it keeps this share of its delay. */
const MIN_PROCESS_FACTOR: f32 = 0.1;

@unmanaged
export class Variation {
  seed: u32 = 0;
  instanceCount: i32 = 0;
  spatialSigma: f32 = 0;
  randomSigma: f32 = 0;
  normalQuantiles!: Span<f32>;
  /** Each instance's square of the field. */
  instanceSquare!: Span<i32>;
  /** Smooths white noise along one axis. Rows have unit length, so the field keeps unit variance. */
  smoothing!: Span<f32>;

  /** By position in the list of chips to time, which is padded to whole blocks of lanes. */
  chipIndex!: Span<i32>;
  dieDeviation!: Span<f32>;
}

/** One thread's chips. */
@unmanaged
export class ChipBlock {
  /** By instance and lane. */
  deviations!: Span<f32>;
  /** By lane: the mean deviation without its random part, which sets leakage. */
  systematic!: Span<f32>;
  /** Two fields' worth. */
  fieldScratch!: Span<f32>;
}

/** @inline */
function normalAt(variation: Variation, word: u64, draw: i32): f32 {
  return variation.normalQuantiles[i32(word >> u64(DRAW_BITS * draw)) & (NORMAL_QUANTILES - 1)];
}

/** Smooths along rows and transposes, so that two calls smooth both ways. */
function smoothAndTranspose(smoothing: Span<f32>, input: Span<f32>, output: Span<f32>): void {
  for (let row = 0; row < FIELD_SIDE; row++) {
    for (let column = 0; column < FIELD_SIDE; column++) {
      let sum: f32 = 0;
      for (let other = 0; other < FIELD_SIDE; other++) {
        sum += smoothing[column * FIELD_SIDE + other] * input[row * FIELD_SIDE + other];
      }
      output[column * FIELD_SIDE + row] = sum;
    }
  }
}

function drawChip(variation: Variation, block: ChipBlock, position: i32, lane: i32): void {
  const key = streamKey(variation.seed, variation.chipIndex[position]);
  const field = block.fieldScratch;
  for (let square = 0; square < FIELD_SQUARES; square++) {
    field[square] = normalAt(variation, randomBits(key, square), 0);
  }
  smoothAndTranspose(variation.smoothing, field, field.from(FIELD_SQUARES));
  smoothAndTranspose(variation.smoothing, field.from(FIELD_SQUARES), field);
  for (let square = 0; square < FIELD_SQUARES; square++) {
    field[square] = variation.dieDeviation[position] + variation.spatialSigma * field[square];
  }

  let systematicSum: f64 = 0;
  let word: u64 = 0;
  for (let instance = 0; instance < variation.instanceCount; instance++) {
    const draw = instance & (DRAWS_PER_WORD - 1);
    if (draw == 0) word = randomBits(key, FIELD_SQUARES + instance / DRAWS_PER_WORD);
    const systematic = field[variation.instanceSquare[instance]];
    systematicSum += systematic;
    block.deviations[instance * CHIP_LANES + lane] =
      systematic + variation.randomSigma * normalAt(variation, word, draw);
  }
  block.systematic[lane] = f32(systematicSum / max(1, variation.instanceCount));
}

/** Draws every gate of the chips in one block of the list. */
export function drawChips(variation: Variation, block: ChipBlock, blockIndex: i32): void {
  for (let lane = 0; lane < CHIP_LANES; lane++)
    drawChip(variation, block, blockIndex * CHIP_LANES + lane, lane);
}

/** Sets each gate's delay factor to `scale * (1 + x * sensitivity)`. What drives the ports is off the chip. */
export function scaleDelays(
  variation: Variation,
  block: ChipBlock,
  scale: f32,
  sensitivity: f32,
  factors: Span<f32>,
): void {
  for (let lane = 0; lane < CHIP_LANES; lane++) factors[lane] = 1;
  const deviations = block.deviations.view<v128>();
  const gateFactors = factors.from(CHIP_LANES).view<v128>();
  const one = f32x4.splat(1);
  const floor = f32x4.splat(MIN_PROCESS_FACTOR);
  const scales = f32x4.splat(scale);
  const sensitivities = f32x4.splat(sensitivity);
  const vectorCount = (variation.instanceCount * CHIP_LANES) / 4;
  for (let vector = 0; vector < vectorCount; vector++) {
    const process = f32x4.add(one, f32x4.mul(deviations[vector], sensitivities));
    gateFactors[vector] = f32x4.mul(scales, f32x4.pmax(floor, process));
  }
}
