import { describe, expect, it } from 'vitest';
import { Diagnostics, formatDiagnostic } from '../../../main/design/diagnostics';
import { pinName } from '../../../main/design/netlist';
import { textSource } from '../../../main/design/source';
import { readSpef } from '../../../main/formats/spef/read';
import { loadFiles } from '../../support/loading';
import { SAMPLE_VERILOG } from '../sdc/sample';
import { SAMPLE_SPEF, SPEF_HEADER } from './sample';

const { netlist } = await loadFiles({ 'top.v': SAMPLE_VERILOG });

function read(text: string) {
  const diagnostics = new Diagnostics();
  const nets = [...readSpef(textSource('t.spef', 'spef', text), netlist, diagnostics)].map(
    ([net, network]) => [
      netlist.netNames[net],
      {
        fF: network.nodeCapacitancePf.map((pf) => Math.round(pf * 1e3)),
        ohms: network.resistors.map(({ from, to, resistanceKohm }) => [
          from,
          to,
          Math.round(resistanceKohm * 1e3),
        ]),
        pins: Object.fromEntries([...network.pinNodes].map(([pin, node]) => [pinName(netlist, pin), node])),
      },
    ],
  );
  return { nets: Object.fromEntries(nets), messages: diagnostics.all.map(formatDiagnostic) };
}

describe('SPEF', () => {
  it('reads detailed, lumped and reduced nets', () => {
    const { nets, messages } = read(SAMPLE_SPEF);
    expect(nets).toEqual({
      'a[0]': {
        fF: [10, 40, 50],
        ohms: [
          [0, 2, 100],
          [2, 1, 200],
        ],
        pins: { 'a[0]': 0, 'u1/inv/A': 1 },
      },
      m: { fF: [50], ohms: [], pins: { 'mix/Y': 0, 'x.y_reg[0]/D': 0 } },
      z: { fF: [70], ohms: [], pins: { z: 0, 'out/Y': 0 } },
      t1: { fF: [40, 50], ohms: [[0, 1, 50]], pins: { 'k\\l/Y': 0, 'out/A2': 1 } },
    });
    expect(messages).toEqual([expect.stringContaining('no parasitics are given for')]);
  });

  it('loses no capacitance that hangs on no resistor', () => {
    const { nets, messages } = read(
      `${SPEF_HEADER}*D_NET z 3 *CONN *P z O *I out:Y O *CAP 1 z 1 2 z:9 2 *RES 1 out:Y z 5 *END`,
    );
    expect(nets.z).toEqual({ fF: [10, 20], ohms: [[1, 0, 5]], pins: { z: 0, 'out/Y': 1 } });
    expect(messages[0]).toContain('spef/disconnected');
  });

  it.each([
    ['*D_NET gone 1 *END', '5:1: warning: the netlist has no net gone'],
    ['*D_NET z 1 *CONN *I gone:A I *END', '5:21: warning: the netlist has no pin or port gone/A'],
    ['*D_NET z 1 *CONN *I mix:Y O *END', '5:21: warning: mix/Y is not on z in the netlist'],
    ['*D_NET z 1 *CONN *I out:Y O *END', '5:1: warning: z does not connect z here'],
    ['*D_NET z -1 *END', '5:10: warning: this value is negative'],
  ])('warns of %s', (text, message) => expect(read(SPEF_HEADER + text).messages[0]).toContain(message));

  it.each([
    ['module top;', 'this is not SPEF'],
    [SAMPLE_SPEF.slice(0, SAMPLE_SPEF.indexOf('*RES')), 'is it cut off?'],
    [
      `${SPEF_HEADER}*D_NET z 1 *CAP\n1 z 0,5\n2 z 1 *END`,
      't.spef:6:5: error: a number is expected here, not 0,5',
    ],
    ['*SPEF "" *D_NET z 1 *END', 'no *C_UNIT'],
    ['*SPEF "" *C_UNIT 1 XF', 'one of F, UF, NF, PF, FF is expected'],
  ])('refuses a broken file (%#)', (text, message) => expect(() => read(text)).toThrow(message));
});
