// Parallel-prefix adders (Sklansky, 1960; Kogge and Stone, 1973).
import { ModuleWriter } from './module-writer';

interface AdderShape {
  name: string;
  width: number;
  style: 'Sklansky' | 'Kogge-Stone';
  hasCarryIn?: boolean;
  hasCarryOut?: boolean;
}

export function adderModule({ name, width, style, hasCarryIn, hasCarryOut }: AdderShape): string {
  const module = new ModuleWriter(name, [
    `A ${width}-bit ${style} adder. g7_4 is true if bits 7 to 4 generate a carry, and p7_4 if they propagate one.`,
  ]);
  const [x, y] = [module.port('input', 'x', width), module.port('input', 'y', width)];
  const [carryIn] = hasCarryIn ? module.port('input', 'carry_in') : [];
  const sum = module.port('output', 'sum', width + (hasCarryOut ? 1 : 0));

  // Signals are made when first asked for, so that no gate is left without a load.
  const made = new Set<string>();
  const once = (family: string, net: string, inputs: () => string[]): string => {
    if (!made.has(net)) made.add(module.gate(family, net, ...inputs()));
    return net;
  };
  /** The lowest bit of the upper part of a group. */
  const split = (high: number, low: number): number => {
    const half = 2 ** Math.floor(Math.log2(high - low));
    return style === 'Sklansky' ? low + half : high - half + 1;
  };
  const propagate = (high: number, low: number): string =>
    high === low
      ? once('XOR2', `p${high}`, () => [x[high], y[high]])
      : once('AND2', `p${high}_${low}`, () => [
          propagate(high, split(high, low)),
          propagate(split(high, low) - 1, low),
        ]);
  const generate = (high: number, low: number): string => {
    if (high === 0 && carryIn)
      return once('AO21', 'g0_in', () => [propagate(0, 0), carryIn, module.gate('AND2', 'g0', x[0], y[0])]);
    if (high === low) return once('AND2', `g${high}`, () => [x[high], y[high]]);
    const middle = split(high, low);
    return once('AO21', `g${high}_${low}`, () => [
      propagate(high, middle),
      generate(middle - 1, low),
      generate(high, middle),
    ]);
  };

  for (let bit = 0; bit < width; bit++) {
    module.comment(`Bit ${bit}`);
    if (bit === 0 && !carryIn) module.gate('XOR2', sum[0], x[0], y[0]);
    else module.gate('XOR2', sum[bit], propagate(bit, bit), bit === 0 ? carryIn : generate(bit - 1, 0));
  }
  if (hasCarryOut) {
    module.comment('Carry out');
    module.gate('BUF', sum[width], generate(width - 1, 0));
  }
  return module.text();
}
