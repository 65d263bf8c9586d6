import { describe, expect, it } from 'vitest';
import { pinName } from '../../../main/design/netlist';
import type { Report } from '../../../main/design/report';
import { textSource } from '../../../main/design/source';
import study from '../../../main/studies/test/testability';
import { runJob } from '../../support/delay-jobs';
import { corpusPath, fileSource, hasCorpus } from '../../support/environment';
import { loadBench } from '../../support/logic-library';
import { ReferenceSimulator } from '../../support/logic-reference';
import { Random } from '../../support/random';
import { randomBench } from '../../support/random-logic';

const [C17] = study.example.sources();
const run = (options = {}, source = C17) => runJob(study, [source], options);
const runBench = (text: string, options = {}) => run(options, textSource('top.bench', 'netlist', text));
const rowsOf = ({ tables }: Report, id: string) => tables.find((table) => table.id === id)!.rows;
const linesOf = (report: Report) =>
  Object.fromEntries(rowsOf(report, 'lines').map(([name, , ...rest]) => [name, rest]));
const VECTORS = Array.from({ length: 32 }, (_, bits) => bits.toString(2).padStart(5, '0'));

/** Whether a pattern detects a fault, such as `23:0`, by naive simulation. */
async function detector(bench = new TextDecoder().decode(C17.bytes)) {
  const { netlist } = await loadBench(bench);
  const reference = new ReferenceSimulator(netlist);
  const names = Array.from(netlist.pinNet, (_, pin) => pinName(netlist, pin));
  return (pattern: string, fault: string) => {
    const [line, value] = fault.split(':');
    const pin = names.indexOf(names.includes(`${line}_g/Y`) ? `${line}_g/Y` : line);
    return (
      reference.firstDetection([pattern], [reference.respond(pattern)], {
        pin,
        value: Number(value) as 0 | 1,
      }) === 0
    );
  };
}

describe('testability of c17', () => {
  it('has the lines, faults and test bits of Dhare and Mehta', async () => {
    expect((await run()).json).toMatchObject({
      lines: { total: 17, head: 5, bound: 12, free: 0 },
      faults: { total: 22, detected: 22 },
      testBits: { uncollapsed: 170, collapsed: 110 },
    });
  });

  it('has the SCOAP measures worked out on paper, and the inputs as its heads', async () => {
    expect(linesOf(await run())).toMatchObject({
      ...Object.fromEntries(
        [1, 2, 3, 6, 7].map((input, at) => [input, ['head', 1, 1, [5, 6, 5, 7, 6][at], [6, 7, 6, 8, 7][at]]]),
      ),
      10: ['bound', 3, 2, 3, 6],
      11: ['bound', 3, 2, 5, 8],
      16: ['bound', 4, 2, 3, 7],
      19: ['bound', 4, 2, 3, 7],
      22: ['bound', 5, 4, 0, 5],
      23: ['bound', 5, 5, 0, 5],
      '10_g/A2': ['bound', 1, 1, 5, 6],
      '11_g/A1': ['bound', 1, 1, 7, 8],
    });
  });

  it("traces a test of 23 stuck at 0, as the paper's cube is one", async () => {
    const detects = await detector();
    const { trace } = (await run({ fault: '23/0' })).json;
    expect(['000X1', 'XX0X1', trace.cube].map((cube) => detects(cube, '23:0'))).toEqual([true, true, true]);
    expect(VECTORS.filter((vector) => detects(vector, '23:0'))).toHaveLength(18);
    expect(trace.steps[0]).toEqual({ action: 'excite and imply', subject: '23:0', values: { 23: 'D' } });
    expect(trace.steps.map(({ action }: { action: string }) => action)).toContain('multiple backtrace');
  });

  it('needs four patterns, and no three will do', async () => {
    const detects = await detector();
    const report = await run();
    const faults = rowsOf(report, 'faults').map(([name]) => String(name));
    const maskOf = (vector: string) =>
      faults.reduce((mask, fault) => 2 * mask + Number(detects(vector, fault)), 0);
    const [masks, all] = [VECTORS.map(maskOf), 2 ** 22 - 1];
    expect(masks.some((a) => masks.some((b) => masks.some((c) => (a | b | c) === all)))).toBe(false);
    const patterns = report.files[0].text.trim().split('\n');
    expect([patterns.length, patterns.map(maskOf).reduce((a, b) => a | b)]).toEqual([4, all]);
  });

  it('refuses a fault that it cannot place', async () => {
    await expect(run({ fault: '23' })).rejects.toThrow('then :0 or :1');
    await expect(run({ fault: '16_g/A3:1' })).rejects.toThrow(/no net or pin '16_g\/A3' \(did you mean/);
  });
});

describe('testability of other circuits', () => {
  it('makes a head of a free stem or the root of a tree, and never of a bound stem', async () => {
    const inputs = [...'abcd'].map((net) => `INPUT(${net})\n`).join('');
    const gates = 't = OR(a, b)\nu = XOR(t, c)\nv = NOT(u)\ny = AND(u, c, v)\nz = NOT(d)\n';
    expect(linesOf(await runBench(`${inputs}OUTPUT(y)\nOUTPUT(z)\n${gates}`))).toMatchObject({
      a: ['free', 1, 1, 11, 12],
      t: ['head', 3, 2, 9, 12],
      c: ['head', 1, 1, 10, 11],
      u: ['bound', 4, 4, 7, 11],
      d: ['free', 1, 1, 1, 2],
      z: ['free', 2, 2, 0, 2],
    });
  });

  it('lists logic that reaches no output last, without a cost', async () => {
    const report = await runBench('INPUT(a)\nINPUT(b)\nOUTPUT(y)\ndead = NOT(b)\ny = NOT(a)');
    expect(rowsOf(report, 'lines').map((row) => row.at(-1))).toEqual([2, 2, null, null]);
  });

  it('shows the conflict that proves a fault redundant', async () => {
    const { trace } = (
      await runBench('INPUT(a)\nINPUT(b)\nOUTPUT(y)\nm = AND(a, b)\ny = OR(a, m)', { fault: 'm:0' })
    ).json;
    expect(trace).toMatchObject({ cube: null, outcome: 'FAN proves that there is no test' });
    expect(trace.steps.at(-1).action).toBe('conflict');
  });

  it.each([1, 2, 3, 4, 5, 6])(
    'gives cubes and a trace that naive simulation confirms, on circuit %i',
    async (seed) => {
      const random = new Random(seed);
      let circuit = randomBench(random, 25);
      while (circuit.flops.length > 0) circuit = randomBench(random, 25);
      const detects = await detector(circuit.text);
      const report = await runBench(circuit.text);
      for (const [fault, , , faultClass, , cube] of rowsOf(report, 'faults'))
        expect(cube !== null && detects(String(cube), String(fault))).toBe(faultClass === 'detected');
      const { steps, fault } = report.json.trace;
      const values = Object.assign({}, ...steps.map((step: { values: object }) => step.values));
      const goodValue = (text = 'X') => ({ D: '1', "D'": '0' })[text] ?? text[0];
      expect(detects(circuit.inputs.map((net) => goodValue(values[net])).join(''), fault)).toBe(true);
    },
  );

  it.skipIf(!hasCorpus).each([
    ['c432', 524, 4],
    ['c499', 758, 8],
    ['c880', 942, 0],
    ['c1355', 1574, 8],
    ['c1908', 1879, 9],
    ['c2670', 2747, 117],
    ['c3540', 3428, 137],
    ['c5315', 5350, 59],
    ['c6288', 7744, 34],
    ['c7552', 7550, 131],
  ])(
    'finds the published counts of %s',
    async (name, total, untestable) => {
      const { json } = await run({ faults: 20 }, fileSource(corpusPath(`iscas85/${name}.bench`), 'netlist'));
      expect(json.faults).toMatchObject({ total, untestable, aborted: 0 });
    },
    60_000,
  );
});
