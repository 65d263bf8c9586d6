import { cutFlops } from '../full-scan.mjs';
import { guardband } from '../harness.mjs';

const PATTERNS = 32_768;
const CHECKED_PATTERNS = 2_000;

const figureOf = (log, name) => Number(new RegExp(`${name}\\s*: (\\d+)`).exec(log)?.[1]);

/** @type {import('../harness.mjs').Row} */
export default {
  name: 'fsim',
  job: `Stuck-at fault simulation of b17, ${PATTERNS.toLocaleString('en-US')} patterns`,
  target: 4,
  peer: { name: 'FSIM', programs: ['fsim'], version: (_, log) => /version ([\d.]+)/.exec(log)?.[1] },
  prepare(fsim, workspace) {
    const design = workspace.write('b17.bench', cutFlops('b17', workspace.corpus('itc99/b17.bench.gz')));
    return {
      ours: guardband('fsim', design, '--random', `${PATTERNS}`),
      theirs: [fsim, '-r', `${PATTERNS}`, '-s', '1', design],
      // Each draws its own random patterns, so detections are compared on a file that both grade.
      check(_, timedLog) {
        workspace.run(
          guardband(
            'sim',
            design,
            '--random',
            `${CHECKED_PATTERNS}`,
            '--signature',
            '--save-patterns',
            'p.txt',
          ),
        );
        const numbered = workspace
          .read('p.txt')
          .trim()
          .split('\n')
          .map((line, index) => `${index + 1}: ${line}\n`);
        const log = workspace.run([fsim, '-t', workspace.write('p.test', numbered.join('')), design]).output;
        const { faults } = JSON.parse(
          workspace.run(guardband('fsim', design, '--patterns', 'p.txt', '--json')).output,
        );
        const [total, detected] = ['collapsed', 'detected'].map((kind) =>
          figureOf(log, `Number of ${kind} faults`),
        );
        return {
          agrees:
            total === faults.total &&
            detected === faults.detected &&
            figureOf(timedLog, 'patterns applied') === PATTERNS,
          detail: `the same ${CHECKED_PATTERNS} patterns detect ${faults.detected} of ${faults.total} faults; FSIM says ${detected} of ${total}`,
        };
      },
    };
  },
};
