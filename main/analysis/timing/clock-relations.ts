// How far apart the launching and capturing edges of two clocks can be.
import { RISE } from '../../design/library';
import type { Waveform } from './clocks';

export interface Relationship {
  /** The shortest time from a launch to the next capture. Positive. */
  setupNs: number;
  /** From a launch to the nearest capture at or before it. Zero or negative. */
  holdNs: number;
  /** False when the clocks do not line up again within `MAX_CYCLES`. */
  hasCommonPeriod: boolean;
}

export const MAX_CYCLES = 1000;
/** Edges closer than this share of their time coincide: periods such as 1/3 are written with few digits. */
const COINCIDENCE = 1e-6;

function edgeTimesNs({ waveformNs }: Waveform, edge: number): number[] {
  return waveformNs.filter((_, index) => index % 2 === edge);
}

export function relationshipOf(
  launch: Waveform,
  launchEdge: number,
  capture: Waveform,
  captureEdge: number,
): Relationship {
  // Stepping through the slower clock's cycles meets every offset from the faster one.
  const slowNs = Math.max(launch.periodNs, capture.periodNs);
  const fastNs = Math.min(launch.periodNs, capture.periodNs);
  const stepNs = launch.periodNs > capture.periodNs ? -slowNs : slowNs;
  const relationship = { setupNs: Infinity, holdNs: -Infinity, hasCommonPeriod: false };
  for (let cycle = 0; cycle < MAX_CYCLES && !relationship.hasCommonPeriod; cycle++) {
    const elapsedNs = (cycle + 1) * slowNs;
    const toleranceNs = COINCIDENCE * elapsedNs;
    for (const launchNs of edgeTimesNs(launch, launchEdge)) {
      for (const captureNs of edgeTimesNs(capture, captureEdge)) {
        const gapNs = captureNs - launchNs + cycle * stepNs;
        const nearestNs = gapNs - Math.round(gapNs / fastNs) * fastNs;
        const holdNs =
          Math.abs(nearestNs) <= toleranceNs ? 0 : nearestNs > 0 ? nearestNs - fastNs : nearestNs;
        relationship.holdNs = Math.max(relationship.holdNs, holdNs);
        relationship.setupNs = Math.min(relationship.setupNs, holdNs + fastNs);
      }
    }
    relationship.hasCommonPeriod =
      Math.abs(elapsedNs - Math.round(elapsedNs / fastNs) * fastNs) <= toleranceNs;
  }
  return relationship;
}

/** The shortest pulse that `openingEdge` starts. */
export function pulseWidthNs({ periodNs, waveformNs }: Waveform, openingEdge: number): number {
  const nextNs = [...waveformNs.slice(1), waveformNs[0] + periodNs];
  const widthsNs = waveformNs.map((timeNs, index) => nextNs[index] - timeNs);
  return Math.min(...widthsNs.filter((_, index) => index % 2 === (openingEdge === RISE ? 0 : 1)));
}
