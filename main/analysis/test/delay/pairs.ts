// Between whole pairs of patterns, which users see, and their free columns, which the two-frame networks take.
import { NODE_OUTPUT } from '#core/interface';
import { pinName } from '../../../design/netlist';
import type { PatternSet } from '../../../design/patterns';
import type { RunContext } from '../../../design/run-context';
import type { TwoPatternTests } from '../../../design/two-pattern-tests';
import { withCore } from '../../../engine/core';
import { packPatterns } from '../../../formats/patterns/plain';
import type { PairFile } from '../../../formats/patterns/two-pattern';
import { Simulator } from '../../logic/simulator';
import type { LaunchPlan } from './launch-plan';
import { TimeFrames } from './time-frames';

/** Each test as one line: its first pattern, then its second. */
function pairLines(
  { builder, pairLiterals, plan }: TimeFrames,
  free: PatternSet,
  context: RunContext,
): string[] {
  for (const literal of pairLiterals) builder.add(NODE_OUTPUT, [literal]);
  const circuit = {
    network: builder.finish(),
    inputNodes: Int32Array.from(builder.inputNodes),
    outputNodes: Int32Array.from(builder.outputNodes),
    hasUnknowns: plan.model.hasUnknowns,
  };
  return withCore(1, (core) => {
    const lines: string[] = [];
    for (const chunk of new Simulator(core, circuit, free, context.progress).responseText()) {
      for (const line of Buffer.from(chunk).toString('latin1').split('\n').slice(0, -1)) lines.push(line);
    }
    return lines;
  });
}

export function completePairs(plan: LaunchPlan, free: PatternSet, context: RunContext): TwoPatternTests {
  const width = plan.model.inputNodes.length;
  const lines = pairLines(new TimeFrames(plan), free, context);
  const [first, second] = [0, width].map((start) =>
    packPatterns(
      lines.map((line) => line.slice(start, start + width)),
      width,
    ),
  );
  return { launch: plan.launch, first, second };
}

function describeMismatch(
  { model, launch, tiedInputs }: LaunchPlan,
  pairColumn: number,
  value: string,
): string {
  const { netlist, inputPorts, storageInstances, inputNodes } = model;
  const column = pairColumn % inputNodes.length;
  const pattern = `the ${column === pairColumn ? 'first' : 'second'} pattern`;
  const isFlop = column >= inputPorts.length;
  if (!isFlop && !tiedInputs.has(column))
    return `input ${pinName(netlist, inputPorts[column])} changes in this test, but --hold-inputs keeps it at ${value}`;
  const subject = isFlop
    ? `flop ${netlist.instanceNames[storageInstances[column - inputPorts.length]]}`
    : `input ${pinName(netlist, inputPorts[column])}`;
  return `launch on ${launch} gives ${subject} the value ${value} in ${pattern}, not ${1 - Number(value)}; write X there, or give the --launch that the tests were made for`;
}

/** The free columns of a file's tests. Where it also states a value that the launch decides, the two must agree. */
export function freeColumnsOf(plan: LaunchPlan, file: PairFile, context: RunContext): PatternSet {
  const frames = new TimeFrames(plan);
  const { freeColumns } = frames;
  const free = packPatterns(
    file.lines.map((line) => freeColumns.map((column) => line[column]).join('')),
    freeColumns.length,
  );
  pairLines(frames, free, context).forEach((launched, test) => {
    const stated = file.lines[test];
    if (launched === stated) return;
    for (let column = 0; column < stated.length; column++) {
      if (Number(launched[column]) + Number(stated[column]) !== 1) continue;
      const message = describeMismatch(plan, column, launched[column]);
      context.diagnostics.error('patterns/not-launchable', message, file.placeOf(test));
      return;
    }
  });
  context.diagnostics.throwOnErrors();
  return free;
}
