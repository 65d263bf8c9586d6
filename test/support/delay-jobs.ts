import { textSource, type Source } from '../../main/design/source';
import type { Job } from '../../main/studies/job';
import { readOptions } from '../../main/studies/options';
import type { Pair } from './delay-reference';
import { inputsOf, testContext } from './running';

/** Runs a job as a command line would, and gives its report with the JSON keys beside it. */
export async function runJob(job: Job, sources: Source[], options: Record<string, unknown>, threads = 1) {
  const report = await job.run(
    inputsOf(...sources),
    readOptions(job.options, options),
    testContext({ threads }),
  );
  return { ...report, json: JSON.parse(JSON.stringify(report.data)) };
}

export const pairsIn = (text: string) =>
  text
    .split('\n')
    .filter((line) => /^[01X]/.test(line))
    .map((line) => line.split(' ') as Pair);

export const pairFile = (pairs: Pair[] | string) =>
  textSource(
    'tests.txt',
    'patterns',
    typeof pairs === 'string' ? pairs : pairs.map((pair) => pair.join(' ')).join('\n'),
  );
