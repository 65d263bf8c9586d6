// Stages of one gate driving a long wire, with their SPEF.
import { loadTimedDesign, timerFor } from '../../main/analysis/loading/load-timing';
import { Diagnostics } from '../../main/design/diagnostics';
import { NameIndex } from '../../main/design/name-index';
import { textSource, type SourceRole } from '../../main/design/source';
import { inputsOf } from './running';

export const SPEF_HEADER = `*SPEF "IEEE 1481-1998"
*DESIGN "top"
*DATE "today"
*VENDOR "none"
*PROGRAM "test"
*VERSION "1"
*DESIGN_FLOW "MISSING_NETS"
*DIVIDER /
*DELIMITER :
*BUS_DELIMITER [ ]
*T_UNIT 1 NS
*C_UNIT 1 PF
*R_UNIT 1 KOHM
*L_UNIT 1 HENRY
`;

/** A line of equal pi sections from `driver`, with the loads spread along it and the last at its end. */
export function lineSpef(
  net: string,
  driver: string,
  loads: string[],
  kohm: number,
  pf: number,
  sections = 6,
) {
  const nodes = Array.from({ length: sections + 1 }, (_, at) => `${net}:${at}`);
  nodes[0] = driver;
  loads.forEach((load, index) => (nodes[(sections * (index + 1)) / loads.length] = load));
  const connection = (pin: string, drives: boolean) =>
    pin.includes(':') ? `*I ${pin} ${drives ? 'O' : 'I'}` : `*P ${pin} ${drives ? 'I' : 'O'}`;
  return [
    `*D_NET ${net} ${pf}`,
    '*CONN',
    connection(driver, true),
    ...loads.map((load) => connection(load, false)),
    '*CAP',
    ...nodes.map((node, at) => `${at + 1} ${node} ${pf / sections / (at % sections === 0 ? 2 : 1)}`),
    '*RES',
    ...nodes.slice(1).map((node, at) => `${at + 1} ${nodes[at]} ${node} ${kohm / sections}`),
    '*END\n',
  ].join('\n');
}

/** Times files named after their role, such as `top.spef`. Edges and bounds default to rising and late. */
export async function timeFiles(files: Record<string, string>, delayModel?: 'ceff' | 'lumped') {
  const roles = { v: 'netlist', lib: 'liberty' };
  const sources = Object.entries(files).map(([name, text]) => {
    const extension = name.split('.')[1];
    return textSource(name, (roles[extension] ?? extension) as SourceRole, text);
  });
  const diagnostics = new Diagnostics();
  const timed = await loadTimedDesign(inputsOf(...sources), diagnostics, delayModel);
  const timer = timerFor(timed, timed.design.nominal);
  const { delays, core } = timer;
  const names = new NameIndex(timer.netlist);
  const pinOf = (name: string) => names.pin(name) ?? names.port(name)!;
  return {
    timer,
    timed,
    pinOf,
    codes: diagnostics.all.map(({ code }) => code),
    slewNs: (pin: string, edge = 0) => core.kernels.pinSlewNs(delays.struct, pinOf(pin), edge, 0),
    wireNs: (pin: string, edge = 0) => delays.wireDelayNs?.[4 * pinOf(pin) + 2 * edge] ?? 0,
    gateNs: (pin: string, edge = 0) =>
      Math.max(
        ...delays
          .arcsInto(pinOf(pin))
          .filter(({ shape }) => shape.toEdge === edge)
          .map(({ arc }) => delays.arcDelayNs[2 * arc]),
      ),
  };
}
