import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT, TO_STANDARD_ERROR, fail, runScript } from './checkout.mjs';

const NODE20_SQLITE = 'better-sqlite3-node20';

/** @param {string} file */
const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));

/** @param {string} version */
export function isSupportedNode(version) {
  const [major, minor] = version.split('.').map(Number);
  return major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19);
}

/**
 * The packages of the lock file that are missing or of another version.
 * @param {string} root
 */
export function stalePackages(root) {
  /** @type {Record<string, { version?: string, optional?: boolean, devOptional?: boolean }>} */
  const locked = readJson(path.join(root, 'package-lock.json')).packages;
  return Object.keys(locked).filter((folder) => {
    const { version, optional, devOptional } = locked[folder];
    const manifest = path.join(root, folder, 'package.json');
    if (folder === '') return false;
    return existsSync(manifest) ? readJson(manifest).version !== version : !optional && !devOptional;
  });
}

/** @param {string[]} args */
function runNpm(args) {
  // While installing globally from git, npm passes that mode on to its children.
  const options = { stdio: TO_STANDARD_ERROR, env: { ...process.env, npm_config_global: 'false' } };
  const launcher = process.env.npm_execpath;
  if (launcher?.endsWith('npm-cli.js')) return runScript(launcher, args, options);
  // On Windows npm is a batch file, which only a shell starts.
  return spawnSync(`npm ${args.join(' ')}`, { ...options, cwd: ROOT, shell: true }).status ?? 1;
}

function sqliteLoads() {
  const probe = `new (require('${NODE20_SQLITE}'))(':memory:')`;
  return spawnSync(process.execPath, ['-e', probe], { cwd: ROOT, stdio: 'ignore' }).status === 0;
}

export function installIfStale() {
  if (!isSupportedNode(process.versions.node)) {
    fail(`Guardband needs Node 22.12 or later, or 20.19; this is ${process.version}`);
  }
  if (stalePackages(ROOT).length > 0) {
    console.error('Installing packages...');
    // Without scripts, since our own `prepare` would come back here.
    if (runNpm(['ci', '--include=dev', '--ignore-scripts', '--loglevel=error']) !== 0)
      fail('npm ci failed; its messages are above');
  }
  if (Number(process.versions.napi) >= 10 || sqliteLoads()) return;
  console.error('Preparing SQLite for Node 20, which can take two minutes, once...');
  runNpm(['rebuild', NODE20_SQLITE, '--ignore-scripts=false', '--loglevel=error']);
  if (!sqliteLoads()) {
    fail('SQLite could not be built: install Python, make and a C++ compiler, or use Node 22.12 or later');
  }
}
