import type { LawParameter } from '../../../analysis/chips/law-fit';
import type { LotModel } from '../../../analysis/chips/lot-model';
import { ascending, atQuantile, mean, standardDeviation } from '../../../analysis/statistics/samples';
import { counted, grouped } from '../../../design/counted';
import { pinName } from '../../../design/netlist';
import type { Figure, Report } from '../../../design/report';
import { timingCaveats } from '../timing-caveats';
import type { Coverage } from './coverage';
import { lotPlots, megahertz, volts } from './plots';
import { lotTables } from './tables';
import type { LotView } from './view';

function answerOf({ lot, notable, signOffMHz, ranked, working, model }: LotView): string {
  const [slowest, median, fastest] = notable.map(({ chip }) => chip);
  const passing = lot.chips.filter(({ passed }) => passed).length;
  const { guardbandPercent } = median;
  const holdFailures = ranked.length - working.length;
  const reach = lot.chips.length === 1 ? 'reaches' : `reach ${slowest.fmaxMHz.toFixed(1)} to`;
  return (
    `${counted(lot.chips.length, 'simulated chip')} of ${model.timer.netlist.top} ${reach} ${megahertz(fastest.fmaxMHz)} at ${volts(lot.nominalSupplyV)}; ` +
    `the median one is ${Math.abs(guardbandPercent).toFixed(1)}% ${guardbandPercent < 0 ? 'slower' : 'faster'} than sign-off at ${megahertz(signOffMHz)}, ` +
    `and ${passing === 0 ? 'none' : grouped(passing)} ${passing > 1 ? 'meet' : 'meets'} the target of ${megahertz(lot.targetMHz)}` +
    `${holdFailures > 0 ? `, with ${grouped(holdFailures)} failing at every frequency` : ''}.`
  );
}

function figuresOf(view: LotView, coverage: Coverage): Figure[] {
  const { lot, notable, ranked, working, model } = view;
  const inMHz = (name: string, value: number): Figure => ({ name, value, unit: 'MHz', decimals: 1 });
  const inPercent = (name: string, value: number | null): Figure => ({ name, value, unit: '%', decimals: 1 });
  // A chip that never reaches the target ranks above every other.
  const medianVminV = atQuantile(ascending(lot.chips.map(({ vminV }) => vminV ?? Number.MAX_VALUE)), 0.5);
  return [
    { name: 'Chips', value: lot.chips.length, unit: '' },
    ...notable.map(({ role, chip }) => inMHz(`${role} Fmax`, chip.fmaxMHz)),
    inMHz('Fmax sigma', standardDeviation(ranked.map(({ fmaxMHz }) => fmaxMHz))),
    inMHz('Library Fmax', model.frequencyMHz(model.nominalScale)),
    inMHz('Sign-off frequency', view.signOffMHz),
    inMHz('Target frequency', lot.targetMHz),
    inPercent('Yield at target', view.percentOfLot(lot.chips.filter(({ passed }) => passed).length)),
    {
      name: 'Median Vmin',
      value: medianVminV === Number.MAX_VALUE ? null : medianVminV,
      unit: 'V',
      decimals: 3,
    },
    inPercent('Median guardband', notable[1].chip.guardbandPercent),
    { name: 'Hold failures', value: ranked.length - working.length, unit: '' },
    { name: 'Mean leakage', value: mean(lot.chips.map(({ leakageNw }) => leakageNw)) / 1000, unit: 'µW' },
    ...coverage.figures,
  ];
}

function lawCaveat({ law, fitted, settings }: LotModel): string {
  const origin = (name: LawParameter, stated: number | undefined): string =>
    stated !== undefined ? 'given' : fitted.includes(name) ? 'fitted' : 'assumed';
  const fit =
    fitted.length > 0
      ? ` The fit is to the library's corners, which are too few to settle it alone, so it stays near the defaults${fitted.includes('cornerDeviation') ? `; it puts their process ${(100 * law.cornerDeviation).toFixed(1)}% from typical` : ''}.`
      : '';
  return (
    `Supply and temperature act through the alpha-power law: Vt ${volts(law.thresholdV)} (${origin('thresholdV', settings.vt)}), ` +
    `alpha ${law.alpha.toFixed(2)} (${origin('alpha', settings.alpha)}), ` +
    `${law.temperaturePercentPerC.toFixed(3)}% delay per °C (${origin('temperaturePercentPerC', settings.temperatureCoefficient)}).${fit}`
  );
}

function holdCaveat({ ranked, working, model: { timer } }: LotView): string[] {
  if (working.length === ranked.length) return [];
  const limits = timer
    .endpoints('setup')
    .filter(({ check }) => timer.paths.checks.kindOf(check) === 'max delay');
  const worst = [...timer.endpoints('hold').slice(0, 1), ...limits.slice(0, 1)]
    .sort((a, b) => a.slackNs - b.slackNs)
    .at(0);
  const where = worst
    ? ` With the library's delays the tightest is ${pinName(timer.netlist, worst.pin)}, at ${worst.slackNs.toFixed(4)} ns.`
    : '';
  return [
    `A hold check or delay limit fails on ${counted(ranked.length - working.length, 'chip')}. No slower clock mends that: such a chip fails at every frequency, and its Fmax counts setup alone.${where}`,
  ];
}

function supplyCaveats({ model: { settings, timed }, lot, vmin }: LotView): string[] {
  const stated = new Set(timed.design.nominal.libraries.flatMap(({ supplyV }) => supplyV ?? []));
  return [
    ...(vmin.isAtTarget && vmin.boundCount > 0
      ? [
          `For ${counted(vmin.boundCount, 'chip')} Vmin is only an upper bound: the sweep does not show how much lower the supply could go. --supplies widens or refines it.`,
        ]
      : []),
    ...(stated.size > 1 && settings.nominalVdd === undefined
      ? [
          `The libraries state different supplies (${[...stated].map(volts).join(', ')}). All cells are swept as if on one of ${volts(lot.nominalSupplyV)}; --nominal-vdd sets it.`,
        ]
      : []),
  ];
}

function caveatsOf(view: LotView, coverage: Coverage): string[] {
  const { model, lot, vmin } = view;
  const { settings, signOff, timed, placement } = model;
  const signOffProcess = signOff.corner
    ? `the slowest corner, ${signOff.corner.name}`
    : `every gate ${signOff.sigma} sigma slow`;
  const unreached = lot.chips.filter(({ vminV }) => vminV === null).length;
  const statesSupply = (settings.nominalVdd ?? timed.design.nominal.supplyV) !== undefined;
  return [
    `Nothing here is measured. Each chip is simulated by timing the whole design again, with gate delays that vary by ${settings.sigmaDie}% die to die, ${settings.sigmaSpatial}% across the die (positions from ${placement ? 'the DEF' : 'connectivity'}) and ${settings.sigmaRandom}% gate to gate.`,
    lawCaveat(model),
    `Sign-off is ${signOffProcess}, at ${volts(signOff.supplyV)} and ${signOff.temperatureC} °C.`,
    ...holdCaveat(view),
    ...supplyCaveats(view),
    ...(unreached > 0 && vmin.valuesV.length > 0
      ? [
          `No swept supply gives ${counted(unreached, 'chip')} a Vmin at ${megahertz(lot.targetMHz)}; --freq and --supplies change the target and the sweep.`,
        ]
      : []),
    ...(statesSupply
      ? []
      : [`The library states no supply, so ${volts(lot.nominalSupplyV)} is assumed; --nominal-vdd sets it.`]),
    ...timingCaveats(timed),
    ...coverage.caveats,
  ];
}

export function characterizationReport(view: LotView, coverage: Coverage): Report {
  const { lot, model, notable, signOffMHz } = view;
  const { thresholdV, alpha, temperaturePercentPerC } = model.law;
  return {
    title: `Characterization of ${model.timer.netlist.top}`,
    answer: answerOf(view),
    figures: figuresOf(view, coverage),
    tables: lotTables(view),
    plots: lotPlots(view),
    files: coverage.files,
    caveats: caveatsOf(view, coverage),
    data: {
      tests: coverage.tests,
      clock: lot.clockName,
      supplyV: lot.nominalSupplyV,
      temperatureC: lot.temperatureC,
      targetMHz: lot.targetMHz,
      signOffMHz,
      delayLaw: { thresholdV, alpha, temperaturePercentPerC },
      notableChips: Object.fromEntries(notable.map(({ role, chip }) => [role.toLowerCase(), chip.id])),
    },
  };
}
