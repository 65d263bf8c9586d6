import type { SourceRole } from '../../main/api';

export const ROLE_NAMES: Record<SourceRole, string> = {
  netlist: 'Netlist',
  liberty: 'Liberty',
  sdc: 'SDC',
  sdf: 'SDF',
  spef: 'SPEF',
  def: 'DEF',
  patterns: 'Patterns',
  activity: 'Activity',
  failures: 'Failures',
  included: 'Included',
};

const JOB_TITLES: Record<string, string | undefined> = {
  sta: 'Timing',
  fsim: 'Fault coverage',
  scan: 'Scan chains',
  diagnose: 'Diagnosis',
  stats: 'Design statistics',
  atpg: 'Test generation',
};

/** Names too terse for a form. */
const OPTION_TITLES: Record<string, string | undefined> = {
  freq: 'Target frequency',
  random: 'Random patterns',
  nominalVdd: 'Nominal supply',
  signOffVdd: 'Sign-off supply',
};

/** `sigmaDie` reads as `Sigma die`. */
export function titleOf(name: string): string {
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replaceAll('-', ' ')
    .replace('sign off', 'sign-off');
  return OPTION_TITLES[name] ?? words[0].toUpperCase() + words.slice(1);
}

export function jobTitle(name: string): string {
  return JOB_TITLES[name] ?? titleOf(name);
}

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export function timeText(iso: string): string {
  return new Date(iso).toLocaleString(undefined, {
    month: 'short',
    day: 'numeric',
    hour: '2-digit',
    minute: '2-digit',
    hour12: false,
  });
}
