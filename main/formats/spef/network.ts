import type { NetParasitics } from '../../design/annotations';

/** For each node, the lowest node that resistors join it to. */
function islandsOf({ nodeCapacitancePf, resistors }: NetParasitics): number[] {
  const parents = nodeCapacitancePf.map((_, node) => node);
  const rootOf = (start: number): number => {
    let node = start;
    while (parents[node] !== node) node = parents[node] = parents[parents[node]];
    return node;
  };
  for (const { from, to } of resistors) {
    const [a, b] = [rootOf(from), rootOf(to)];
    parents[Math.max(a, b)] = Math.min(a, b);
  }
  return parents.map((_, node) => rootOf(node));
}

/** Moves whatever no resistor joins to `anchor` onto that node, so that no capacitance or pin is lost. */
export function connected(network: NetParasitics, anchor: number): NetParasitics {
  const islands = islandsOf(network);
  const isJoined = (node: number): boolean => islands[node] === islands[anchor];
  if (islands.every((island) => island === 0)) return network;
  let count = 0;
  const kept = islands.map((_, node) => (isJoined(node) ? count++ : undefined));
  const renumbered = (node: number): number => kept[node] ?? kept[anchor] ?? 0;
  const nodeCapacitancePf = new Array<number>(count).fill(0);
  network.nodeCapacitancePf.forEach(
    (capacitancePf, node) => (nodeCapacitancePf[renumbered(node)] += capacitancePf),
  );
  return {
    nodeCapacitancePf,
    resistors: network.resistors
      .filter(({ from }) => isJoined(from))
      .map(({ from, to, resistanceKohm }) => ({
        from: renumbered(from),
        to: renumbered(to),
        resistanceKohm,
      })),
    pinNodes: new Map([...network.pinNodes].map(([pin, node]) => [pin, renumbered(node)])),
  };
}
