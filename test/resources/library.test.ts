import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { Diagnostics } from '../../main/design/diagnostics';
import { evaluate } from '../../main/design/expression';
import type { Cell } from '../../main/design/library';
import { textSource } from '../../main/design/source';
import { builtInLibrary } from '../../main/formats/liberty/built-in';
import { readLiberty } from '../../main/formats/liberty/read';
import { builtInCellNames, builtInLiberty, PROCESS_CORNERS, TYPICAL } from '../../resources/library';
import { schematicOf } from '../../resources/library/catalog';
import { findOnPath } from '../support/environment';
import { scratchFolder } from '../support/running';

const WIDE = ['AND', 'NAND', 'OR', 'NOR', 'XOR', 'XNOR'].flatMap((kind) =>
  [5, 9].map((width) => `GB_${kind}${width}_X1`),
);
const cellsAt = (corner = TYPICAL) => builtInCellNames().map((name) => builtInLibrary(corner).cell(name)!);
const delaysOf = (cell: Cell) =>
  cell.arcs.flatMap(({ delayNs }) => delayNs.flatMap((table) => table?.values ?? []));

test('the inverter follows the model by hand', () => {
  const { pins, arcs, stateLeakage } = builtInLibrary().cell('GB_INV_X1')!;
  expect(pins[0].maxCapacitancePf[0]).toBe(0.0012);
  // 2.5 kΩ into 0.9 fF of its own and 2 fF of load, plus (1/2 - 0.7/2.3) / 0.8 of a 15 ps slew.
  expect(arcs[0].delayNs[1]!.values[7]).toBeCloseTo(2.5 * 0.0029 + ((0.5 - 0.7 / 2.3) / 0.8) * 0.015, 6);
  expect(stateLeakage.map(({ powerNw }) => powerNw)).toEqual([4, expect.closeTo(8 / 2.3, 3)]);
});

test('two off transistors in a stack leak a tenth of one', () => {
  const [bothOff, oneOff] = builtInLibrary().cell('GB_NAND2_X1')!.stateLeakage;
  expect(bothOff.powerNw / oneOff.powerNw).toBeCloseTo(0.1);
});

test("every gate's transistors compute its stated function", () => {
  for (const name of [...builtInCellNames(), ...WIDE]) {
    const { inputs, outputs, stages, memory } = schematicOf(name)!;
    for (let pattern = 0; !memory && stages.length > 0 && pattern < 2 ** inputs.length; pattern++) {
      const values = new Map(inputs.map((pin, at) => [pin, ((pattern >> at) & 1) as 0 | 1]));
      const valueOf = (node: string) => values.get(node);
      for (const { node, pullDown } of stages) values.set(node, evaluate(pullDown, valueOf) ? 0 : 1);
      for (const [pin, stated] of Object.entries(outputs))
        expect(valueOf(pin), `${name}/${pin}`).toBe(evaluate(stated, valueOf));
    }
  }
});

test('delay rises with slew and load, and from the fast corner to the slow one', () => {
  const [slow, typical, fast] = PROCESS_CORNERS.map((corner) => cellsAt(corner).flatMap(delaysOf));
  expect(typical.filter((delay, at) => !(0 < fast[at] && fast[at] < delay && delay < slow[at]))).toEqual([]);
  for (const { name, arcs } of cellsAt()) {
    for (const {
      values,
      columns: { length },
    } of arcs.flatMap(({ delayNs }) => delayNs.filter((table) => table !== undefined))) {
      expect(
        values.every(
          (value, at) =>
            (at < length || value > values[at - length]) && (at % length === 0 || value > values[at - 1]),
        ),
        name,
      ).toBe(true);
    }
  }
});

test('a wide gate is one operator', () => {
  const { pins, arcs } = builtInLibrary().cell('GB_NOR70_X1')!;
  expect(pins[70].function).toMatchObject({ op: 'not', operand: { op: 'or', operands: { length: 70 } } });
  expect(arcs).toHaveLength(70);
  expect(builtInLibrary().cell('GB_NOR1025_X1')).toBeUndefined();
});

test('the whole file holds the cells that are made on demand', () => {
  const diagnostics = new Diagnostics();
  const [whole] = readLiberty(textSource('all.lib', 'liberty', builtInLiberty(TYPICAL, WIDE)), diagnostics);
  expect(whole.cellNames).toEqual([...builtInCellNames(), ...WIDE]);
  for (const name of ['GB_SDFFR_X2', 'GB_CLKGATE_X4', 'GB_FA_X1', 'GB_TBUF_X1', WIDE[3]]) {
    expect({ ...whole.cell(name), place: 0 }).toEqual({ ...builtInLibrary().cell(name), place: 0 });
  }
  expect(diagnostics.all).toEqual([]);
});

test.skipIf(!findOnPath('sta') || !findOnPath('yosys'))('OpenSTA and Yosys read it without a word', () => {
  const cwd = scratchFolder({
    'cells.lib': builtInLiberty(TYPICAL, WIDE),
    'run.tcl': 'read_liberty cells.lib; puts [llength [get_lib_cells */*]]',
  });
  const sta = spawnSync('sta', ['-no_splash', '-exit', 'run.tcl'], { cwd, encoding: 'utf8' });
  expect(sta.stdout + sta.stderr).toBe(`${builtInCellNames().length + WIDE.length}\n`);
  const yosys = spawnSync('yosys', ['-q', '-p', 'read_liberty cells.lib'], { cwd, encoding: 'utf8' });
  expect([yosys.status, yosys.stdout + yosys.stderr]).toEqual([0, '']);
});
