import { expect, test } from 'vitest';
import { instanceLines, loadFiles, refusalOf } from '../../support/loading';

test('each line is one instance, and flops share a clock that comes last', async () => {
  const { netlist, usesBuiltInLibrary, nominal } = await loadFiles({
    'dir/s1.bench':
      'input(1)\nINPUT(CK)\noutput(y)\nq = dff(y) # state\ny = NAND (1, CK, q, q, y_g)\ny_g = nor(q)\nz = MUX(q, 1, k)\nk = vdd',
  });
  expect(instanceLines(netlist)).toEqual([
    'q_reg GB_DFF_X1 D=y CK=CK_ Q=q',
    'y_g_ GB_NAND5_X1 A1=1 A2=CK A3=q A4=q A5=y_g Y=y',
    'y_g_g GB_INV_X1 A=q Y=y_g',
    'z_g GB_MUX2_X1 A=1 B=k S=q Y=z',
  ]);
  expect(netlist.ports.map(({ name, implicit }) => [name, implicit])).toEqual([
    ['1', undefined],
    ['CK', undefined],
    ['y', undefined],
    ['CK_', true],
  ]);
  expect([netlist.top, usesBuiltInLibrary, nominal.name]).toEqual(['s1', true, 'typical']);
});

test('every listed output is a port with a name of its own', async () => {
  const { netlist, messages } = await loadFiles({
    'x.bench': 'INPUT(a)\nOUTPUT(a)\nOUTPUT(y)\nOUTPUT(y)\ny = NOT(a)',
  });
  expect(netlist.ports.map(({ name, net }) => `${name}=${netlist.netNames[net]}`)).toEqual([
    'a=a',
    'a_out=a',
    'y=y',
    'y_2=y',
  ]);
  expect(messages).toEqual([expect.stringMatching(/x.bench:4:1: note: an output is listed again/)]);
});

test.each([
  ['INPUT(a)\ny = NANDD(a, a)\n', /x.bench:2:5.*did you mean NAND/],
  ['INPUT(a)\ny = NOT(a, a)', /x.bench:2:1.*exactly 1/],
  ['INPUT(a)\ny = AND(a, ', /x.bench:2:11.*cut off/],
  ['INPUT(a)\ny AND(a)', /x.bench:2:3.*expected "="/],
  ['INPUT(a)\nINPUT(a)', /two drivers/],
  ['# only a comment', /no ports and no gates/],
])('refuses %j', async (text, message) => {
  expect(await refusalOf({ 'x.bench': text })).toMatch(message);
});
