import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { withProject } from '../../../main/project/database';
import { chooseChips, type ChipChoice } from '../../../main/studies/projects/chip-choice';
import { listChips } from '../../../main/studies/projects/chip-list';
import { fmaxAt } from '../../../main/analysis/chips/sweep';
import { lawMHz, storeSampleRun } from '../../project/sample-lot';
import { scratchFolder } from '../../support/running';

function projectWithLots(count: number): string {
  const file = path.join(scratchFolder(), 'p.guardband');
  for (let lot = 0; lot < count; lot++) storeSampleRun(file);
  return file;
}

describe('the chip list', () => {
  it("gives stored figures at the lot's own conditions", () => {
    const { chips, warnings } = listChips(projectWithLots(1), {});
    expect(chips.map(({ id, vminV, vminBasis, passed }) => [id, vminV, vminBasis, passed])).toEqual([
      ['L1-0001', 0.9, 'interpolated', true],
      ['L1-0002', null, 'not reached', false],
      ['L1-0003', 0.85, 'interpolated', true],
      ['L1-0004', 0.7, 'at most', true],
    ]);
    expect(chips[0]).toMatchObject({ source: 'simulated', fmaxMHz: 1000, guardbandPercent: 25 });
    expect(warnings).toEqual([]);
  });

  it.each([0.71, 0.825, 0.97, 1.09])('follows the delay law between steps, at %d V and back', (vdd) => {
    const freq = lawMHz(1000, vdd);
    const [chip] = listChips(projectWithLots(1), { vdd, freq }).chips;
    expect(chip.fmaxMHz! / freq).toBeCloseTo(1, 4);
    expect(chip.vminV).toBeCloseTo(vdd, 4);
    expect(chip.fmaxBasis).toBe('interpolated');
  });

  it.each([0.69, 1.11])('does not extrapolate to %d V', (vdd) => {
    const { chips, warnings } = listChips(projectWithLots(1), { vdd });
    expect(chips[0]).toMatchObject({ fmaxMHz: null, fmaxBasis: 'outside sweep' });
    expect(warnings[0]).toContain('0.7 to 1.1 V');
  });

  it('marks bounds, and counts a hold failure against every frequency', () => {
    const file = projectWithLots(1);
    const slow = listChips(file, { freq: 10, vdd: 0.83 }).chips;
    expect(slow[0]).toMatchObject({ vminV: 0.7, vminBasis: 'at most', failsAtAnyFrequency: false });
    expect(slow[2]).toMatchObject({ vminV: 0.85, vminBasis: 'at most', failsAtAnyFrequency: true });
    expect(listChips(file, { freq: 1400 }).warnings[0]).toContain('3 of 4 chips');
  });

  it('never lets Fmax fall as the supply rises, however uneven the sweep', () => {
    const step = fc.record({ volts: fc.integer({ min: 1, max: 30 }), rise: fc.nat(500) });
    const property = fc.property(fc.array(step, { minLength: 2, maxLength: 8 }), (steps) => {
      let [volts, fmaxMHz] = [0.5, 100];
      const suppliesV = steps.map((each) => (volts += each.volts / 100));
      const sweep = steps.map(({ rise }) => ({ fmaxMHz: (fmaxMHz += rise), failsAtAnyFrequency: false }));
      const values = Array.from(
        { length: 201 },
        (_, at) => fmaxAt(suppliesV, sweep, suppliesV[0] + ((volts - suppliesV[0]) * at) / 200).value!,
      );
      expect(values.every((value, at) => at === 0 || value >= values[at - 1] - 1e-6)).toBe(true);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('the chips of an export', () => {
  const idsOf = (choice: ChipChoice) =>
    withProject(projectWithLots(2), 'read', (project) => chooseChips(project, choice))
      .chips.map(({ id }) => id)
      .join(' ');

  it.each([
    [{}, 'L2-0002 L2-0001 L2-0003 L2-0004'],
    [{ chip: 'L1-0003' }, 'L1-0003'],
    [{ chip: 'slowest', run: 1 }, 'L1-0002'],
    [{ chip: 'median' }, 'L2-0001'],
    [{ chip: 'fastest' }, 'L2-0004'],
    [{ bin: 1100 }, 'L2-0003 L2-0004'],
    [{ bin: 700, vdd: 0.8 }, 'L2-0001 L2-0004'],
  ])('%j are %s', (choice, ids) => expect(idsOf(choice)).toBe(ids));

  it.each([
    [{ chip: '3' }, 'did you mean L2-0003?'],
    [{ chip: 'l1-2' }, 'did you mean L1-0002?'],
    [{ chip: 'slowst' }, 'did you mean slowest?'],
    [{ chip: 'L1-0001', run: 2 }, 'from run 1'],
    [{ run: 7 }, 'run 7 has no chips'],
    [{ bin: 9000 }, 'no chip of lot L2 works'],
    [{ vdd: 2 }, 'cannot be ranked'],
    [{ chip: 'median', bin: 1 }, 'not both'],
  ])('%j is refused: %s', (choice, message) => expect(() => idsOf(choice)).toThrow(message));
});
