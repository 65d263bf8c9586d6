import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const POLL_MS = 200;

/** @param {string} lock */
function isHeld(lock) {
  try {
    const holder = Number(readFileSync(lock, 'utf8'));
    // Signal 0 only asks whether the process lives.
    return holder > 0 && holder !== process.pid && process.kill(holder, 0);
  } catch {
    return false;
  }
}

/**
 * Runs `work` once no other living process holds the file `lock`.
 * @param {string} lock
 * @param {() => void} work
 */
export async function inTurn(lock, work) {
  mkdirSync(path.dirname(lock), { recursive: true });
  for (let attempt = 0; ; attempt++) {
    try {
      writeFileSync(lock, String(process.pid), { flag: 'wx' });
      break;
    } catch (error) {
      if (/** @type {NodeJS.ErrnoException} */ (error).code !== 'EEXIST') throw error;
    }
    await sleep(POLL_MS);
    if (!isHeld(lock)) rmSync(lock, { force: true });
    else if (attempt === 0) console.error(`Waiting for another set-up, which holds ${lock}...`);
  }
  try {
    work();
  } finally {
    rmSync(lock, { force: true });
  }
}
