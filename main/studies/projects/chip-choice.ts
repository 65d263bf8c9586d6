// Which chips an export stands for.
import { inputError } from '../../design/diagnostics';
import { didYouMean } from '../../design/spelling';
import type { Project } from '../../project/database';
import { listChipIds, listLots, readSimulatedLot, type Lot, type StoredLot } from '../../project/lots';
import { UsageError, type OptionSpecs, type OptionValues } from '../options';
import { chipRows, sweptRange, type ChipRow } from './chip-list';

export const CHIP_CHOICE_OPTIONS = {
  chip: {
    kind: 'text',
    help: "a chip's id, or slowest, median or fastest (default: the whole lot, as its slowest chip)",
  },
  bin: {
    kind: 'number',
    unit: 'MHz',
    min: 0,
    help: 'the speed bin of all chips that work at this frequency',
  },
  run: { kind: 'integer', min: 1, help: 'the run whose lot to choose from (default: the latest)' },
  vdd: { kind: 'number', unit: 'V', min: 0, help: "supply of the chip (default: the library's)" },
} as const satisfies OptionSpecs;

export type ChipChoice = Partial<OptionValues<typeof CHIP_CHOICE_OPTIONS>>;

export interface ChosenChips {
  lot: StoredLot;
  chips: { id: string; index: number }[];
  /** Completes "constraints for ...". */
  subject: string;
  /** For a file's name. */
  stem: string;
}

/** Where each stands among a lot's chips, from slowest to fastest. */
const RANKS = new Map([
  ['slowest', 0],
  ['median', 0.5],
  ['fastest', 1],
]);

function lotOfRun(lots: readonly Lot[], run: number | undefined): Lot {
  const lot = lots.findLast(({ runId }) => run === undefined || runId === run);
  if (lot) return lot;
  if (lots.length === 0)
    throw inputError('project/no-chips', 'the project has no chips yet; characterize its design first');
  throw inputError(
    'project/no-chips',
    `run ${run} has no chips; those that have: ${lots.map(({ runId }) => runId).join(', ')}`,
  );
}

function lotOfChoice(project: Project, { chip, run }: ChipChoice): Lot {
  const lots = listLots(project);
  const fallback = lotOfRun(lots, run);
  if (chip === undefined) return fallback;
  const known = listChipIds(project);
  const lotId = known.find(({ id }) => id === chip)?.lotId;
  const lot = lots.find(({ id }) => id === lotId);
  if (lot && run !== undefined && lot !== fallback)
    throw inputError('project/unknown-chip', `chip ${chip} is from run ${lot.runId}, not run ${run}`);
  if (lot || RANKS.has(chip)) return lot ?? fallback;
  // People drop the lot and the leading zeros.
  const unpadded = (id: string): string => id.toLowerCase().replace(/\b0+(?=\d)/g, '');
  const meant = known.findLast(({ id }) => `-${unpadded(id)}`.endsWith(`-${unpadded(chip)}`));
  const hint = meant
    ? ` (did you mean ${meant.id}?)`
    : didYouMean(chip, [...RANKS.keys(), ...known.map(({ id }) => id)]);
  throw inputError(
    'project/unknown-chip',
    `the project has no chip ${chip}${hint}; guardband chips lists them`,
  );
}

export function chooseChips(project: Project, choice: ChipChoice): ChosenChips {
  const { chip, bin, vdd } = choice;
  if (chip !== undefined && bin !== undefined) throw new UsageError('give --chip or --bin, not both');
  const lot = readSimulatedLot(project, lotOfChoice(project, choice));
  const rows = chipRows(lot, { vdd }).map((row, at) => ({ ...row, index: lot.chips[at].index }));
  const speedOf = ({ fmaxMHz }: ChipRow): number => fmaxMHz ?? Number.MAX_VALUE;
  const chosen = (members: typeof rows, subject: string, stem: string): ChosenChips => ({
    lot,
    chips: members.map(({ id, index }) => ({ id, index })),
    subject,
    stem,
  });
  const named = rows.find(({ id }) => id === chip);
  if (named) return chosen([named], `chip ${named.id}`, named.id);

  if (rows[0].fmaxBasis === 'outside sweep') {
    throw inputError(
      'project/outside-sweep',
      `lot ${lot.name} was swept from ${sweptRange(lot)}, so its chips cannot be ranked at ${vdd} V; name one with --chip`,
    );
  }
  rows.sort((one, other) => speedOf(one) - speedOf(other));
  if (chip !== undefined) {
    const ranked = rows[Math.floor((RANKS.get(chip) ?? 0) * (rows.length - 1))];
    return chosen([ranked], `chip ${ranked.id}, the ${chip} of lot ${lot.name}`, ranked.id);
  }
  if (bin === undefined)
    return chosen(
      rows,
      rows.length === 1
        ? `the one chip of lot ${lot.name}`
        : `all ${rows.length} chips of lot ${lot.name}, as the slowest of them`,
      lot.name,
    );

  const members = rows.filter((row) => !row.failsAtAnyFrequency && speedOf(row) >= bin);
  if (members.length === 0)
    throw inputError('project/empty-bin', `no chip of lot ${lot.name} works at ${bin} MHz`);
  const subject = `the ${members.length} chips of lot ${lot.name} that work at ${bin} MHz, as the slowest of them`;
  return chosen(members, subject, `${lot.name}-${bin}MHz`);
}
