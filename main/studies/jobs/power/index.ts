import { loadTimedDesign, onlySource, timerFor } from '../../../analysis/loading/load-timing';
import { instancePower } from '../../../analysis/power/instance-power';
import { netSwitching } from '../../../analysis/power/net-activity';
import { recordedNets } from '../../../analysis/power/recorded-activity';
import { defineJob } from '../../job';
import { UsageError } from '../../options';
import { DELAY_MODEL_OPTION } from '../delay-model-option';
import { powerReport } from './report';

export const powerJob = defineJob({
  name: 'power',
  question: 'How much power does the design draw, and where?',
  roles: ['netlist', 'liberty', 'sdc', 'spef', 'activity'],
  options: {
    scope: {
      kind: 'text',
      help: "the design's instance in the activity file, such as tb/dut (default: found by its nets)",
    },
    toggleRate: {
      kind: 'number',
      default: 0.1,
      min: 0,
      max: 2,
      help: 'transitions of each data input in a clock cycle',
    },
    probability: {
      kind: 'number',
      default: 0.5,
      min: 0,
      max: 1,
      help: 'share of time that each data input is 1',
    },
    uniform: { kind: 'flag', help: 'give that activity to every net instead of simulating' },
    freq: {
      kind: 'number',
      unit: 'MHz',
      min: 1e-6,
      max: 1e6,
      help: 'frequency of the first clock; the others keep their ratio to it (default: as constrained)',
    },
    corner: { kind: 'text', help: 'one corner (default: the typical one)' },
    delayModel: DELAY_MODEL_OPTION,
    instances: {
      kind: 'integer',
      default: 10,
      min: 0,
      help: 'how many of the instances that draw most to list',
    },
  },
  async run(inputs, options, context) {
    const { probability, toggleRate, uniform, freq, scope } = options;
    const activityFile = onlySource(inputs, 'activity');
    if (scope !== undefined && !activityFile)
      throw new UsageError('--scope needs a file given with --activity');
    const mostToggles = 2 * Math.min(probability, 1 - probability);
    if (!uniform && toggleRate > mostToggles + Number.EPSILON) {
      throw new UsageError(
        `at --probability ${probability}, --toggle-rate can be at most ${Number(mostToggles.toPrecision(6))}`,
      );
    }

    context.progress('Reading the design', 0, 1);
    const timed = await loadTimedDesign(inputs, context.diagnostics, options.delayModel);
    const { netlist, corners, nominal } = timed.design;
    const corner =
      options.corner === undefined ? nominal : corners.find(({ name }) => name === options.corner);
    if (!corner)
      throw new UsageError(
        `--corner takes ${corners.map(({ name }) => name).join(', ')}, not '${options.corner}'`,
      );
    const recorded = activityFile && recordedNets(activityFile, netlist, scope);
    const timer = timerFor(timed, corner, { diagnostics: context.diagnostics });
    const choice = { probability, togglesPerCycle: toggleRate, uniform, recorded, frequencyMHz: freq };
    const power = instancePower(timer, corner, netSwitching(timer, choice, context), context.diagnostics);
    return powerReport({ timed, corner, firstClock: timer.clocks.at(0), choice, power }, options.instances);
  },
});
