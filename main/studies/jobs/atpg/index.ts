import { loadDesign } from '../../../analysis/loading/load-design';
import { testViewOf } from '../../../analysis/scan/test-view';
import { EFFORTS } from '../../../analysis/test/generation/effort';
import { FILLS } from '../../../analysis/test/generation/fill';
import { DEFAULT_MAX_CONFLICTS } from '../../../analysis/test/generation/search';
import { generateStuckAtTests } from '../../../analysis/test/stuck-at-tests';
import { withModel } from '../../../analysis/test/tester/setup';
import { PATTERN_FORMATS, writePatterns } from '../../../analysis/test/tester/write-patterns';
import { defineJob } from '../../job';
import { MODEL_OPTIONS, PATH_ROLES, isDelayModel } from '../delay/options';
import { FULL_SCAN_OPTION } from '../pattern-choice';
import { stuckAtReport } from './report';

export const atpgJob = defineJob({
  name: 'atpg',
  question: 'Which patterns test this design, and which faults can no pattern detect?',
  roles: ['netlist', 'liberty', ...PATH_ROLES],
  options: {
    ...MODEL_OPTIONS,
    effort: { kind: 'choice', choices: EFFORTS, default: 'normal', help: 'how hard to try for few patterns' },
    fill: {
      kind: 'choice',
      choices: FILLS,
      default: 'random',
      help: 'what goes in the bits that no fault needs',
    },
    nDetect: {
      kind: 'integer',
      default: 1,
      min: 1,
      max: 255,
      help: 'different patterns that should detect each fault',
    },
    maxConflicts: {
      kind: 'integer',
      default: DEFAULT_MAX_CONFLICTS,
      min: 0,
      max: 2 ** 31 - 1,
      help: 'SAT conflicts after which a fault is aborted',
    },
    ...FULL_SCAN_OPTION,
    format: {
      kind: 'choice',
      choices: PATTERN_FORMATS,
      default: 'txt',
      help: "format of the report's pattern file",
    },
  },
  async run(inputs, options, context) {
    const name = `patterns.${options.format}`;
    if (isDelayModel(options)) {
      const { report, setup, pairs, text } = await (
        await import('../delay')
      ).generateDelayTests(inputs, options, context);
      return {
        ...report,
        files: [
          { name, text: options.format === 'txt' ? text : writePatterns(options.format, setup, pairs) },
        ],
      };
    }
    const { netlist } = await loadDesign(inputs, context.diagnostics);
    const view = testViewOf(netlist, options.fullScan);
    const tests = generateStuckAtTests(view.netlist, options, context);
    const text = writePatterns(options.format, withModel(view, tests.model), tests.patterns);
    return { ...stuckAtReport(tests, options), files: [{ name, text }] };
  },
});
