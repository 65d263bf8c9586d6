import type { Command } from 'commander';

type Filler = (command: Command, words: readonly string[]) => void | Promise<void>;

/** Each module's default export fills in its command. In the order of `--help`. */
export const COMMANDS: Record<string, () => Promise<{ default: Filler }>> = {
  demo: () => import('./demo'),
  serve: () => import('./serve'),
  characterize: () => import('./characterize'),
  chips: () => import('./chips'),
  export: () => import('./export'),
  stats: () => import('./stats'),
  sim: () => import('./sim'),
  fsim: () => import('./fsim'),
  scan: () => import('./scan'),
  atpg: () => import('./atpg'),
  diagnose: () => import('./diagnose'),
  sta: () => import('./sta'),
  power: () => import('./power'),
  study: () => import('./study'),
};
