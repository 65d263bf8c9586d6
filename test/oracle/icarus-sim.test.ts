import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { findOnPath } from '../support/environment';
import { Random } from '../support/random';
import { randomBench, randomPatternLines, type BenchCircuit } from '../support/random-logic';
import { guardband, scratchFolder } from '../support/running';

function testbench({ inputs, outputs, flops, gates }: BenchCircuit, count: number): string {
  const driven = [...inputs, ...flops.map(({ state }) => state)];
  const observed = [...outputs, ...flops.map(({ data }) => data)];
  const primitives = gates.map(
    ({ net, kind, operands }) => `${kind.toLowerCase().replace('buff', 'buf')} (${net}, ${operands});`,
  );
  return `module bench; reg ${driven}; reg [${driven.length - 1}:0] patterns [0:${count - 1}]; integer k;
    wire ${gates.map(({ net }) => net)}; ${primitives.join('\n')}
    initial begin $readmemb("patterns.txt", patterns);
      for (k = 0; k < ${count}; k = k + 1) begin {${driven}} = patterns[k]; #1 $display("%b", {${observed}}); end
    end endmodule`;
}

describe.skipIf(!findOnPath('iverilog'))('sim against Icarus Verilog', () => {
  it.each([0, 0.05, 0.3])(
    'gives the same responses when a share of %d of the values is X',
    (unknownShare) => {
      const random = new Random(11 + 100 * unknownShare);
      const circuit = randomBench(random, 400);
      const patterns = randomPatternLines(
        random,
        circuit.inputs.length + circuit.flops.length,
        2100,
        unknownShare,
      );
      const cwd = scratchFolder({
        'top.bench': circuit.text,
        'bench.v': testbench(circuit, patterns.length),
        'patterns.txt': `${patterns.join('\n')}\n`,
      });
      execFileSync('iverilog', ['-o', 'bench.vvp', 'bench.v'], { cwd });
      const expected = execFileSync('vvp', ['bench.vvp'], { cwd, encoding: 'utf8' }).toUpperCase();
      expect(guardband(['sim', 'top.bench', '--patterns', 'patterns.txt'], cwd).stdout).toBe(expected);
    },
  );
});
