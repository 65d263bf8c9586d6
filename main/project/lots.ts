// Simulated lots, into rows of measurements and back.
import type { SimulatedChip, SimulatedLot } from '../design/chips';
import { insert, type Project } from './database';

export interface StoredChip extends SimulatedChip {
  id: string;
}

export interface Lot {
  id: number;
  runId: number;
  name: string;
  origin: 'measured' | 'simulated';
  chipCount: number;
}

export type StoredLot = Lot & Omit<SimulatedLot, 'chips'> & { chips: StoredChip[] };

const INDEX_DIGITS = 4;
const TEST_UNITS = { fmax: 'MHz', vmin: 'V', leakage: 'nW', verdict: null };
type TestKind = keyof typeof TEST_UNITS;

/** `L2-0017` is the seventeenth chip of lot L2. */
export function chipIdOf(lotName: string, index: number): string {
  return `${lotName}-${String(index + 1).padStart(INDEX_DIGITS, '0')}`;
}

export const FIRST_LOT_NAME = 'L1';

/** A name that no lot has had, and that no chip's id starts with. */
export function nextLotName(project: Project): string {
  const lotsEver = project
    .prepare<[], number>("SELECT seq FROM sqlite_sequence WHERE name = 'lots'")
    .pluck()
    .get();
  const clash = project.prepare(
    'SELECT 1 FROM chips WHERE name GLOB ? UNION ALL SELECT 1 FROM lots WHERE name = ?',
  );
  let number = (lotsEver ?? 0) + 1;
  while (clash.get(`L${number}-*`, `L${number}`)) number++;
  return `L${number}`;
}

export function addSimulatedLot(project: Project, runId: number, name: string, lot: SimulatedLot): void {
  const { suppliesV, nominalSupplyV, temperatureC, clockName, targetMHz, signOffMHz } = lot;
  const addLot = project.prepare(`
    INSERT INTO lots (run_id, name, origin, nominal_supply_v, temperature_c, clock_name, target_mhz, sign_off_mhz)
    VALUES (?, ?, 'simulated', ?, ?, ?, ?, ?)`);
  const addTest = project.prepare(
    "INSERT INTO tests (run_id, origin, kind, name, unit) VALUES (?, 'simulated', ?, ?, ?)",
  );
  const addWafer = project.prepare('INSERT INTO wafers (lot_id, name) VALUES (?, ?)');
  const addChip = project.prepare(
    'INSERT INTO chips (name, lot_id, position, wafer_id, x, y) VALUES (?, ?, ?, ?, ?, ?)',
  );
  const measure = project.prepare(`
    INSERT INTO measurements (chip_id, test_id, temperature_c, supply_v, frequency_mhz, value, bound, outcome, detail)
    VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`);

  const lotId = insert(addLot, runId, name, nominalSupplyV, temperatureC, clockName, targetMHz, signOffMHz);
  const [fmax, vmin, leakage, verdict] = Object.entries(TEST_UNITS).map(([kind, unit]) =>
    insert(addTest, runId, kind, kind, unit),
  );
  const wafers = new Set(lot.chips.map(({ wafer }) => wafer));
  const waferIds = new Map([...wafers].map((wafer) => [wafer, insert(addWafer, lotId, String(wafer))]));
  const outcome = (passed: boolean): string => (passed ? 'pass' : 'fail');
  for (const chip of lot.chips) {
    const id = insert(
      addChip,
      chipIdOf(name, chip.index),
      lotId,
      chip.index,
      waferIds.get(chip.wafer),
      chip.x,
      chip.y,
    );
    chip.sweep.forEach(({ fmaxMHz, failsAtAnyFrequency }, step) => {
      const isNominal = suppliesV[step] === nominalSupplyV;
      const [value, endpoint] = isNominal ? [chip.fmaxMHz, chip.limitingEndpoint] : [fmaxMHz, null];
      measure.run(
        id,
        fmax,
        temperatureC,
        suppliesV[step],
        null,
        value,
        null,
        outcome(!failsAtAnyFrequency),
        endpoint,
      );
    });
    const bound = chip.vminIsBound ? 'at most' : null;
    measure.run(
      id,
      vmin,
      temperatureC,
      null,
      targetMHz,
      chip.vminV,
      bound,
      outcome(chip.vminV !== null),
      null,
    );
    measure.run(id, leakage, temperatureC, nominalSupplyV, null, chip.leakageNw, null, null, null);
    measure.run(id, verdict, temperatureC, nominalSupplyV, targetMHz, null, null, outcome(chip.passed), null);
  }
}

/** Oldest first. */
export function listLots(project: Project): Lot[] {
  const query = `
    SELECT lots.id, run_id AS runId, name, origin, (SELECT count(*) FROM chips WHERE lot_id = lots.id) AS chipCount
    FROM lots JOIN runs ON runs.id = run_id WHERE withdrawn_at IS NULL ORDER BY lots.id`;
  return project.prepare<[], Lot>(query).all();
}

export function listChipIds(project: Project): { id: string; lotId: number }[] {
  return project
    .prepare<[], { id: string; lotId: number }>('SELECT name AS id, lot_id AS lotId FROM chips')
    .all();
}

interface MeasurementRow {
  kind: TestKind;
  supplyV: number;
  value: number | null;
  bound: string | null;
  outcome: string | null;
  detail: string | null;
}

type Conditions = Omit<SimulatedLot, 'chips' | 'suppliesV'>;
type ChipRow = Pick<StoredChip, 'id' | 'index' | 'wafer' | 'x' | 'y'> & { rowId: number };

export function readSimulatedLot(project: Project, lot: Lot): StoredLot {
  const conditionsQuery = `
    SELECT nominal_supply_v AS nominalSupplyV, temperature_c AS temperatureC, clock_name AS clockName,
      target_mhz AS targetMHz, sign_off_mhz AS signOffMHz
    FROM lots WHERE id = ?`;
  const chipsQuery = `
    SELECT chips.id AS rowId, chips.name AS id, position AS "index", CAST(wafers.name AS INTEGER) AS wafer, x, y
    FROM chips JOIN wafers ON wafers.id = wafer_id WHERE chips.lot_id = ? ORDER BY position`;
  const measurementsOf = project.prepare<[number, number], MeasurementRow>(`
    SELECT kind, supply_v AS supplyV, value, bound, outcome, detail
    FROM measurements JOIN tests ON tests.id = test_id WHERE chip_id = ? AND run_id = ? ORDER BY measurements.id`);

  const [conditions] = project.prepare<[number], Conditions>(conditionsQuery).all(lot.id);
  const suppliesV = new Set<number>();
  const readChip = ({ rowId, ...place }: ChipRow): StoredChip => {
    const rows = measurementsOf.all(rowId, lot.runId);
    const rowOf = (wanted: TestKind): MeasurementRow | undefined => rows.find(({ kind }) => kind === wanted);
    const sweep = rows.filter(({ kind }) => kind === 'fmax');
    for (const { supplyV } of sweep) suppliesV.add(supplyV);
    const nominal = sweep.find(({ supplyV }) => supplyV === conditions.nominalSupplyV);
    return {
      ...place,
      fmaxMHz: nominal?.value ?? null,
      limitingEndpoint: nominal?.detail ?? null,
      vminV: rowOf('vmin')?.value ?? null,
      vminIsBound: rowOf('vmin')?.bound === 'at most',
      passed: rowOf('verdict')?.outcome === 'pass',
      leakageNw: rowOf('leakage')?.value ?? 0,
      sweep: sweep.map(({ value, outcome }) => ({ fmaxMHz: value, failsAtAnyFrequency: outcome === 'fail' })),
    };
  };
  const chips = project.prepare<[number], ChipRow>(chipsQuery).all(lot.id).map(readChip);
  return { ...lot, ...conditions, suppliesV: [...suppliesV], chips };
}
