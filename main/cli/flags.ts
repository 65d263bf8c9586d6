// Turns option specs and input roles into flags, and parsed flags back into inputs.
import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { Option, type Command } from 'commander';
import { inputError } from '../design/diagnostics';
import type { Inputs, Source, SourceRole } from '../design/source';
import { MAX_FILE_BYTES } from '../formats/text';
import { flagOf, type OptionSpec, type OptionSpecs } from '../studies/options';
import { tuneCompilerFor } from './compiler-tuning';

export type Flags = Record<string, unknown>;

/** The netlist is positional; these are the flags of the other roles. */
const ROLE_FLAGS: Partial<Record<SourceRole, { name: string; help: string }>> = {
  liberty: {
    name: 'lib',
    help: 'Liberty library; repeat for more cells or corners (default: the built-in one)',
  },
  sdc: { name: 'sdc', help: 'timing constraints, SDC or XDC; repeatable' },
  sdf: { name: 'sdf', help: 'delays that replace those of the library' },
  spef: { name: 'spef', help: 'parasitics' },
  def: { name: 'def', help: 'placement' },
  patterns: { name: 'patterns', help: 'test patterns: plain, Atalanta or STIL' },
  failures: { name: 'failures', help: 'failing patterns and pins, or the log of a testbench' },
  activity: { name: 'activity', help: 'switching activity, VCD or SAIF' },
};

const append = (value: string, earlier: string[] | undefined): string[] => [...(earlier ?? []), value];

function placeholderOf(spec: OptionSpec): string {
  if (spec.kind === 'flag') return '';
  if (spec.kind === 'choice') return ` <${spec.choices.join('|')}>`;
  if (spec.kind === 'text' || spec.kind === 'texts') return ' <text>';
  const unit = spec.unit === '%' ? 'percent' : (spec.unit ?? 'n');
  return spec.kind === 'numbers' ? ` <${unit},...>` : ` <${unit}>`;
}

export function addOptionFlags(command: Command, specs: OptionSpecs): void {
  for (const [name, spec] of Object.entries(specs)) {
    const help = 'default' in spec ? `${spec.help} (default: ${spec.default})` : spec.help;
    const option = new Option(flagOf(name) + placeholderOf(spec), help);
    command.addOption(spec.kind === 'texts' ? option.argParser(append) : option);
  }
}

export function addInputFlags(command: Command, roles: readonly SourceRole[], netlistRequired = true): void {
  if (roles.includes('netlist')) {
    command.argument(
      netlistRequired ? '<files...>' : '[files...]',
      'netlist files; any input may be gzipped',
    );
    command.option('--top <module>', 'the top module, where the files leave it open');
  }
  for (const role of roles) {
    const flag = ROLE_FLAGS[role];
    if (flag) command.option(`--${flag.name} <file>`, flag.help, append);
  }
}

const READ_FAILURES: Record<string, string | undefined> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
};

export function readSource(name: string, role: SourceRole): Source {
  try {
    if (statSync(name).size > MAX_FILE_BYTES)
      throw new Error(`it is over the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB`);
    return { name, role, bytes: readFileSync(name) };
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw inputError('file/unreadable', `cannot read ${name}: ${READ_FAILURES[code] ?? message}`);
  }
}

/** Files pulled in along the way are added to `sources`, so that a project can keep them too. */
export function readInputs(netlistFiles: readonly string[], flags: Flags): Inputs {
  const sources = netlistFiles.map((name) => readSource(name, 'netlist'));
  for (const [role, flag] of Object.entries(ROLE_FLAGS)) {
    for (const name of (flags[flag.name] as string[] | undefined) ?? []) {
      sources.push(readSource(name, role as SourceRole));
    }
  }
  tuneCompilerFor(sources);
  const resolveInclude = (wanted: string, from: Source): Source | undefined => {
    const besideSource = path.isAbsolute(wanted) ? wanted : path.join(path.dirname(from.name), wanted);
    const name = [besideSource, wanted].find((each) => statSync(each, { throwIfNoEntry: false })?.isFile());
    if (name === undefined) return undefined;
    const known = sources.find((source) => source.name === name);
    return known ?? sources[sources.push(readSource(name, 'included')) - 1];
  };
  return { sources, top: flags.top as string | undefined, resolveInclude };
}
