import type { TimedDesign } from '../../../analysis/loading/load-timing';
import { histogram } from '../../../analysis/statistics/samples';
import { frequencyMHz, type Timer } from '../../../analysis/timing/timer';
import { findUnconstrained } from '../../../analysis/timing/unconstrained';
import { counted } from '../../../design/counted';
import { pinName } from '../../../design/netlist';
import type { Column, Figure, Plot, Report, ReportTable } from '../../../design/report';
import { formatTimingPath } from '../../../formats/report/timing-path';
import { timingCaveats } from '../timing-caveats';
import { worstOverCorners, type CheckSummary, type CornerPath, type CornerResult } from './results';

const SLACK_DECIMALS = 4;
const SHOWN_ENDPOINTS = 5;
const inNs = (name: string): Column => ({ name, unit: 'ns', decimals: SLACK_DECIMALS });
const inMHz = (name: string): Column => ({ name, unit: 'MHz', decimals: 2 });

type NamedSummary = [name: string, summary: CheckSummary];

const failuresOf = ({ endpoints }: CheckSummary): number =>
  endpoints.filter(({ slackNs }) => slackNs < 0).length;
const idOf = (name: string): string => name.toLowerCase().replace(' ', '-');

function answerOf(
  { design, constraintsAssumed }: TimedDesign,
  summaries: NamedSummary[],
  fmaxMHz: number | null,
  races: boolean,
): string {
  const { top } = design.netlist;
  if (summaries.slice(0, 2).every(([, { endpoints }]) => endpoints.length === 0)) {
    return `Nothing in ${top} is constrained, so it has no slack and no Fmax.`;
  }
  const misses = summaries
    .filter(([, summary]) => failuresOf(summary) > 0)
    .map(([name, summary]) => {
      const worstNs = -summary.endpoints[0].slackNs;
      return `${name.toLowerCase()} at ${counted(failuresOf(summary), 'endpoint')}, by up to ${worstNs.toFixed(SLACK_DECIMALS)} ns`;
    });
  const verdict =
    misses.length > 0
      ? `misses ${misses.join(', and ')}`
      : `meets ${constraintsAssumed ? 'the assumed' : 'its'} constraints`;
  const whyNone = races
    ? 'it has no Fmax, as data runs round a loop of latches that are open together'
    : 'no clocked path limits its frequency';
  return `${top} ${verdict}; ${fmaxMHz === null ? whyNone : `its Fmax is ${fmaxMHz.toFixed(2)} MHz`}.`;
}

function figuresOf([name, summary]: NamedSummary): Figure[] {
  const lowered = name.toLowerCase();
  const inNanoseconds = { unit: 'ns', decimals: SLACK_DECIMALS };
  return [
    { name: `Worst ${lowered} slack`, value: summary.worstSlackNs, ...inNanoseconds },
    { name: `Total negative ${lowered} slack`, value: summary.totalNegativeSlackNs, ...inNanoseconds },
    { name: `${name} endpoints`, value: summary.endpoints.length, unit: '' },
  ];
}

function endpointTable([name, summary]: NamedSummary, withCorner: boolean): ReportTable {
  const isQuiet = name === 'Pulse width' && failuresOf(summary) === 0;
  return {
    id: `${idOf(name)}-endpoints`,
    title: `${name} endpoints, worst first`,
    columns: [
      { name: 'Endpoint' },
      inNs('Slack'),
      { name: 'Check' },
      ...(withCorner ? [{ name: 'Corner' }] : []),
    ],
    rows: summary.endpoints.map((each) => [
      each.name,
      each.slackNs,
      each.check,
      ...(withCorner ? [each.corner] : []),
    ]),
    shownRows: isQuiet ? 0 : SHOWN_ENDPOINTS,
  };
}

function slackHistogram([name, { endpoints }]: NamedSummary): Plot[] {
  if (endpoints.length === 0) return [];
  const bins = histogram(endpoints.map(({ slackNs }) => slackNs));
  const markers = bins.binEdges[0] <= 0 ? [{ label: 'Zero slack', x: 0 }] : [];
  const x = { label: `${name} slack`, unit: 'ns' };
  return [
    {
      id: `${idOf(name)}-slack`,
      title: `${name} slack of each endpoint`,
      kind: 'histogram',
      x,
      countLabel: 'Endpoints',
      ...bins,
      markers,
    },
  ];
}

function pathTables(paths: CornerPath[]): ReportTable[] {
  const named = (...names: string[]): Column[] => names.map((name) => ({ name }));
  return [
    {
      id: 'paths',
      title: 'Paths',
      columns: [
        ...named('Path', 'Check', 'Corner', 'Startpoint', 'Endpoint'),
        inNs('Arrival'),
        inNs('Required'),
        inNs('Slack'),
      ],
      rows: paths.map((path, at) => [
        at + 1,
        path.check,
        path.corner,
        path.startpoint,
        path.endpoint,
        path.arrivalNs,
        path.requiredNs,
        path.slackNs,
      ]),
      shownRows: 0,
    },
    {
      id: 'path-points',
      title: 'Pins of each path',
      columns: [
        ...named('Path', 'Pin', 'Cell', 'Net', 'Edge', 'Fanout'),
        { name: 'Load', unit: 'pF' },
        inNs('Slew'),
        inNs('Delay'),
        inNs('Time'),
      ],
      rows: paths.flatMap(({ points }, at) =>
        points.map((p) => [
          at + 1,
          p.pin,
          p.cell,
          p.net,
          p.edge,
          p.fanout,
          p.loadPf,
          p.slewNs,
          p.delayNs,
          p.timeNs,
        ]),
      ),
      shownRows: 0,
    },
  ];
}

/** `timer` is that of any corner: clocks and what is unconstrained are the same in all. */
export function staReport(
  timed: TimedDesign,
  timer: Timer,
  results: CornerResult[],
  paths: CornerPath[],
): Report {
  const { top } = timed.design.netlist;
  const [setup, hold, pulseWidth] = (['setup', 'hold', 'pulseWidth'] as const).map((group) =>
    worstOverCorners(results, group),
  );
  const summaries: NamedSummary[] = [
    ['Setup', setup],
    ['Hold', hold],
    ['Pulse width', pulseWidth],
  ];
  const limitsMHz = results.flatMap(({ fmaxMHz }) => fmaxMHz ?? []);
  const races = results.some((result) => result.races);
  const fmaxMHz = limitsMHz.length > 0 && !races ? Math.min(...limitsMHz) : null;
  const clocks = timer.clocks.map(({ name, periodNs, waveformNs }) => ({
    name,
    periodNs,
    waveformNs,
    fmaxMHz: fmaxMHz === null ? null : (fmaxMHz * timer.clocks[0].periodNs) / periodNs,
  }));
  const unconstrained = findUnconstrained(timer).map(({ pin, reason }) => ({
    name: pinName(timer.netlist, pin),
    reason,
  }));
  const corners = results.map((result) => ({
    name: result.corner,
    fmaxMHz: result.fmaxMHz,
    worstSetupSlackNs: result.setup.worstSlackNs,
    worstHoldSlackNs: result.hold.worstSlackNs,
  }));
  const severalCorners = results.length > 1;
  const failsLimit = setup.endpoints.some(({ check, slackNs }) => check === 'max delay' && slackNs < 0);

  return {
    title: `Static timing of ${top}`,
    answer: answerOf(timed, summaries, fmaxMHz, races),
    figures: [
      { name: 'Fmax', value: fmaxMHz, unit: 'MHz', decimals: 2 },
      ...summaries.slice(0, 2).flatMap(figuresOf),
      figuresOf(summaries[2])[0],
      { name: 'Unconstrained pins', value: unconstrained.length, unit: '' },
    ],
    tables: [
      {
        id: 'clocks',
        title: 'Clocks',
        columns: [{ name: 'Clock' }, inNs('Period'), inMHz('Frequency'), inMHz('Fmax')],
        rows: clocks.map((clock) => [
          clock.name,
          clock.periodNs,
          frequencyMHz(clock.periodNs),
          clock.fmaxMHz,
        ]),
      },
      {
        id: 'corners',
        title: 'Corners',
        columns: [{ name: 'Corner' }, inMHz('Fmax'), inNs('Setup slack'), inNs('Hold slack')],
        rows: corners.map((corner) => Object.values(corner)),
        shownRows: severalCorners ? undefined : 0,
      },
      ...summaries.map((summary) => endpointTable(summary, severalCorners)),
      {
        id: 'unconstrained',
        title: 'Unconstrained pins',
        columns: [{ name: 'Pin' }, { name: 'Reason' }],
        rows: unconstrained.map(({ name, reason }) => [name, reason]),
        shownRows: SHOWN_ENDPOINTS,
      },
      ...pathTables(paths),
    ],
    plots: summaries.slice(0, 2).flatMap(slackHistogram),
    listings: paths.map((path, at) => ({
      id: `path-${at + 1}`,
      title: `Path ${at + 1}: ${path.check}${severalCorners ? ` at ${path.corner}` : ''}`,
      text: formatTimingPath(path),
    })),
    files: [],
    caveats: [
      ...timingCaveats(timed),
      ...(severalCorners ? ['Each endpoint is reported at its worst corner, and Fmax at the slowest.'] : []),
      ...(clocks.length > 1
        ? [`Fmax is quoted for ${clocks[0].name}, with all clocks scaled together.`]
        : []),
      ...(failsLimit
        ? ['A set_max_delay limit is missed. No slower clock mends that, and Fmax leaves it out.']
        : []),
    ],
    data: { setup, hold, fmaxMHz, pulseWidth, clocks, corners, unconstrained, paths },
  };
}
