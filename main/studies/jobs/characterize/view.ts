import type { LotModel } from '../../../analysis/chips/lot-model';
import type { GuardbandSplit, LotResult } from '../../../analysis/chips/simulate-lot';
import { vminAt } from '../../../analysis/chips/sweep';
import { ascending, atQuantile, roundSteps } from '../../../analysis/statistics/samples';
import type { SimulatedChip, SimulatedLot } from '../../../design/chips';

export interface RankedChip extends SimulatedChip {
  id: string;
  fmaxMHz: number;
  failsAtAnyFrequency: boolean;
  guardband: GuardbandSplit;
  guardbandPercent: number;
}

const DEFAULT_BIN_COUNT = 7;

/** A lot, sorted and summed in the ways that its plots and tables share. */
export class LotView {
  readonly lot: SimulatedLot;
  /** Slowest first. */
  readonly ranked: RankedChip[];
  /** Those that work at some frequency. */
  readonly working: RankedChip[];
  readonly notable: { role: 'Slowest' | 'Median' | 'Fastest'; chip: RankedChip }[];
  readonly signOffMHz: number;
  /** Fastest first. */
  readonly binLimitsMHz: number[];
  /** Where Vmin is shown: at the target, or at sign-off when most chips cannot reach the target. */
  readonly vmin: { frequencyMHz: number; isAtTarget: boolean; valuesV: number[]; boundCount: number };

  constructor(
    readonly model: LotModel,
    { lot, guardbands }: LotResult,
    readonly chipId: (index: number) => string,
    statedBinsMHz: number[] | undefined,
  ) {
    this.lot = lot;
    this.signOffMHz = model.frequencyMHz(model.signOff.periodScale);
    const nominalStep = lot.suppliesV.indexOf(lot.nominalSupplyV);
    this.ranked = lot.chips
      .flatMap(({ fmaxMHz, ...chip }) => {
        if (fmaxMHz === null) return [];
        const { failsAtAnyFrequency } = chip.sweep[nominalStep];
        const guardbandPercent = 100 * (fmaxMHz / this.signOffMHz - 1);
        return [
          {
            ...chip,
            id: chipId(chip.index),
            fmaxMHz,
            failsAtAnyFrequency,
            guardband: guardbands[chip.index],
            guardbandPercent,
          },
        ];
      })
      .sort((a, b) => a.fmaxMHz - b.fmaxMHz);
    this.working = this.ranked.filter((chip) => !chip.failsAtAnyFrequency);
    this.notable = (['Slowest', 'Median', 'Fastest'] as const).map((role, at) => ({
      role,
      chip: atQuantile(this.ranked, at / 2),
    }));

    const [slowest, , fastest] = this.notable.map(({ chip }) => chip.fmaxMHz);
    const limitsMHz = statedBinsMHz ?? roundSteps(slowest, fastest, DEFAULT_BIN_COUNT).slice(0, -1);
    this.binLimitsMHz = ascending([...new Set(limitsMHz)]).reverse();

    const [atTarget, atSignOff] = [lot.targetMHz, this.signOffMHz].map((frequencyMHz) => {
      const readings = lot.chips.map(({ sweep }) => vminAt(lot.suppliesV, sweep, frequencyMHz));
      const valuesV = ascending(readings.flatMap(({ value }) => value ?? []));
      const boundCount = readings.filter(({ basis }) => basis === 'at most').length;
      return { frequencyMHz, isAtTarget: frequencyMHz === lot.targetMHz, valuesV, boundCount };
    });
    this.vmin = 2 * atTarget.valuesV.length >= atSignOff.valuesV.length ? atTarget : atSignOff;
  }

  /** The lower limit of a chip's bin; `null` when it is in none. */
  binOf({ fmaxMHz, failsAtAnyFrequency }: RankedChip): number | null {
    return failsAtAnyFrequency ? null : (this.binLimitsMHz.find((limitMHz) => fmaxMHz >= limitMHz) ?? null);
  }

  percentOfLot(count: number): number {
    return (100 * count) / this.lot.chips.length;
  }
}
