// Seeded SDC for a random design. Each feature adds a few commands of one family.
import type { Random } from './random';
import type { RandomDesign } from './random-timing-design';

class Writer {
  readonly lines: string[] = [];
  clocks = ['A', 'B'];

  constructor(
    readonly random: Random,
    readonly design: RandomDesign,
  ) {}

  add(...words: (string | false)[]) {
    this.lines.push(words.filter(Boolean).join(' '));
  }
  number = (low: number, high: number) => (low + this.random.next() * (high - low)).toFixed(3);
  maybe = (...options: string[]) => this.random.chance(0.5) && this.random.pick(options);
  times = (low: number, high: number, write: () => void) =>
    Array.from({ length: this.random.integer(low, high) }, write);
  clock = () => `[get_clocks ${this.random.pick(this.clocks)}]`;
  input = () => `[get_ports ${this.random.pick(this.design.inputs)}]`;
  output = () => `[get_ports ${this.random.pick(this.design.outputs)}]`;
  register = () => this.random.pick(this.design.registers);
  flop = () => this.random.pick(this.design.registers.filter(({ isLatch }) => !isLatch)) ?? this.register();
  gate = () => this.random.pick(this.design.gates);

  gatePin(side: 'inputs' | 'outputs' = this.random.pick(['inputs', 'outputs'])) {
    const gate = this.gate();
    return `[get_pins ${gate.name}/${this.random.pick(gate[side])}]`;
  }

  selection(): string {
    const { random, design } = this;
    const { name, clockPin } = this.flop();
    const edged = (option: string) =>
      `-${random.chance(0.25) ? random.pick(['rise_', 'fall_']) : ''}${option}`;
    const from = () =>
      random.pick([
        `${edged('from')} ${this.clock()}`,
        `${edged('from')} ${this.input()}`,
        `-from [get_pins ${name}/${clockPin}]`,
        `-from [get_cells ${name}]`,
      ]);
    const to = () =>
      random.chance(0.25)
        ? `${design.features.latches ? '-to' : edged('to')} ${this.clock()}`
        : `${edged('to')} ${random.pick([this.output(), `[get_pins ${this.flop().name}/D]`, `[get_cells ${this.flop().name}]`])}`;
    const through = () =>
      `${edged('through')} ${random.pick([
        this.gatePin(),
        this.gatePin(),
        `[get_pins ${random.pick(design.modulePins)}]`,
      ])}`;
    const throughNet = () => `-through [get_nets ${random.pick(design.nets)}]`;
    const shape = random.pick([
      [throughNet],
      [from],
      [to],
      [through],
      [from, to],
      [from, through],
      [through, to],
      [through, through],
      [from, through, to],
    ]);
    return shape.map((part) => part()).join(' ');
  }
}

function defineClocks(sdc: Writer) {
  const { random, design } = sdc;
  const define = (name: string, target: string) => {
    const period = random.pick([0.4, 0.6, 0.8, 1.2]);
    const rise = random.pick([0, 0, 0.1, 0.25]) * period;
    const waveform = `-waveform {${rise.toFixed(3)} ${(rise + random.pick([0.3, 0.5, 0.6]) * period).toFixed(3)}}`;
    sdc.add(`create_clock -name ${name} -period ${period}`, sdc.maybe(waveform), target);
  };
  define('A', '[get_ports clkA]');
  define('B', '[get_ports clkB]');
  define('V', '');
  if (design.features.divider) {
    const how = random.pick([
      '-divide_by 2',
      '-divide_by 2 -invert',
      '-divide_by 3',
      '-edges {1 3 5}',
      '-edges {1 3 7}',
      '-multiply_by 2',
    ]);
    sdc.add(`create_generated_clock -name G -source [get_ports clkA] ${how} [get_pins div/Q]`);
    sdc.clocks.push('G');
  }
  const delay = (command: string, port: string, ...options: (string | false)[]) =>
    sdc.add(
      command,
      sdc.number(-0.02, 0.15),
      `-clock ${random.pick(command === 'set_input_delay' ? ['A', 'B', 'V'] : [...sdc.clocks, 'V'])}`,
      random.chance(0.2) && '-clock_fall',
      ...options,
      port,
    );
  for (const port of design.inputs) delay('set_input_delay', `[get_ports ${port}]`);
  for (const port of design.outputs) if (random.chance(0.9)) delay('set_output_delay', `[get_ports ${port}]`);
  sdc.times(0, 3, () =>
    delay(
      'set_input_delay',
      sdc.input(),
      '-add_delay',
      sdc.maybe('-min', '-max'),
      sdc.maybe('-rise', '-fall'),
    ),
  );
  sdc.times(0, 3, () =>
    delay(
      'set_output_delay',
      sdc.output(),
      '-add_delay',
      sdc.maybe('-min', '-max'),
      sdc.maybe('-rise', '-fall'),
    ),
  );
}

const qualifiers = (sdc: Writer) => [sdc.maybe('-min', '-max'), sdc.maybe('-rise', '-fall')];

export const CONSTRAINT_FEATURES = {
  latency(sdc: Writer) {
    for (const clock of [...sdc.clocks, 'V']) {
      if (sdc.random.chance(0.6))
        sdc.add('set_clock_latency', sdc.number(0, 0.1), ...qualifiers(sdc), `[get_clocks ${clock}]`);
    }
  },
  sourceLatency(sdc: Writer) {
    for (const clock of ['A', 'B', 'V']) {
      if (sdc.random.chance(0.6))
        sdc.add(
          'set_clock_latency -source',
          sdc.number(0, 0.1),
          sdc.maybe('-late', '-early'),
          sdc.maybe('-rise', '-fall'),
          `[get_clocks ${clock}]`,
        );
    }
  },
  pinLatency(sdc: Writer) {
    sdc.add(
      'set_clock_latency',
      sdc.number(0, 0.1),
      `[get_pins ${sdc.random.pick(sdc.design.clockBuffers)}/Y]`,
    );
  },
  propagated(sdc: Writer) {
    sdc.add(`set_propagated_clock [get_clocks {${sdc.clocks.join(' ')}}]`);
  },
  uncertainty(sdc: Writer) {
    sdc.times(1, 3, () =>
      sdc.add('set_clock_uncertainty', sdc.maybe('-setup', '-hold'), sdc.number(0, 0.05), sdc.clock()),
    );
    sdc.times(0, 2, () => {
      const [from, to] = ['from', 'to'].map(
        (option) => `-${sdc.maybe('rise_', 'fall_') || ''}${option} ${sdc.clock()}`,
      );
      sdc.add('set_clock_uncertainty', sdc.maybe('-setup', '-hold'), from, to, sdc.number(0, 0.05));
    });
  },
  transition(sdc: Writer) {
    sdc.times(1, 2, () =>
      sdc.add('set_clock_transition', sdc.number(0, 0.1), ...qualifiers(sdc), sdc.clock()),
    );
  },
  groups(sdc: Writer) {
    const relation = sdc.random.pick(['-asynchronous', '-logically_exclusive', '-physically_exclusive']);
    sdc.add('set_clock_groups', relation, '-group {A V}', sdc.maybe('-group {B}'));
  },
  loads(sdc: Writer) {
    sdc.times(1, 3, () =>
      sdc.add(
        'set_load',
        sdc.maybe('-min', '-max'),
        sdc.maybe('-pin_load', '-wire_load'),
        sdc.number(0, 0.03),
        sdc.output(),
      ),
    );
    sdc.times(0, 2, () =>
      sdc.add('set_load', sdc.number(0, 0.02), `[get_nets ${sdc.random.pick(sdc.design.nets)}]`),
    );
  },
  drives(sdc: Writer) {
    const [first, second, third, fourth] = ['in0', 'in1', 'in2', 'clkA', 'rst'].sort(
      () => sdc.random.next() - 0.5,
    );
    sdc.add('set_input_transition', sdc.number(0, 0.2), ...qualifiers(sdc), `[get_ports ${first}]`);
    sdc.add(
      'set_driving_cell -lib_cell GB_INV_X1',
      sdc.maybe('-input_transition_rise 0.08 -input_transition_fall 0.03'),
      `[get_ports ${second}]`,
    );
    sdc.add(
      'set_driving_cell -lib_cell GB_NAND2_X1 -pin Y -from_pin A2',
      ...qualifiers(sdc),
      `[get_ports ${third}]`,
    );
    sdc.add('set_drive', sdc.number(0.5, 5), `[get_ports ${fourth}]`);
  },
  wireLoad(sdc: Writer) {
    sdc.add('set_wire_load_model -name small');
  },
  falsePaths(sdc: Writer) {
    sdc.times(1, 4, () => sdc.add('set_false_path', sdc.maybe('-setup', '-hold'), sdc.selection()));
  },
  multicycles(sdc: Writer) {
    sdc.times(1, 4, () => {
      const [selection, cycles] = [sdc.selection(), sdc.random.integer(2, 4)];
      sdc.add(
        'set_multicycle_path',
        String(cycles),
        sdc.random.chance(0.8) && '-setup',
        sdc.maybe('-start', '-end'),
        selection,
      );
      if (sdc.random.chance(0.5))
        sdc.add('set_multicycle_path', String(cycles - 1), '-hold', sdc.maybe('-start', '-end'), selection);
    });
  },
  delayLimits(sdc: Writer) {
    sdc.times(1, 3, () => sdc.add('set_max_delay', sdc.number(0.1, 0.6), sdc.selection()));
    sdc.times(0, 2, () => sdc.add('set_min_delay', sdc.number(0, 0.3), sdc.selection()));
  },
  caseAnalysis(sdc: Writer) {
    sdc.times(1, 3, () =>
      sdc.add(
        'set_case_analysis',
        sdc.random.pick(['0', '1']),
        sdc.random.pick([sdc.input(), '[get_ports mode]', sdc.gatePin()]),
      ),
    );
  },
  disabledArcs(sdc: Writer) {
    sdc.times(1, 3, () => {
      const { name, inputs, outputs } = sdc.gate();
      const arc = `-from ${sdc.random.pick(inputs)} -to ${sdc.random.pick(outputs)}`;
      sdc.add(
        'set_disable_timing',
        sdc.random.pick([`${arc} [get_cells ${name}]`, `[get_cells ${name}]`, sdc.gatePin()]),
      );
    });
  },
  derates(sdc: Writer) {
    sdc.add('set_timing_derate -early', sdc.number(0.8, 1), sdc.maybe('-clock', '-data'));
    sdc.add('set_timing_derate -late', sdc.number(1, 1.2), sdc.maybe('-clock', '-cell_delay'));
    if (sdc.random.chance(0.4))
      sdc.add('set_timing_derate -cell_check', sdc.random.pick(['-late', '-early']), sdc.number(0.8, 1.3));
    if (sdc.random.chance(0.5))
      sdc.add('set_timing_derate -cell_delay -late', sdc.number(1, 1.5), `[get_cells ${sdc.gate().name}]`);
    if (sdc.random.chance(0.5))
      sdc.add(
        'set_timing_derate -cell_delay -late',
        sdc.number(1, 1.5),
        `[get_lib_cells */${sdc.gate().cell}]`,
      );
  },
  gatingMargins(sdc: Writer) {
    sdc.add(
      'set_clock_gating_check -setup',
      sdc.number(0, 0.05),
      '-hold',
      sdc.number(0, 0.05),
      sdc.maybe(sdc.clock()),
    );
  },
  borrowLimits(sdc: Writer) {
    sdc.add('set_max_time_borrow', sdc.number(0, 0.1), sdc.clock());
  },
};

export type ConstraintFeature = keyof typeof CONSTRAINT_FEATURES;

export function randomConstraints(
  random: Random,
  design: RandomDesign,
  features: ConstraintFeature[],
): string {
  const sdc = new Writer(random, design);
  defineClocks(sdc);
  for (const feature of features) CONSTRAINT_FEATURES[feature](sdc);
  return `${sdc.lines.join('\n')}\n`;
}
