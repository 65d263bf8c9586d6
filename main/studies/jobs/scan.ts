import { loadDesign } from '../../analysis/loading/load-design';
import { insertScan, type Insertion } from '../../analysis/scan/insert';
import { RULES, checkScanRules, type Violation } from '../../analysis/scan/rules';
import { testViewOf, type TestView } from '../../analysis/scan/test-view';
import { counted, grouped } from '../../design/counted';
import { inputError } from '../../design/diagnostics';
import { cellOf, type Netlist } from '../../design/netlist';
import type { Figure, Report, ReportTable } from '../../design/report';
import type { ScanAccess } from '../../design/scan';
import { longestChain } from '../../formats/patterns/cycles';
import { writeVerilog } from '../../formats/verilog/write';
import { defineJob } from '../job';
import { UsageError } from '../options';

const SHOWN_ROWS = 10;
const MAX_CHAINS = 10_000;

function table(
  id: string,
  title: string,
  columns: string[],
  rows: ReportTable['rows'],
  shownRows = SHOWN_ROWS,
): ReportTable[] {
  return rows.length > 0 ? [{ id, title, columns: columns.map((name) => ({ name })), rows, shownRows }] : [];
}

function accessTables({ ports, instanceNames }: Netlist, scan: ScanAccess): ReportTable[] {
  const { chains, clocks, enables, shiftValues, heldValues } = scan;
  const chainRows = chains.map(({ scanIn, scanOuts, cells }, index) => [
    index,
    ports[scanIn].name,
    ports[scanOuts[0].port].name,
    cells.length,
    [...new Set(cells.map(({ clockPort }) => ports[clockPort].name))].join(', '),
    cells.reduce((sum, { lockups }) => sum + lockups.length, 0),
  ]);
  const portRows = [...clocks]
    .map(([port, rest]) => [ports[port].name, 'clock', `pulses from ${rest}`, `pulses from ${rest}`])
    .concat(
      [...shiftValues].map(([port, value]) => {
        const role = enables.has(port) ? 'scan enable' : heldValues.has(port) ? 'test mode' : 'reset';
        return [ports[port].name, role, String(value), String(heldValues.get(port) ?? 'free')];
      }),
    );
  const cellRows = chains.flatMap(({ cells }, index) =>
    cells.map(({ instance, clockPort, isTrailing, inverted }, position) => [
      index,
      position,
      instanceNames[instance],
      ports[clockPort].name,
      isTrailing ? 'trailing' : 'leading',
      inverted ? 'yes' : 'no',
    ]),
  );
  return [
    ...table(
      'chains',
      'Chains',
      ['Chain', 'Scan in', 'Scan out', 'Flops', 'Clocks', 'Lock-up latches'],
      chainRows,
    ),
    ...table(
      'test-ports',
      'How the tester drives the ports',
      ['Port', 'Role', 'In shift', 'In capture'],
      portRows,
    ),
    ...table(
      'scan-cells',
      'Scan cells, from scan-in',
      ['Chain', 'Position', 'Instance', 'Clock', 'Edge', 'Inverted'],
      cellRows,
      5,
    ),
  ];
}

const areaOf = (netlist: Netlist): number =>
  netlist.instanceCell.reduce((sum, cell) => sum + netlist.cells[cell].area, 0);

function insertionFigures(before: Netlist, { netlist, counts }: Insertion): Figure[] {
  const area = areaOf(before);
  return [
    { name: 'Replaced by scan flops', value: counts.replaced, unit: '' },
    { name: 'Behind a multiplexer', value: counts.multiplexed, unit: '' },
    ...(counts.reused > 0 ? [{ name: 'Scan flops already', value: counts.reused, unit: '' }] : []),
    {
      name: 'Area added',
      value: area > 0 ? (100 * (areaOf(netlist) - area)) / area : null,
      unit: '%',
      decimals: 1,
    },
  ];
}

function scanReport(
  before: Netlist,
  view: TestView,
  scan: ScanAccess,
  violations: Violation[],
  insertion?: Insertion,
): Report {
  const { original: netlist, roles } = view;
  const flops = [...roles.keys()].filter(({ isFlop }) => isFlop).length;
  const scanned = scan.chains.reduce((sum, { cells }) => sum + cells.length, 0);
  const share = `${scanned === flops ? '' : `${grouped(scanned)} of `}${counted(flops, 'flop')}`;
  const length = `${scan.chains.length > 1 ? 'up to ' : ''}${grouped(longestChain(scan))}`;
  const verdict =
    violations.length === 0
      ? 'no rule is broken'
      : `the rule check finds ${counted(violations.length, 'problem')}`;
  const problems = violations.map(({ rule, instance }) => [
    rule,
    netlist.instanceNames[instance],
    cellOf(netlist, instance).name,
    RULES[rule][1],
  ]);
  const fixes = insertion?.fixes ?? [];
  return {
    title: `Scan ${insertion ? 'insertion for' : 'chains of'} ${netlist.top}`,
    answer: `${netlist.top} ${insertion ? 'now ' : ''}has ${scanned === flops ? 'its ' : ''}${share} on ${counted(scan.chains.length, 'chain')} of length ${length}; ${verdict}.`,
    figures: [
      { name: 'Chains', value: scan.chains.length, unit: '' },
      { name: 'Longest chain', value: longestChain(scan), unit: '' },
      { name: 'Flops on chains', value: scanned, unit: '' },
      { name: 'Flops off chains', value: flops - scanned, unit: '' },
      ...(insertion ? insertionFigures(before, insertion) : []),
    ],
    tables: [
      ...table('rule-violations', 'Rule check', ['Rule', 'Instance', 'Cell', 'What it costs'], problems),
      ...table(
        'fixes',
        'Test controls added',
        ['Instance', 'Problem', 'Remedy'],
        fixes.map(({ instance, problem, remedy }) => [instance, problem, remedy]),
      ),
      ...accessTables(netlist, scan),
    ],
    plots: [],
    files: [{ name: 'scan.v', text: writeVerilog(netlist) }],
    caveats: [
      ...(insertion
        ? [
            'Chains follow clocks and then file order, not placement. The scan enable is not buffered, and timing is not repaired.',
          ]
        : []),
      ...(violations.length > 0 ? ['atpg counts the faults that each problem blocks.'] : []),
    ],
    data: {
      inserted: insertion !== undefined,
      flops: { total: flops, scanned },
      chains: scan.chains.map(({ scanIn, scanOuts, cells }) => ({
        scanIn: netlist.ports[scanIn].name,
        scanOut: netlist.ports[scanOuts[0].port].name,
        length: cells.length,
      })),
      violations: violations.length,
    },
  };
}

export const scanJob = defineJob({
  name: 'scan',
  question: 'Which scan chains does this design have, or get, and does it keep the rules?',
  roles: ['netlist', 'liberty'],
  options: {
    chains: {
      kind: 'integer',
      min: 1,
      max: MAX_CHAINS,
      help: 'chains to insert in a design that has none (default: 1)',
    },
  },
  async run(inputs, { chains }, { diagnostics }) {
    const design = await loadDesign(inputs, diagnostics);
    const before = design.netlist;
    const given = testViewOf(before);
    if (given.scan && chains !== undefined && chains !== given.scan.chains.length)
      throw new UsageError(
        `${before.top} already has ${counted(given.scan.chains.length, 'scan chain')}: leave out --chains, or start from the netlist without scan`,
      );
    if (!before.cells.some(({ storage }) => storage[0]?.kind === 'flop'))
      throw inputError(
        'scan/no-flops',
        `${before.top} has no flops, so it needs no scan: run atpg on it as it is`,
      );
    const insertion = given.scan ? undefined : insertScan(design, chains ?? 1);
    const view = insertion ? testViewOf(insertion.netlist) : given;
    if (!view.scan)
      throw inputError(
        'scan/no-chain',
        `no chain can be built in ${before.top}: its flops cannot all be made to shift with the cells of this library`,
      );
    if (insertion && view.scan.chains.length < (chains ?? 1))
      diagnostics.warning(
        'scan/fewer-chains',
        `there are flops for only ${counted(view.scan.chains.length, 'chain')}`,
      );

    const violations = checkScanRules(view);
    const instances = new Map(before.instanceNames.map((name, instance) => [name, instance]));
    for (const { rule, instance } of violations) {
      const name = view.original.instanceNames[instance];
      const source = instances.get(name);
      const [problem, cost] = RULES[rule];
      diagnostics.warning(
        `scan/${rule}`,
        `${name}: ${problem}; ${cost}`,
        source === undefined ? undefined : before.placeOfInstance(source),
      );
    }
    return scanReport(before, view, view.scan, violations, insertion);
  },
});
