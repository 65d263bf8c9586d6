import { describe, expect, test } from 'vitest';
import { hasCorpus } from '../../support/environment';
import { guardband } from '../../support/running';
import {
  TIMING_CASE_NAMES,
  readSlackTable,
  slackDifferences,
  slacksOfJson,
  timingCase,
} from '../../support/timing-cases';

describe.skipIf(!hasCorpus)('sta against the slacks of OpenSTA 3.1', () => {
  test.each(TIMING_CASE_NAMES)('%s is within 1 ps on every endpoint', (name) => {
    const { args, expected } = timingCase(name);
    const { stdout, stderr, status } = guardband(['sta', ...args, '--delay-model', 'lumped', '--json']);
    expect(status, stderr).toBe(0);
    const reference = readSlackTable(expected);
    expect(reference.setup.size).toBeGreaterThan(0);
    expect(slackDifferences(slacksOfJson(stdout), reference, 0.001).slice(0, 10)).toEqual([]);
  });
});
