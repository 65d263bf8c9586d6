// Behind npm's start, test, build and prepare: installs and builds what is missing or stale, then does the task.
import path from 'node:path';
import { build, isBuildStale } from './build.mjs';
import { ROOT, runScript } from './checkout.mjs';
import { installIfStale } from './install.mjs';
import { inTurn } from './turn.mjs';

const [task, ...args] = process.argv.slice(2);

await inTurn(path.join(ROOT, 'out/setup.lock'), () => {
  installIfStale();
  if (task === 'build' || isBuildStale()) build();
});

if (task === 'start')
  process.exitCode = runScript('out/main/cli.js', args, { cwd: process.env.INIT_CWD ?? ROOT });
if (task === 'test') process.exitCode = runScript('node_modules/vitest/vitest.mjs', ['run', ...args]);
