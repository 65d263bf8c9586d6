import type { TimedDesign } from '../../../analysis/loading/load-timing';
import { POWER_GROUPS, type InstancePower } from '../../../analysis/power/instance-power';
import type { ActivityChoice } from '../../../analysis/power/net-activity';
import { powerOf, powerTotals, type Power } from '../../../analysis/power/totals';
import type { Clock } from '../../../analysis/timing/clocks';
import { frequencyMHz } from '../../../analysis/timing/timer';
import { constraintsOf } from '../../../design/constraints';
import { counted, grouped } from '../../../design/counted';
import { findCell, type Corner } from '../../../design/library';
import { cellOf } from '../../../design/netlist';
import type { Figure, Report, ReportTable } from '../../../design/report';

export interface PowerRun {
  timed: TimedDesign;
  corner: Corner;
  firstClock?: Clock;
  choice: ActivityChoice;
  power: InstancePower;
}

const PARTS = [
  ['Internal', 'internalW'],
  ['Switching', 'switchingW'],
  ['Leakage', 'leakageW'],
] as const;
const PARTS_AND_TOTAL = [...PARTS, ['Total', 'totalW']] as const;
const UNITS = [
  ['W', 1],
  ['mW', 1e-3],
  ['µW', 1e-6],
  ['nW', 1e-9],
  ['pW', 1e-12],
] as const;
const DECIMALS = 3;
const SHOWN_MODULES = 20;

const capitalized = (word: string): string => word[0].toUpperCase() + word.slice(1);

/** The largest unit in which the power is at least 1. */
function unitFor(watts: number): { unit: string; unitW: number } {
  const [unit, unitW] =
    UNITS.find(([, size]) => Math.abs(watts) >= size) ?? UNITS[watts === 0 ? 0 : UNITS.length - 1];
  return { unit, unitW };
}

function powerFigure(name: string, watts: number): Figure {
  const { unit, unitW } = unitFor(watts);
  return { name, value: watts / unitW, unit, decimals: DECIMALS };
}

/** Leakage is often a millionth of the rest, so it has a unit of its own. */
function powerTable(
  head: Omit<ReportTable, 'columns' | 'rows'>,
  labels: string[],
  rows: { labels: string[]; power: Power }[],
  totalW: number,
): ReportTable {
  const largest = (key: keyof Power): number =>
    rows.reduce((most, { power }) => Math.max(most, power[key]), 0);
  const units = PARTS_AND_TOTAL.map(([, key]) => unitFor(largest(key === 'leakageW' ? key : 'totalW')));
  return {
    ...head,
    columns: [
      ...labels.map((name) => ({ name })),
      ...PARTS_AND_TOTAL.map(([name], part) => ({ name, unit: units[part].unit, decimals: DECIMALS })),
      { name: 'Share', unit: '%', decimals: 1 },
    ],
    rows: rows.map(({ labels: names, power }) => [
      ...names,
      ...PARTS_AND_TOTAL.map(([, key], part) => power[key] / units[part].unitW),
      totalW > 0 ? (100 * power.totalW) / totalW : null,
    ]),
  };
}

function activityCaveats({ timed, choice }: PowerRun): string[] {
  const { recorded, uniform, togglesPerCycle, probability } = choice;
  const stated = `${togglesPerCycle} transitions a cycle and probability ${probability}`;
  if (!recorded) {
    return [
      uniform
        ? `Every net that is not a clock or a constant is taken to have ${stated}.`
        : `Activity comes from simulating random inputs with ${stated}, without glitches. For a real workload, give a VCD or SAIF file with --activity.`,
    ];
  }
  const netCount = timed.design.netlist.netNames.length;
  const missing = netCount - recorded.nets.size;
  const filled = uniform
    ? `given ${stated}, apart from clocks and constants`
    : 'filled in by simulating random inputs with the recorded rates';
  const where = recorded.scope ? `, under ${recorded.scope},` : '';
  return [
    `${recorded.file}${where} gives the activity of ${grouped(recorded.nets.size)} of ${counted(netCount, 'net')} over ${Number(recorded.durationNs.toPrecision(6))} ns.` +
      (missing > 0 ? ` The other ${missing === 1 ? 'one is' : `${grouped(missing)} are`} ${filled}.` : ''),
  ];
}

function modelCaveats({ timed, corner, choice }: PowerRun): string[] {
  const { design, constraints, constraintsAssumed, parasitics } = timed;
  const caveats: string[] = [];
  if (design.usesBuiltInLibrary)
    caveats.push(
      'Power comes from the built-in library, which is illustrative and describes no real process. Give yours with --lib.',
    );
  if (constraintsAssumed && choice.frequencyMHz === undefined && !choice.recorded)
    caveats.push(
      'No SDC was given, so the clock is assumed about 10% slower than the design allows. Set it with --freq.',
    );
  if (!parasitics && constraintsOf(constraints, 'wireLoadModel').length === 0)
    caveats.push(
      'Wires have no capacitance, so switching power is too low: there is no SPEF, and the constraints choose no wire-load model.',
    );
  const withoutTables = design.netlist.cells
    .map((cell) => findCell(corner, cell.name) ?? cell)
    .filter(
      ({ arcs, pins }) => arcs.length > 0 && pins.every(({ internalPower }) => internalPower.length === 0),
    );
  if (withoutTables.length > 0)
    caveats.push(
      `The library gives no internal power for ${counted(withoutTables.length, 'cell')} in use, such as ${withoutTables[0].name}.`,
    );
  return caveats;
}

export function powerReport(run: PowerRun, instanceCount: number): Report {
  const { timed, corner, firstClock, choice, power } = run;
  const { netlist } = timed.design;
  const { total, groups, scopes } = powerTotals(netlist, power);
  const { unit, unitW } = unitFor(total.totalW);
  const { recorded } = choice;
  const clockMHz = recorded
    ? undefined
    : (choice.frequencyMHz ?? (firstClock && frequencyMHz(firstClock.periodNs)));
  const pace = recorded
    ? ' on the recorded activity'
    : clockMHz
      ? ` at ${Number(clockMHz.toPrecision(4))} MHz`
      : '';
  const shares = PARTS.map(
    ([name, key]) => `${((100 * total[key]) / total.totalW).toFixed(1)}% ${name.toLowerCase()}`,
  );

  const instanceW = power.switchingW.map((_, instance) => powerOf(power, instance).totalW);
  const instanceRows = Array.from(instanceW.keys())
    .sort((a, b) => instanceW[b] - instanceW[a] || a - b)
    .slice(0, instanceCount)
    .map((instance) => ({
      labels: [netlist.instanceNames[instance], cellOf(netlist, instance).name],
      power: powerOf(power, instance),
    }));
  const moduleRows = netlist.scopes
    .map(({ path, moduleName }, scope) => ({ labels: [path || '(top)', moduleName], power: scopes[scope] }))
    .sort((a, b) => b.power.totalW - a.power.totalW);
  const groupRows = POWER_GROUPS.map((group) => ({ labels: [capitalized(group)], power: groups[group] }));

  const tables = [
    powerTable(
      { id: 'groups', title: 'Power by group' },
      ['Group'],
      [...groupRows, { labels: ['Total'], power: total }],
      total.totalW,
    ),
  ];
  if (moduleRows.length > 1) {
    const head = {
      id: 'modules',
      title: 'Power by module',
      caption: 'Each row includes the modules below it.',
      shownRows: SHOWN_MODULES,
    };
    tables.push(powerTable(head, ['Instance', 'Module'], moduleRows, total.totalW));
  }
  if (instanceRows.length > 0)
    tables.push(
      powerTable(
        { id: 'instances', title: 'Instances that draw most' },
        ['Instance', 'Cell'],
        instanceRows,
        total.totalW,
      ),
    );

  return {
    title: `Power of ${netlist.top}`,
    answer: `${netlist.top} draws ${(total.totalW / unitW).toPrecision(4)} ${unit}${pace}${total.totalW > 0 ? `: ${shares.join(', ')}` : ''}.`,
    figures: [
      powerFigure('Total power', total.totalW),
      ...PARTS.map(([name, key]) => powerFigure(`${name} power`, total[key])),
      ...(clockMHz ? [{ name: 'Frequency', value: clockMHz, unit: 'MHz', decimals: 1 }] : []),
      { name: 'Corner', value: corner.name, unit: '' },
      { name: 'Supply', value: corner.supplyV ?? null, unit: 'V', decimals: 2 },
      ...(recorded
        ? [
            {
              name: 'Nets annotated',
              value: (100 * recorded.nets.size) / netlist.netNames.length,
              unit: '%',
              decimals: 1,
            },
          ]
        : []),
    ],
    tables,
    plots: [
      {
        id: 'power-by-group',
        title: 'Where the power goes',
        kind: 'bars',
        value: { label: 'Power', unit },
        categories: POWER_GROUPS.map(capitalized),
        series: PARTS.map(([name, key]) => ({
          name,
          values: POWER_GROUPS.map((group) => groups[group][key] / unitW),
        })),
      },
    ],
    files: [],
    caveats: [...activityCaveats(run), ...modelCaveats(run)],
    data: {
      power: total,
      groups,
      activity: {
        nets: netlist.netNames.length,
        annotatedNets: recorded?.nets.size ?? 0,
        scope: recorded?.scope ?? null,
        otherNets: choice.uniform ? 'uniform' : 'simulated',
      },
    },
  };
}
