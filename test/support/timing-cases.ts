import { readFileSync } from 'node:fs';
import { expectedPath } from './environment';

interface TimingCase {
  name: string;
  netlist: string;
  top: string;
  libs: string[];
  sdc: string;
  sdf?: string;
  spef?: string;
  expected: string;
}

export const TIMING_CASE_NAMES = [
  'gcd_nangate45',
  'aes_nangate45',
  'ibex_sky130hd',
  'gcd_asap7',
  'gcd_sky130hd',
  'gcd_sky130hd_spef',
  'example1_sdf',
  'spm_sky130hd_sdf',
  'spm_sky130hd_sdf_propagated',
];

/** One of the reference cases, with absolute paths, and its files as command-line arguments. */
export function timingCase(name: string) {
  const cases: TimingCase[] = JSON.parse(readFileSync(expectedPath('timing/cases.json'), 'utf8'));
  const found = cases.find((each) => each.name === name)!;
  const at = (file: string) => expectedPath(`../${file}`);
  const files = { netlist: at(found.netlist), libs: found.libs.map(at), sdc: at(found.sdc), top: found.top };
  const args = [
    ...[files.netlist, '--top', files.top, '--sdc', files.sdc],
    ...files.libs.flatMap((lib) => ['--lib', lib]),
    ...(found.sdf ? ['--sdf', at(found.sdf)] : []),
    ...(found.spef ? ['--spef', at(found.spef)] : []),
  ];
  return { ...files, args, expected: at(found.expected) };
}

export type Slacks = Record<'setup' | 'hold', Map<string, number>>;

export function readSlackTable(file: string): Slacks {
  const rows = readFileSync(file, 'utf8')
    .trimEnd()
    .split('\n')
    .slice(1)
    .map((line) => line.split('\t'));
  const column = (at: number) =>
    new Map(rows.filter((row) => row[at]).map((row) => [row[0], Number(row[at])]));
  return { setup: column(1), hold: column(2) };
}

export function slacksOfJson(json: string): Slacks {
  const result = JSON.parse(json);
  const of = (group: string) =>
    new Map<string, number>(result[group].endpoints.map(({ name, slackNs }) => [name, slackNs]));
  return { setup: of('setup'), hold: of('hold') };
}

/** A line for each endpoint that one side lacks, or on which they differ by more than the tolerance. */
export function slackDifferences(ours: Slacks, theirs: Slacks, toleranceNs: number): string[] {
  return (['setup', 'hold'] as const).flatMap((group) =>
    [...new Set([...ours[group].keys(), ...theirs[group].keys()])]
      .filter((name) => !(Math.abs(ours[group].get(name)! - theirs[group].get(name)!) <= toleranceNs))
      .map((name) => `${group} ${name}: ours ${ours[group].get(name)}, expected ${theirs[group].get(name)}`),
  );
}
