import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { LOGIC_LIBRARY } from '../support/logic-library';
import { guardband, scratchFolder } from '../support/running';

// y = a | (a & b) is a: of its 8 faults, the AND's output stuck at 0 and b stuck at 1 have no test.
const ABSORBED = 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\nn = AND(a, b)\ny = OR(a, n)\n';
const NESTED = `module half (a, b, y); input a, b; output y; AND2 g (.A(a), .B(b), .Y(y)); endmodule
module top (a, b, y, z); input a, b; output y, z; half inner (.a(a), .b(b), .y(y)); BOX box (.A(a), .Y(z)); endmodule`;

function workspace() {
  const cwd = scratchFolder({ 'top.bench': ABSORBED, 'top.v': NESTED, 'cells.lib': LOGIC_LIBRARY });
  const run = (...args: string[]) => guardband(args, cwd);
  return { cwd, run, json: (...args: string[]) => JSON.parse(run(...args, '--json').stdout) };
}

describe('atpg', () => {
  it('writes patterns that fsim grades alike', () => {
    const { json } = workspace();
    const { faults, patterns } = json('atpg', 'top.bench', '-o', 'tests.txt');
    expect(faults).toEqual({ total: 8, detected: 6, untestable: 2, aborted: 0, blocked: 0 });
    expect(json('fsim', 'top.bench', '--patterns', 'tests.txt')).toMatchObject({
      patterns,
      faults: { detected: 6 },
    });
  });

  it('applies all four patterns when asked for more detections than there are tests', () => {
    const { cwd, json } = workspace();
    expect(json('atpg', 'top.bench', '--n-detect', '5', '-o', 'tests.txt').nDetect).toEqual({
      wanted: 5,
      reached: 0,
    });
    expect(readFileSync(path.join(cwd, 'tests.txt'), 'utf8').trim().split('\n').sort()).toEqual([
      '00',
      '01',
      '10',
      '11',
    ]);
  });

  it('reports by module and by obstacle', () => {
    const { tables } = workspace().json('atpg', 'top.v', '--lib', 'cells.lib');
    const rowsOf = (id: string) => tables.find((table: { id: string }) => table.id === id).rows;
    expect(rowsOf('coverage-by-module')).toEqual([
      ['(top)', 'top', 10, 6, 0, 4, 0, 60, 60],
      ['inner', 'half', 3, 3, 0, 0, 0, 100, 100],
    ]);
    expect(rowsOf('lost-coverage')).toEqual([['black box', 'box', 4, 40]]);
  });

  it('refuses an unknown extension, and to write over an input', () => {
    const { cwd, run } = workspace();
    expect(run('atpg', 'top.bench', '-o', 'tests.xyz')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('.txt'),
    });
    expect(existsSync(path.join(cwd, 'tests.xyz'))).toBe(false);
    expect(run('atpg', 'top.bench', '--format', 'txt', '-o', './top.bench').status).toBe(1);
    expect(readFileSync(path.join(cwd, 'top.bench'), 'utf8')).toBe(ABSORBED);
  });

  it.each(['transition', 'path-delay'])('has fsim report a wrong stored response of a %s test', (model) => {
    const { cwd, run, json } = workspace();
    // y follows a, so the last response should be 1.
    writeFileSync(
      path.join(cwd, 'pair.test'),
      '* Test patterns and fault free responses:\n1: 00 0\n2: 10 0\n',
    );
    const args = ['fsim', 'top.bench', '--model', model, '--patterns', 'pair.test'];
    expect(json(...args).storedResponses).toMatchObject({
      compared: 2,
      differing: 1,
      mismatches: [{ pin: 'y', stored: '0', simulated: '1', line: 3 }],
    });
    expect(run(...args).stdout.replace(/\s+/g, ' ')).toContain('1 of 2 stored response values differ');
  });

  it('does not call transition faults behind a black box proven untestable', () => {
    const { run } = workspace();
    const answer = (...design: string[]) =>
      run('atpg', ...design, '--model', 'transition').stdout.replace(/\s+/g, ' ');
    expect(answer('top.v', '--lib', 'cells.lib')).toContain('are blocked by an X');
    expect(answer('top.bench')).toContain('are proven untestable');
  });

  it('tells a transition that an X keeps from being launched from one that it hides', () => {
    const cwd = scratchFolder({
      'x.v': `module x(input clk, output y); wire floating, q;
        GB_DFF_X1 f(.CK(clk), .D(floating), .Q(q)); GB_INV_X1 i(.A(q), .Y(y)); endmodule`,
    });
    const run = (launch: string) =>
      JSON.parse(
        guardband(['atpg', 'x.v', '--model', 'transition', '--launch', launch, '--json'], cwd).stdout,
      );
    const causes = ({ tables }) =>
      Object.fromEntries(tables[0].rows.map(([cause, , faults]) => [cause, faults]));
    // Two faults on the line from the flop to the output, which only a loaded second state can launch.
    const [capture, enhanced] = [run('capture'), run('enhanced')];
    expect(capture.faults).toMatchObject({ detected: 0, untestable: 0 });
    expect(causes(capture)).toEqual({ 'X at launch': 2, 'undriven net': 2 });
    expect(enhanced.faults).toMatchObject({ detected: 2, untestable: 0, blocked: 2 });
  });

  it('and the testability study both take a flop off the chains as X', () => {
    const cwd = scratchFolder({
      'p.v': `module p(input clk, se, si, a, output so, y); wire q, d;
        GB_SDFF_X1 f(.CK(clk), .SE(se), .SI(si), .D(d), .Q(so)); GB_DFF_X1 off(.CK(clk), .D(a), .Q(q));
        GB_NAND2_X1 g(.A1(a), .A2(q), .Y(d)); GB_INV_X1 i(.A(so), .Y(y)); endmodule`,
    });
    const detected = (...args: string[]) =>
      JSON.parse(guardband([...args, '--json'], cwd).stdout).faults.detected;
    const partial = detected('atpg', 'p.v');
    expect(detected('study', 'testability', 'p.v')).toBe(partial);
    expect(detected('study', 'testability', 'p.v', '--full-scan')).toBeGreaterThan(partial);
  });

  it('warns that a tester can miss faults at an inout', () => {
    const cwd = scratchFolder({
      'pad.v': 'module pad(input d, e, inout p); GB_TBUF_X1 t(.A(d), .EN(e), .Y(p)); endmodule',
    });
    const caveat = expect.stringContaining('each inout (1 pin)');
    expect(JSON.parse(guardband(['atpg', 'pad.v', '--json'], cwd).stdout).caveats).toContainEqual(caveat);
    expect(workspace().json('atpg', 'top.bench').caveats.join()).not.toContain('inout');
  });
});
