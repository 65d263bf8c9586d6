import { expect, test } from 'vitest';
import { instanceLines, loadFiles, refusalOf } from '../../support/loading';
import { NetlistSimulator } from '../../support/netlist-simulator';
import { Random } from '../../support/random';

test('random covers compute what their rows say', async () => {
  const random = new Random(3);
  for (let round = 0; round < 300; round++) {
    const names = [...'abcd'].slice(0, random.integer(1, 4));
    const cubes = Array.from({ length: random.integer(1, 4) }, () =>
      names.map(() => random.pick([...'0011-'])).join(''),
    );
    const value = random.integer(0, 1);
    const text = `.inputs ${names.join(' ')}\n.outputs y\n.names ${names.join(' ')} y\n${cubes.map((cube) => `${cube} ${value}\n`).join('')}.end`;
    const simulator = new NetlistSimulator((await loadFiles({ 'x.blif': text })).netlist);
    for (let pattern = 0; pattern < 2 ** names.length; pattern++) {
      const bits = names.map((_, at) => (pattern >> at) & 1);
      const isListed = cubes.some((cube) => bits.every((bit, at) => cube[at] !== String(1 - bit)));
      expect(
        simulator.set(Object.fromEntries(names.map((name, at) => [name, bits[at]]))).get('y'),
        text,
      ).toBe(isListed ? value : 1 - value);
    }
  }
});

test.each([
  ['11 0', 'NAND2'],
  ['00 1', 'NOR2'],
  ['1- 1\n-1 1', 'OR2'],
  ['0- 1\n-0 1', 'NAND2'],
  ['01 1\n10 1', 'XOR2'],
  ['00 1\n11 1', 'XNOR2'],
])('the cover %j is one %s', async (rows, family) => {
  const { netlist } = await loadFiles({
    'x.blif': `.model m\n.inputs a b\n.outputs y\n.names a b y\n${rows}\n.end`,
  });
  expect(instanceLines(netlist)).toEqual([`y_g GB_${family}_X1 A1=a A2=b Y=y`]);
});

test('latches, models, cells, black boxes and a missing .end', async () => {
  const { netlist, messages } = await loadFiles({
    'x.blif': `.model top # comment\n.inputs a \\\n k\n.outputs y\n.latch a q[0] 0\n.latch a r fe k 2\n.latch a s ah k
      .subckt inner i=q[0] o=w\n.attr src "x"\n.cname u1\n.gate GB_INV_X2 A=w Y=v\n.subckt ram d[0]=v q=t\n.subckt $_DFF_PN0_ C=k D=t R=a Q=p\n.conn p y\n.end
      .model ram\n.inputs d[0]\n.outputs q\n.blackbox\n.end\n.model inner\n.inputs i\n.outputs o\n.latch i o`,
  });
  expect(instanceLines(netlist)).toEqual([
    'q_reg[0] GB_DFF_X1 D=a CK=CK Q=q[0]',
    'r_reg GB_DFFN_X1 D=a CKN=k Q=r',
    's_reg GB_LATCH_X1 D=a G=k Q=s',
    'u1/o_reg GB_DFF_X1 D=q[0] CK=CK Q=w',
    'GB_INV_X2_g GB_INV_X2 A=w Y=v',
    'ram_g ram d[0]=v q=t',
    'p_reg GB_DFFR_X1 D=t CK=k RN=a Q=y',
  ]);
  expect(netlist.ports.at(-1)).toMatchObject({ name: 'CK', implicit: true });
  expect(messages).toEqual([
    expect.stringMatching(/has no .end/),
    expect.stringMatching(/ram is a black box/),
  ]);
});

test.each([
  ['.names a b y\n1', /x.blif:3:1.*cut off/],
  ['.names a y\n1 1\n0 0\n.end', /x.blif:4:1.*not both/],
  ['.latch a y as k 0', /type as/],
  ['.name a y', /did you mean .names/],
  ['.subckt m a=a\n.end', /instantiates itself/],
])('refuses %j', async (text, message) => {
  expect(await refusalOf({ 'x.blif': `.model m\n${text}` })).toMatch(message);
});
