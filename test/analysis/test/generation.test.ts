import {
  FAULT_ABORTED,
  FAULT_TESTABLE,
  FAULT_UNTESTABLE,
  NODE_AND,
  NODE_INPUT,
  NODE_OUTPUT,
  NODE_XOR,
  NODE_ZERO,
  NO_SITE,
} from '#core/interface';
import { describe, expect, it } from 'vitest';
import { buildLogicModel } from '../../../main/analysis/logic/logic-model';
import { listStuckAtFaults } from '../../../main/analysis/test/fault-list';
import { EFFORTS } from '../../../main/analysis/test/generation/effort';
import { FILLS } from '../../../main/analysis/test/generation/fill';
import { generateTests } from '../../../main/analysis/test/generation/generate';
import { uploadProblem, type TestProblem } from '../../../main/analysis/test/generation/problem';
import { TestSearch } from '../../../main/analysis/test/generation/search';
import { withCore } from '../../../main/engine/core';
import { allPatterns, linesOf } from '../../support/generating';
import { Random } from '../../support/random';
import { randomDesign } from '../../support/random-logic';
import { testContext } from '../../support/running';

/** Each node as 0, 1 or NaN for X, with one fault or none. */
function evaluate({ network, sites }: TestProblem, pattern: string, fault?: number): number[] {
  const values: number[] = [];
  const [siteNode, siteEdge] = fault === undefined ? [-1, -1] : [sites.node[fault], sites.edge[fault]];
  const stuck = sites.excitedBy[fault ?? 0] & 1;
  for (let node = 0; node < network.nodeCount; node++) {
    const inputs: number[] = [];
    for (let edge = network.firstFanin[node]; edge < network.firstFanin[node + 1]; edge++) {
      const value = edge === siteEdge ? stuck : values[network.fanins[edge] >> 1];
      inputs.push(network.fanins[edge] & 1 ? 1 - value : value);
    }
    const kind = network.kind[node];
    if (node === siteNode && siteEdge < 0) values.push(stuck);
    else if (kind === NODE_INPUT) values.push(Number(pattern[network.column[node]]));
    else if (kind === NODE_XOR) values.push(inputs.reduce((sum, each) => sum + each) % 2);
    else if (kind >= NODE_AND) values.push(inputs.includes(0) ? 0 : Math.min(...inputs));
    else values.push(kind === NODE_ZERO ? 0 : NaN);
  }
  return values;
}

/** By fault: which of the patterns detect it. */
function detectingPatterns(problem: TestProblem, patterns: string[]): string[][] {
  const { network, sites, required } = problem;
  const good = patterns.map((pattern) => evaluate(problem, pattern));
  return Array.from(sites.node, (node, fault) => {
    const needs = [sites.excitedBy[fault]];
    if (required) needs.push(...required.literals.subarray(required.first[fault], required.first[fault + 1]));
    return patterns.filter(
      (pattern, index) =>
        needs.every((literal) => good[index][literal >> 1] === 1 - (literal & 1)) &&
        (node === NO_SITE ||
          evaluate(problem, pattern, fault).some(
            (value, at) => network.kind[at] === NODE_OUTPUT && value + good[index][at] === 1,
          )),
    );
  });
}

/** A circuit of at most 7 inputs. Odd seeds give its faults required values, and take the site from some. */
async function randomProblem(seed: number) {
  const random = new Random(7000 + seed);
  for (;;) {
    const model = buildLogicModel((await randomDesign(random, seed, random.integer(1, 40))).netlist);
    if (model.inputNodes.length > 7) continue;
    const { network } = model;
    const { sites, count } = listStuckAtFaults(model);
    const problem: TestProblem = { network, sites };
    if (seed % 2 === 1) {
      const first = new Int32Array(count + 1);
      for (let fault = 0; fault < count; fault++) {
        first[fault + 1] = first[fault] + random.integer(0, 2);
        if (random.chance(0.2)) [sites.node[fault], sites.edge[fault]] = [NO_SITE, -1];
      }
      const literals = Int32Array.from({ length: first[count] }, () =>
        random.integer(0, 2 * network.nodeCount - 1),
      );
      problem.required = { first, literals };
    }
    const tests = detectingPatterns(problem, allPatterns(model.inputNodes.length));
    const verdicts = tests.map((each) => (each.length > 0 ? FAULT_TESTABLE : FAULT_UNTESTABLE));
    return { problem, tests, verdicts };
  }
}

function decide(problem: TestProblem, maxBacktracks: number, maxConflicts: number): number[] {
  return withCore(1, (core) => {
    const search = new TestSearch(
      core,
      uploadProblem(core, problem),
      problem.network,
      maxConflicts,
      maxBacktracks,
    );
    search.decide(
      problem.sites.node.map((_, fault) => fault),
      () => undefined,
    );
    return [...search.verdict];
  });
}

describe('test generation on any network', () => {
  it.each(Array.from({ length: 90 }, (_, seed) => seed))(
    'equals exhaustive simulation on circuit %i',
    async (seed) => {
      const { problem, tests, verdicts } = await randomProblem(seed);
      const byFan = decide(problem, 1e6, 0);
      // Only where it meets an X may FAN leave a fault to SAT.
      const readsUnknown = seed % 3 === 2;
      expect(
        byFan.map((each, fault) => (each === FAULT_ABORTED && readsUnknown ? verdicts[fault] : each)),
      ).toEqual(verdicts);
      expect(decide(problem, 0, 1e6)).toEqual(verdicts);

      const fill = FILLS[seed % FILLS.length];
      const effort = EFFORTS[Math.floor(seed / 6) % EFFORTS.length];
      const nDetect = fill !== 'x' && seed % 4 < 2 ? 3 : 1;
      const result = generateTests(problem, { effort, fill, nDetect }, testContext({ seed }));
      const lines = linesOf(result.patterns);
      const found = detectingPatterns(problem, lines);
      const wanted = tests.map((each) => Math.min(nDetect, each.length));
      expect([...result.status]).toEqual(verdicts);
      expect(found.map((each) => Math.min(nDetect, new Set(each).size))).toEqual(wanted);
      expect([...result.detections]).toEqual(wanted);
      expect(Array.from(result.firstDetection, (index) => lines[index])).toEqual(
        found.map((each) => each[0]),
      );
      const essential = new Set(found.filter((each) => each.length <= nDetect).flat());
      expect(lines.filter((line) => !essential.has(line))).toEqual([]);
    },
  );
});
