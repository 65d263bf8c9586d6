import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { exampleSources } from '../../resources/examples';
import { builtInLiberty, TYPICAL } from '../../resources/library';
import { findOnPath } from '../support/environment';
import { loadFiles } from '../support/loading';
import { NetlistSimulator } from '../support/netlist-simulator';
import { Random } from '../support/random';
import { scratchFolder } from '../support/running';

const [verilog, sdc] = exampleSources();

test('the example loads without a message, and every gate has a load', async () => {
  const { netlist, messages } = await loadFiles({ [verilog.name]: verilog.bytes });
  expect(messages).toEqual([]);
  const pinCounts = netlist.netNames.map(() => 0);
  for (const net of netlist.pinNet) pinCounts[net]++;
  expect(netlist.netNames.filter((_, net) => pinCounts[net] < 2)).toEqual([]);
});

test('the example multiplies, accumulates and saturates as its header says', async () => {
  const simulator = new NetlistSimulator((await loadFiles({ [verilog.name]: verilog.bytes })).netlist);
  const random = new Random(5);
  const operand = () =>
    random.chance(0.3) ? random.pick([-32768, 32767, -1, 0]) : random.integer(-32768, 32767);
  simulator.set({ rst_n: 0, in_valid: 0, clear: 0, subtract: 0, a: 0, b: 0, c: 0, d: 0 });
  for (let cycle = 0; cycle < 2; cycle++) simulator.pulse('clk');
  simulator.set({ rst_n: 1 });

  let total = 0;
  const expected: (object | undefined)[] = Array(6).fill(undefined);
  const limitsSeen = new Set<number>();
  for (let cycle = 0; cycle < 70; cycle++) {
    const [in_valid, clear, subtract] = [0.85, 0.1, 0.5].map((odds) => Number(random.chance(odds)));
    const [a, b, c, d] =
      cycle >= 30 && cycle < 42
        ? [-32768, cycle < 34 ? -32768 : 32767, 0, 0]
        : [operand(), operand(), operand(), operand()];
    if (in_valid) total = (clear ? 0 : total) + a * b + (subtract ? -c * d : c * d);
    const limited = Math.max(-(2 ** 31), Math.min(2 ** 31 - 1, total));
    limitsSeen.add(Math.sign(total - limited));
    expected.push(in_valid ? { result: limited >>> 0, saturated: Number(limited !== total) } : undefined);
    simulator.set({ in_valid, clear, subtract, a, b, c, d }).pulse('clk');
    expect(simulator.get('out_valid')).toBe(expected[cycle] ? 1 : 0);
    if (expected[cycle])
      expect({ result: simulator.get('result'), saturated: simulator.get('saturated') }).toEqual(
        expected[cycle],
      );
  }
  expect(limitsSeen.size).toBe(3);
});

test.skipIf(!findOnPath('sta'))('OpenSTA finds hold met, and setup met by 6 to 8% of the period', () => {
  const script = `read_liberty cells.lib; read_verilog design.v; link_design dual_mac; read_sdc design.sdc
    puts "[get_property [get_clocks clk] period] [sta::worst_slack -max] [sta::worst_slack -min]"`;
  const cwd = scratchFolder({
    'cells.lib': builtInLiberty(TYPICAL),
    'design.v': verilog.bytes,
    'design.sdc': sdc.bytes,
    'run.tcl': script,
  });
  const { stdout, stderr } = spawnSync('sta', ['-no_splash', '-exit', 'run.tcl'], { cwd, encoding: 'utf8' });
  expect(stderr).toBe('');
  const [period, setup, hold] = stdout.trim().split(' ').map(Number);
  expect(setup / period).toBeGreaterThan(0.06);
  expect(setup / period).toBeLessThan(0.08);
  expect(hold).toBeGreaterThan(0.02);
});
