import { describe, expect, test } from 'vitest';
import { bufferPinsOf } from '../../../main/analysis/editing/netlist-editor';
import { loadTimedDesign } from '../../../main/analysis/loading/load-timing';
import { IncrementalTimer } from '../../../main/analysis/timing/incremental-timer';
import { Timer } from '../../../main/analysis/timing/timer';
import { Diagnostics } from '../../../main/design/diagnostics';
import { findCell } from '../../../main/design/library';
import { cellOf, cellPinOf, pinName, type Netlist } from '../../../main/design/netlist';
import { exampleSources } from '../../../resources/examples';
import { Random } from '../../support/random';
import {
  CONSTRAINT_FEATURES,
  randomConstraints,
  type ConstraintFeature,
} from '../../support/random-constraints';
import { inputsOf } from '../../support/running';
import { inputsFrom, randomTimingFiles, slacksOf } from '../../support/timing';
import { slackDifferences } from '../../support/timing-cases';

/** Loads are summed in another order after an edit, which can move the last bit of a float. */
const ROUNDING_NS = 2e-6;

function someLoadsOfANet(random: Random, netlist: Netlist): string[] {
  const isLoad = (pin: number) =>
    netlist.pinNet[pin] >= 0 &&
    (cellPinOf(netlist, pin)?.direction ?? netlist.ports[pin].direction === 'output') !== 'output' &&
    netlist.ports[pin]?.direction !== 'input';
  const loads = [...netlist.pinNet.keys()].filter(isLoad);
  const chosen = random.pick(loads);
  return loads
    .filter((pin) => pin === chosen || (netlist.pinNet[pin] === netlist.pinNet[chosen] && random.chance(0.5)))
    .map((pin) => pinName(netlist, pin));
}

describe('incremental timing', () => {
  test('equals a fresh run after any sequence of edits and queries', { timeout: 400_000 }, async () => {
    const totals = { fullBuilds: 0, expansions: 0, netsUpdated: 0 };
    for (let seed = 1; seed <= 30; seed++) {
      const random = new Random(1000 + seed);
      const drawFeatures = () =>
        (Object.keys(CONSTRAINT_FEATURES) as ConstraintFeature[]).filter(() => random.chance(0.2));
      const shape = {
        latches: random.chance(0.5),
        gating: random.chance(0.5),
        divider: random.chance(0.5),
        clockMux: random.chance(0.3),
      };
      const { design, files } = randomTimingFiles(seed, shape, drawFeatures(), 30, true);
      const timed = await loadTimedDesign(inputsFrom(files), new Diagnostics());
      const options = { corner: timed.design.nominal, diagnostics: new Diagnostics() };
      const cellNamed = (name: string) => findCell(options.corner, name)!;
      let { constraints } = timed;
      const timer = new IncrementalTimer(timed.design.netlist, constraints, options);

      for (let step = 0; step < 30; step++) {
        const netlist = timer.snapshot();
        const instance = random.integer(0, netlist.instanceNames.length - 1);
        const buffers = netlist.instanceNames.filter(
          (name, at) => bufferPinsOf(cellOf(netlist, at)) && name !== 'root',
        );
        const edit = random.pick([
          'resize',
          'resize',
          'resize',
          'insert',
          'insert',
          'insert',
          'remove',
          'remove',
          'constrain',
          'invert',
        ]);
        if (edit === 'resize')
          timer.resize(
            netlist.instanceNames[instance],
            cellNamed(
              cellOf(netlist, instance).name.replace(
                /(DLY_X1)|_X\d+$/,
                (_, fixed) => fixed ?? `_X${random.pick([2, 4])}`,
              ),
            ),
          );
        if (edit === 'insert') timer.insertBuffer(someLoadsOfANet(random, netlist), cellNamed('GB_BUF_X1'));
        if (edit === 'remove' && buffers.length > 0) timer.removeBuffer(random.pick(buffers));
        if (edit === 'constrain') {
          const sdc = randomConstraints(
            random,
            design,
            random.chance(0.5) ? drawFeatures() : ['uncertainty', 'multicycles'],
          );
          ({ constraints } = await loadTimedDesign(
            inputsFrom({ ...files, 'top.sdc': sdc }),
            new Diagnostics(),
          ));
          timer.setConstraints(constraints);
        }
        if (edit === 'invert') {
          timer.edit((editor) => {
            const load = editor.pin(`${random.pick(design.registers).name}/D`);
            const name = editor.unusedName('inverter');
            editor.addInstance(name, cellNamed('GB_INV_X1'));
            editor.connect(editor.pin(`${name}/A`), editor.netlist.pinNet[load]);
            const net = editor.addNet(`${name}_y`);
            for (const pin of [editor.pin(`${name}/Y`), load]) editor.connect(pin, net);
          });
        }
        if (random.chance(0.3)) continue;
        const fresh = new Timer(timer.snapshot(), constraints, options);
        const where = `seed ${seed}, step ${step}, ${edit}`;
        if (random.chance(0.15))
          expect(timer.shortestPeriod().scale, where).toBeCloseTo(fresh.shortestPeriod().scale!, 4);
        expect(
          slackDifferences(slacksOf(timer.timing() as Timer), slacksOf(fresh), ROUNDING_NS),
          where,
        ).toEqual([]);
      }
      for (const key of Object.keys(totals) as (keyof typeof totals)[]) totals[key] += timer.counts[key];
    }
    // The comparison means little unless the quick ways were really taken.
    expect(totals.netsUpdated).toBeGreaterThan(1000);
    expect(totals.expansions).toBeGreaterThan(20);
  });

  test('a resize, a buffer and a new period leave most of a design alone', async () => {
    const { design, constraints } = await loadTimedDesign(inputsOf(...exampleSources()), new Diagnostics());
    const { netlist, nominal: corner } = design;
    const timer = new IncrementalTimer(netlist, constraints, { corner, diagnostics: new Diagnostics() });
    const [{ pin, slackNs }] = timer.timing().endpoints('setup');
    const endpoint = pinName(netlist, pin);
    const slackAtEndpoint = () => slacksOf(timer.timing() as Timer).setup.get(endpoint)!;

    const buffer = timer.insertBuffer([endpoint], findCell(corner, 'GB_BUF_X1')!);
    const withSmallBuffer = slackAtEndpoint();
    expect(withSmallBuffer).toBeLessThan(slackNs - 0.005);
    timer.resize(buffer, findCell(corner, 'GB_BUF_X8')!);
    expect(slackAtEndpoint()).not.toBe(withSmallBuffer);
    timer.removeBuffer(buffer);
    expect(slackAtEndpoint()).toBeCloseTo(slackNs, 6);
    timer.setConstraints(
      constraints.map((each) => (each.kind === 'clock' ? { ...each, periodNs: each.periodNs + 1 } : each)),
    );
    expect(slackAtEndpoint()).toBeCloseTo(slackNs + 1, 6);
    expect(timer.counts).toMatchObject({ fullBuilds: 1, expansions: 1 });
    expect(timer.counts.netsUpdated).toBeLessThan(netlist.netNames.length / 20);
  });

  test('an edit that makes no sense is refused by name', async () => {
    const { design, constraints } = await loadTimedDesign(inputsOf(...exampleSources()), new Diagnostics());
    const timer = new IncrementalTimer(design.netlist, constraints, {
      corner: design.nominal,
      diagnostics: new Diagnostics(),
    });
    const inverter = findCell(design.nominal, 'GB_INV_X1')!;
    const flop = design.netlist.instanceNames.find((_, at) => cellOf(design.netlist, at).storage.length > 0)!;
    expect(() => timer.resize('nobody', inverter)).toThrow('has no instance nobody');
    expect(() => timer.resize(flop, inverter)).toThrow('its pins differ');
    expect(() => timer.insertBuffer([`${flop}/D`], inverter)).toThrow('GB_INV_X1 is not a buffer');
    expect(() => timer.removeBuffer(flop)).toThrow('is not a buffer');
  });
});
