/**
 * A `.bench` circuit with its flops cut, for peers that take none. Columns keep Guardband's order, and the buffer
 * before each new output adds no class of faults. FSIM wants the circuit's name on the first line.
 */
export function cutFlops(name, bench) {
  const lines = bench.split('\n').map((line) => line.trim());
  const flops = lines.map((line) => /^(\S+)\s*=\s*DFF\((.+)\)$/.exec(line)).filter(Boolean);
  return [
    `# ${name}`,
    ...lines.filter((line) => line.startsWith('INPUT(')),
    ...flops.map(([, state]) => `INPUT(${state})`),
    ...lines.filter((line) => line.startsWith('OUTPUT(')),
    ...flops.map(([, state]) => `OUTPUT(${state}_next)`),
    ...flops.map(([, state, data]) => `${state}_next = BUFF(${data})`),
    ...lines.filter((line) => /^[^#]+=/.test(line) && !line.includes('DFF(')),
    '',
  ].join('\n');
}
