// Measures a schematic at one corner, and writes the result as a Liberty cell.
import { formatExpression, senseOf, variablesOf } from '../../main/design/expression';
import { EDGES, FALL, RISE, type Edge, type Expression, type TimingSense } from '../../main/design/library';
import { Circuit, type Wave } from './circuit';
import { CHECK_SLEWS_NS, group, LOADS_PF, rounded, SLEWS_NS, table } from './liberty-text';
import type { Transistor } from './process';
import { INVERTED_STATE, NODES, STATE, type Memory, type Schematic } from './schematic';

/** Wider cells state only their mean leakage, over this many states. */
const MAX_LEAKAGE_STATES = 64;
const EDGE_NAMES = ['rise', 'fall'];
const SCAN_ROLES: Record<string, string> = { SI: 'test_scan_in', SE: 'test_scan_enable', Q: 'test_scan_out' };
const CLOCK_GATE_ROLES: Record<string, string> = { CK: 'clock', E: 'enable', TE: 'test', GCK: 'out' };

export type Detail = 'full' | 'outline';

interface Arc {
  from: string;
  type: string;
  sense: TimingSense;
  /** For each output edge, the input edges that cause it. */
  causes: (readonly Edge[])[];
  /** A node that the wave cannot pass. */
  closed?: string;
}

const CAUSES: Record<TimingSense, Arc['causes']> = {
  positive_unate: [[RISE], [FALL]],
  negative_unate: [[FALL], [RISE]],
  non_unate: [EDGES, EDGES],
};

const stated = (name: string, expression: Expression): string =>
  `${name} : "${formatExpression(expression)}";`;

function storageGroup(
  { kind, clockPin, activeHigh, data, clearPin, presetPin }: Memory,
  isTestView = false,
): string {
  const [clockName, dataName] = kind === 'ff' ? ['clocked_on', 'next_state'] : ['enable', 'data_in'];
  return group(kind, `${STATE}, ${INVERTED_STATE}`, [
    `${clockName} : "${activeHigh ? '' : '!'}${clockPin}";`,
    isTestView ? `${dataName} : "D";` : stated(dataName, data),
    clearPin && `clear : "!${clearPin}";`,
    presetPin && `preset : "!${presetPin}";`,
    clearPin && presetPin && 'clear_preset_var1 : L;\nclear_preset_var2 : H;',
  ]);
}

function arcsInto(output: Expression, { inputs, memory, enablePin, isClockGate }: Schematic): Arc[] {
  const plain = (from: string, sense: TimingSense): Arc => ({
    from,
    type: 'combinational',
    sense,
    causes: CAUSES[sense],
  });
  if (isClockGate) return [{ ...plain('CK', 'positive_unate'), closed: NODES.sampled }];
  const arcs = inputs.flatMap((pin) => {
    const sense = senseOf(output, pin);
    return sense ? [plain(pin, sense)] : [];
  });
  if (enablePin) {
    arcs.push({
      from: enablePin,
      type: 'three_state_enable',
      sense: 'positive_unate',
      causes: [EDGES, EDGES],
    });
    arcs.push({
      from: enablePin,
      type: 'three_state_disable',
      sense: 'negative_unate',
      causes: [EDGES, EDGES],
    });
  }
  if (!memory) return arcs;
  const closed = memory.kind === 'ff' ? NODES.sampled : undefined;
  const opening: Edge[] = [memory.activeHigh ? RISE : FALL];
  const type = memory.activeHigh ? 'rising_edge' : 'falling_edge';
  arcs.push({ from: memory.clockPin, type, sense: 'non_unate', causes: [opening, opening], closed });
  if (memory.kind === 'latch') arcs.push(plain('D', 'positive_unate'));
  if (memory.clearPin)
    arcs.push({
      from: memory.clearPin,
      type: 'clear',
      sense: 'positive_unate',
      causes: [[], [FALL]],
      closed,
    });
  if (memory.presetPin)
    arcs.push({
      from: memory.presetPin,
      type: 'preset',
      sense: 'negative_unate',
      causes: [[FALL], []],
      closed,
    });
  return arcs;
}

class CellWriter {
  private readonly circuit: Circuit;

  constructor(
    private readonly schematic: Schematic & { drive: number },
    transistor: Transistor,
    private readonly detail: Detail,
  ) {
    this.circuit = new Circuit(schematic.stages, transistor);
  }

  write(name: string): string {
    const { inputs, outputs, memory, isClockGate, isScanFlop } = this.schematic;
    return group('cell', name, [
      `area : ${rounded(this.circuit.area)};`,
      isClockGate && 'clock_gating_integrated_cell : latch_posedge_precontrol;',
      ...this.leakage(),
      memory && storageGroup(memory),
      ...inputs.map((pin) => this.inputPin(pin)),
      ...Object.entries(outputs).map(([pin, expression]) => this.outputPin(pin, expression)),
      isScanFlop && memory && this.testCell(memory),
    ]);
  }

  private leakage(): string[] {
    const { inputs, memory, isClockGate } = this.schematic;
    const signals = memory ? [...inputs, STATE] : inputs;
    const listsStates = signals.length > 0 && 2 ** signals.length <= MAX_LEAKAGE_STATES && !isClockGate;
    const states = Array.from({ length: Math.min(2 ** signals.length, MAX_LEAKAGE_STATES) }, (_, state) => {
      // Beyond six signals, each is the parity of its own subset of the state's bits: balanced, and pairwise independent.
      const subsetOf = (at: number): number =>
        signals.length <= 6 ? 1 << at : (at % (MAX_LEAKAGE_STATES - 1)) + 1;
      const levelOf = (at: number): 0 | 1 =>
        (state & subsetOf(at)).toString(2).replaceAll('0', '').length % 2 ? 1 : 0;
      const when = signals.map((signal, at) => `${levelOf(at) ? '' : '!'}${signal === STATE ? 'Q' : signal}`);
      return {
        when,
        powerNw: this.circuit.leakageNw(new Map(signals.map((signal, at) => [signal, levelOf(at)]))),
      };
    });
    const meanNw = states.reduce((sum, { powerNw }) => sum + powerNw, 0) / states.length;
    return [
      `cell_leakage_power : ${rounded(meanNw)};`,
      ...(listsStates ? states : []).map(({ when, powerNw }) =>
        group('leakage_power', '', [`when : "${when.join(' & ')}";`, `value : ${rounded(powerNw)};`]),
      ),
    ];
  }

  private role(pin: string): string | false {
    return this.schematic.isClockGate === true && `clock_gate_${CLOCK_GATE_ROLES[pin]}_pin : true;`;
  }

  private inputPin(pin: string): string {
    const { memory } = this.schematic;
    return group('pin', pin, [
      'direction : input;',
      `capacitance : ${rounded(this.circuit.capacitancePf(pin))};`,
      this.role(pin),
      pin === memory?.clockPin && 'clock : true;',
      ...(memory && this.detail === 'full' ? this.registerInput(pin, memory) : []),
    ]);
  }

  /** The slower of the waves that an edge at `pin` starts, at an inner node. */
  private reach(pin: string, edge: Edge, node: string, slewNs: number): Wave {
    const waves = this.circuit.travel(pin, [edge], node, slewNs, 0).filter((wave) => wave !== undefined);
    return waves.reduce((latest, wave) => (wave.delayNs > latest.delayNs ? wave : latest));
  }

  /** Data must close the latch's loop before the clock starts to shut it, and stay until it is shut. */
  private registerInput(pin: string, memory: Memory): string[] {
    const isClock = pin === memory.clockPin;
    const energy = EDGES.map((edge) => {
      const energiesPj = SLEWS_NS.map(
        (slew) => this.reach(pin, edge, isClock ? NODES.lateClock : NODES.sampled, slew).energyPj,
      );
      return table(`${EDGE_NAMES[edge]}_power`, 'pin_energy', [energiesPj]);
    });
    const power = group('internal_power', '', energy);
    if (isClock) {
      const widths = EDGES.map((edge) => {
        const widthsNs = CHECK_SLEWS_NS.map((slew) => this.reach(pin, edge, NODES.kept, slew).delayNs);
        return table(`${EDGE_NAMES[edge]}_constraint`, 'pulse_width', [widthsNs]);
      });
      return [
        group('timing', '', [`related_pin : "${pin}";`, 'timing_type : min_pulse_width;', ...widths]),
        power,
      ];
    }

    const closing = memory.activeHigh === (memory.kind === 'ff') ? RISE : FALL;
    const isData = variablesOf(memory.data).includes(pin);
    const check = (type: string, dataNode: string, clockNode: string, sign: number): string => {
      const clockNs = CHECK_SLEWS_NS.map(
        (slew) => this.reach(memory.clockPin, closing, clockNode, slew).delayNs,
      );
      const tables = (isData ? EDGES : ([RISE] as const)).map((edge) => {
        const dataNs = CHECK_SLEWS_NS.map((slew) => this.reach(pin, edge, dataNode, slew).delayNs);
        const rows = clockNs.map((clock) => dataNs.map((data) => sign * (data - clock)));
        return table(`${EDGE_NAMES[edge]}_constraint`, 'check', rows);
      });
      const timingType = `timing_type : ${type}_${closing === RISE ? 'rising' : 'falling'};`;
      return group('timing', '', [`related_pin : "${memory.clockPin}";`, timingType, ...tables]);
    };
    return [
      check(isData ? 'setup' : 'recovery', NODES.kept, NODES.earlyClock, 1),
      check(isData ? 'hold' : 'removal', NODES.sampled, NODES.lateClock, -1),
      power,
    ];
  }

  private outputPin(pin: string, expression: Expression): string {
    const { enablePin, drive } = this.schematic;
    const loadsPf = LOADS_PF.map((load) => load * drive);
    return group('pin', pin, [
      'direction : output;',
      stated('function', expression),
      enablePin && `three_state : "!${enablePin}";`,
      `max_capacitance : ${rounded(loadsPf[loadsPf.length - 1])};`,
      this.role(pin),
      ...(this.detail === 'full' ? arcsInto(expression, this.schematic) : []).flatMap((arc) =>
        this.arcGroups(arc, pin, loadsPf),
      ),
    ]);
  }

  private arcGroups({ from, type, sense, causes, closed }: Arc, to: string, loadsPf: number[]): string[] {
    const [timing, energy]: string[][] = [[], []];
    // A register's clock pin already pays for the clock inverters, on every edge.
    const isOwnClock = type.endsWith('_edge');
    for (const edge of EDGES.filter((candidate) => causes[candidate].length > 0)) {
      const waves = SLEWS_NS.map((slew) =>
        loadsPf.flatMap(
          (load) => this.circuit.travel(from, causes[edge], to, slew, load, closed)[edge] ?? [],
        ),
      );
      const paidPj = SLEWS_NS.map((slew) =>
        isOwnClock ? this.reach(from, causes[edge][0], NODES.earlyClock, slew).energyPj : 0,
      );
      const name = EDGE_NAMES[edge];
      const tableOf = (
        tableType: string,
        templateName: string,
        value: (wave: Wave, row: number) => number,
      ): string =>
        table(
          tableType,
          templateName,
          waves.map((row, at) => row.map((wave) => value(wave, at))),
          loadsPf,
        );
      timing.push(tableOf(`cell_${name}`, 'delay', (wave) => wave.delayNs));
      timing.push(tableOf(`${name}_transition`, 'delay', (wave) => wave.slewNs));
      energy.push(tableOf(`${name}_power`, 'arc_energy', (wave, row) => wave.energyPj - paidPj[row]));
    }
    const related = `related_pin : "${from}";`;
    return [
      group('timing', '', [related, `timing_type : ${type};`, `timing_sense : ${sense};`, ...timing]),
      ...(type === 'three_state_disable' ? [] : [group('internal_power', '', [related, ...energy])]),
    ];
  }

  private testCell(memory: Memory): string {
    const pinGroup = (pin: string, lines: string[]): string =>
      group('pin', pin, [...lines, pin in SCAN_ROLES && `signal_type : ${SCAN_ROLES[pin]};`]);
    return group('test_cell', '', [
      storageGroup(memory, true),
      ...this.schematic.inputs.map((pin) => pinGroup(pin, ['direction : input;'])),
      pinGroup('Q', ['direction : output;', `function : "${STATE}";`]),
    ]);
  }
}

export function characterizeCell(
  name: string,
  schematic: Schematic & { drive: number },
  transistor: Transistor,
  detail: Detail,
): string {
  return new CellWriter(schematic, transistor, detail).write(name);
}
