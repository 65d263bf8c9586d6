import type { Command } from 'commander';
import { fsimJob } from '../../studies/jobs/fsim';
import { addJob } from '../run';

export default function fsim(command: Command): void {
  addJob(command, fsimJob);
}
