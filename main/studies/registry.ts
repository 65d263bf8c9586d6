import type { Job } from './job';
import { atpgJob } from './jobs/atpg';
import { diagnoseJob } from './jobs/diagnose';
import { fsimJob } from './jobs/fsim';
import { powerJob } from './jobs/power';
import { scanJob } from './jobs/scan';
import { staJob } from './jobs/sta';
import { statsJob } from './jobs/stats';

/** The jobs that the workbench offers beside characterization, in its order. Each gets a form and a place in the history. */
export const JOBS: readonly Job[] = [staJob, powerJob, scanJob, atpgJob, fsimJob, diagnoseJob, statsJob];
