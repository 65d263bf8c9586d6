// A timing path in the layout that timing engineers know.
import type { PathClock, PathPoint, TimingPath } from '../../design/timing-path';

const DECIMALS = 4;
const COLUMN_WIDTH = 9;
const HEADINGS = ['Fanout', 'Cap(pF)', 'Slew', 'Delay', 'Time'];
const RULE = '-'.repeat(HEADINGS.length * COLUMN_WIDTH + 42);
const NEGLIGIBLE_NS = 0.5 * 10 ** -DECIMALS;

const MARGIN_LABELS: Record<string, string | undefined> = {
  'output setup': 'output external delay',
  'output hold': 'output external delay',
  'latch setup': 'time borrowed from endpoint',
  'clock gating setup': 'clock gating setup time',
  'clock gating hold': 'clock gating hold time',
  'max delay': 'setup time or output delay',
  'min delay': 'hold time or output delay',
};

function fixed(value: number | null): string {
  return value === null ? '' : (Math.abs(value) < NEGLIGIBLE_NS ? 0 : value).toFixed(DECIMALS);
}

function row(cells: string[], description: string, mark = ' '): string {
  const numbers = cells.map((cell) => cell.padStart(COLUMN_WIDTH)).join('');
  return `${numbers.padStart(HEADINGS.length * COLUMN_WIDTH)} ${mark} ${description}`;
}

function pointRow({ pin, cell, edge, delayNs, timeNs, slewNs, loadPf, fanout }: PathPoint): string {
  const cells = [String(fanout ?? ''), ...[loadPf, slewNs, delayNs, timeNs].map(fixed)];
  return row(cells, `${pin} (${cell})`, edge === 'rise' ? '^' : 'v');
}

/** Rows that each add to a running time. */
function sumRows(terms: [label: string, delayNs: number | null][]): string[] {
  let timeNs = 0;
  return terms.flatMap(([label, delayNs]) =>
    delayNs === null ? [] : row([delayNs, (timeNs += delayNs)].map(fixed), label),
  );
}

function clockTerms(clock: PathClock | null, edgeLabel?: string): [string, number][] {
  if (!clock) return [];
  return [
    [edgeLabel ?? `clock ${clock.name} (${clock.edge} edge)`, clock.timeNs],
    [`clock network delay (${clock.propagated ? 'propagated' : 'ideal'})`, clock.latencyNs],
  ];
}

export function formatTimingPath(path: TimingPath): string {
  const { launch, capture, points, limitNs } = path;
  const clockedBy = (clock: PathClock | null): string => (clock ? `clocked by ${clock.name}` : 'unclocked');
  const ifAny = (valueNs: number): number | null => (Math.abs(valueNs) < NEGLIGIBLE_NS ? null : valueNs);
  // A gate's input is shown only when its wire takes time.
  const shown = points.filter(
    (point, at) => point.fanout !== null || ifAny(point.delayNs) || at === 0 || at === points.length - 1,
  );
  const limitLabel = limitNs === null ? undefined : path.check;
  const isLatchOpen = path.check === 'latch setup' && ifAny(path.marginNs) === null;
  return [
    `Startpoint: ${path.startpoint} (${clockedBy(launch)})`,
    `Endpoint: ${path.endpoint} (${path.check} check${path.capturePin ? ` against ${path.capturePin}` : ''}, ${clockedBy(capture)})`,
    `Path Group: ${capture?.name ?? 'path delay'}`,
    `Path Type: ${path.type}`,
    '',
    row(HEADINGS, 'Description (times in ns)'),
    RULE,
    ...sumRows([
      ...clockTerms(launch).slice(0, path.borrowedAtStartNs === null ? 2 : 1),
      ['input external delay', path.inputDelayNs],
      ['time given to startpoint', path.borrowedAtStartNs],
    ]),
    ...shown.map(pointRow),
    row([fixed(path.arrivalNs)], 'data arrival time'),
    '',
    ...sumRows([
      ...(capture
        ? clockTerms(capture, limitLabel)
        : [[path.check, limitNs] satisfies [string, number | null]]),
      ['clock uncertainty', ifAny(path.uncertaintyNs)],
      ['clock reconvergence pessimism', ifAny(path.creditNs)],
      [MARGIN_LABELS[path.check] ?? `library ${path.check} time`, isLatchOpen ? null : path.marginNs],
    ]),
    row([fixed(path.requiredNs)], 'data required time'),
    RULE,
    row([path.slackNs.toFixed(DECIMALS)], `slack (${path.slackNs < 0 ? 'VIOLATED' : 'MET'})`),
    '',
  ].join('\n');
}
