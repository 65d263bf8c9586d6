import type { Report, WaferPlot } from '../../../main/design/report';
import { Random } from '../../support/random';

function wafersOf(chips: number, name: string): WaferPlot['wafers'] {
  const random = new Random(1);
  const sites: [number, number][] = [];
  for (let y = 8; y >= -8; y--) for (let x = -8; x <= 8; x++) if (Math.hypot(x, y) < 8.3) sites.push([x, y]);
  const wafers: WaferPlot['wafers'] = [];
  for (let chip = 0; chip < chips; chip++) {
    const [x, y] = sites[chip % sites.length];
    const wafer = (wafers[Math.floor(chip / sites.length)] ??= {
      name: `${name} ${wafers.length + 1}`,
      dies: [],
    });
    const value = chip === 30 ? null : 1000 - x * x - y * y + 60 * random.next();
    wafer.dies.push({ id: `${name}-${chip}`, x, y, value });
  }
  return wafers;
}

/** A report with every kind of content, in which `name` stands wherever a user's text can. */
export function sampleReport(name = 'alu', chips = 1000): Report {
  const steps = Array.from({ length: 30 }, (_, step) => step);
  const frequency = { label: name, unit: 'MHz' };
  const markers = [
    { label: 'Sign-off', x: 700 },
    { label: name, x: 985 },
    { label: 'Median', x: 1000 },
    { label: 'Far', x: 10 },
  ];
  const yieldAt = (step: number) => 100 / (1 + Math.exp((step - 15) / 3));
  return {
    title: `Characterization of ${name}`,
    answer: `The median chip of ${name} runs at 1000 MHz.`,
    figures: [
      { name: 'Median Fmax', value: 1000.123, unit: 'MHz', decimals: 1 },
      { name, value: name, unit: name },
      { name: 'Vmin', value: null, unit: 'V' },
    ],
    tables: [
      {
        id: 'chips',
        title: name,
        caption: name,
        columns: [{ name }, { name: 'Fmax', unit: 'MHz', decimals: 1 }],
        rows: Array.from({ length: chips }, (_, chip) => [`${name}-${chip}`, 900 + chip / 8]),
        shownRows: 5,
      },
    ],
    plots: [
      {
        id: 'fmax',
        title: name,
        caption: name,
        kind: 'histogram',
        x: frequency,
        countLabel: name,
        binEdges: [...steps, 30].map((step) => 850 + step * 10),
        counts: steps.map((step) => Math.round(90 * Math.exp(-((step - 15) ** 2) / 40))),
        markers,
      },
      {
        id: 'yield',
        title: 'Yield',
        kind: 'line',
        x: frequency,
        y: { label: 'Yield', unit: '%' },
        markers,
        series: [
          {
            name,
            points: steps.map((step) => [850 + step * 10, yieldAt(step)]),
            band: { name, limits: steps.map((step) => [yieldAt(step + 1), yieldAt(step - 1)]) },
          },
          {
            name: 'Measured',
            scatter: true,
            points: [
              [900, 90],
              [1000, 42],
            ],
          },
        ],
      },
      {
        id: 'guardband',
        title: 'Guardband',
        kind: 'bars',
        value: { label: 'Guardband', unit: '%' },
        categories: ['Slowest', name, 'Fastest'],
        series: [
          { name, values: [-2, 14, 29] },
          { name: 'Supply', values: [9, 10, 11] },
        ],
      },
      {
        id: 'shmoo',
        title: 'Shmoo',
        kind: 'shmoo',
        x: { ...frequency, values: steps.slice(0, 24).map((step) => 600 + step * 25) },
        y: { label: 'Supply', unit: 'V', values: steps.slice(0, 9).map((step) => 0.77 + step * 0.055) },
        passing: steps
          .slice(0, 9)
          .map((row) =>
            steps
              .slice(0, 24)
              .map((column) =>
                row + column ? Math.min(1, Math.max(0, (row * 2.3 + 4 - column) / 4)) : null,
              ),
          ),
      },
      { id: 'wafers', title: 'Wafers', kind: 'wafer', value: frequency, wafers: wafersOf(chips, name) },
    ],
    listings: [{ id: 'path', title: name, text: `  0.12  ${name}/Q\n  0.31  u2/Z` }],
    files: [{ name: 'slowest.sdc', text: 'create_clock' }],
    caveats: [`${name} is simulated.`],
  };
}
