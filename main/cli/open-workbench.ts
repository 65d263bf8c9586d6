// The bare `guardband [project]`: the desktop window where there can be one, else the demo.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { builtFile } from '../engine/built-files';
import { hasContent, withProject } from '../project/database';
import type { Flags } from './flags';
import { inTerminal } from './run';

const DOWNLOAD_TIMEOUT_MS = 180_000;
/** A window that fails sooner than this never opened. */
const START_UP_MS = 10_000;

function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY, SSH_CONNECTION } = process.env;
  return ['darwin', 'win32'].includes(process.platform)
    ? !SSH_CONNECTION
    : Boolean(DISPLAY || WAYLAND_DISPLAY);
}

/** Requiring `electron` would fetch the binary too, but with no time limit and a stack trace on failure. */
function electronBinary(): string | undefined {
  let folder: string;
  try {
    folder = path.dirname(createRequire(import.meta.url).resolve('electron'));
  } catch {
    return undefined;
  }
  const installed = (): string | undefined => {
    const pointer = path.join(folder, 'path.txt');
    const name = existsSync(pointer) ? readFileSync(pointer, 'utf8') : 'electron';
    const binary = path.join(process.env.ELECTRON_OVERRIDE_DIST_PATH ?? path.join(folder, 'dist'), name);
    return existsSync(binary) ? binary : undefined;
  };
  if (!installed()) {
    console.error('Fetching Electron, once...');
    spawnSync(process.execPath, [path.join(folder, 'install.js')], {
      stdio: 'ignore',
      timeout: DOWNLOAD_TIMEOUT_MS,
    });
  }
  return installed();
}

/** Returns when the window has closed, or at once with the reason why there can be none. */
function showWindow(args: string[]): string | undefined {
  if (!hasDisplay()) return 'there is no display';
  const binary = electronBinary();
  if (!binary) return "Electron's binary could not be fetched";
  const startedMs = performance.now();
  // Terminals inside Electron programs set this, which would start ours as plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const { status, signal } = spawnSync(binary, [path.dirname(builtFile('#package')), ...args], {
    stdio: 'inherit',
    env,
  });
  if (status === 0 || signal === 'SIGINT') return undefined;
  if (performance.now() - startedMs < START_UP_MS) return 'Electron did not start';
  throw new Error(`the workbench ended with ${signal ?? `exit code ${status}`}`);
}

export async function openWorkbench(project: string | undefined, flags: Flags): Promise<void> {
  const settings = await inTerminal(flags, ({ seed, threads }) => {
    if (project !== undefined && hasContent(project)) withProject(project, 'read', () => undefined);
    return [`--seed=${seed}`, `--threads=${threads}`];
  });
  const obstacle = showWindow(project === undefined ? settings : [...settings, path.resolve(project)]);
  if (obstacle === undefined) return;
  if (project !== undefined)
    throw new Error(`${obstacle}; for the workbench in a browser, run: guardband serve ${project}`);
  console.error(`No window can open, because ${obstacle}. Running the demo here instead.\n`);
  const { DEMO_FOLDER, runDemo } = await import('./demo');
  await runDemo(DEMO_FOLDER, flags);
}
