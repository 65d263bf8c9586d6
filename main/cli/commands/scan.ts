import type { Command } from 'commander';
import { scanJob } from '../../studies/jobs/scan';
import { addJob, protectInputs } from '../run';
import { writeWholeFile } from '../write-file';

export default function scan(command: Command): void {
  command.option('-o, --output <file>', 'write the netlist with its chains, as flat Verilog');
  protectInputs(command, 'output');
  addJob(command, scanJob, ({ files: [netlist] }, { output }) => {
    if (typeof output === 'string') writeWholeFile(output, netlist.text);
  });
}
