import { guardband } from '../harness.mjs';

const TARGETS = { low: 1, normal: 0.55, high: 0.42 };
const EFFORTS = Object.keys(TARGETS);

const cells = (values) => values.map((value) => String(value).padStart(10)).join('');
const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** The circuits whose count of redundant faults is known. */
function referenceCircuits(workspace) {
  return workspace
    .corpus('../expected/stuck-at.tsv')
    .split('\n')
    .map((line) => line.split('\t'))
    .filter(([, , , redundant]) => /^\d+$/.test(redundant))
    .map(([name, file, , redundant, atalanta, , published]) => ({
      name,
      file,
      redundant: Number(redundant),
      atalanta: Number(atalanta),
      isPublished: Boolean(published),
    }));
}

function tabulate(workspace, arePublished) {
  const lines = [['', cells(['Atalanta', ...EFFORTS, ...EFFORTS.map((effort) => `${effort}, s`)])]];
  const wrong = [];
  const ratios = EFFORTS.map(() => []);
  for (const { name, file, redundant, atalanta, isPublished } of referenceCircuits(workspace)) {
    if (isPublished !== arePublished) continue;
    const design = workspace.write(`${name}.bench`, workspace.corpus(file));
    const runs = EFFORTS.map((effort, index) => {
      const { output, seconds } = workspace.run(guardband('atpg', design, '--effort', effort, '--json'));
      const { faults, patterns } = JSON.parse(output);
      if (faults.untestable !== redundant || faults.detected + redundant !== faults.total)
        wrong.push(`${name} at ${effort} effort`);
      ratios[index].push(patterns / atalanta);
      return { patterns, seconds: seconds.toFixed(1) };
    });
    lines.push([
      name,
      cells([atalanta, ...runs.map((run) => run.patterns), ...runs.map((run) => run.seconds)]),
    ]);
  }
  const means = ratios.map(geometricMean);
  lines.push(['Geo. mean', cells([1, ...means.map((mean) => mean.toFixed(3))])]);
  if (arePublished) {
    const verdicts = EFFORTS.map((effort, index) => (means[index] <= TARGETS[effort] ? 'met' : 'MISSED'));
    lines.push(['Target', cells(['', ...Object.values(TARGETS)])], ['', cells(['', ...verdicts])]);
  }
  const check =
    wrong.length > 0 ? `FAILED   ${wrong.join(', ')}` : 'passed   all but the redundant faults are detected';
  return { lines: [...lines, ['Check', check]], failed: wrong.length > 0 };
}

/** @type {import('../harness.mjs').Table[]} */
export default [
  {
    name: 'atpg-patterns',
    job: "Stuck-at patterns for the ISCAS circuits, beside Atalanta's recorded counts",
    tabulate: (workspace) => tabulate(workspace, true),
  },
  {
    name: 'atpg-patterns-itc',
    job: "Stuck-at patterns for c17 and the ITC'99 circuits, beside Atalanta's recorded counts",
    onlyByName: true,
    tabulate: (workspace) => tabulate(workspace, false),
  },
];
