// The delay-fault side of `atpg` and `fsim`.
import { loadDesign } from '../../../analysis/loading/load-design';
import { loadTimedDesign, timerFor } from '../../../analysis/loading/load-timing';
import type { PatternRequest } from '../../../analysis/logic/pattern-columns';
import { planLaunch, type LaunchPlan } from '../../../analysis/test/delay/launch-plan';
import { freeColumnsOf } from '../../../analysis/test/delay/pairs';
import { listPathFaults, type PathFaults, type PathRequest } from '../../../analysis/test/delay/path-faults';
import { listTransitionFaults } from '../../../analysis/test/delay/transition-faults';
import { findTransitionObstacles } from '../../../analysis/test/delay/transition-obstacles';
import { generateTwoFrameTests, gradeTwoFrames } from '../../../analysis/test/delay/two-frame-faults';
import type { GenerationOptions } from '../../../analysis/test/generation/generate';
import { DEFAULT_MAX_CONFLICTS } from '../../../analysis/test/generation/search';
import { describeReplay, loadPairs, replayAsJson } from '../../../analysis/test/tester/load-patterns';
import { setUpTest, type TestSetup } from '../../../analysis/test/tester/setup';
import { inputError } from '../../../design/diagnostics';
import { patternCount } from '../../../design/patterns';
import type { Report } from '../../../design/report';
import type { RunContext } from '../../../design/run-context';
import type { Inputs } from '../../../design/source';
import type { TwoPatternTests } from '../../../design/two-pattern-tests';
import { writePairs, type PairFile } from '../../../formats/patterns/two-pattern';
import { UsageError, flagOf, readOptions } from '../../options';
import { DELAY_DEFAULTS, DELAY_OPTIONS, type ModelOptions } from './options';
import { pathGradeReport, pathTestReport } from './path-report';
import { transitionGradeReport, transitionTestReport } from './transition-report';

type RunOptions = ModelOptions & { fullScan?: boolean };

interface DelayDesign {
  setup: TestSetup;
  /** Only for the path-delay model. */
  findPaths?: (plan: LaunchPlan, request: PathRequest) => PathFaults;
}

export interface DelayTests {
  report: Report;
  setup: TestSetup;
  pairs: TwoPatternTests;
  /** The plain two-pattern file. */
  text: string;
}

async function loadDelayDesign(
  inputs: Inputs,
  { model, fullScan }: RunOptions,
  context: RunContext,
): Promise<DelayDesign> {
  const { diagnostics } = context;
  if (model !== 'path-delay')
    return { setup: setUpTest((await loadDesign(inputs, diagnostics)).netlist, fullScan) };
  const timed = await loadTimedDesign(inputs, diagnostics);
  return {
    setup: setUpTest(timed.design.netlist, fullScan),
    findPaths: (plan, request) =>
      listPathFaults(plan, timerFor(timed, timed.design.nominal, { diagnostics }).delays, request, context),
  };
}

function pathRequestOf(options: ModelOptions, maxConflicts = DEFAULT_MAX_CONFLICTS): PathRequest {
  return {
    paths: options.paths ?? DELAY_DEFAULTS.paths,
    sensitization: options.sensitization ?? DELAY_DEFAULTS.sensitization,
    searchSteps: options.searchSteps ?? DELAY_DEFAULTS.searchSteps,
    maxConflicts,
  };
}

const settingName = (option: string): string => flagOf(option).slice('--'.length);
const OPTION_NAMES = Object.keys(DELAY_OPTIONS) as (keyof typeof DELAY_OPTIONS)[];

/** A file names the options that it was made with, so that `fsim` grades it against the same faults. */
function settingsOf(options: ModelOptions): Record<string, string> {
  const given = OPTION_NAMES.filter((name) => options[name] !== undefined && options[name] !== false);
  return Object.fromEntries(given.map((name) => [settingName(name), String(options[name])]));
}

function withSettings(options: ModelOptions, { settings }: PairFile): ModelOptions {
  const merged = { ...options };
  for (const name of OPTION_NAMES) {
    const setting = settings.get(settingName(name));
    if (!setting || options[name]) continue;
    try {
      const value = name === 'holdInputs' ? ['true', 'yes'].includes(setting.value) : setting.value;
      Object.assign(merged, readOptions({ [name]: DELAY_OPTIONS[name] }, { [name]: value }));
    } catch (error) {
      throw error instanceof UsageError
        ? inputError('patterns/bad-setting', error.message, setting.place)
        : error;
    }
  }
  return merged;
}

export async function generateDelayTests(
  inputs: Inputs,
  options: RunOptions & Required<GenerationOptions>,
  context: RunContext,
): Promise<DelayTests> {
  const { setup, findPaths } = await loadDelayDesign(inputs, options, context);
  const plan = planLaunch(
    setup.model,
    options.launch ?? DELAY_DEFAULTS.launch,
    options.holdInputs,
    setup.scan,
  );
  const faults =
    findPaths?.(plan, pathRequestOf(options, options.maxConflicts)) ?? listTransitionFaults(plan);
  const tests = generateTwoFrameTests(faults, options, context);
  const testless = tests.firstDetection
    .map((_, fault) => fault)
    .filter((fault) => tests.verdicts[fault] === 'untestable');
  const report =
    'testable' in faults
      ? pathTestReport(faults, tests)
      : transitionTestReport(
          faults,
          tests,
          findTransitionObstacles(faults, testless, context),
          options.nDetect,
        );
  const data = { ...report.data, effort: options.effort, fill: options.fill };
  return {
    report: { ...report, data },
    setup,
    pairs: tests.pairs,
    text: writePairs(tests.pairs, settingsOf(options)),
  };
}

export async function gradeDelayTests(
  inputs: Inputs,
  given: RunOptions,
  request: PatternRequest,
  context: RunContext,
): Promise<Report> {
  const { setup, findPaths } = await loadDelayDesign(inputs, given, context);
  const source =
    'random' in request ? { ...request, seed: context.seed } : loadPairs(setup, request, context);
  const options = 'random' in source ? given : withSettings(given, source);
  const plan = planLaunch(
    setup.model,
    options.launch ?? DELAY_DEFAULTS.launch,
    options.holdInputs,
    setup.scan,
  );
  const tests = 'random' in source ? source : freeColumnsOf(plan, source, context);
  const faults = findPaths?.(plan, pathRequestOf(options)) ?? listTransitionFaults(plan);
  const grade = { firstDetection: gradeTwoFrames(faults, tests, context), testCount: patternCount(tests) };
  const report = 'testable' in faults ? pathGradeReport(faults, grade) : transitionGradeReport(faults, grade);
  const replay = 'random' in source ? undefined : source.replay;
  if (!replay) return report;
  return {
    ...report,
    answer: `${report.answer.replace(/\.$/, '')}; ${describeReplay(replay)}.`,
    data: { ...report.data, storedResponses: replayAsJson(replay) },
  };
}
