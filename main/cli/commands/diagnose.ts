import type { Command } from 'commander';
import { diagnoseJob } from '../../studies/jobs/diagnose';
import { addJob } from '../run';

export default function diagnose(command: Command): void {
  addJob(command, diagnoseJob);
}
