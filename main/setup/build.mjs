import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT, TO_STANDARD_ERROR, fail, runScript } from './checkout.mjs';

const INPUTS = [
  'core-as',
  'main',
  'renderer',
  'resources',
  'electron.vite.config.ts',
  'package.json',
  'package-lock.json',
];
const PRODUCTS = ['out/core/core.wasm', 'out/main/cli.js', 'out/renderer/index.html'];
/** Every build empties this folder, so a partial or broken one leaves no stamp. */
const STAMP = path.join(ROOT, 'out/main/inputs.sha256');

/**
 * A hash of all that the build reads. File times would not do: git and archives set them as they please.
 * @param {string} root
 */
export function hashBuildInputs(root) {
  const hash = createHash('sha256');
  /** @param {string} name */
  const visit = (name) => {
    const file = path.join(root, name);
    const stats = statSync(file, { throwIfNoEntry: false });
    if (stats?.isFile()) hash.update(`${name}\0${stats.size}\0`).update(readFileSync(file));
    else if (stats?.isDirectory()) for (const child of readdirSync(file).sort()) visit(`${name}/${child}`);
  };
  INPUTS.forEach(visit);
  return hash.digest('hex');
}

export function isBuildStale() {
  const isWhole = [STAMP, ...PRODUCTS].every((product) => existsSync(path.resolve(ROOT, product)));
  return !isWhole || readFileSync(STAMP, 'utf8') !== hashBuildInputs(ROOT);
}

export function build() {
  console.error('Building...');
  const stamp = hashBuildInputs(ROOT);
  // Started from a test runner or a development shell, the bundler would otherwise keep React's debug build.
  const options = { stdio: TO_STANDARD_ERROR, env: { ...process.env, NODE_ENV: 'production' } };
  const bundle = ['build', '--logLevel', 'warn', '--ignoreConfigWarning'];
  const failed =
    runScript('core-as/build/compile.mjs', [], options) ||
    runScript('node_modules/electron-vite/bin/electron-vite.js', bundle, options);
  if (failed) fail('the build failed; its messages are above');
  writeFileSync(STAMP, stamp);
}
