import { modelledFactor } from '../../../analysis/chips/law-fit';
import { ascending, atQuantile } from '../../../analysis/statistics/samples';
import { addTo } from '../../../design/grouping';
import type { Column, ReportTable } from '../../../design/report';
import { volts } from './plots';
import type { LotView, RankedChip } from './view';

const SHOWN_ENDPOINTS = 5;
const inMHz = (name: string): Column => ({ name, unit: 'MHz', decimals: 1 });
const inPercent = (name: string): Column => ({ name, unit: '%', decimals: 1 });
const inVolts = (name: string): Column => ({ name, unit: 'V', decimals: 3 });

function verdictOf({ passed, failsAtAnyFrequency }: RankedChip): string {
  return passed ? 'pass' : failsAtAnyFrequency ? 'fails at any frequency' : 'too slow';
}

function notableChips({ notable }: LotView): ReportTable {
  return {
    id: 'notable-chips',
    title: 'The slowest, median and fastest chip',
    columns: [
      { name: 'Rank' },
      { name: 'Chip' },
      inMHz('Fmax'),
      inVolts('Vmin'),
      inPercent('Guardband'),
      { name: 'Verdict' },
      { name: 'Limited by' },
    ],
    rows: notable.map(({ role, chip }) => [
      role,
      chip.id,
      chip.fmaxMHz,
      chip.vminV,
      chip.guardbandPercent,
      verdictOf(chip),
      chip.limitingEndpoint,
    ]),
  };
}

function speedBins(view: LotView): ReportTable {
  const members = new Map<number | null, RankedChip[]>();
  for (const chip of view.ranked) addTo(members, view.binOf(chip), chip);
  let atLeastThisFast = 0;
  const rows = view.binLimitsMHz.map((limitMHz) => {
    const chips = members.get(limitMHz) ?? [];
    atLeastThisFast += chips.length;
    return [
      `${limitMHz} MHz`,
      chips.length,
      view.percentOfLot(chips.length),
      view.percentOfLot(atLeastThisFast),
      chips.at(0)?.id ?? null,
    ];
  });
  const rejects = members.get(null)?.length ?? 0;
  return {
    id: 'speed-bins',
    title: 'Speed bins',
    caption: "A bin's constraints are those of its slowest chip.",
    columns: [
      { name: 'At least' },
      { name: 'Chips' },
      inPercent('Share'),
      inPercent('Yield'),
      { name: 'Slowest chip' },
    ],
    rows: rejects > 0 ? [...rows, ['Rejected', rejects, view.percentOfLot(rejects), null, null]] : rows,
  };
}

function limitingEndpoints(view: LotView): ReportTable {
  const limited = new Map<string | null, RankedChip[]>();
  for (const chip of view.ranked) addTo(limited, chip.limitingEndpoint, chip);
  return {
    id: 'limiting-endpoints',
    title: 'Endpoints that limit a chip',
    columns: [{ name: 'Endpoint' }, { name: 'Chips' }, inPercent('Share')],
    rows: [...limited]
      .sort(([, a], [, b]) => b.length - a.length)
      .map(([endpoint, { length }]) => [endpoint, length, view.percentOfLot(length)]),
    shownRows: SHOWN_ENDPOINTS,
  };
}

function supplySweep(view: LotView): ReportTable {
  const { suppliesV, chips, targetMHz } = view.lot;
  const rows = suppliesV.map((supplyV, step) => {
    const points = chips.map(({ sweep }) => sweep[step]);
    const frequenciesMHz = ascending(points.flatMap(({ fmaxMHz }) => fmaxMHz ?? []));
    const passing = points.filter(
      (point) => !point.failsAtAnyFrequency && (point.fmaxMHz ?? Infinity) >= targetMHz,
    );
    const spread = [0, 0.5, 1].map((share) => atQuantile(frequenciesMHz, share) ?? null);
    return [
      supplyV,
      ...spread,
      view.percentOfLot(passing.length),
      points.filter((point) => point.failsAtAnyFrequency).length,
    ];
  });
  return {
    id: 'supplies',
    title: 'Fmax against supply',
    columns: [
      inVolts('Supply'),
      inMHz('Slowest'),
      inMHz('Median'),
      inMHz('Fastest'),
      inPercent('Yield'),
      { name: 'Hold failures' },
    ],
    rows,
  };
}

function clockTable({ model, notable }: LotView): ReportTable[] {
  const { clocks } = model.timer;
  if (clocks.length < 2) return [];
  const rows = clocks.map(({ name, periodNs }) => [
    name,
    ...notable.map(({ chip }) => (chip.fmaxMHz * clocks[0].periodNs) / periodNs),
  ]);
  return [
    {
      id: 'clocks',
      title: 'Fmax of each clock',
      columns: [{ name: 'Clock' }, ...notable.map(({ role }) => inMHz(role))],
      rows,
    },
  ];
}

function cornerFit({ model }: LotView): ReportTable[] {
  if (model.cornerSamples.length === 0) return [];
  const ratio = (name: string): Column => ({ name, decimals: 3 });
  return [
    {
      id: 'corner-fit',
      title: "The delay law against the library's corners",
      caption: 'Gate delay as a multiple of that at the nominal corner.',
      columns: [
        { name: 'Corner' },
        inVolts('Supply'),
        { name: 'Temperature', unit: '°C' },
        inMHz('Fmax'),
        ratio('Library'),
        ratio('Model'),
      ],
      rows: model.cornerSamples.map((sample) => [
        sample.corner.name,
        sample.supplyV,
        sample.temperatureC,
        model.frequencyMHz(sample.periodScale),
        sample.factor,
        modelledFactor(model.law, sample),
      ]),
    },
  ];
}

function allChips(view: LotView): ReportTable {
  const named = (...names: string[]): Column[] => names.map((name) => ({ name }));
  return {
    id: 'chips',
    title: 'Every chip, slowest first',
    caption:
      "The last columns are each chip's shmoo: its Fmax at each supply, or none where it fails at any frequency.",
    columns: [
      ...named('Chip', 'Wafer', 'X', 'Y'),
      ...[inMHz('Fmax'), inVolts('Vmin'), inPercent('Guardband'), { name: 'Leakage', unit: 'nW' }],
      ...named('Verdict', 'Limited by'),
      ...view.lot.suppliesV.map((supplyV) => inMHz(`At ${volts(supplyV)}`)),
    ],
    rows: view.ranked.map((chip) => [
      ...[
        chip.id,
        chip.wafer,
        chip.x,
        chip.y,
        chip.fmaxMHz,
        chip.vminV,
        chip.guardbandPercent,
        chip.leakageNw,
      ],
      ...[verdictOf(chip), chip.limitingEndpoint],
      ...chip.sweep.map(({ fmaxMHz, failsAtAnyFrequency }) => (failsAtAnyFrequency ? null : fmaxMHz)),
    ]),
    shownRows: 0,
  };
}

export function lotTables(view: LotView): ReportTable[] {
  return [
    notableChips(view),
    ...clockTable(view),
    speedBins(view),
    limitingEndpoints(view),
    supplySweep(view),
    ...cornerFit(view),
    allChips(view),
  ];
}
