import { loadDesign } from '../../analysis/loading/load-design';
import { logicDepth } from '../../analysis/logic/depth';
import { buildLogicModel } from '../../analysis/logic/logic-model';
import { counted } from '../../design/counted';
import type { Design } from '../../design/netlist';
import type { Figure, Report } from '../../design/report';
import { defineJob } from '../job';

const SHOWN_CELLS = 20;

function statsReport({ netlist, usesBuiltInLibrary }: Design): Report {
  const model = buildLogicModel(netlist);
  const uses = netlist.cells.map((cell, index) => ({
    cell,
    storage: model.cellLogic[index].storage,
    count: 0,
  }));
  for (const cell of netlist.instanceCell) uses[cell].count++;
  const sum = (each: (use: (typeof uses)[number]) => number): number =>
    uses.reduce((total, use) => total + use.count * each(use), 0);

  const inputs = model.inputPorts.length;
  const outputs = model.outputPorts.length;
  const flops = model.storageInstances.length;
  const gates = sum(({ storage }) => Number(storage.length === 0));
  const latches = sum(({ storage }) => storage.filter((bit) => bit.isLatch).length);
  const inouts = netlist.ports.filter((port) => port.direction === 'inout').length;
  const area = sum(({ cell }) => cell.area);
  const depth = logicDepth(model);
  const figures: Figure[] = [
    { name: 'Inputs', value: inputs, unit: '' },
    { name: 'Outputs', value: outputs, unit: '' },
    { name: 'Flops', value: flops, unit: '' },
    { name: 'Gates', value: gates, unit: '' },
    {
      name: 'Nets',
      value: netlist.netNames.length - netlist.ports.filter((port) => port.implicit).length,
      unit: '',
    },
    { name: 'Logic depth', value: depth, unit: 'gates' },
    { name: 'Area', value: area, unit: 'library units', decimals: 2 },
  ];
  const rows = uses
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count || (a.cell.name < b.cell.name ? -1 : 1))
    .map(({ cell, count }) => [
      cell.name,
      count,
      count * cell.area,
      area > 0 ? (100 * count * cell.area) / area : null,
    ]);
  return {
    title: `Statistics of ${netlist.top}`,
    answer: `${netlist.top} has ${counted(inputs, 'input')}, ${counted(outputs, 'output')}, ${counted(flops, 'flop')} and ${counted(gates, 'gate')}.`,
    figures,
    tables: [
      {
        id: 'cells',
        title: 'Cells',
        columns: [
          { name: 'Cell' },
          { name: 'Count' },
          { name: 'Area', decimals: 2 },
          { name: 'Share of area', unit: '%', decimals: 1 },
        ],
        rows,
        shownRows: SHOWN_CELLS,
      },
    ],
    plots: [],
    files: [],
    caveats: [
      ...(latches > 0 ? [`Latches count as flops; there ${latches === 1 ? 'is' : 'are'} ${latches}.`] : []),
      ...(inouts > 0 ? [`Inputs and outputs both include ${counted(inouts, 'inout port')}.`] : []),
      ...(usesBuiltInLibrary
        ? ['Cells and area come from the built-in library, which is illustrative.']
        : []),
    ],
    data: { inputs, outputs, flops, gates, latches, depth, area },
  };
}

export const statsJob = defineJob({
  name: 'stats',
  question: 'How large is the design, and what is it made of?',
  roles: ['netlist', 'liberty'],
  options: {},
  run: async (inputs, _options, context) => statsReport(await loadDesign(inputs, context.diagnostics)),
});
