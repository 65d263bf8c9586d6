// Writes STIL (IEEE 1450-1999). A design without chains has its flops set and read as pseudo signals.
import type { ScanAccess } from '../../../design/scan';
import type { Frame, TestPins, TesterPattern } from '../../../design/test-program';
import { CYCLE_NS, serialData } from '../cycles';
import { nextSignal, stateSignal, stilName } from './signals';

const NAMES_PER_LINE = 6;
const TYPES = { input: 'In', output: 'Out', inout: 'InOut' };

const quoted = (name: string): string => `"${stilName(name)}"`;
const driven = (values: string): string => values.replaceAll('X', 'N');
const compared = (values: string): string => values.replaceAll('0', 'L').replaceAll('1', 'H');
const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`);
const block = (title: string, lines: string[]): string[] => [`${title} {`].concat(indented(lines), '}');
const wrapped = (names: string[], separator: string): string =>
  names
    .map((name, at) => (at > 0 && at % NAMES_PER_LINE === 0 ? `\n      ${name}` : name))
    .join(separator)
    .replaceAll(' \n', '\n');

class StilWriter {
  /** Only those with members, by the name that vectors use. */
  private readonly groups = new Map<string, string[]>();
  private readonly prefix: string;
  /** By input port: its column in a response, if it is an inout. */
  private readonly outputColumns: Map<number, number>;

  constructor(private readonly pins: TestPins) {
    const { netlist, inputPorts, outputPorts, storageNames, access } = pins;
    let prefix = '_';
    while (
      netlist.ports.some(({ name }) => /^_+(pi|po|si|so|state|next)$/.exec(name) && name.startsWith(prefix))
    )
      prefix += '_';
    this.prefix = prefix;
    this.outputColumns = new Map(outputPorts.map((port, column) => [port, column]));
    const direct = access ? [] : storageNames;
    const chains = access?.chains ?? [];
    const members = {
      pi: inputPorts.map((port) => this.port(port)),
      po: outputPorts
        .filter((port) => netlist.ports[port].direction === 'output')
        .map((port) => this.port(port)),
      si: chains.map(({ scanIn }) => this.port(scanIn)),
      so: chains.map(({ scanOuts }) => this.port(scanOuts[0].port)),
      state: direct.map((name) => quoted(stateSignal(name))),
      next: direct.map((name) => quoted(nextSignal(name))),
    };
    for (const [name, signals] of Object.entries(members))
      if (signals.length > 0) this.groups.set(name, signals);
  }

  write(patterns: TesterPattern[]): string {
    const { access, netlist } = this.pins;
    const sections = [
      ['STIL 1.0;'],
      block('Header', [`Title ${quoted(`Tests of ${netlist.top}`)};`, 'Source "Guardband";']),
      block('Signals', this.signals()),
      block(
        'SignalGroups',
        [...this.groups].map(
          ([name, signals]) =>
            `${this.group(name)} = '${wrapped(signals, ' + ')}'${name === 'si' ? ' { ScanIn; }' : name === 'so' ? ' { ScanOut; }' : ';'}`,
        ),
      ),
      block(
        'Timing',
        (access ? ['shift', 'capture'] : ['capture']).flatMap((name) => this.waveformTable(name)),
      ),
      access ? block('ScanStructures', this.chains(access)) : [],
      block('PatternBurst "burst"', ['PatList { "tests"; }']),
      block('PatternExec', ['PatternBurst "burst";']),
      access ? block('Procedures', this.procedures(access)) : [],
      block(
        'Pattern "tests"',
        ['W "capture";'].concat(
          access ? this.serialPatterns(access, patterns) : this.parallelPatterns(patterns),
        ),
      ),
    ];
    return sections.flatMap((lines) => (lines.length > 0 ? `${lines.join('\n')}\n` : [])).join('\n');
  }

  private port(port: number): string {
    return quoted(this.pins.netlist.ports[port].name);
  }

  private group(name: string): string {
    return `"${this.prefix}${name}"`;
  }

  private assigned(values: Record<string, string>): string {
    return Object.entries(values)
      .flatMap(([name, data]) => (this.groups.has(name) ? `${this.group(name)}=${data};` : []))
      .join(' ');
  }

  private repeated(values: Record<string, string>): string {
    const runs = Object.entries(values).map(([name, character]) => [
      name,
      `\\r${this.groups.get(name)?.length} ${character} `,
    ]);
    return this.assigned(Object.fromEntries(runs) as Record<string, string>);
  }

  private signals(): string[] {
    const [scanIns, scanOuts] = ['si', 'so'].map((name) => new Set(this.groups.get(name)));
    const ports = this.pins.netlist.ports.flatMap(({ name, direction, implicit }) => {
      const ending = scanIns.has(quoted(name))
        ? ' { ScanIn; }'
        : scanOuts.has(quoted(name))
          ? ' { ScanOut; }'
          : ';';
      return implicit ? [] : `${quoted(name)} ${TYPES[direction]}${ending}`;
    });
    return ports.concat(
      ['state', 'next'].flatMap((name) => this.groups.get(name) ?? []).map((name) => `${name} Pseudo;`),
    );
  }

  private waveformTable(name: string): string[] {
    const { strobe, pulse, rest, period } = CYCLE_NS;
    const { access, inputPorts } = this.pins;
    const drives = `{ 01NZ { '0ns' D/U/N/Z; } }`;
    const compares = `{ LHX { '0ns' X; '${strobe}ns' L/H/X; } }`;
    const each = (names: string[], waveforms: string): string[] =>
      names.flatMap((group) => (this.groups.has(group) ? `${this.group(group)} ${waveforms}` : []));
    const inouts = inputPorts.filter((port) => this.outputColumns.has(port));
    const waveforms = each(['pi', 'state'], drives).concat(
      each(['po', 'next'], compares),
      inouts.map((port) => `${this.port(port)} { LHX { '0ns' Z; '${strobe}ns' L/H/X; } }`),
      [...(access?.clocks ?? [])].map(([port, level]) => {
        const [idle, active] = level ? 'UD' : 'DU';
        return `${this.port(port)} { P { '0ns' ${idle}; '${pulse}ns' ${active}; '${rest}ns' ${idle}; } }`;
      }),
    );
    return block(`WaveformTable "${name}"`, [`Period '${period}ns';`].concat(block('Waveforms', waveforms)));
  }

  private chains({ chains }: ScanAccess): string[] {
    return chains.flatMap(({ scanIn, cells, scanOuts: [output] }, index) => {
      const names = cells.map(
        ({ bit, inverted }, at) =>
          `${inverted === (cells[at - 1]?.inverted ?? false) ? '' : '! '}${quoted(this.pins.storageNames[bit])}`,
      );
      const clocks = [...new Set(cells.map(({ clockPort }) => this.port(clockPort)))];
      return block(`ScanChain "chain_${index}"`, [
        `ScanLength ${cells.length};`,
        `ScanIn ${this.port(scanIn)};`,
        `ScanOut ${this.port(output.port)};`,
        `ScanInversion ${Number(output.inverted)};`,
        `ScanCells ${wrapped(names, ' ')}${output.inverted === cells[cells.length - 1].inverted ? '' : ' !'};`,
        `ScanMasterClock ${clocks.join(' ')};`,
      ]);
    });
  }

  private restingInputs({ shiftValues, clocks }: ScanAccess): string {
    const idle = (port: number): string => (this.outputColumns.has(port) ? 'Z' : '0');
    return this.pins.inputPorts
      .map((port) => shiftValues.get(port) ?? clocks.get(port) ?? idle(port))
      .join('');
  }

  private procedures(access: ScanAccess): string[] {
    const pulses = [...access.clocks.keys()].map((port) => `${this.port(port)}=P;`).join(' ');
    return [
      ...block('"load_unload"', [
        'W "shift";',
        `V { ${this.assigned({ pi: this.restingInputs(access) })} ${this.repeated({ po: 'X' })} }`,
        `Shift { V { ${this.repeated({ si: '#', so: '#' })} ${pulses} } }`,
      ]),
      ...block('"capture"', ['W "capture";', `V { ${this.repeated({ pi: '#', po: '#' })} }`]),
    ];
  }

  /** An inout is compared if a value is expected of it, and driven otherwise. */
  private portValues({ inputs, outputs }: Frame): Record<string, string> {
    const { inputPorts, outputPorts, netlist, access } = this.pins;
    const pi = inputPorts.map((port, column) => {
      const expected = outputs[this.outputColumns.get(port) ?? -1];
      if (access?.clocks.has(port)) return 'P';
      if (expected === undefined) return driven(inputs[column]);
      return expected === 'X' ? inputs[column].replace('X', 'Z') : compared(expected);
    });
    const po = [...outputs].filter((_, column) => netlist.ports[outputPorts[column]].direction === 'output');
    return { pi: pi.join(''), po: compared(po.join('')) };
  }

  private serialPatterns(access: ScanAccess, patterns: TesterPattern[]): string[] {
    const shift = (label: string, loaded?: TesterPattern, unloaded?: TesterPattern): string[] =>
      block(
        `"${label}": Call "load_unload"`,
        access.chains.flatMap((chain) => [
          ...(unloaded
            ? [
                `${this.port(chain.scanOuts[0].port)}=${compared(serialData(chain, unloaded.captured, chain.scanOuts[0]))};`,
              ]
            : []),
          ...(loaded
            ? [`${this.port(chain.scanIn)}=${driven(serialData(chain, loaded.frames[0].state))};`]
            : []),
        ]),
      );
    const start = `C { ${this.assigned({ pi: this.restingInputs(access) })} ${this.repeated({ po: 'X' })} }`;
    return [start].concat(
      patterns.flatMap((pattern, index) => [
        ...shift(`pattern ${index}`, pattern, patterns[index - 1]),
        ...pattern.frames.map((frame) => `Call "capture" { ${this.assigned(this.portValues(frame))} }`),
      ]),
      patterns.length > 0 ? shift('end', undefined, patterns.at(-1)) : [],
    );
  }

  private parallelPatterns(patterns: TesterPattern[]): string[] {
    return patterns.flatMap(({ frames, captured }, index) =>
      frames.map((frame, at) => {
        const next = at === frames.length - 1 ? compared(captured) : 'X'.repeat(captured.length);
        const values = this.assigned({ ...this.portValues(frame), state: driven(frame.state), next });
        return `${at === 0 ? `"pattern ${index}": ` : ''}V { ${values} }`;
      }),
    );
  }
}

export function writeStil(pins: TestPins, patterns: TesterPattern[]): string {
  return new StilWriter(pins).write(patterns);
}
