// Turns the cover of a `.names` into gates: one gate where the function is a simple one, else AND gates and an OR.
import { ONE, ZERO } from '../netlist/module';
import type { ModuleBuilder } from '../netlist/module-builder';

export interface Cover {
  inputs: number[];
  output: number;
  /** One character for each input: 0, 1 or -. */
  cubes: string[];
  /** The cubes list where the output is 0. */
  isOffSet: boolean;
  offset: number;
}

interface Literal {
  bit: number;
  isInverted: boolean;
}

/** Whether the cubes are all those with an odd (1) or an even (0) number of ones. */
function parityOf(cubes: string[], width: number): number | undefined {
  if (width < 2 || cubes.length !== 2 ** (width - 1) || new Set(cubes).size !== cubes.length)
    return undefined;
  const parities = new Set(
    cubes.map((cube) => (cube.includes('-') ? -1 : cube.replaceAll('0', '').length % 2)),
  );
  return parities.size === 1 && !parities.has(-1) ? [...parities][0] : undefined;
}

export function addCover(builder: ModuleBuilder, { inputs, output, cubes, isOffSet, offset }: Cover): void {
  const products = cubes.map((cube) =>
    inputs.flatMap((bit, at): Literal[] => (cube[at] === '-' ? [] : [{ bit, isInverted: cube[at] === '0' }])),
  );
  if (products.length === 0) return builder.assign(output, ZERO, offset);
  if (products.some((literals) => literals.length === 0))
    return builder.assign(output, isOffSet ? ZERO : ONE, offset);

  const gate = (isAnd: boolean, inverts: boolean, literals: Literal[], net?: number): number => {
    // De Morgan spares the inverters where every input has one.
    const flips = literals.every(({ isInverted }) => isInverted);
    const bits = literals.map(({ bit, isInverted }) =>
      isInverted && !flips ? builder.inverse(bit, offset) : bit,
    );
    return builder.addLogic(
      (inverts === flips ? '' : 'N') + (isAnd === flips ? 'OR' : 'AND'),
      bits,
      output,
      offset,
      net,
    );
  };
  const parity = parityOf(cubes, inputs.length);
  if (parity !== undefined)
    builder.addLogic((parity === 1) === isOffSet ? 'XNOR' : 'XOR', inputs, output, offset, output);
  else if (products.length === 1) gate(true, isOffSet, products[0], output);
  else {
    const terms = products.map((literals) =>
      literals.length === 1 ? literals[0] : { bit: gate(true, false, literals), isInverted: false },
    );
    gate(false, isOffSet, terms, output);
  }
}
