// Seeded designs with everything that makes scan hard: several clocks and edges, gated and divided clocks, and resets.
import type { Random } from './random';

/** In the built-in library's cells. Each flop's output is `q` and its number. */
export function randomClockedDesign(random: Random, flopCount: number): string {
  const nets = ['a[0]', 'a[1]', 'a[2]', ...Array.from({ length: flopCount }, (_, flop) => `q${flop}`)];
  const any = () => random.pick(nets);
  const lines = [
    "GB_CLKGATE_X1 gate(.CK(ck), .E(q1), .TE(1'b0), .GCK(gated));",
    'GB_LATCHN_X1 hold(.D(q2), .GN(ck2), .Q(held)); GB_AND2_X1 plain(.A1(ck2), .A2(held), .Y(anded));',
    'GB_AND2_X1 soft(.A1(rn), .A2(q0), .Y(soft_rn)); GB_INV_X1 flip(.A(ck), .Y(ckn));',
  ];
  for (let gate = 0; gate < 2 * flopCount; gate++) {
    const kind = random.pick(['NAND2', 'NOR2', 'XOR2']);
    lines.push(`GB_${kind}_X1 g${gate}(.A1(${any()}), .A2(${any()}), .Y(n${gate}));`);
    nets.push(`n${gate}`);
  }
  for (let flop = 0; flop < flopCount; flop++) {
    const clock = flop < 3 ? 'ck' : random.pick(['ck', 'ck', 'ck2', 'ckn', 'gated', 'anded', 'q0']);
    const reset = flop < 3 ? 'rn' : random.pick(['rn', 'soft_rn']);
    const [cell, pins] = random.pick([
      ['DFF', `.CK(${clock})`],
      ['DFFR', `.CK(${clock}), .RN(${reset})`],
      ['DFFS', `.CK(${clock}), .SN(${reset})`],
      ['DFFN', `.CKN(${clock})`],
    ]);
    lines.push(
      `GB_${cell}_X1 f${flop}(.D(n${random.integer(0, 2 * flopCount - 1)}), ${pins}, .Q(q${flop}));`,
    );
  }
  lines.push(`GB_BUF_X1 o0(.A(${any()}), .Y(y[0])); GB_BUF_X1 o1(.A(${nets.at(-1)}), .Y(y[1]));`);
  return `module top(input ck, ck2, rn, input [2:0] a, output [1:0] y);\n${lines.join('\n')}\nendmodule\n`;
}

/** Two flops, the second behind an inverter, on one chain from `si` to `so`. */
export const TWO_FLOP_CHAIN = `module top(input ck, se, si, input [1:0] a, output y, so);
  GB_SDFF_X1 f1(.D(a[0]), .SI(si), .SE(se), .CK(ck), .Q(q1)); GB_INV_X1 i(.A(q1), .Y(n1));
  GB_SDFF_X1 f2(.D(y), .SI(n1), .SE(se), .CK(ck), .Q(so)); GB_AND2_X1 g(.A1(a[1]), .A2(q1), .Y(y));
endmodule
`;
