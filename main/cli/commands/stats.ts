import type { Command } from 'commander';
import { statsJob } from '../../studies/jobs/stats';
import { addJob } from '../run';

export default function stats(command: Command): void {
  addJob(command, statsJob);
}
