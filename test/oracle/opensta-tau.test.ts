import { describe, expect, test } from 'vitest';
import { corpusPath, hasCorpus } from '../support/environment';
import { OPENSTA, openStaSlacks } from '../support/opensta';
import { guardband, scratchFolder } from '../support/running';
import { slackDifferences, slacksOfJson } from '../support/timing-cases';

describe.skipIf(!hasCorpus || !OPENSTA)('TAU 2015 designs, whose input delays name no clock', () => {
  test.each(['c17', 'c432'])('%s is within 1 ps of OpenSTA', (top) => {
    const [netlist, sdc] = ['v', 'sdc'].map((extension) =>
      corpusPath(`designs/tau15/${top}/${top}.${extension}`),
    );
    const lib = corpusPath('liberty/tau15/tau15_Late.lib.gz');
    const theirs = openStaSlacks({
      folder: scratchFolder(),
      netlist,
      top,
      libs: [lib],
      commands: `source {${sdc}}`,
    });
    const { stdout } = guardband(['sta', netlist, '--lib', lib, '--sdc', sdc, '--json']);
    expect(theirs.setup.size).toBeGreaterThan(0);
    expect(slackDifferences(slacksOfJson(stdout), theirs, 0.001)).toEqual([]);
  });
});
