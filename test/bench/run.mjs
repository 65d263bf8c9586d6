// `npm run bench [-- ROW... --runs N]`: times each module in rows/ against its peer, as whole processes.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { Absent, Workspace, findProgram } from './harness.mjs';

const median = (runs) => runs.map(({ seconds }) => seconds).sort((a, b) => a - b)[runs.length >> 1];

/** @param {import('./harness.mjs').Row} row */
function measure(row, workspace, runCount) {
  const program = findProgram(row.peer.programs);
  const { ours, theirs, check } = row.prepare(program, workspace);
  const [ourRuns, theirRuns] = [[], []];
  // By turns, so that a change in the machine's load meets both.
  for (let run = 0; run < runCount; run++) {
    ourRuns.push(workspace.run(ours));
    theirRuns.push(workspace.run(theirs));
  }
  const { agrees, detail } = check(ourRuns[0].output, theirRuns[0].output);
  const ratio = median(theirRuns) / median(ourRuns);
  const version = row.peer.version(program, theirRuns[0].output) || 'of unknown version';
  const lines = [
    ['Guardband', `${median(ourRuns).toFixed(2)} s`],
    [row.peer.name, `${median(theirRuns).toFixed(2)} s   ${row.peer.name} ${version}`],
    ['Ratio', `${ratio.toFixed(2)}     target ${row.target}: ${ratio >= row.target ? 'met' : 'MISSED'}`],
    ['Check', `${agrees ? 'passed' : 'FAILED'}   ${detail}`],
  ];
  return { lines, failed: !agrees };
}

function runRow(row, runCount) {
  const folder = mkdtempSync(path.join(tmpdir(), 'guardband-bench-'));
  try {
    const workspace = new Workspace(folder);
    return row.tabulate ? row.tabulate(workspace) : measure(row, workspace, runCount);
  } catch (error) {
    const isAbsent = error instanceof Absent;
    return { lines: [[isAbsent ? 'Absent' : 'FAILED', error.message]], failed: !isAbsent };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '3' } },
});
const files = readdirSync(path.join(import.meta.dirname, 'rows')).sort();
const modules = await Promise.all(files.map((file) => import(`./rows/${file}`)));
const rows = modules.flatMap((module) => module.default);
const names = rows.map(({ name }) => name);
if (!/^[1-9]\d*$/.test(values.runs) || positionals.some((name) => !names.includes(name))) {
  console.error(`usage: npm run bench -- [${names.join('|')}]... [--runs N]`);
  process.exit(2);
}

console.log(`${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, Node ${process.versions.node}`);
console.log(
  `Wall time of the whole process, median of ${values.runs}. A ratio above 1 means that Guardband is faster.`,
);
const isChosen = ({ name, onlyByName }) =>
  positionals.length === 0 ? !onlyByName : positionals.includes(name);
for (const row of rows.filter(isChosen)) {
  console.log(`\n${row.job}`);
  const { lines, failed } = runRow(row, Number(values.runs));
  for (const [label, text] of lines) console.log(`  ${label.padEnd(10)} ${text}`);
  if (failed) process.exitCode = 1;
}
