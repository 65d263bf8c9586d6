// Finds scan chains by what the design does while its scan enable is held.
import { variablesOf } from '../../design/expression';
import { NONE, cellOf, cellPinOf, type Design, type Netlist } from '../../design/netlist';
import type { ScanAccess, ScanCell, ScanChain } from '../../design/scan';
import { nodesReading } from '../logic/word-values';
import { ClockedDesign, type Element } from './clocked-design';
import { scanPinsOf } from './scan-cells';
import { findTestMode, type TestMode } from './test-mode';

const MAX_LOCKUPS = 4;
/** How many gates may lie between a scan enable and a plain flop, not counting buffers and inverters. */
const MUX_DEPTH = 3;
const MAX_PINS_NEAR_FLOP = 1000;
/** Chains of plain flops behind multiplexers are looked for only if so few ports could be their enable. */
const MAX_ENABLE_CANDIDATES = 8;

export interface TracedScan extends ScanAccess {
  design: ClockedDesign;
  mode: TestMode;
  /** The flops that are on a chain. */
  cellOfFlop: Map<Element, ScanCell>;
}

/** What a flop or an output port takes while shifting: another flop, or a port. */
interface Link {
  flop?: Element;
  port?: number;
  inverted: boolean;
  lockups: number[];
}

function linkOf(design: ClockedDesign, { shift }: TestMode, literal: number): Link | undefined {
  const lockups: number[] = [];
  while (lockups.length <= MAX_LOCKUPS) {
    const source = shift.sourceOf(literal);
    if (source === undefined) return undefined;
    const element = design.elementAt(source);
    if (!element || element.isFlop)
      return { flop: element, port: design.portAt(source), inverted: (source & 1) === 1, lockups };
    const enable = shift.sourceOf(element.clock);
    if (shift.valueOf(element.clock) !== 1 && design.portAt(enable) === undefined) return undefined;
    lockups.unshift(element.instance);
    literal = element.next ^ (source & 1);
  }
  return undefined;
}

/** By flop that can shift: what it takes. A trailing-edge flop would take the new value of a leading-edge one. */
function shiftLinks(design: ClockedDesign, mode: TestMode): Map<Element, Link> {
  const links = new Map<Element, Link>();
  for (const [flop, { isTrailing }] of mode.flopClocks) {
    const link = mode.shift.valueOf(flop.forced) === 0 ? linkOf(design, mode, flop.next) : undefined;
    if (!link || mode.clocks.has(link.port ?? NONE)) continue;
    if (!(isTrailing && link.flop && !mode.flopClocks.get(link.flop)?.isTrailing)) links.set(flop, link);
  }
  return links;
}

/** By flop: how many shifts a port is away from it, or 0 if it is fed by none. */
function depthsOf(links: Map<Element, Link>): Map<Element, number> {
  const depths = new Map<Element, number>();
  for (const start of links.keys()) {
    const path: Element[] = [];
    let flop: Element | undefined = start;
    for (; flop && links.has(flop) && !depths.has(flop); flop = links.get(flop)?.flop) {
      depths.set(flop, 0);
      path.push(flop);
    }
    const base = flop ? (depths.get(flop) ?? 0) : 0;
    if (!flop || base > 0) path.forEach((each, index) => depths.set(each, base + path.length - index));
  }
  return depths;
}

function traceUnder(design: ClockedDesign, enables: number[]): TracedScan {
  const { model, netlist } = design;
  const mode = findTestMode(design, enables);
  const links = shiftLinks(design, mode);
  const depths = depthsOf(links);
  const readsEnable = nodesReading(model.network, design.nodesOfPorts(mode.enables));
  // Longest first, since an ordinary output may show a flop in mid-chain; then last declared first.
  const ends = model.outputPorts
    .flatMap((port) => {
      const link = linkOf(design, mode, model.netLiteral[netlist.ports[port].net]);
      const depth = (link?.flop && depths.get(link.flop)) ?? 0;
      return link?.flop && depth > 0 ? [{ port, tail: link.flop, inverted: link.inverted, depth }] : [];
    })
    .sort((a, b) => b.depth - a.depth || b.port - a.port);

  const chainOfTail = new Map<Element, ScanChain>();
  const cellOfFlop = new Map<Element, ScanCell>();
  const scanIns = new Set<number>();
  for (const { port, tail, inverted } of ends) {
    const flops: Element[] = [];
    for (let flop: Element | undefined = tail; flop && !cellOfFlop.has(flop); flop = links.get(flop)?.flop)
      flops.push(flop);
    const scanIn = links.get(flops.reverse()[0])?.port;
    if (scanIn !== undefined && !scanIns.has(scanIn) && flops.some(({ next }) => readsEnable[next >> 1])) {
      let parity = false;
      const cells = flops.flatMap((flop) => {
        const [link, clock] = [links.get(flop), mode.flopClocks.get(flop)];
        if (!link || !clock) return [];
        parity = parity !== link.inverted;
        const { instance, bit } = flop;
        const { port: clockPort, isTrailing } = clock;
        const cell = { instance, bit, inverted: parity, clockPort, isTrailing, lockups: link.lockups };
        cellOfFlop.set(flop, cell);
        return [cell];
      });
      scanIns.add(scanIn);
      chainOfTail.set(tail, { scanIn, cells, scanOuts: [] });
    }
    chainOfTail.get(tail)?.scanOuts.push({ port, inverted: inverted !== cellOfFlop.get(tail)?.inverted });
  }
  const chains = [...chainOfTail.values()].sort((a, b) => a.scanIn - b.scanIn);
  const { clocks, shiftValues, heldValues } = mode;
  return { chains, clocks, enables: mode.enables, shiftValues, heldValues, design, mode, cellOfFlop };
}

/** By net: the pin or port that drives it, or `NONE`. */
export function netDrivers(netlist: Netlist): Int32Array {
  const drivers = new Int32Array(netlist.netNames.length).fill(NONE);
  netlist.pinNet.forEach((net, pin) => {
    const cellPin = cellPinOf(netlist, pin);
    const drives = cellPin ? cellPin.direction === 'output' : netlist.ports[pin].direction !== 'output';
    if (drives && net !== NONE) drivers[net] = pin;
  });
  return drivers;
}

export function inputPinsOf(netlist: Netlist, instance: number): number[] {
  const first = netlist.instanceFirstPin[instance];
  return cellOf(netlist, instance).pins.flatMap((pin, at) => (pin.direction === 'input' ? [first + at] : []));
}

/** The ports that come close to every flop: only these could switch multiplexers in front of them all. */
function enableCandidates(netlist: Netlist): number[] {
  const isFlop = netlist.cells.map(
    ({ storage, clockGateStyle }) => !clockGateStyle && storage[0]?.kind === 'flop',
  );
  if (!isFlop.includes(true) || netlist.ports.some(({ implicit }) => implicit)) return [];
  const drivers = netDrivers(netlist);
  let common: number[] | undefined;
  for (let instance = 0; instance < netlist.instanceCell.length && common?.length !== 0; instance++) {
    if (!isFlop[netlist.instanceCell[instance]]) continue;
    const ports = new Set<number>();
    const read = cellOf(netlist, instance).storage.flatMap(({ data }) => (data ? variablesOf(data) : []));
    const dataPins = inputPinsOf(netlist, instance).filter((pin) =>
      read.includes(cellPinOf(netlist, pin)?.name ?? ''),
    );
    const pending = dataPins.map((pin) => [pin, 0]);
    for (const [pin, depth] of pending) {
      if (pending.length > MAX_PINS_NEAR_FLOP) break;
      const driver = drivers[netlist.pinNet[pin]] ?? NONE;
      if (driver === NONE) continue;
      const gate = netlist.pinInstance[driver];
      if (gate === NONE) ports.add(driver);
      if (gate === NONE || cellOf(netlist, gate).storage.length > 0) continue;
      const inputs = inputPinsOf(netlist, gate);
      const deeper = depth + Number(inputs.length > 1);
      if (deeper <= MUX_DEPTH) for (const input of inputs) pending.push([input, deeper]);
    }
    common = (common ?? [...ports]).filter((port) => ports.has(port));
  }
  return common && common.length <= MAX_ENABLE_CANDIDATES ? common.reverse() : [];
}

/** An ordinary shift register looks like a chain, so plain flops count only if one port puts them all on chains. */
function tracePlainFlops(netlist: Netlist): TracedScan | undefined {
  const candidates = enableCandidates(netlist);
  if (candidates.length === 0) return undefined;
  const design = new ClockedDesign(netlist);
  for (const port of candidates) {
    const literal = design.model.netLiteral[netlist.ports[port].net];
    for (const enable of [literal, literal ^ 1]) {
      const traced = traceUnder(design, [enable]);
      if (traced.cellOfFlop.size < design.flops.length) continue;
      if (traceUnder(design, [enable ^ 1]).cellOfFlop.size < design.flops.length) return traced;
    }
  }
  return undefined;
}

/** The design's chains and how to drive them; nothing if it has none. */
export function traceScanChains({ netlist }: Pick<Design, 'netlist'>): TracedScan | undefined {
  const scanPins = netlist.cells.map(scanPinsOf);
  if (scanPins.every((pins) => !pins)) return tracePlainFlops(netlist);
  const design = new ClockedDesign(netlist);
  const enables = design.flops.flatMap(({ instance }) => {
    const pins = scanPins[netlist.instanceCell[instance]];
    const net = pins ? netlist.pinNet[netlist.instanceFirstPin[instance] + pins.enable] : NONE;
    return pins && net !== NONE ? [design.model.netLiteral[net] ^ pins.shiftLevel ^ 1] : [];
  });
  const traced = traceUnder(design, enables);
  return traced.chains.length > 0 ? traced : tracePlainFlops(netlist);
}
