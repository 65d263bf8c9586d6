import { spawnSync } from 'node:child_process';
import { cutFlops } from '../full-scan.mjs';
import { guardband } from '../harness.mjs';

// Each frame of `&sim` evaluates every gate on words of 32 patterns.
const FRAMES = 4096;
const WORDS = 32;
const PATTERNS = FRAMES * WORDS * 32;
const CHECKED_PATTERNS = 500;

/** @type {import('../harness.mjs').Row} */
export default {
  name: 'sim',
  job: `Logic simulation of b17, ${PATTERNS.toLocaleString('en-US')} patterns, one thread`,
  target: 2,
  peer: {
    name: 'ABC',
    programs: ['berkeley-abc', 'abc', 'yosys-abc'],
    version: (abc) =>
      /ABC ([\d.]+ \(compiled \w+ +\d+ \d+)/.exec(spawnSync(abc, ['-c', 'version']).stdout)?.[1].concat(')'),
  },
  prepare(abc, workspace) {
    const bench = workspace.corpus('itc99/b17.bench.gz');
    const design = workspace.write('b17.bench', bench);
    const abcOn = (file, command) => [abc, '-c', `read_bench ${file}; strash; &get; ${command}`];
    return {
      ours: guardband('sim', design, '--random', `${PATTERNS}`, '--signature', '--threads', '1'),
      theirs: abcOn(design, `&sim -F ${FRAMES} -W ${WORDS} -T 3600`),
      check(signature, log) {
        const ours = workspace.run(
          guardband('sim', design, '--random', `${CHECKED_PATTERNS}`, '--save-patterns', 'p.txt'),
        );
        // `&sim` refuses a circuit without any flop.
        const cut = `${cutFlops('b17', bench)}spare = DFF(spare_next)\nspare_next = NOT(spare)\n`;
        workspace.run(abcOn(workspace.write('cut.bench', cut), '&sim -I p.txt'));
        const onTwoThreads = workspace.run(
          guardband('sim', design, '--random', `${PATTERNS}`, '--signature', '--threads', '2'),
        );
        const failures = [
          workspace.read('p_out.txt').trim() !== ours.output.trim() && 'responses differ from ABC’s',
          onTwoThreads.output !== signature && 'the signature depends on threads',
          !log.includes(`simulating ${FRAMES} frames with ${WORDS} words`) && 'ABC stopped early',
        ].filter(Boolean);
        const detail =
          failures.join('; ') ||
          `${CHECKED_PATTERNS} responses equal ABC’s; the same signature on two threads`;
        return { agrees: failures.length === 0, detail };
      },
    };
  },
};
