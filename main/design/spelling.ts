import { distance } from 'fastest-levenshtein';

/** ` (did you mean X?)` for the nearest candidate, or nothing when none is near. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  let best: string | undefined;
  let limit = Math.min(3, Math.floor(word.length / 3)) + 1;
  const lowered = word.toLowerCase();
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= limit) continue;
    const edits = distance(lowered, candidate.toLowerCase());
    if (edits < limit) [best, limit] = [candidate, edits];
  }
  return best === undefined ? '' : ` (did you mean ${best}?)`;
}
