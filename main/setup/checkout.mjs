// Set-up runs before anything is installed or built, so it is plain JavaScript on Node's own modules.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/**
 * Runs a Node script of the checkout and returns its exit code.
 * @param {string} script
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
export function runScript(script, args, options) {
  const command = [path.resolve(ROOT, script), ...args];
  return spawnSync(process.execPath, command, { cwd: ROOT, stdio: 'inherit', ...options }).status ?? 1;
}

/** Standard output is left to the command that the user asked for. */
export const TO_STANDARD_ERROR = /** @type {import('node:child_process').StdioOptions} */ (['ignore', 2, 2]);

/**
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}
