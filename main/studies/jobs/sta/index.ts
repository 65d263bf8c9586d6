import { loadTimedDesign, timerFor } from '../../../analysis/loading/load-timing';
import type { Corner } from '../../../design/library';
import type { Design } from '../../../design/netlist';
import { defineJob } from '../../job';
import { UsageError } from '../../options';
import { DELAY_MODEL_OPTION } from '../delay-model-option';
import { pathFilter } from './path-filter';
import { staReport } from './report';
import { cornerResult, worstPathsOverCorners, type PathRequest } from './results';

const MAX_PATHS = 100_000;

/** A user who gives several corners wants them all; the built-in library has three without being asked. */
function chosenCorners({ corners, nominal, usesBuiltInLibrary }: Design, name: string | undefined): Corner[] {
  if (name === undefined) return usesBuiltInLibrary ? [nominal] : corners;
  const named = name === 'all' ? corners : corners.filter((corner) => corner.name === name);
  if (named.length > 0) return named;
  throw new UsageError(
    `--corner takes all, ${corners.map((corner) => corner.name).join(', ')}, not '${name}'`,
  );
}

export const staJob = defineJob({
  name: 'sta',
  question: 'Does the design meet its constraints, and how fast can it run?',
  roles: ['netlist', 'liberty', 'sdc', 'sdf', 'spef'],
  options: {
    corner: {
      kind: 'text',
      help: "one corner, or 'all' (default: every corner given; typical for the built-in library)",
    },
    delayModel: DELAY_MODEL_OPTION,
    paths: {
      kind: 'integer',
      default: 1,
      min: 0,
      max: MAX_PATHS,
      help: 'how many of the worst paths to show',
    },
    pathsPerEndpoint: {
      kind: 'integer',
      default: 1,
      min: 1,
      max: MAX_PATHS,
      help: 'how many of them may share an endpoint',
    },
    pathType: {
      kind: 'choice',
      choices: ['setup', 'hold', 'both'],
      default: 'setup',
      help: 'which paths to show',
    },
    from: { kind: 'text', help: 'show only paths from these clocks, ports, instances or pins' },
    through: {
      kind: 'texts',
      help: 'show only paths through these pins, nets or instances; repeat for a sequence',
    },
    to: { kind: 'text', help: 'show only paths to these clocks, ports, instances or pins' },
  },
  async run(inputs, options, { diagnostics, progress }) {
    const timed = await loadTimedDesign(inputs, diagnostics, options.delayModel);
    const corners = chosenCorners(timed.design, options.corner);
    const filter = pathFilter(timed, options);
    const request: PathRequest = {
      groups: options.pathType === 'both' ? ['setup', 'hold'] : [options.pathType],
      count: options.paths,
      perEndpoint: options.pathsPerEndpoint,
    };
    const firstTimer = timerFor(timed, corners[0], { diagnostics });
    const results = corners.map((corner, done) => {
      progress('Timing corners', done, corners.length);
      const timer = done === 0 ? firstTimer : timerFor(timed, corner);
      return cornerResult(timer, filter ? timerFor(timed, corner, { filter }) : timer, request);
    });
    const paths = worstPathsOverCorners(results, request);
    if (filter && paths.length === 0)
      diagnostics.warning('timing/no-paths', 'no timed path matches --from, --through and --to');
    return staReport(timed, firstTimer, results, paths);
  },
});
