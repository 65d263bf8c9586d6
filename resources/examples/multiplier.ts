// A pipelined signed multiplier: partial products after Baugh and Wooley (1973), reduced after Dadda (1965).
import { adderModule } from './adder';
import { ModuleWriter } from './module-writer';

export const OPERAND_WIDTH = 16;
export const PRODUCT_WIDTH = 2 * OPERAND_WIDTH;

/** The heights to which each pipeline stage brings the columns, one level of adders at a time. */
const STAGE_HEIGHTS = [
  [13, 9, 6],
  [4, 3, 2],
];
const ONE = "1'b1";

/** The bits of each weight, the earliest to settle first. */
type Columns = string[][];

function partialProducts(module: ModuleWriter, x: string[], y: string[]): Columns {
  const columns: Columns = Array.from({ length: PRODUCT_WIDTH - 1 }, (_, weight) =>
    weight === OPERAND_WIDTH ? [ONE] : [],
  );
  module.comment('Each operand bit feeds sixteen gates.');
  const [xs, ys] = [x, y].map((bits, operand) =>
    bits.map((bit, at) => module.gate('BUF', `${'xy'[operand]}${at}`, bit)),
  );
  const sign = OPERAND_WIDTH - 1;
  for (let row = 0; row < OPERAND_WIDTH; row++) {
    module.comment(`Partial product ${row}; terms with one sign bit are inverted.`);
    for (let bit = 0; bit < OPERAND_WIDTH; bit++) {
      const family = (row === sign) === (bit === sign) ? 'AND2' : 'NAND2';
      columns[row + bit].push(module.gate(family, `pp${row}_${bit}`, xs[bit], ys[row]));
    }
  }
  return columns;
}

function reduce(module: ModuleWriter, columns: Columns, height: number): Columns {
  module.comment(`Down to ${height} rows.`);
  let carries: string[] = [];
  return columns.map((column, weight) => {
    const waiting = [...column];
    const [carriesIn, sums]: string[][] = [carries, []];
    carries = [];
    for (let excess = waiting.length + carriesIn.length - height; excess > 0; excess -= 2) {
      const inputs = waiting.splice(0, excess > 1 ? 3 : 2);
      const id = `${height}_${weight}_${sums.length}`;
      const [sum, carry] = [`s${id}`, `c${id}`];
      if (inputs[0] === ONE) {
        module.gate('XNOR2', sum, ...inputs.slice(1));
        module.gate('OR2', carry, ...inputs.slice(1));
      } else module.cell(inputs.length === 3 ? 'FA' : 'HA', `add${id}`, inputs, { S: sum, CO: carry });
      sums.push(sum);
      carries.push(carry);
    }
    return [...waiting, ...carriesIn, ...sums];
  });
}

export function multiplierModules(): string[] {
  const module = new ModuleWriter('multiplier', [
    'product = x * y, signed, two clocks later. The final addition is left for the next register to catch.',
    's9_20_1 and c9_20_1 are the sum and carry of adder 1 in column 20, on the way down to 9 rows.',
  ]);
  module.port('input', 'clk');
  const [x, y] = ['x', 'y'].map((name) => module.port('input', name, OPERAND_WIDTH));
  const product = module.port('output', 'product', PRODUCT_WIDTH);

  const tall = STAGE_HEIGHTS[0].reduce(
    (columns, height) => reduce(module, columns, height),
    partialProducts(module, x, y),
  );
  module.comment('Pipeline register, by column.');
  const held = tall.map((column, weight) => module.register(`column${weight}`, column));
  const [[lowest], ...pairs] = STAGE_HEIGHTS[1].reduce(
    (columns, height) => reduce(module, columns, height),
    held,
  );
  module.comment('Pipeline register: two rows are left.');
  module.gate('BUF', product[0], ...module.register('lowest', [lowest]));
  for (const row of [0, 1])
    module.register(
      `row${row}`,
      pairs.map((pair) => pair[row]),
    );

  module.comment('The final addition. Inverting its carry adds the last constant of the signed scheme.');
  const sum = `{carry, product[${PRODUCT_WIDTH - 2}:1]}`;
  module.wire('carry');
  module.instance('product_adder', 'final_add', { x: 'row0', y: 'row1', sum });
  module.gate('INV', product[PRODUCT_WIDTH - 1], 'carry');
  return [
    module.text(),
    adderModule({ name: 'product_adder', width: pairs.length, style: 'Sklansky', hasCarryOut: true }),
  ];
}
