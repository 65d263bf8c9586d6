// What rows share: finding peers and inputs, and timing whole processes.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';

/**
 * @typedef {[program: string, ...args: string[]]} Command
 * @typedef {object} Contest
 * @property {Command} ours
 * @property {Command} theirs
 * @property {(ours: string, theirs: string) => Verdict} check Given what the two timed commands printed.
 * @typedef {{ agrees: boolean, detail: string }} Verdict
 * @typedef {object} Row
 * @property {string} name Selects the row on the command line.
 * @property {string} job
 * @property {number} target The least ratio of the peer's time to ours.
 * @property {{ name: string, programs: string[], version: (program: string, output: string) => string | undefined }} peer
 * @property {(peerProgram: string, workspace: Workspace) => Contest} prepare
 * @typedef {object} Table A row that measures something other than time, and so needs no peer to run.
 * @property {string} name
 * @property {string} job
 * @property {boolean} [onlyByName] For one that takes many minutes.
 * @property {(workspace: Workspace) => { lines: string[][], failed: boolean }} tabulate
 */

const CLI = path.resolve(import.meta.dirname, '../../out/main/cli.js');

/** A peer or an input that this machine lacks. */
export class Absent extends Error {}

export function findProgram(names) {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const program = names
    .flatMap((name) => folders.map((folder) => path.resolve(folder, name)))
    .find(existsSync);
  if (!program) throw new Absent(`${names.join(' or ')} is not on PATH`);
  return program;
}

/** @returns {Command} */
export function guardband(...args) {
  return [process.execPath, CLI, ...args];
}

/** The folder in which one row's files lie and its commands run. */
export class Workspace {
  constructor(folder) {
    this.folder = folder;
  }

  /** The text of a corpus file, unpacked. */
  corpus(relative) {
    if (!process.env.GUARDBAND_CORPUS) throw new Absent('GUARDBAND_CORPUS names no corpus');
    const file = path.join(process.env.GUARDBAND_CORPUS, relative);
    if (!existsSync(file)) throw new Absent(`the corpus lacks ${relative}`);
    return (file.endsWith('.gz') ? gunzipSync(readFileSync(file)) : readFileSync(file)).toString('latin1');
  }

  /** Returns the name, for use in a command. */
  write(name, text) {
    writeFileSync(path.join(this.folder, name), text, 'latin1');
    return name;
  }

  read(name) {
    return readFileSync(path.join(this.folder, name), 'latin1');
  }

  /** @param {Command} command */
  run([program, ...args]) {
    // Node parses these certificates before it runs anything, which would be counted as our time.
    const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
    const startedMs = performance.now();
    const result = spawnSync(program, args, {
      cwd: this.folder,
      env,
      encoding: 'latin1',
      maxBuffer: 2 ** 28,
    });
    const seconds = (performance.now() - startedMs) / 1000;
    // FSIM exits with an arbitrary status, so a peer is judged by what it prints.
    if (result.status === null || (result.status !== 0 && program === process.execPath)) {
      const reason =
        result.error?.message ?? result.signal ?? (result.stderr || result.stdout).trim().split('\n').at(-1);
      throw new Error(`${path.basename(program)} failed: ${reason}`);
    }
    return { seconds, output: result.stdout };
  }
}
