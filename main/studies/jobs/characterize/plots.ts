import { histogram, mean, roundSteps, wilsonInterval } from '../../../analysis/statistics/samples';
import type { SimulatedChip } from '../../../design/chips';
import { counted } from '../../../design/counted';
import { addTo } from '../../../design/grouping';
import type { Marker, Plot } from '../../../design/report';
import type { LotView, RankedChip } from './view';

const YIELD_POINTS = 120;
const SHMOO_FREQUENCIES = 28;
const MAX_MAPPED_WAFERS = 12;
const MAX_SCATTER_POINTS = 1000;

const FMAX_AXIS = { label: 'Fmax', unit: 'MHz' };

export const volts = (supplyV: number): string => `${Number(supplyV.toFixed(3))} V`;
export const megahertz = (frequencyMHz: number): string => `${frequencyMHz.toFixed(1)} MHz`;

function frequencyMarkers({ signOffMHz, lot }: LotView): Marker[] {
  return [
    { label: 'Sign-off', x: signOffMHz },
    { label: 'Target', x: lot.targetMHz },
  ];
}

/** A target far from the lot would squeeze the curve into a corner. */
function nearbyMarkers(view: LotView): Marker[] {
  const { fmaxMHz } = view.notable[1].chip;
  return frequencyMarkers(view).filter(({ x }) => x > fmaxMHz / 2.5 && x < fmaxMHz * 1.6);
}

function fmaxHistogram(view: LotView): Plot {
  return {
    id: 'fmax',
    title: `Fmax at ${volts(view.lot.nominalSupplyV)} and ${view.lot.temperatureC} °C`,
    kind: 'histogram',
    x: FMAX_AXIS,
    countLabel: 'Chips',
    ...histogram(view.ranked.map(({ fmaxMHz }) => fmaxMHz)),
    markers: nearbyMarkers(view),
  };
}

function vminHistogram({ vmin, lot }: LotView): Plot[] {
  if (vmin.valuesV.length === 0) return [];
  const missing = lot.chips.length - vmin.valuesV.length;
  const remarks = [
    vmin.isAtTarget
      ? ''
      : `Most chips cannot reach the target of ${megahertz(lot.targetMHz)}, so this shows the sign-off frequency.`,
    missing > 0 ? `Not shown: ${counted(missing, 'chip')} for which no swept supply is enough.` : '',
    vmin.boundCount > 0 ? `For ${counted(vmin.boundCount, 'chip')} the figure is an upper bound.` : '',
  ];
  return [
    {
      id: 'vmin',
      title: `Vmin at ${megahertz(vmin.frequencyMHz)}`,
      caption: remarks.filter(Boolean).join(' ') || undefined,
      kind: 'histogram',
      x: { label: 'Vmin', unit: 'V' },
      countLabel: 'Chips',
      ...histogram(vmin.valuesV),
      markers: [{ label: 'Nominal', x: lot.nominalSupplyV }],
    },
  ];
}

function yieldCurve(view: LotView): Plot {
  const { working, notable, lot } = view;
  const frequenciesMHz = roundSteps(
    0.98 * notable[0].chip.fmaxMHz,
    1.01 * notable[2].chip.fmaxMHz,
    YIELD_POINTS,
  );
  let slower = 0;
  const passing = frequenciesMHz.map((frequencyMHz) => {
    while (slower < working.length && working[slower].fmaxMHz < frequencyMHz) slower++;
    return working.length - slower;
  });
  const limits = passing.map((count): [number, number] => {
    const [low, high] = wilsonInterval(count, lot.chips.length);
    return [100 * low, 100 * high];
  });
  return {
    id: 'yield',
    title: 'Yield against frequency',
    caption:
      working.length < view.ranked.length
        ? 'Chips that fail hold count as failing at every frequency.'
        : undefined,
    kind: 'line',
    x: { label: 'Frequency', unit: 'MHz' },
    y: { label: 'Yield', unit: '%' },
    series: [
      {
        name: 'Yield',
        points: frequenciesMHz.map((frequencyMHz, at) => [frequencyMHz, view.percentOfLot(passing[at])]),
        band: { name: '95% confidence', limits },
      },
    ],
    markers: nearbyMarkers(view).filter(({ x }) => x >= frequenciesMHz[0]),
  };
}

function guardbandBars({ notable, ranked, signOffMHz }: LotView): Plot {
  const parts = [
    ['Process', 'process'],
    ['Supply', 'supply'],
    ['Temperature', 'temperature'],
  ] as const;
  return {
    id: 'guardband',
    title: 'Where the guardband goes',
    caption: `Speed above the sign-off frequency of ${megahertz(signOffMHz)}, as process, supply and temperature are lifted in turn from their sign-off values to the chip's own.`,
    kind: 'bars',
    value: { label: 'Guardband', unit: '%' },
    categories: [...notable.map(({ role }) => `${role} chip`), 'Mean of the lot'],
    series: parts.map(([name, part]) => ({
      name,
      values: [
        ...notable.map(({ chip }) => chip.guardband[part]),
        mean(ranked.map(({ guardband }) => guardband[part])),
      ],
    })),
  };
}

function shmoo({ lot, notable }: LotView, id: string, title: string, chips: readonly SimulatedChip[]): Plot {
  const [lowMHz, highMHz] = [
    notable[0].chip.sweep[0].fmaxMHz ?? 0,
    notable[2].chip.sweep.at(-1)?.fmaxMHz ?? lot.targetMHz,
  ];
  const frequenciesMHz = roundSteps(0.95 * lowMHz, highMHz, SHMOO_FREQUENCIES).filter(
    (frequencyMHz) => frequencyMHz > 0,
  );
  const passing = lot.suppliesV.map((_, step) => {
    const limitsMHz = chips.map(({ sweep }) =>
      sweep[step].failsAtAnyFrequency ? 0 : (sweep[step].fmaxMHz ?? Infinity),
    );
    return frequenciesMHz.map(
      (frequencyMHz) => limitsMHz.filter((limitMHz) => limitMHz >= frequencyMHz).length / chips.length,
    );
  });
  const x = { label: 'Frequency', unit: 'MHz', values: frequenciesMHz };
  return { id, title, kind: 'shmoo', x, y: { label: 'Supply', unit: 'V', values: lot.suppliesV }, passing };
}

function waferMaps({ lot, chipId }: LotView): Plot {
  const byWafer = new Map<number, SimulatedChip[]>();
  for (const chip of lot.chips) addTo(byWafer, chip.wafer, chip);
  return {
    id: 'wafers',
    title: 'Fmax across the wafers',
    caption:
      byWafer.size > MAX_MAPPED_WAFERS
        ? `The first ${MAX_MAPPED_WAFERS} of ${byWafer.size} wafers.`
        : undefined,
    kind: 'wafer',
    value: FMAX_AXIS,
    wafers: [...byWafer].slice(0, MAX_MAPPED_WAFERS).map(([wafer, chips]) => ({
      name: `Wafer ${wafer}`,
      dies: chips.map(({ index, x, y, fmaxMHz }) => ({ id: chipId(index), x, y, value: fmaxMHz })),
    })),
  };
}

function leakageScatter({ ranked }: LotView): Plot[] {
  if (ranked.every(({ leakageNw }) => leakageNw === 0)) return [];
  const shown = ranked.filter(({ index }) => index % Math.ceil(ranked.length / MAX_SCATTER_POINTS) === 0);
  const unit = ranked[0].leakageNw < 1000 ? { name: 'nW', sizeNw: 1 } : { name: 'µW', sizeNw: 1000 };
  const pointOf = ({ fmaxMHz, leakageNw }: RankedChip): [number, number] => [
    fmaxMHz,
    leakageNw / unit.sizeNw,
  ];
  return [
    {
      id: 'leakage',
      title: 'Leakage against speed',
      caption: shown.length < ranked.length ? `A sample of ${counted(shown.length, 'chip')}.` : undefined,
      kind: 'line',
      x: FMAX_AXIS,
      y: { label: 'Leakage', unit: unit.name },
      series: [{ name: 'Chips', points: shown.map(pointOf), scatter: true }],
    },
  ];
}

export function lotPlots(view: LotView): Plot[] {
  return [
    fmaxHistogram(view),
    ...vminHistogram(view),
    yieldCurve(view),
    guardbandBars(view),
    shmoo(view, 'shmoo', 'Shmoo of the lot', view.lot.chips),
    ...view.notable.map(({ role, chip }) =>
      shmoo(view, `shmoo-${role.toLowerCase()}`, `Shmoo of the ${role.toLowerCase()} chip, ${chip.id}`, [
        chip,
      ]),
    ),
    waferMaps(view),
    ...leakageScatter(view),
  ];
}
