import { buildLogicModel } from '../../main/analysis/logic/logic-model';
import { Simulator } from '../../main/analysis/logic/simulator';
import type { Design } from '../../main/design/netlist';
import type { RandomPatterns } from '../../main/design/patterns';
import { withCore } from '../../main/engine/core';
import { packPatterns } from '../../main/formats/patterns/plain';

function linesOf(chunks: Iterable<Uint8Array>): string[] {
  return Array.from(chunks, (chunk) => Buffer.from(chunk).toString('latin1'))
    .join('')
    .split('\n')
    .slice(0, -1);
}

export function simulate({ netlist }: Design, given: string[] | RandomPatterns, threads = 1) {
  const model = buildLogicModel(netlist);
  const patterns = Array.isArray(given) ? packPatterns(given, model.inputNodes.length) : given;
  return withCore(threads, (core) => {
    const simulator = new Simulator(core, model, patterns, () => undefined);
    const signature = simulator.signature();
    const responses = linesOf(simulator.responseText());
    return {
      signature,
      responses,
      signatureWithText: simulator.signature(),
      patterns: linesOf(simulator.patternText()),
    };
  });
}
