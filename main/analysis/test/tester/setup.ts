import { counted, grouped } from '../../../design/counted';
import { inputError } from '../../../design/diagnostics';
import { cellOf, type Netlist } from '../../../design/netlist';
import { patternCount, type PatternSet, type Patterns } from '../../../design/patterns';
import { MAX_TESTER_VALUES, type TestPins } from '../../../design/test-program';
import { withCore } from '../../../engine/core';
import { packPatterns } from '../../../formats/patterns/plain';
import { buildLogicModel, type LogicModel } from '../../logic/logic-model';
import { PatternText, uploadPatterns } from '../../logic/pattern-columns';
import { Simulator } from '../../logic/simulator';
import { testViewOf, type TestView } from '../../scan/test-view';

/** A design as its tester meets it: through its chains if it has any, and else cut as in full scan. */
export interface TestSetup extends TestView {
  model: LogicModel;
  pins: TestPins;
}

export function setUpTest(original: Netlist, assumesFullScan = false): TestSetup {
  const view = testViewOf(original, assumesFullScan);
  return withModel(view, buildLogicModel(view.netlist));
}

/** For a caller that already has the model of `view.netlist`. */
export function withModel(view: TestView, model: LogicModel): TestSetup {
  const { original } = view;
  const { inputPorts, outputPorts, storageInstances } = model;
  let index = 0;
  const storageNames = storageInstances.map((instance, bit) => {
    const { storage } = cellOf(original, instance);
    index = storageInstances[bit - 1] === instance ? index + 1 : 0;
    return original.instanceNames[instance] + (storage.length > 1 ? `/${storage[index].state}` : '');
  });
  return {
    ...view,
    model,
    pins: { netlist: original, inputPorts, outputPorts, storageNames, access: view.scan },
  };
}

function linesOf(chunks: Iterable<Uint8Array>): string[] {
  const texts = Array.from(chunks, (chunk) => Buffer.from(chunk).toString('latin1', 0, chunk.length - 1));
  return texts.flatMap((text) => text.split('\n'));
}

export function patternLines({ inputNodes: { length: width } }: LogicModel, patterns: Patterns): string[] {
  return withCore(1, (core) =>
    linesOf(
      new PatternText(core, uploadPatterns(core, patterns, width), width).chunks(patternCount(patterns)),
    ),
  );
}

export function checkValueCount({ inputNodes, outputNodes }: LogicModel, count: number): void {
  if (count * (inputNodes.length + outputNodes.length) <= MAX_TESTER_VALUES) return;
  const message = `${counted(count, 'pattern')} and their responses are over the limit of ${grouped(MAX_TESTER_VALUES)} values`;
  throw inputError('patterns/too-large', message);
}

/** Random patterns are drawn and kept. */
export function storedPatterns(model: LogicModel, patterns: Patterns): PatternSet {
  if (!('random' in patterns)) return patterns;
  checkValueCount(model, patterns.random);
  return packPatterns(patternLines(model, patterns), model.inputNodes.length);
}

/** A line of responses for each line of pattern values. */
export function responsesTo(model: LogicModel, lines: string[]): string[] {
  const patterns = packPatterns(lines, model.inputNodes.length);
  return withCore(1, (core) => linesOf(new Simulator(core, model, patterns, () => undefined).responseText()));
}
