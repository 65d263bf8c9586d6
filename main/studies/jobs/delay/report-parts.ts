// What the reports on transition and path-delay faults share.
import { coverageCurve } from '../../../analysis/test/coverage';
import type { LaunchPlan } from '../../../analysis/test/delay/launch-plan';
import { counted } from '../../../design/counted';
import { pinName } from '../../../design/netlist';
import type { Figure, Plot } from '../../../design/report';

export const SHOWN_ROWS = 10;

export interface DelayGrade {
  firstDetection: Int32Array;
  testCount: number;
}

export const countFigure = (name: string, value: number): Figure => ({ name, value, unit: '' });

export function shareFigure(name: string, part: number, whole: number): Figure {
  return { name, value: whole > 0 ? (100 * part) / whole : null, unit: '%', decimals: 3 };
}

export function testsDetect(testCount: number): string {
  return `${counted(testCount, 'two-pattern test')} ${testCount === 1 ? 'detects' : 'detect'}`;
}

/** Empty where there is no flop to launch from. */
export function launchPhrase({ model, launch }: LaunchPlan): string {
  if (model.storageInstances.length === 0) return '';
  return launch === 'enhanced' ? ' with enhanced scan' : ` with launch on ${launch}`;
}

export function coveragePlot(label: string, testCount: number, series: Record<string, Int32Array>): Plot {
  return {
    id: 'coverage-curve',
    title: `${label} as tests are applied`,
    kind: 'line',
    x: { label: 'Tests', unit: '' },
    y: { label, unit: '%' },
    series: Object.entries(series).map(([name, firstDetection]) => ({
      name,
      points: coverageCurve(firstDetection, testCount).points,
    })),
  };
}

export function launchCaveats({ model, launch, flopSource, tiedInputs, holdsInputs }: LaunchPlan): string[] {
  const caveats = [
    holdsInputs
      ? 'Inputs keep their values through a test. Outputs are strobed at speed.'
      : 'Inputs switch, and outputs are strobed, at speed. For a tester that cannot switch its inputs so, give --hold-inputs.',
  ];
  if (model.storageInstances.length > 0 && launch !== 'enhanced')
    caveats.push('All flops launch together and capture together, whichever clock they have.');
  if (model.storageInstances.length > 0 && flopSource === 'previous flop')
    caveats.push(
      'The design has no scan chain, so the flops are taken to shift as one chain, in file order.',
    );
  const held = [...tiedInputs].map(
    ([column, [first, second]]) =>
      `${pinName(model.netlist, model.inputPorts[column])} is ${first === second ? first : `${first} and then ${second}`}`,
  );
  if (held.length > 0)
    caveats.push(
      `Before each clock pulse of a test, ${held.join(', ')}. What only another value would test counts as untestable.`,
    );
  if (model.hasUnknowns) {
    caveats.push(
      'Some nets can be X. Only known values launch or detect, and a fault that an X blocks counts as untestable.',
    );
  }
  return caveats;
}
