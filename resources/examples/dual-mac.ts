// The example design: two multipliers feeding an accumulator, as in a FIR filter or a complex multiplication.
import { adderModule } from './adder';
import { ModuleWriter } from './module-writer';
import { multiplierModules, OPERAND_WIDTH, PRODUCT_WIDTH } from './multiplier';

const TERM_WIDTH = PRODUCT_WIDTH + 1;
const TOTAL_WIDTH = 40;
const RESULT_WIDTH = 32;

const DESCRIPTION = [
  'dual_mac: a pipelined dual multiply-accumulate unit, on the cells of the built-in library.',
  '',
  'On each clock with in_valid high, with signed 16-bit operands and a 40-bit total:',
  '',
  '    total = (clear ? 0 : total) + a * b + (subtract ? -(c * d) : c * d)',
  '',
  'Six clocks after the edge that takes the operands, out_valid is high and result holds the total,',
  'limited to 32 signed bits; saturated says whether it had to be limited. rst_n clears the total.',
  '',
  '    Stage 1  partial products, and 16 rows down to 6    Stage 4  sum or difference of the products',
  '    Stage 2  6 rows down to 2                           Stage 5  accumulation',
  '    Stage 3  final addition of each product             Stage 6  saturation',
];

/** Returns the signal at the start of each stage, from stage 1. */
function delayLine(
  module: ModuleWriter,
  name: string,
  input: string,
  stages: number,
  resetNet?: string,
): string[] {
  const taps = [input];
  for (let stage = 1; stage <= stages; stage++)
    taps.push(...module.register(`${name}${stage}`, taps.slice(-1), resetNet));
  return taps;
}

function tree(module: ModuleWriter, kind: string, name: string, bits: string[]): string {
  const thirds = [0, 1, 2].map((part) => bits.filter((_, at) => Math.floor((3 * at) / bits.length) === part));
  return module.gate(
    `${kind}3`,
    name,
    ...thirds.map((part, at) => module.gate(kind + part.length, `${name}${at}`, ...part)),
  );
}

function saturation(module: ModuleWriter, total: string[]): void {
  module.comment('Stage 6: the total fits if its top bits are all alike.');
  const top = total.slice(RESULT_WIDTH - 1);
  const allHigh = tree(module, 'AND', 'top_all', top);
  const overflow = module.gate(
    'NOR2',
    'overflow',
    allHigh,
    module.gate('INV', 'top_none', tree(module, 'OR', 'top_any', top)),
  );
  const useLimit = module.gate('BUF', 'use_limit', overflow);
  const sign = total[TOTAL_WIDTH - 1];
  const positive = module.gate('INV', 'positive', sign);
  const limited = module
    .bus('limited', RESULT_WIDTH - 1)
    .map((net, bit) => module.gate('MUX2', net, total[bit], positive, useLimit));
  module.register('result', [...limited, sign]);
  module.register('saturated', [overflow]);
}

function topModule(): string {
  const module = new ModuleWriter('dual_mac', DESCRIPTION);
  for (const name of ['clk', 'rst_n', 'in_valid', 'clear', 'subtract']) module.port('input', name);
  const operands = [...'abcd'].map((name) => [name, module.port('input', name, OPERAND_WIDTH)] as const);
  module.port('output', 'out_valid');
  module.port('output', 'result', RESULT_WIDTH);
  module.port('output', 'saturated');

  module.comment('Control follows the data down the pipeline; valid3 is valid in stage 3.');
  const controlReset = module.gate('BUF', 'control_rst_n', 'rst_n');
  const valid = delayLine(module, 'valid', 'in_valid', 6, controlReset);
  module.register('out_valid', [valid[6]], controlReset);
  const subtract = delayLine(module, 'subtract', 'subtract', 4);
  const clear = delayLine(module, 'clear', 'clear', 4);

  module.comment('Input registers.');
  for (const [name, bits] of operands) module.register(`${name}1`, bits);

  module.comment('Stages 1 to 3: the two products. The second is inverted if it is to be subtracted.');
  const [ab, cd] = ['ab', 'cd'].map((name) => {
    module.instance('multiplier', `multiply_${name}`, {
      clk: 'clk',
      x: `${name[0]}1`,
      y: `${name[1]}1`,
      product: name,
    });
    return module.bus(name, PRODUCT_WIDTH);
  });
  const invert = module.gate('BUF', 'invert', subtract[3]);
  module.register('ab4', ab);
  module.register(
    'cd4',
    module.bus('cd_signed', PRODUCT_WIDTH).map((net, bit) => module.gate('XOR2', net, cd[bit], invert)),
  );

  module.comment('Stage 4: their sum, or zero if the operands were not valid.');
  const combined = module.bus('combined', TERM_WIDTH);
  const [x, y] = ['ab4', 'cd4'].map((name) => `{${name}[${PRODUCT_WIDTH - 1}], ${name}}`);
  module.instance('term_adder', 'combine', { x, y, carry_in: subtract[4], sum: 'combined' });
  const take = module.gate('BUF', 'take', valid[4]);
  const taken = module
    .bus('taken', TERM_WIDTH)
    .map((net, bit) => module.gate('AND2', net, combined[bit], take));
  module.register('term', taken.slice(0, -1));

  module.comment('Stage 5: accumulation.');
  const [termSign] = module.register('term_sign', taken.slice(-1));
  module.addLoad(termSign, 3 * (TOTAL_WIDTH - PRODUCT_WIDTH));
  const [keepFlop] = module.register('keep5', [module.gate('NAND2', 'keep4', clear[4], valid[4])]);
  const keep = module.gate('BUF', 'keep', keepFlop);
  const total = module.register(
    'total',
    module.bus('next_total', TOTAL_WIDTH),
    module.gate('BUF', 'total_rst_n', 'rst_n'),
  );
  module.bus('kept', TOTAL_WIDTH).forEach((net, bit) => module.gate('AND2', net, total[bit], keep));
  module.instance('total_adder', 'accumulate', {
    x: 'kept',
    y: `{${`${termSign}, `.repeat(TOTAL_WIDTH - PRODUCT_WIDTH)}term}`,
    sum: 'next_total',
  });

  saturation(module, total);
  return module.text();
}

export function dualMacVerilog(): string {
  return [
    topModule(),
    ...multiplierModules(),
    adderModule({ name: 'term_adder', width: TERM_WIDTH, style: 'Kogge-Stone', hasCarryIn: true }),
    adderModule({ name: 'total_adder', width: TOTAL_WIDTH, style: 'Kogge-Stone' }),
  ].join('\n');
}
