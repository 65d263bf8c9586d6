import type { Inputs } from '../design/source';
import type { Job } from './job';
import type { Study } from './study';

/** A study on its built-in example. Files that the user gave replace the example's of the same kind. */
export function onExample(study: Study, given: Inputs): { job: Job; inputs: Inputs } {
  const roles = new Set(given.sources.map(({ role }) => role));
  given.sources.unshift(...study.example.sources().filter(({ role }) => !roles.has(role)));
  const run: Job['run'] = async (...parameters) => {
    const report = await study.run(...parameters);
    const origin = `No design was given, so this is the built-in example, ${study.example.description}.`;
    return { ...report, caveats: [origin, ...report.caveats] };
  };
  return { job: { ...study, run }, inputs: given };
}
