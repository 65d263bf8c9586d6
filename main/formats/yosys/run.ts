// Runs the WebAssembly build of Yosys. It sees only the files handed to it, and has no network.
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';

export const MAX_SYNTHESIS_MINUTES = 10;

export interface YosysResult {
  /** Warnings and errors. */
  log: string;
  /** Absent if Yosys failed. */
  output?: string;
}

// On a thread of its own, so that an endless loop in the RTL can be stopped, and its memory is given back.
const WORKER_SOURCE = `
  const { parentPort, workerData: { url, files, outputName } } = require('node:worker_threads');
  let log = '';
  const collect = (bytes) => { if (bytes && log.length < 2 ** 20) log += Buffer.from(bytes); };
  import(url)
    .then(({ runYosys }) => runYosys(['-q', '-s', 'script.ys'], files, { stdout: collect, stderr: collect, decodeASCII: false }))
    .then(
      (tree) => parentPort.postMessage({ log, output: Buffer.from(tree[outputName]).toString() }),
      (error) => parentPort.postMessage({ log: /ERROR/.test(log) ? log : log + '\\nERROR: ' + error.message }),
    );
`;

export async function runYosys(
  script: string[],
  files: Record<string, string>,
  outputName: string,
): Promise<YosysResult> {
  const url = pathToFileURL(createRequire(import.meta.url).resolve('@yowasp/yosys')).href;
  const workerData = { url, files: { ...files, 'script.ys': `${script.join('\n')}\n` }, outputName };
  const worker = new Worker(WORKER_SOURCE, { eval: true, workerData, resourceLimits: { stackSizeMb: 64 } });
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise<YosysResult>((resolve) => {
      worker.once('message', resolve);
      worker.once('error', ({ message }: Error) => resolve({ log: `ERROR: ${message}` }));
      const log = `ERROR: synthesis took longer than the limit of ${MAX_SYNTHESIS_MINUTES} minutes`;
      timer = setTimeout(() => resolve({ log }), MAX_SYNTHESIS_MINUTES * 60_000);
    });
  } finally {
    clearTimeout(timer);
    await worker.terminate();
  }
}
