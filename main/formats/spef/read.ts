// Reads SPEF (IEEE 1481) and resolves it to a netlist's nets and pins.
import type { NetParasitics, Parasitics } from '../../design/annotations';
import { inputError, type Diagnostics } from '../../design/diagnostics';
import { cellPinOf, NONE, pinName, type Netlist } from '../../design/netlist';
import type { Source } from '../../design/source';
import { readText } from '../text';
import { SpefNames, type NodeName } from './names';
import { connected } from './network';
import { parseValue, SpefScanner } from './scanner';

const PICOFARADS: Record<string, number> = { F: 1e12, UF: 1e6, NF: 1e3, PF: 1, FF: 1e-3 };
const KILOHMS: Record<string, number> = { OHM: 1e-3, KOHM: 1 };

/** What rounding in the file may explain. */
const TOTAL_TOLERANCE = 0.02;
const TOTAL_TOLERANCE_PF = 1e-5;

/** Keywords whose fields tell us nothing. The last four are attributes of ports. */
const SKIPPED_FIELDS = new Set(
  `*SPEF *DESIGN *DATE *VENDOR *PROGRAM *VERSION *T_UNIT *L_UNIT *PORTS *PHYSICAL_PORTS *VARIATION_PARAMETERS
   *C *L *S *D`.split(/\s+/),
);
const CONNECTION_ATTRIBUTES = new Set(['*C', '*L', '*S', '*D', '*N']);

/** The net being read. `net` is `NONE` when the netlist lacks it, and then only its syntax is checked. */
interface OpenNet {
  net: number;
  name: string;
  network: NetParasitics;
  /** By the node's name as typed. */
  nodes: Map<string, number>;
}

class SpefReader {
  private readonly result: Parasitics = new Map();
  private readonly offsets = new Map<number, number>();
  private readonly names: SpefNames;
  private readonly supplyNets = new Set<string>();
  private hasWrongTotal = false;
  private scalePf?: number;
  private scaleKohm?: number;

  constructor(
    private readonly scanner: SpefScanner,
    private readonly netlist: Netlist,
    private readonly diagnostics: Diagnostics,
  ) {
    this.names = new SpefNames(netlist);
  }

  read(): Parasitics {
    const { scanner } = this;
    if (!scanner.word.startsWith('*SPEF'))
      throw inputError(
        'spef/syntax',
        'this is not SPEF, which starts with *SPEF',
        scanner.placeAt(scanner.offset),
      );
    while (scanner.word !== '') this.section();
    if (this.result.size === 0) this.warn('spef/no-nets', 'the file describes no net of this netlist', 0);
    else this.reportGaps();
    return this.result;
  }

  private warn(code: string, message: string, offset: number): void {
    this.diagnostics.warning(code, message, this.scanner.placeAt(offset));
  }

  private section(): void {
    const { scanner, names } = this;
    const { word, offset } = scanner;
    if (scanner.accept('*D_NET')) this.net(offset, (open, totalPf) => this.detailedNet(open, totalPf));
    else if (scanner.accept('*R_NET')) this.net(offset, (open, totalPf) => this.reducedNet(open, totalPf));
    else if (scanner.accept('*DIVIDER')) names.divider = this.mark();
    else if (scanner.accept('*DELIMITER')) names.delimiter = this.mark();
    else if (scanner.accept('*BUS_DELIMITER')) names.busDelimiters = scanner.fields().join('');
    else if (scanner.accept('*C_UNIT')) this.scalePf = this.unit(PICOFARADS);
    else if (scanner.accept('*R_UNIT')) this.scaleKohm = this.unit(KILOHMS);
    else if (scanner.accept('*NAME_MAP'))
      while (!scanner.isAtKeyword) names.map.set(scanner.take(), scanner.name());
    else if (scanner.accept('*POWER_NETS') || scanner.accept('*GROUND_NETS')) {
      for (const name of scanner.fields()) this.supplyNets.add(names.plain(name));
    } else if (scanner.accept('*D_PNET') || scanner.accept('*R_PNET')) {
      while (scanner.word !== '' && scanner.word !== '*END') scanner.take();
      scanner.expect('*END');
    } else if (scanner.accept('*DEFINE') || scanner.accept('*PDEFINE')) {
      this.warn(
        'spef/unsupported',
        `${word} is not supported: the block's own parasitics are not read`,
        offset,
      );
      scanner.fields();
    } else if (scanner.accept('*DESIGN_FLOW')) {
      if (!/PIN_CAP INPUT/i.test(scanner.fields().join())) return;
      this.warn(
        'spef/pin-capacitance',
        "the file says that it includes pin capacitance; the library's is added all the same",
        offset,
      );
    } else if (SKIPPED_FIELDS.has(word) && scanner.accept(word)) scanner.fields();
    else throw scanner.expected('a keyword such as *D_NET');
  }

  private mark(): string {
    if (!/^[./:|]$/.test(this.scanner.word)) throw this.scanner.expected('one of . / : |');
    return this.scanner.take();
  }

  private unit(scales: Record<string, number>): number {
    const { scanner } = this;
    if (!(parseValue(scanner.word) > 0)) throw scanner.expected('a number above zero');
    const factor = scanner.value();
    if (!Object.hasOwn(scales, scanner.word.toUpperCase()))
      throw scanner.expected(`one of ${Object.keys(scales).join(', ')}`);
    return factor * scales[scanner.take().toUpperCase()];
  }

  private quantity(scale: number | undefined, unitKeyword: string): number {
    const { scanner } = this;
    const { offset } = scanner;
    if (scale === undefined)
      throw inputError(
        'spef/no-unit',
        `no ${unitKeyword} gives the unit of this value`,
        scanner.placeAt(offset),
      );
    const value = scanner.value() * scale;
    // Sensitivities to process parameters, as `*SC 1:0.02`.
    if (scanner.accept('*SC')) while (/^\d+:[^:]+$/.test(scanner.word)) scanner.take();
    if (value < 0) this.warn('spef/negative', 'this value is negative, and is taken as 0', offset);
    return Math.max(value, 0);
  }

  private capacitancePf(): number {
    return this.quantity(this.scalePf, '*C_UNIT');
  }

  private resistanceKohm(): number {
    return this.quantity(this.scaleKohm, '*R_UNIT');
  }

  private net(offset: number, readBody: (open: OpenNet, totalPf: number) => void): void {
    const { scanner } = this;
    const name = this.names.plain(scanner.name());
    const net = this.names.net(name) ?? NONE;
    const network: NetParasitics = { nodeCapacitancePf: [], resistors: [], pinNodes: new Map() };
    const totalPf = this.capacitancePf();
    if (scanner.accept('*V')) scanner.fields();
    readBody({ net, name, network, nodes: new Map() }, totalPf);
    scanner.expect('*END');
    this.checkTotal(name, network, totalPf, offset);
    if (net === NONE) {
      if (!this.supplyNets.has(name))
        this.warn('spef/unknown-name', `the netlist has no net ${name}`, offset);
      return;
    }
    const driver = [...network.pinNodes].find(([pin]) => this.isDriver(pin));
    const whole = connected(network, driver?.[1] ?? 0);
    if (whole !== network && network.resistors.length > 0) {
      this.warn(
        'spef/disconnected',
        `no resistor joins part of ${name} to its driver; that part is put at the driver`,
        offset,
      );
    }
    if (whole.resistors.length > 0 && whole.resistors.length >= whole.nodeCapacitancePf.length) {
      this.warn(
        'spef/resistor-loop',
        `the resistors of ${name} form a loop; wire delays leave out the largest one of each loop`,
        offset,
      );
    }
    if (this.result.has(net))
      this.warn(
        'spef/repeated-net',
        `${name} is described again; this entry replaces the earlier one`,
        offset,
      );
    this.result.set(net, whole);
    this.offsets.set(net, offset);
  }

  private checkTotal(name: string, network: NetParasitics, totalPf: number, offset: number): void {
    const sumPf = network.nodeCapacitancePf.reduce((sum, pf) => sum + pf, 0);
    if (this.hasWrongTotal || Math.abs(sumPf - totalPf) <= TOTAL_TOLERANCE * totalPf + TOTAL_TOLERANCE_PF)
      return;
    this.hasWrongTotal = true;
    const message = `the capacitors of ${name} add up to ${sumPf.toPrecision(3)} pF, not the stated ${totalPf.toPrecision(3)} pF; for every net the sum is used`;
    this.warn('spef/wrong-total', message, offset);
  }

  private isDriver(pin: number): boolean {
    const cellPin = cellPinOf(this.netlist, pin);
    return cellPin ? cellPin.direction === 'output' : this.netlist.ports[pin].direction === 'input';
  }

  /** The pin that a node stands for, if it is on this net. `offset` is given where it must be. */
  private pinOf(open: OpenNet, [owner, member]: NodeName, offset?: number): number | undefined {
    const pin = this.names.pin(owner, member);
    if (pin !== undefined && this.netlist.pinNet[pin] === open.net) return pin;
    if (offset === undefined || open.net === NONE || this.names.isPhysicalOnly(owner, member))
      return undefined;
    const name = member === undefined ? owner : `${owner}/${member}`;
    const message =
      pin === undefined
        ? `the netlist has no pin or port ${name}`
        : `${name} is not on ${open.name} in the netlist`;
    this.warn('spef/unknown-name', message, offset);
    return undefined;
  }

  private nodeOf(open: OpenNet, typed: string, connectionOffset?: number): number {
    const { nodes, network } = open;
    let node = nodes.get(typed);
    if (node !== undefined) return node;
    // One node may be spelled both through the name map and in full.
    const name = this.names.split(typed);
    const fullName = name[1] === undefined ? name[0] : name[0] + this.names.delimiter + name[1];
    if (fullName !== typed) node = nodes.get(fullName);
    if (node === undefined) {
      nodes.set(fullName, (node = network.nodeCapacitancePf.push(0) - 1));
      const isInner = connectionOffset === undefined && name[1] !== undefined && name[0] === open.name;
      const pin = isInner ? undefined : this.pinOf(open, name, connectionOffset);
      if (pin !== undefined) network.pinNodes.set(pin, node);
    }
    if (fullName !== typed) nodes.set(typed, node);
    return node;
  }

  private isOwnNode(open: OpenNet, typed: string): boolean {
    if (open.nodes.has(typed)) return true;
    const name = this.names.split(typed);
    return name[0] === open.name || this.pinOf(open, name) !== undefined;
  }

  private detailedNet(open: OpenNet, totalPf: number): void {
    const { scanner } = this;
    const { nodeCapacitancePf, resistors } = open.network;
    if (scanner.accept('*CONN')) {
      for (;;) {
        if (scanner.accept('*P') || scanner.accept('*I')) {
          const { offset } = scanner;
          this.nodeOf(open, scanner.name(), offset);
        } else if (CONNECTION_ATTRIBUTES.has(scanner.word)) scanner.take();
        else break;
        scanner.fields();
      }
    }
    const hasCapacitors = scanner.accept('*CAP') && !scanner.isAtKeyword;
    while (hasCapacitors && !scanner.isAtKeyword) {
      scanner.value();
      let typed = scanner.name();
      if (Number.isNaN(parseValue(scanner.word))) {
        if (/^[\d.+-]/.test(scanner.word) && !/[a-df-z_]/i.test(scanner.word))
          throw scanner.expected('a number');
        const other = scanner.name();
        if (!this.isOwnNode(open, typed) && this.isOwnNode(open, other)) typed = other;
      }
      const node = this.nodeOf(open, typed);
      nodeCapacitancePf[node] += this.capacitancePf();
    }
    const hasResistors = scanner.accept('*RES');
    while (hasResistors && !scanner.isAtKeyword) {
      scanner.value();
      const [from, to] = [this.nodeOf(open, scanner.name()), this.nodeOf(open, scanner.name())];
      const resistanceKohm = this.resistanceKohm();
      if (from !== to) resistors.push({ from, to, resistanceKohm });
    }
    if (scanner.accept('*INDUC')) scanner.fields();
    if (hasCapacitors) return;
    if (nodeCapacitancePf.length === 0) nodeCapacitancePf.push(0);
    nodeCapacitancePf.fill(totalPf / nodeCapacitancePf.length);
  }

  /** A pi model: the driver at node 0 and the loads at node 1. Of several drivers' models the first is used. */
  private reducedNet(open: OpenNet, totalPf: number): void {
    const { scanner } = this;
    const { nodeCapacitancePf, resistors, pinNodes } = open.network;
    const attach = (node: number): void => {
      const { offset } = scanner;
      const pin = this.pinOf(open, this.names.split(scanner.name()), offset);
      if (pin !== undefined && !pinNodes.has(pin)) pinNodes.set(pin, node);
    };
    while (scanner.accept('*DRIVER')) {
      attach(0);
      if (scanner.accept('*CELL')) scanner.name();
      scanner.expect('*C2_R1_C1');
      const [nearPf, resistanceKohm, farPf] = [
        this.capacitancePf(),
        this.resistanceKohm(),
        this.capacitancePf(),
      ];
      if (resistors.length === 0) {
        nodeCapacitancePf.push(nearPf, farPf);
        resistors.push({ from: 0, to: 1, resistanceKohm });
      }
      scanner.expect('*LOADS');
      while (scanner.accept('*RC')) {
        attach(1);
        scanner.value();
        while (scanner.accept('*Q') || scanner.accept('*K')) scanner.fields();
      }
    }
    if (resistors.length === 0) nodeCapacitancePf.push(totalPf);
  }

  /** A net given by its total alone holds all its pins. Elsewhere a pin that the file leaves out adds no load. */
  private reportGaps(): void {
    const { netlist, result } = this;
    const totalOnly = new Set([...result.values()].filter(({ pinNodes }) => pinNodes.size === 0));
    const pinCounts = new Int32Array(netlist.netNames.length);
    netlist.pinNet.forEach((net, pin) => {
      if (net === NONE) return;
      pinCounts[net]++;
      const network = result.get(net);
      if (!network || network.pinNodes.has(pin)) return;
      if (totalOnly.has(network)) network.pinNodes.set(pin, 0);
      else {
        const message = `${netlist.netNames[net]} does not connect ${pinName(netlist, pin)} here, so that pin adds no load`;
        this.warn('spef/missing-pin', message, this.offsets.get(net) ?? 0);
      }
    });
    const missing = netlist.netNames.filter(
      (_, net) => pinCounts[net] > 1 && !result.has(net) && !netlist.constantNets.has(net),
    );
    if (missing.length === 0) return;
    const message = `no parasitics are given for ${missing[0]}${missing.length > 1 ? ` and ${missing.length - 1} more nets` : ''}`;
    this.warn('spef/missing-net', message, 0);
  }
}

/** Names that the netlist lacks are warnings. A file that is not sound SPEF throws an `InputError`. */
export function readSpef(source: Source, netlist: Netlist, diagnostics: Diagnostics): Parasitics {
  return new SpefReader(new SpefScanner(readText(source)), netlist, diagnostics).read();
}
