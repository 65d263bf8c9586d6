import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { Diagnostics } from '../../main/design/diagnostics';
import type { RunContext } from '../../main/design/run-context';
import type { Inputs, Source } from '../../main/design/source';

export const CLI = path.resolve(import.meta.dirname, '../../out/main/cli.js');

export function testContext(overrides: Partial<RunContext> = {}): RunContext {
  return { seed: 1, threads: 1, progress: () => undefined, diagnostics: new Diagnostics(), ...overrides };
}

export function inputsOf(...sources: Source[]): Inputs {
  return { sources, resolveInclude: (name) => sources.find((source) => source.name === name) };
}

/** A folder holding `files`, removed when the test ends. */
export function scratchFolder(files: Record<string, string | Uint8Array> = {}): string {
  const folder = mkdtempSync(path.join(tmpdir(), 'guardband-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(path.join(folder, name), content);
  return folder;
}

/** Runs the built command line. */
export function guardband(args: string[], cwd?: string) {
  return spawnSync(process.execPath, [CLI, ...args], { cwd, encoding: 'utf8', maxBuffer: 2 ** 30 });
}
