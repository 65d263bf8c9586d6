import { describe, expect, test } from 'vitest';
import { corpusPath, hasCorpus } from '../../support/environment';
import { OPENSTA, openStaSlacks } from '../../support/opensta';
import { guardband, scratchFolder } from '../../support/running';
import { slackDifferences, slacksOfJson, timingCase } from '../../support/timing-cases';

describe.skipIf(!hasCorpus || !OPENSTA)('several corners in one run', () => {
  test('give each endpoint the worst of what OpenSTA finds at each', () => {
    const { netlist, top, sdc } = timingCase('gcd_nangate45');
    const libs = ['fast', 'slow', 'typ'].map((name) =>
      corpusPath(`liberty/nangate45/nangate45_${name}.lib.gz`),
    );
    const each = libs.map((lib) =>
      openStaSlacks({ folder: scratchFolder(), netlist, top, libs: [lib], commands: `source {${sdc}}` }),
    );
    const worst = (group: 'setup' | 'hold') =>
      new Map(
        [...each[0][group].keys()].map((name) => [
          name,
          Math.min(...each.map((slacks) => slacks[group].get(name)!)),
        ]),
      );
    const { stdout } = guardband([
      'sta',
      netlist,
      '--sdc',
      sdc,
      ...libs.flatMap((lib) => ['--lib', lib]),
      '--json',
    ]);
    expect(
      slackDifferences(slacksOfJson(stdout), { setup: worst('setup'), hold: worst('hold') }, 0.001),
    ).toEqual([]);
    expect(JSON.parse(stdout).corners).toHaveLength(3);
  });
});
