import { setFlagsFromString } from 'node:v8';
import type { Source } from '../design/source';

/** Below this, a run ends before V8 optimises anything, and changing a flag would only cost start-up time. */
const WORTHWHILE_BYTES = 200_000;

/**
 * A command passes through many hot loops once each, so it waits on V8's optimiser more than it gains from deep
 * inlining. A smaller budget makes timing a 17,000-gate design about a tenth faster.
 */
export function tuneCompilerFor(sources: readonly Source[]): void {
  if (sources.reduce((sum, { bytes }) => sum + bytes.length, 0) < WORTHWHILE_BYTES) return;
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=200');
}
