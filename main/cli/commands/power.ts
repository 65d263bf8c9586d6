import type { Command } from 'commander';
import { powerJob } from '../../studies/jobs/power';
import { addJob } from '../run';

export default function power(command: Command): void {
  addJob(command, powerJob);
}
