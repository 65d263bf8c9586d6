// Seeded designs and constraints, endpoint by endpoint against OpenSTA. The draws avoid the deliberate
// differences that docs/timing.md lists; test/analysis/timing checks those by hand.
import { describe, expect, test } from 'vitest';
import { OPENSTA, OpenStaCrash, openStaSlacks } from '../support/opensta';
import { Random } from '../support/random';
import { CONSTRAINT_FEATURES, type ConstraintFeature } from '../support/random-constraints';
import { scratchFolder } from '../support/running';
import { randomTimingFiles, slacksOf, timeFiles } from '../support/timing';
import { slackDifferences } from '../support/timing-cases';

const DRAWS = Number(process.env.GUARDBAND_DRAWS ?? 150);
const TOLERANCE_NS = 0.002;
/** Debian's build loops for ever on a few latch rings, and now and then crashes on a -through net. */
const MAX_CRASHED_SHARE = 0.04;

function draw(seed: number) {
  const random = new Random(-seed);
  const chosen = new Set(
    (Object.keys(CONSTRAINT_FEATURES) as ConstraintFeature[]).filter(() => random.chance(0.3)),
  );
  const design = {
    latches: random.chance(0.3),
    gating: random.chance(0.4),
    divider: random.chance(0.4),
    clockMux: random.chance(0.3),
  };
  const drop = (...features: ConstraintFeature[]) => features.forEach((feature) => chosen.delete(feature));
  if (chosen.has('propagated')) drop('latency', 'pinLatency');
  if (chosen.has('wireLoad')) drop('loads');
  if (!chosen.has('propagated')) drop('sourceLatency');
  if (chosen.has('delayLimits')) drop('groups', 'uncertainty');
  design.gating &&= !chosen.has('delayLimits');
  if (design.latches) drop('groups');
  if (design.latches && chosen.has('propagated')) drop('derates', 'sourceLatency');
  return { design, features: [...chosen] };
}

describe.skipIf(!OPENSTA)('the timer against OpenSTA', () => {
  test(`agrees within 2 ps on every endpoint of ${DRAWS} seeded designs`, { timeout: 900_000 }, async () => {
    const differences: string[] = [];
    const compared = new Set<string>();
    let crashes = 0;
    for (let seed = 1; seed <= DRAWS; seed++) {
      const { design, features } = draw(seed);
      const { files } = randomTimingFiles(seed, design, features);
      const ours = slacksOf((await timeFiles(files)).timer);
      // Debian's build credits an ideal clock with the spread of a tree whose delays it does not count.
      const credit = `set sta_crpr_enabled ${Number(features.includes('propagated'))}`;
      try {
        const run = {
          folder: scratchFolder(files),
          netlist: 'top.v',
          top: 'top',
          libs: ['cells.lib'],
          timeoutMs: 4000,
        };
        const theirs = openStaSlacks({ ...run, commands: `${credit}\nsource top.sdc` });
        // It also makes an endpoint of any dead end that a delay limit reaches.
        for (const slacks of [theirs.setup, theirs.hold])
          for (const name of slacks.keys())
            if (/^(g\d+|u\/i\d)\/|\/(Y|Q|GCK)$/.test(name)) slacks.delete(name);
        differences.push(
          ...slackDifferences(ours, theirs, TOLERANCE_NS)
            .slice(0, 2)
            .map((line) => `seed ${seed} (${features}): ${line}`),
        );
        for (const feature of features) compared.add(feature);
      } catch (error) {
        if (!(error instanceof OpenStaCrash)) throw error;
        crashes++;
      }
    }
    expect(differences).toEqual([]);
    expect(crashes).toBeLessThanOrEqual(MAX_CRASHED_SHARE * DRAWS);
    expect([...compared].sort()).toEqual(Object.keys(CONSTRAINT_FEATURES).sort());
  });
});
