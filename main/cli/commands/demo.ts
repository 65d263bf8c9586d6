import type { Command } from 'commander';
import { DEMO_FOLDER, runDemo } from '../demo';
import type { Flags } from '../flags';
import { addCommonFlags } from '../run';

export default function (command: Command): void {
  command.description('Characterize the built-in example: project, HTML report, SDC and XDC');
  command.option('--out <folder>', 'where to write', DEMO_FOLDER);
  addCommonFlags(command);
  command.action((flags: Flags & { out: string }) => runDemo(flags.out, flags));
}
