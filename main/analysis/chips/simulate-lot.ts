import type { SimulatedChip, SimulatedLot } from '../../design/chips';
import { cellOf, pinName } from '../../design/netlist';
import type { Progress } from '../../design/run-context';
import type { ShortestPeriod } from '../timing/timer';
import { leakageFactor } from './delay-law';
import type { LotModel } from './lot-model';
import { vminAt } from './sweep';

export interface SweepSettings {
  supplies?: number[];
  /** In MHz; the constraints' own by default. */
  freq?: number;
  subthresholdSwing: number;
}

/** A chip's guardband in percent of the sign-off frequency, by the condition that is lifted; the three add up. */
export interface GuardbandSplit {
  process: number;
  supply: number;
  temperature: number;
}

export interface LotResult {
  lot: SimulatedLot;
  /** By chip. */
  guardbands: GuardbandSplit[];
}

const DEFAULT_SUPPLY_PERCENTS = [70, 75, 80, 85, 90, 95, 100, 105, 110];
/** Rounding must not fail a check that is met exactly. */
const SLACK_TOLERANCE_NS = 1e-6;

function sweptSupplies(nominalV: number, stated: number[] | undefined): number[] {
  const suppliesV =
    stated ?? DEFAULT_SUPPLY_PERCENTS.map((percent) => Number(((percent * nominalV) / 100).toPrecision(9)));
  const others = suppliesV.filter((supplyV) => Math.abs(supplyV - nominalV) > 1e-6);
  return [...new Set([...others, nominalV])].sort((a, b) => a - b);
}

/** Times every chip at every supply, and at the two further points that split its guardband. */
export function simulateLot(model: LotModel, settings: SweepSettings, progress: Progress): LotResult {
  const { timer, conditions, signOff, law } = model;
  const { netlist } = timer;
  const suppliesV = sweptSupplies(conditions.supplyV, settings.supplies);
  const nominalStep = suppliesV.indexOf(conditions.supplyV);
  const points = [
    ...suppliesV.map((supplyV) => ({ ...conditions, supplyV })),
    signOff,
    { ...signOff, supplyV: conditions.supplyV },
  ];
  const timings = model.chipTimer.time(
    model.sites.map((_, index) => model.chip(index)),
    points.map((point) => model.pointAt(point)),
    (done, total) => progress('Timing chips', done, total),
  );

  const targetMHz = settings.freq ?? model.frequencyMHz(1);
  const signOffMHz = model.frequencyMHz(signOff.periodScale);
  const libraryLeakageNw = netlist.instanceNames.reduce(
    (sum, _, instance) => sum + cellOf(netlist, instance).leakageNw,
    0,
  );
  const fmaxOf = ({ scale }: ShortestPeriod): number | null =>
    scale === null ? null : model.frequencyMHz(scale);
  const guardbands: GuardbandSplit[] = [];
  const chips = model.sites.map(({ wafer, x, y }, index): SimulatedChip => {
    const periods = points.map((_, point) => timings.at(index, point));
    const sweep = suppliesV.map((_, step) => ({
      fmaxMHz: fmaxOf(periods[step]),
      failsAtAnyFrequency: periods[step].races || periods[step].unscaledSlackNs < -SLACK_TOLERANCE_NS,
    }));
    const { fmaxMHz, failsAtAnyFrequency } = sweep[nominalStep];
    const [ownProcess, ownSupply, own] = [...periods.slice(suppliesV.length).map(fmaxOf), fmaxMHz].map(
      (mhz) => (100 * (mhz ?? NaN)) / signOffMHz,
    );
    guardbands.push({
      process: ownProcess - 100,
      supply: ownSupply - ownProcess,
      temperature: own - ownSupply,
    });
    const vmin = vminAt(suppliesV, sweep, targetMHz);
    return {
      ...{ index, wafer, x, y, fmaxMHz, sweep },
      vminV: vmin.value,
      vminIsBound: vmin.basis === 'at most',
      passed: !failsAtAnyFrequency && (fmaxMHz ?? Infinity) >= targetMHz,
      leakageNw: libraryLeakageNw * leakageFactor(law, timings.systematic[index], settings.subthresholdSwing),
      limitingEndpoint:
        fmaxMHz === null
          ? null
          : pinName(netlist, timer.paths.checks.pin.items[periods[nominalStep].limitingCheck]),
    };
  });
  const { supplyV: nominalSupplyV, temperatureC } = conditions;
  return {
    lot: {
      suppliesV,
      nominalSupplyV,
      temperatureC,
      clockName: timer.clocks[0].name,
      targetMHz,
      signOffMHz,
      chips,
    },
    guardbands,
  };
}
