// Each chip's figures, at its lot's conditions or at those asked for.
import { withProject } from '../../project/database';
import { listLots, readSimulatedLot, type StoredChip, type StoredLot } from '../../project/lots';
import { findRun } from '../../project/runs';
import type { OptionSpecs, OptionValues } from '../options';
import { fmaxAt, vminAt, type Reading } from '../../analysis/chips/sweep';

export const CHIP_LIST_OPTIONS = {
  vdd: { kind: 'number', unit: 'V', min: 0, help: "supply for Fmax (default: the library's)" },
  freq: { kind: 'number', unit: 'MHz', min: 0, help: "frequency for Vmin (default: the constraints')" },
  run: { kind: 'integer', min: 1, help: 'only the chips of this run (default: all)' },
} as const satisfies OptionSpecs;

type Query = Partial<OptionValues<typeof CHIP_LIST_OPTIONS>>;

export interface ChipRow {
  id: string;
  source: 'measured' | 'simulated';
  run: number;
  lot: string;
  wafer: string;
  x: number;
  y: number;
  /** The condition of `fmaxMHz`. */
  supplyV: number;
  fmaxMHz: number | null;
  fmaxBasis: Reading['basis'];
  /** At `supplyV` a hold check fails, or a limit that no clock scales. */
  failsAtAnyFrequency: boolean;
  /** The condition of `vminV`. */
  frequencyMHz: number;
  vminV: number | null;
  vminBasis: Reading['basis'];
  /** At the lot's own conditions, whatever was asked for, as are the keys below. */
  passed: boolean | null;
  guardbandPercent: number | null;
  leakageNw: number;
  limitingEndpoint: string | null;
}

export interface ChipList {
  chips: ChipRow[];
  /** One sentence for each lot. */
  conditions: string[];
  /** What was asked for and lies outside the sweeps. */
  warnings: string[];
}

function storedVmin({ vminV, vminIsBound }: StoredChip): Reading {
  return { value: vminV, basis: vminV === null ? 'not reached' : vminIsBound ? 'at most' : 'interpolated' };
}

export function chipRows(
  lot: StoredLot,
  { vdd = lot.nominalSupplyV, freq = lot.targetMHz }: Query,
): ChipRow[] {
  return lot.chips.map((chip) => {
    const fmax = fmaxAt(lot.suppliesV, chip.sweep, vdd);
    const vmin = freq === lot.targetMHz ? storedVmin(chip) : vminAt(lot.suppliesV, chip.sweep, freq);
    return {
      id: chip.id,
      source: lot.origin,
      run: lot.runId,
      lot: lot.name,
      wafer: String(chip.wafer),
      x: chip.x,
      y: chip.y,
      supplyV: vdd,
      fmaxMHz: fmax.value,
      fmaxBasis: fmax.basis,
      failsAtAnyFrequency: fmax.failsAtAnyFrequency,
      frequencyMHz: freq,
      vminV: vmin.value,
      vminBasis: vmin.basis,
      passed: chip.passed,
      guardbandPercent:
        chip.fmaxMHz !== null && lot.signOffMHz ? (chip.fmaxMHz / lot.signOffMHz - 1) * 100 : null,
      leakageNw: chip.leakageNw,
      limitingEndpoint: chip.limitingEndpoint,
    };
  });
}

const rounded = (value: number): number => Number(value.toPrecision(5));

export function sweptRange({ suppliesV }: StoredLot): string {
  return `${rounded(suppliesV[0])} to ${rounded(suppliesV[suppliesV.length - 1])} V`;
}

function conditionsOf(lot: StoredLot, { vdd = lot.nominalSupplyV, freq = lot.targetMHz }: Query): string {
  return (
    `Lot ${lot.name} (run ${lot.runId}, ${lot.origin}, clock ${lot.clockName}, ${lot.temperatureC} °C, swept from ${sweptRange(lot)}): ` +
    `Fmax at ${rounded(vdd)} V, Vmin at ${rounded(freq)} MHz, ` +
    `verdict at ${rounded(lot.nominalSupplyV)} V and ${rounded(lot.targetMHz)} MHz.`
  );
}

function warningsOf(lot: StoredLot, rows: readonly ChipRow[], { vdd, freq }: Query): string[] {
  const range = `lot ${lot.name} was swept from ${sweptRange(lot)}`;
  const unreached = rows.filter(({ vminBasis }) => vminBasis === 'not reached').length;
  const isOutside = rows.some(({ fmaxBasis }) => fmaxBasis === 'outside sweep');
  return [
    ...(isOutside
      ? [`${range}, so it has no Fmax at ${vdd} V; characterize again with that supply in the sweep`]
      : []),
    ...(freq !== undefined && unreached > 0
      ? [`${range}, where ${unreached} of ${rows.length} chips never work at ${freq} MHz and so have no Vmin`]
      : []),
  ];
}

export function listChips(file: string, query: Query): ChipList {
  const lots = withProject(file, 'read', (project) => {
    const runId = query.run === undefined ? undefined : findRun(project, query.run).id;
    const chosen = listLots(project).filter((lot) => runId === undefined || lot.runId === runId);
    return chosen.map((lot) => readSimulatedLot(project, lot));
  });
  const rows = lots.map((lot) => chipRows(lot, query));
  return {
    chips: rows.flat(),
    conditions: lots.map((lot) => conditionsOf(lot, query)),
    warnings: lots.flatMap((lot, index) => warningsOf(lot, rows[index], query)),
  };
}
