import type { Report } from '../design/report';
import type { RunContext } from '../design/run-context';
import type { Inputs, SourceRole } from '../design/source';
import type { OptionSpecs, OptionValues } from './options';

/** Anything that turns input files and options into a report. It knows nothing of terminals or windows. */
export interface Job<Specs extends OptionSpecs = OptionSpecs> {
  name: string;
  question: string;
  /** The kinds of file that it reads. */
  roles: readonly SourceRole[];
  options: Specs;
  run(inputs: Inputs, options: OptionValues<Specs>, context: RunContext): Promise<Report>;
}

export function defineJob<const Specs extends OptionSpecs>(job: Job<Specs>): Job<Specs> {
  return job;
}
