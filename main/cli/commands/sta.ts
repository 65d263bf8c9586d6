import type { Command } from 'commander';
import { staJob } from '../../studies/jobs/sta';
import { addJob } from '../run';

export default function sta(command: Command): void {
  addJob(command, staJob);
}
