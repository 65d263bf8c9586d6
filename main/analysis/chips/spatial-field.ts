// Which square of the die each gate is in, and how strongly squares are correlated.
import { FIELD_SIDE } from '#core/interface';
import type { Placement } from '../../design/annotations';
import { NONE } from '../../design/netlist';
import type { DelayGraph } from '../timing/delay-graph';

/** The square at a step along a Hilbert curve, on which near steps are always near squares. */
function hilbertSquare(step: number): number {
  let [x, y] = [0, 0];
  for (let side = 1; side < FIELD_SIDE; side *= 2, step >>= 2) {
    const right = (step >> 1) & 1;
    const upper = (step ^ right) & 1;
    if (!upper) [x, y] = right ? [side - 1 - y, side - 1 - x] : [y, x];
    [x, y] = [x + side * right, y + side * upper];
  }
  return y * FIELD_SIDE + x;
}

/** Placed gates take their own square. The others follow the timer's depth-first order, which keeps logic cones together. */
export function instanceSquares(graph: DelayGraph, placement: Placement | undefined): Int32Array {
  const { connectivity, netlist, order } = graph;
  const count = netlist.instanceNames.length;
  const curve = Array.from({ length: FIELD_SIDE ** 2 }, (_, step) => hilbertSquare(step));
  const squares = new Int32Array(count).fill(NONE);
  let placed = 0;
  const place = (instance: number): void => {
    if (instance !== NONE && squares[instance] === NONE)
      squares[instance] = curve[Math.floor((curve.length * placed++) / count)];
  };
  for (let position = 0; position < connectivity.vertexCount; position++) {
    const driver = connectivity.firstDriver[order[position]];
    if (driver !== NONE) place(netlist.pinInstance[driver]);
  }
  for (let instance = 0; instance < count; instance++) place(instance);
  if (!placement) return squares;

  const stepOf = (share: number): number =>
    Math.min(FIELD_SIDE - 1, Math.max(0, Math.floor(FIELD_SIDE * share)));
  return squares.map((square, instance) => {
    const [x, y] = [
      placement.xUm[instance] / placement.widthUm,
      placement.yUm[instance] / placement.heightUm,
    ];
    return Number.isNaN(x + y) ? square : stepOf(y) * FIELD_SIDE + stepOf(x);
  });
}

/** Weights that turn white noise into a field whose correlation falls to about 1/e over `lengthShare` of the die's side. */
export function smoothingWeights(lengthShare: number): number[] {
  const squares = Array.from({ length: FIELD_SIDE }, (_, square) => square);
  return squares.flatMap((square) => {
    const weights = squares.map((other) =>
      Math.exp(-2 * ((square - other) / (lengthShare * FIELD_SIDE)) ** 2),
    );
    const length = Math.hypot(...weights);
    return weights.map((weight) => weight / length);
  });
}
