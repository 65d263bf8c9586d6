import { describe, expect, it } from 'vitest';
import { rankSuspects } from '../../../main/analysis/test/diagnosis';
import { faultTable } from '../../../main/analysis/test/fault-table';
import { gradeStuckAt } from '../../../main/analysis/test/grade';
import { textSource } from '../../../main/design/source';
import { packPatterns } from '../../../main/formats/patterns/plain';
import { ReferenceSimulator } from '../../support/logic-reference';
import { Random } from '../../support/random';
import { randomDesign, randomPatternLines } from '../../support/random-logic';
import { testContext } from '../../support/running';

const quiet = () => undefined;

async function gradedDesign(turn: number) {
  const random = new Random(turn);
  const design = await randomDesign(random, turn, 15);
  const reference = new ReferenceSimulator(design.netlist);
  const lines = randomPatternLines(random, reference.width, 40, turn % 2 ? 0.1 : 0);
  const grade = gradeStuckAt(design, textSource('p.txt', 'patterns', lines.join('\n')), testContext(), true);
  const good = lines.map((line) => reference.respond(line));
  const failuresOf = (member: number) =>
    lines.flatMap((line, pattern) =>
      [
        ...reference.respond(line, { pin: grade.faults.lines.pin[member >> 1], value: member & 1 ? 1 : 0 }),
      ].flatMap((value, column) =>
        Number(value) + Number(good[pattern][column]) === 1 ? [{ pattern, column }] : [],
      ),
    );
  return { random, lines, grade, failuresOf };
}

describe.each([0, 1, 2, 3, 4, 5])('against the plainest simulator, turn %i', (turn) => {
  it('fills the pattern-by-fault table', async () => {
    const { lines, grade, failuresOf } = await gradedDesign(turn);
    const expected = Array.from(grade.faults.representative, (member) => {
      const failing = new Set(failuresOf(member).map(({ pattern }) => pattern));
      return [failing.size, lines.map((_, pattern) => Number(failing.has(pattern))).join('')];
    });
    expect(faultTable(grade, quiet).table.rows.map((row) => row.slice(3))).toEqual(expected);
  });

  it("puts an injected fault's class first, and still finds it in a log that lacks a failure", async () => {
    const { random, lines, grade, failuresOf } = await gradedDesign(turn);
    const { model, faults } = grade;
    const patterns = packPatterns(lines, lines[0].length);
    const detected = [...faults.classOf.keys()].filter(
      (member) => grade.firstDetection[faults.classOf[member]] < lines.length,
    );
    for (let trial = 0; trial < 10; trial++) {
      const member = random.pick(detected);
      const [fault, failures] = [faults.classOf[member], failuresOf(member)];
      const ranked = rankSuspects(model, faults, patterns, failures, quiet);
      const first = ranked.filter(({ score }) => score === ranked[0].score);
      expect(first).toContainEqual({ fault, explained: failures.length, mispredicted: 0, score: 1 });
      for (const other of first) expect(failuresOf(faults.representative[other.fault])).toEqual(failures);
      if (failures.length > 1)
        expect(rankSuspects(model, faults, patterns, failures.slice(1), quiet)).toContainEqual(
          expect.objectContaining({ fault, mispredicted: 1 }),
        );
    }
  });
});
