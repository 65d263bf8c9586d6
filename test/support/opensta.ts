// OpenSTA as an oracle. Debian's build cannot read gzip and applies a library's default wire load, so copies avoid both.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { unpack } from '../../main/formats/text';
import { findOnPath } from './environment';
import type { Slacks } from './timing-cases';

export const OPENSTA = findOnPath('sta');

/** It died, or never finished. */
export class OpenStaCrash extends Error {}

export interface OpenStaRun {
  folder: string;
  netlist: string;
  top: string;
  libs: string[];
  /** Tcl, such as `read_sdc x.sdc`. */
  commands: string;
  timeoutMs?: number;
}

function plainCopy(folder: string, file: string): string {
  const name = `plain-${path.basename(file, '.gz')}`;
  const text = unpack({ name, bytes: readFileSync(path.resolve(folder, file)) }).toString('latin1');
  writeFileSync(path.join(folder, name), text.replace(/^\s*default_wire_load.*$/gm, ''), 'latin1');
  return name;
}

export function runOpenSta({
  folder,
  netlist,
  top,
  libs,
  commands,
  timeoutMs = 100_000,
}: OpenStaRun): string {
  const script = [
    ...libs.map((lib) => `read_liberty ${plainCopy(folder, lib)}`),
    `read_verilog ${plainCopy(folder, netlist)}`,
    `link_design ${top}`,
    'set_delay_calculator lumped_cap',
    'set_operating_conditions -analysis_type on_chip_variation',
    // Later builds no longer time an input without a delay against a made-up clock.
    'sta::set_use_default_arrival_clock 0',
    commands,
  ];
  writeFileSync(path.join(folder, 'oracle.tcl'), script.join('\n'));
  const { stdout, stderr, status } = spawnSync(OPENSTA!, ['-no_splash', '-no_init', '-exit', 'oracle.tcl'], {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    timeout: timeoutMs,
  });
  if (status === null) throw new OpenStaCrash();
  if (status !== 0 || /^Error/m.test(stdout + stderr)) throw new Error(`OpenSTA failed:\n${stdout}${stderr}`);
  return stdout;
}

const LIST_SLACKS = `
foreach {group type} {setup max hold min} {
  foreach end [find_timing_paths -path_delay $type -group_count 1000000 -endpoint_count 1] {
    puts "SLACK $group [expr [$end slack] * 1e9] [get_full_name [[$end vertex] pin]]"
  }
}`;

export function openStaSlacks(run: OpenStaRun): Slacks {
  const slacks: Slacks = { setup: new Map(), hold: new Map() };
  const output = runOpenSta({ ...run, commands: run.commands + LIST_SLACKS });
  for (const [, group, slack, pin] of output.matchAll(/^SLACK (\w+) (\S+) (.*)$/gm)) {
    const [byName, name] = [slacks[group as keyof Slacks], pin.replaceAll('\\', '')];
    byName.set(name, Math.min(byName.get(name) ?? Infinity, Number(slack)));
  }
  return slacks;
}
