// Gets a run its patterns, and compares any responses stored with them against the design's.
import { counted, grouped } from '../../../design/counted';
import type { Diagnostics, Place } from '../../../design/diagnostics';
import type { Patterns } from '../../../design/patterns';
import type { Json } from '../../../design/report';
import type { RunContext } from '../../../design/run-context';
import type { Source } from '../../../design/source';
import type { Frame, TesterPattern } from '../../../design/test-program';
import { failureNames } from '../../../formats/patterns/failures';
import { packPatterns, plainPatternsIn, type PatternShape } from '../../../formats/patterns/plain';
import { readPatternFile, type PatternFile } from '../../../formats/patterns/read';
import { readPairs, type PairFile } from '../../../formats/patterns/two-pattern';
import type { SourceText } from '../../../formats/text';
import type { PatternRequest } from '../../logic/pattern-columns';
import { traceScanChains } from '../../scan/trace';
import { responsesTo, type TestSetup } from './setup';

/** Further mismatches are counted, not listed. */
const LISTED_MISMATCHES = 10_000;

export interface Mismatch {
  pattern: number;
  pin: string;
  stored: string;
  simulated: string;
  place: Place;
}

export interface Replay {
  /** How many stored values were 0 or 1. */
  compared: number;
  mismatchCount: number;
  mismatches: Mismatch[];
}

export interface LoadedPatterns {
  /** Of a pattern with several cycles, the last. */
  patterns: Patterns;
  /** Absent if no response is stored. */
  replay?: Replay;
}

/** Simulates cycle by cycle, and fills in each frame's state on the way. */
function replayPatterns({ model, pins }: TestSetup, file: SourceText, patterns: TesterPattern[]): Replay {
  const replay: Replay = { compared: 0, mismatchCount: 0, mismatches: [] };
  const names = failureNames(pins);
  const outputCount = pins.outputPorts.length;
  const compare = (
    pattern: number,
    stored: string,
    simulated: string,
    firstColumn: number,
    offset = 0,
  ): void => {
    for (let at = 0; at < stored.length; at++) {
      if (stored[at] === 'X') continue;
      replay.compared++;
      if (stored[at] === simulated[at] || ++replay.mismatchCount > LISTED_MISMATCHES) continue;
      const pin = names[firstColumn + at];
      replay.mismatches.push({
        pattern,
        pin,
        stored: stored[at],
        simulated: simulated[at],
        place: file.placeAt(offset),
      });
    }
  };
  const cells = pins.access?.chains.flatMap((chain) => chain.cells) ?? [];
  let running = [...patterns.keys()];
  for (let cycle = 0; running.length > 0; cycle++) {
    const lines = running.map((index) => patterns[index].frames[cycle]).map(lineOf);
    responsesTo(model, lines).forEach((response, row) => {
      const { frames, captured, capturedOffset } = patterns[running[row]];
      const { state, outputs, pulsed, offset } = frames[cycle];
      const next = [...response.slice(outputCount)];
      for (const { bit, clockPort } of pulsed ? cells : [])
        if (!pulsed?.includes(clockPort)) next[bit] = state[bit];
      compare(running[row], outputs, response, 0, offset);
      if (cycle + 1 < frames.length) frames[cycle + 1].state = next.join('');
      else compare(running[row], captured, next.join(''), outputCount, capturedOffset);
    });
    running = running.filter((index) => patterns[index].frames.length > cycle + 1);
  }
  replay.mismatches.sort((a, b) => a.pattern - b.pattern);
  return replay;
}

export function replayAsJson({ compared, mismatchCount, mismatches }: Replay): Json {
  const listed = mismatches.map(({ place, ...mismatch }) => ({ ...mismatch, line: place.line }));
  return { compared, differing: mismatchCount, mismatches: listed };
}

export function describeReplay({ compared, mismatchCount, mismatches }: Replay): string {
  if (mismatchCount === 0) return `all ${counted(compared, 'stored response value')} match the simulation`;
  const pins = [...new Set(mismatches.map(({ pin }) => pin))];
  const where = pins.length === 1 ? pins[0] : counted(pins.length, 'pin');
  return `${grouped(mismatchCount)} of ${counted(compared, 'stored response value')} differ from the simulation, at ${where}`;
}

function warnOfReleasedPorts(
  { scan, pins }: TestSetup,
  file: SourceText,
  patterns: TesterPattern[],
  diagnostics: Diagnostics,
): void {
  const frames = patterns.flatMap((pattern) => pattern.frames);
  for (const [port, value] of scan?.heldValues ?? []) {
    const column = pins.inputPorts.indexOf(port);
    const released = frames.find(({ inputs }) => inputs[column] === String(1 - value));
    const message = `${pins.netlist.ports[port].name} is a test-mode port and is simulated at ${value}, whatever a pattern says; --full-scan frees it`;
    if (released) diagnostics.warning('patterns/test-mode', message, file.placeAt(released.offset ?? 0));
  }
}

/** Reads a file of any format, and replays it unless it is plain. */
function readAndReplay(
  given: TestSetup,
  source: Source,
  { diagnostics }: RunContext,
): PatternFile & { replay?: Replay } {
  // Serial data needs the chains even where full scan is assumed.
  const access = given.assumesFullScan ? traceScanChains({ netlist: given.original }) : given.scan;
  const setup = { ...given, pins: { ...given.pins, access } };
  const read = readPatternFile(source, setup.pins, diagnostics);
  if (!read.patterns) return read;
  const replay = replayPatterns(setup, read.file, read.patterns);
  for (const { pattern, pin, stored, simulated, place } of replay.mismatches)
    diagnostics.warning(
      'patterns/mismatch',
      `pattern ${pattern} expects ${stored} at ${pin}, but the design gives ${simulated}`,
      place,
    );
  warnOfReleasedPorts(given, read.file, read.patterns, diagnostics);
  const unpulsed = read.patterns.find(
    ({ frames }) => (frames[frames.length - 1].pulsed?.length ?? Infinity) < (access?.clocks.size ?? 0),
  );
  if (unpulsed) {
    const message =
      'some patterns, such as this one, do not pulse every clock; they replay as written, but are graded as if they did';
    diagnostics.warning(
      'patterns/partial-capture',
      message,
      read.file.placeAt(unpulsed.frames[0].offset ?? unpulsed.capturedOffset ?? 0),
    );
  }
  return { ...read, replay: replay.compared > 0 ? replay : undefined };
}

const shapeOf = ({ pins }: TestSetup): PatternShape => ({
  inputs: pins.inputPorts.length,
  flops: pins.storageNames.length,
});
const lineOf = ({ inputs, state }: Frame): string => inputs + state;

export function loadPatterns(setup: TestSetup, request: PatternRequest, context: RunContext): LoadedPatterns {
  if ('random' in request) return { patterns: { random: request.random, seed: context.seed } };
  const { file, patterns, replay } = readAndReplay(setup, request, context);
  if (!patterns) return { patterns: plainPatternsIn(file, shapeOf(setup), context.diagnostics) };
  const longer = patterns.find(({ frames }) => frames.length > 1);
  if (longer) {
    const message =
      'some patterns, such as this one, take several cycles; they replay as written, but only the last cycle is printed or graded';
    context.diagnostics.warning(
      'patterns/several-cycles',
      message,
      file.placeAt(longer.frames[0].offset ?? 0),
    );
  }
  const lines = patterns.map(({ frames }) => lineOf(frames[frames.length - 1]));
  return { patterns: packPatterns(lines, setup.model.inputNodes.length), replay };
}

/** Two-pattern tests: the last two cycles after each scan load, or else the patterns two by two. */
export function loadPairs(
  setup: TestSetup,
  source: Source,
  context: RunContext,
): PairFile & { replay?: Replay } {
  const { file, patterns, replay } = readAndReplay(setup, source, context);
  if (!patterns) return readPairs(source, shapeOf(setup), context.diagnostics);
  const isSerial = patterns.some(({ frames }) => frames[0].pulsed);
  const single = isSerial
    ? patterns.find(({ frames }) => frames.length < 2)
    : patterns[patterns.length % 2 ? patterns.length - 1 : -1];
  if (single)
    throw file.errorAt(
      single.frames[0].offset ?? 0,
      'patterns/not-a-pair',
      'a delay test takes two cycles, and this pattern has one',
    );
  const cycles = patterns.flatMap(({ frames }) => frames.slice(-2));
  const lines = cycles.flatMap((frame, at) => (at % 2 ? lineOf(cycles[at - 1]) + lineOf(frame) : []));
  return {
    lines,
    replay,
    settings: new Map(),
    placeOf: (test) => file.placeAt(cycles[2 * test].offset ?? 0),
  };
}
