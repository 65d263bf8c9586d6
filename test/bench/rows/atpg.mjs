import { cutFlops } from '../full-scan.mjs';
import { guardband } from '../harness.mjs';

const figureOf = (log, name) => Number(new RegExp(`Number of ${name}\\s*: (\\d+)`).exec(log)?.[1]);

/** @returns {import('../harness.mjs').Row} */
function againstAtalanta(name, circuit, file, effort, target) {
  return {
    name,
    job: `Stuck-at test generation for ${circuit} at ${effort} effort`,
    target,
    peer: {
      name: 'Atalanta',
      programs: ['atalanta'],
      version: (_, log) => /version ([\d.]+)/.exec(log)?.[1],
    },
    prepare(atalanta, workspace) {
      const design = workspace.write(`${circuit}.bench`, cutFlops(circuit, workspace.corpus(file)));
      return {
        ours: guardband('atpg', design, '--effort', effort, '-o', 'ours.txt', '--json'),
        theirs: [atalanta, '-s', '1', design],
        check(output, log) {
          const { faults, patterns } = JSON.parse(output);
          const theirPatterns = figureOf(log, 'test patterns after compaction');
          const theirAborted = figureOf(log, 'aborted faults');
          const theirRedundant = figureOf(log, 'identified redundant faults');
          return {
            agrees:
              faults.total === figureOf(log, 'collapsed faults') &&
              faults.aborted === 0 &&
              faults.untestable >= theirRedundant &&
              faults.untestable <= theirRedundant + theirAborted &&
              patterns <= theirPatterns,
            detail: `${patterns} patterns, ${faults.untestable} untestable, ${faults.aborted} aborted; Atalanta has ${theirPatterns}, ${theirRedundant} and ${theirAborted}`,
          };
        },
      };
    },
  };
}

export default [
  againstAtalanta('atpg', 'b17', 'itc99/b17.bench.gz', 'normal', 1),
  againstAtalanta('atpg-low-b17', 'b17', 'itc99/b17.bench.gz', 'low', 5),
  againstAtalanta('atpg-low-b20', 'b20', 'itc99/b20.bench', 'low', 3),
];
