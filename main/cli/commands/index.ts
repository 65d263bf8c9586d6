import type { Command } from 'commander';

/** Each module's default export fills in its command. In the order of `--help`. */
export const COMMANDS: Record<string, () => Promise<{ default: (command: Command) => void }>> = {
  stats: () => import('./stats'),
  sim: () => import('./sim'),
  fsim: () => import('./fsim'),
  sta: () => import('./sta'),
};
