import type { Command } from 'commander';
import { fsimJob } from '../../studies/jobs/fsim';
import { addJob, protectInputs } from '../run';
import { writeWholeFile } from '../write-file';

export default function fsim(command: Command): void {
  command.option('--table <file>', 'write which pattern detects which fault, as CSV');
  protectInputs(command, 'table');
  command.hook('preAction', () => {
    if (command.getOptionValue('table') !== undefined) command.setOptionValue('withTable', true);
  });
  addJob(command, fsimJob, ({ files }, { table }) => {
    if (typeof table === 'string') writeWholeFile(table, files[0].text);
  });
}
