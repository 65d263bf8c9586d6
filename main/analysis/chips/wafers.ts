// Where each chip sits on its wafer, and its die-to-die deviation.
import type { Core } from '../../engine/core';
import { normalQuantile } from '../statistics/normal';

export interface DieSite {
  /** From 1. */
  wafer: number;
  x: number;
  y: number;
  /** Standard normal over a lot. */
  dieDeviation: number;
}

export interface WaferPlan {
  chips: number;
  diesPerWafer: number;
  /** The share of die-to-die variance that is smooth across the wafer. */
  smoothShare: number;
  seed: number;
}

/** Random streams of the lot, clear of those that chips number from 0. */
const DIE_STREAM = 2 ** 32 - 1;
const TILT_STREAM = 2 ** 32 - 2;
/** The smooth part is a bowl, slowest at the rim, tilted by this much in a direction that differs by wafer. */
const TILT = 0.5;

/** Four dies meet at the wafer's centre. */
const CENTRE = 0.5;

type Die = Pick<DieSite, 'x' | 'y'>;

/** The `count` dies nearest the centre, row by row from the top. */
function dieGrid(count: number): Die[] {
  const reach = Math.ceil(Math.sqrt(count / Math.PI)) + 1;
  const steps = Array.from({ length: 2 * reach + 1 }, (_, step) => step - reach);
  const all = steps.flatMap((y) => steps.map((x) => ({ x, y })));
  const reachOf = ({ x, y }: Die): number => Math.hypot(x - CENTRE, y - CENTRE);
  const nearest = all.sort((a, b) => reachOf(a) - reachOf(b)).slice(0, count);
  return nearest.sort((a, b) => b.y - a.y || a.x - b.x);
}

/** Replacing each value by the normal quantile of its rank keeps the pattern and makes it standard normal. */
function normalScores(values: number[]): number[] {
  const ranked = [...values.keys()].sort((a, b) => values[a] - values[b]);
  const scores: number[] = [];
  ranked.forEach((index, rank) => (scores[index] = normalQuantile((rank + 0.5) / values.length)));
  return scores;
}

/** Wafers are filled one by one; a lot smaller than a wafer gets a small, full one. */
export function placeChips(core: Core, { chips, diesPerWafer, smoothShare, seed }: WaferPlan): DieSite[] {
  const grid = dieGrid(Math.min(chips, diesPerWafer));
  const radius = Math.sqrt(grid.length / Math.PI);
  const sites: DieSite[] = [];
  for (let wafer = 1; sites.length < chips; wafer++) {
    const angle = 2 * Math.PI * core.kernels.uniformAt(seed, TILT_STREAM, wafer);
    const smooth = normalScores(
      grid.map((die) => {
        const [x, y] = [(die.x - CENTRE) / radius, (die.y - CENTRE) / radius];
        return x ** 2 + y ** 2 + TILT * (x * Math.cos(angle) + y * Math.sin(angle));
      }),
    );
    grid.slice(0, chips - sites.length).forEach(({ x, y }, die) => {
      const own = normalQuantile(core.kernels.uniformAt(seed, DIE_STREAM, sites.length));
      sites.push({
        wafer,
        x,
        y,
        dieDeviation: Math.sqrt(smoothShare) * smooth[die] + Math.sqrt(1 - smoothShare) * own,
      });
    });
  }
  return sites;
}
