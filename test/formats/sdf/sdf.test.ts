import { describe, expect, it } from 'vitest';
import type { DelayAnnotations, DelayRange } from '../../../main/design/annotations';
import { Diagnostics, formatDiagnostic } from '../../../main/design/diagnostics';
import { pinName, type Netlist } from '../../../main/design/netlist';
import { textSource } from '../../../main/design/source';
import { readSdf } from '../../../main/formats/sdf/read';
import { writeSdf } from '../../../main/formats/sdf/write';
import { loadFiles } from '../../support/loading';
import { SAMPLE_VERILOG } from '../sdc/sample';
import { SAMPLE_SDF } from './sample';

const { netlist } = await loadFiles({ 'top.v': SAMPLE_VERILOG });

function read(text: string, target: Netlist = netlist) {
  const diagnostics = new Diagnostics();
  const annotations = readSdf(textSource('t.sdf', 'sdf', text), target, diagnostics);
  return { annotations, messages: diagnostics.all.map(formatDiagnostic) };
}

const cell = (body: string, instance = 'cki', type = 'GB_INV_X1') =>
  `(DELAYFILE (DIVIDER /)\n(CELL (CELLTYPE "${type}") (INSTANCE ${instance})\n${body}))`;

/** One line for each entry, in ps. */
function lines({ gates, wires, checks }: DelayAnnotations, target = netlist): string[] {
  const ps = (range?: DelayRange) =>
    range ? `${Math.round(range.minNs * 1e3)}..${Math.round(range.maxNs * 1e3)}` : '-';
  const pin = (id?: number, edge?: number) =>
    id === undefined ? '' : pinName(target, id) + ('^v'[edge ?? 2] ?? '');
  return [
    ...wires.map((it) => [pin(it.fromPin), pin(it.toPin), ...it.delay.map(ps)]),
    ...gates.map((it) => [
      pin(it.fromPin, it.fromEdge),
      pin(it.toPin),
      it.condition,
      it.increment && '+',
      ...it.delay.map(ps),
    ]),
    ...checks.map((it) => [
      it.kind,
      pin(it.dataPin, it.dataEdge),
      pin(it.clockPin, it.clockEdge),
      it.condition,
      ps(it.limit),
    ]),
  ].map((fields) => fields.filter(Boolean).join(' '));
}

describe('SDF', () => {
  it('reads every form of entry', () => {
    const { annotations, messages } = read(SAMPLE_SDF);
    expect(messages).toEqual([]);
    expect(lines(annotations)).toEqual([
      'a[0] u1/inv/A 100..300 400..400',
      'x.y_reg[0]/Q y[0] 200..200 200..200',
      'flat/lat/D - 100..500',
      ...['u1/inv', 'u2/inv', 'divn', 'cki'].map((name) => `${name}/A ${name}/Y 100..100 200..200`),
      'k\\l/A1 k\\l/Y 700..700 700..700',
      "k\\l/A1 k\\l/Y (A2==1'b1)&&!A1 100..100 200..200",
      'k\\l/A2 k\\l/Y + -100..100 -',
      'div/CK^ div/Q 100..100 200..200',
      'setup div/Dv div/CK^ RN 100..300',
      'hold div/Dv div/CK^ RN -100..-100',
      'recovery div/RN^ div/CK^ 400..400',
      'width div/CK div/CKv 500..500',
    ]);
  });

  it('reads back what it writes', () => {
    const { annotations } = read(SAMPLE_SDF);
    const again = read(writeSdf(netlist, annotations, ['chip 1\n(CELL "']));
    expect(again.messages).toEqual([]);
    expect(lines(again.annotations).sort()).toEqual(lines(annotations).sort());
  });

  it('escapes a leading digit, which OpenSTA would read as a number', async () => {
    const { netlist: named } = await loadFiles({
      't.v': 'module t(a,y); input a; output y; GB_BUF_X1 \\3b.x (.A(a),.Y(y)); endmodule',
    });
    const entry = cell('(DELAY (ABSOLUTE (IOPATH A Y (1) (2))))', '3b\\.x', 'GB_BUF_X1');
    const written = writeSdf(named, read(entry, named).annotations, []);
    expect(written).toContain('(INSTANCE \\3b\\.x)');
    expect(read(written, named).annotations.gates).toHaveLength(1);
  });

  it('writes all six transitions of a three-state output', async () => {
    const { netlist: driver } = await loadFiles({
      't.v': 'module t(a,e,y); input a,e; output y; GB_TBUF_X1 b(.A(a),.EN(e),.Y(y)); endmodule',
    });
    const { annotations } = read(cell('(DELAY (ABSOLUTE (IOPATH EN Y (1) (2))))', 'b', 'GB_TBUF_X1'), driver);
    const written = writeSdf(driver, annotations, []);
    expect(written).toContain('(IOPATH EN Y (1:1:1) (2:2:2) (1:1:1) (1:1:1) (2:2:2) (2:2:2))');
    expect(read(written, driver).annotations.gates).toEqual(annotations.gates);
  });

  it('gives a three-state arc the delays to and from Z', async () => {
    const driver = await loadFiles({
      't.v': 'module t(a,e,y); input a,e; output y; GB_TBUF_X1 b(.A(a),.EN(e),.Y(y)); endmodule',
    });
    const { annotations } = read(
      cell('(DELAY (ABSOLUTE (IOPATH EN Y () () (1) (2) (4) (3))))', 'b', 'GB_TBUF_X1'),
      driver.netlist,
    );
    expect(lines(annotations, driver.netlist)).toEqual(['b/EN b/Y 1000..2000 3000..4000']);
  });

  it.each([
    [cell('(DELAY (ABSOLUTE (IOPATH A Y (1))))', 'gone'), '2:30: warning: the netlist has no instance gone'],
    [cell('(DELAY (ABSOLUTE (IOPATH B Y (1))))'), '3:26: warning: the netlist has no pin or port cki/B'],
    [
      cell('(DELAY (ABSOLUTE (IOPATH Y A (1))))'),
      '3:18: warning: the library has no arc from cki/Y to cki/A',
    ],
    [cell('(DELAY (ABSOLUTE (INTERCONNECT en z (1))))', '', 'top'), '3:18: warning: no net joins en and z'],
    [cell('(TIMINGENV (SLACK A 1 1 1 1))'), '3:1: warning: TIMINGENV is not supported'],
    [cell('(TIMINGCHECK (PERIOD A (1)) (PERIOD A (1)))'), '3:14: note: PERIOD entries are not used'],
    [cell('(DELAY)', 'cki', 'BUF'), 'cki is a BUF here, but a GB_INV_X1 in the netlist'],
  ])('says what it leaves out (%#)', (text, message) => {
    const { annotations, messages } = read(text);
    expect(lines(annotations)).toEqual([]);
    expect(messages).toEqual([expect.stringContaining(message)]);
  });

  it.each([
    ['', 'this is not SDF'],
    [SAMPLE_SDF.slice(0, 300), 'is it cut off?'],
    [cell('(DELAY (ABSOLUTE (IOPATH A Y (1,5))))'), 't.sdf:3:30: error: a value such as'],
    [cell('(DELAY (ABSOLUTE (IOPATH A Y (1:2))))'), 't.sdf:3:30: error: a value such as'],
    ['(DELAYFILE (TIMESCALE 1 day))', 'TIMESCALE takes a time'],
    [`(DELAYFILE (DATE ${'('.repeat(200_000)}`, 'limit of 200 levels'],
  ])('refuses a broken file (%#)', (text, message) => expect(() => read(text)).toThrow(message));
});
