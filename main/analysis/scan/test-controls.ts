// Gives a tester control of clocks and resets. Nothing changes while `scan_enable` and `test_mode` are 0.
import { evaluate, variablesOf } from '../../design/expression';
import type { Expression } from '../../design/library';
import { NONE, cellOf, cellPinOf, type Netlist } from '../../design/netlist';
import { nodesReading } from '../logic/word-values';
import { ClockedDesign, Mode, type Element } from './clocked-design';
import { assignmentsOf, sensitize } from './scan-cells';
import { ScanEditor } from './scan-editor';
import type { TestCells } from './test-cells';
import { directClockPorts, findTestMode } from './test-mode';
import { inputPinsOf } from './trace';

export interface Fix {
  instance: string;
  problem: string;
  remedy: string;
}

export function pinNamed(netlist: Netlist, instance: number, name: string): number {
  return (
    netlist.instanceFirstPin[instance] + cellOf(netlist, instance).pins.findIndex((pin) => pin.name === name)
  );
}

/** Whether a pin is open, undriven or tied to `level`. */
export function isTiedOff(
  { netlist, model }: ClockedDesign,
  free: Mode,
  pin: number,
  level: number,
): boolean {
  const net = netlist.pinNet[pin];
  if (net === NONE) return true;
  const value = free.valueOf(model.netLiteral[net]);
  return value === undefined ? model.netDriver[net] === NONE : value === level;
}

/** Adds the scan enable as the last port, and lets it open every integrated clock gate. */
export function enableClockGates(netlist: Netlist, cells: TestCells, fixes: Fix[]): Netlist {
  const editor = new ScanEditor(netlist, cells);
  const enable = editor.input('scan_enable');
  const design = new ClockedDesign(netlist);
  const free = new Mode(design, new Map());
  netlist.instanceNames.forEach((name, instance) => {
    if (cellOf(netlist, instance).clockGateStyle === undefined) return;
    const [test, functional] = ['test', 'enable'].map((role) =>
      inputPinsOf(netlist, instance).find((pin) => cellPinOf(netlist, pin)?.clockGateRole === role),
    );
    const pin = test ?? functional;
    if (pin === undefined) return;
    if (isTiedOff(design, free, pin, 0)) editor.connect(pin, enable);
    else editor.force(pin, 1, enable);
    fixes.push({
      instance: name,
      problem: 'clock gate',
      remedy: `the scan enable opens it through ${cellPinOf(netlist, pin)?.name}`,
    });
  });
  return editor.finish();
}

class ControlFixer {
  private readonly clockPorts: Set<number>;
  private readonly carriesClock: Uint8Array;
  private readonly fixedPins = new Set<number>();

  constructor(
    private readonly design: ClockedDesign,
    private readonly editor: ScanEditor,
    private readonly fixes: Fix[],
  ) {
    this.clockPorts = directClockPorts(design);
    this.carriesClock = nodesReading(design.model.network, design.nodesOfPorts(this.clockPorts));
  }

  fixReset(flop: Element): void {
    const { clear, preset } = cellOf(this.design.netlist, flop.instance).storage[flop.index];
    const { netlist, model } = this.design;
    for (const active of [clear, preset]) {
      const off =
        active &&
        assignmentsOf(variablesOf(active)).find((row) => evaluate(active, (name) => row.get(name)) === 0);
      for (const [name, value] of off ?? []) {
        const pin = pinNamed(netlist, flop.instance, name);
        const net = netlist.pinNet[pin];
        if (this.fixedPins.has(pin) || (net !== NONE && model.netLiteral[net] === value)) continue;
        this.fixedPins.add(pin);
        this.editor.force(pin, value, this.editor.input('test_mode'));
        this.note(flop.instance, 'internal reset', `test mode holds ${name} off`);
      }
    }
  }

  /** Walks from the flop towards a clock port, opening each gate; where there is none, it switches one in. */
  fixClock(flop: Element): void {
    const { netlist, model } = this.design;
    const { clock } = cellOf(netlist, flop.instance).storage[flop.index];
    const [name, other] = clock ? variablesOf(clock) : [];
    if (name === undefined || other !== undefined) return;
    let pin: number | undefined = pinNamed(netlist, flop.instance, name);
    while (pin !== undefined && !this.fixedPins.has(pin)) {
      this.fixedPins.add(pin);
      const driver: number = model.netDriver[netlist.pinNet[pin]] ?? NONE;
      if (driver !== NONE && netlist.pinInstance[driver] === NONE) return;
      const next: number | undefined = driver === NONE ? undefined : this.passThrough(driver);
      if (next === undefined) this.switchClock(pin);
      pin = next;
    }
  }

  /** The input pin whose clock the gate behind `driver` passes in test mode. */
  private passThrough(driver: number): number | undefined {
    const { netlist } = this.design;
    const instance = netlist.pinInstance[driver];
    const cell = cellOf(netlist, instance);
    const inputs = inputPinsOf(netlist, instance);
    if (cell.clockGateStyle) return inputs.find((pin) => cellPinOf(netlist, pin)?.clockGateRole === 'clock');
    const { function: definition, threeState } = cellPinOf(netlist, driver) ?? {};
    if (cell.storage.length > 0 || !definition || threeState) return undefined;
    const clockPin = inputs.length === 1 ? inputs[0] : this.clockAmong(inputs);
    return clockPin !== undefined && this.openGate(instance, definition, clockPin) ? clockPin : undefined;
  }

  /** One that a known clock reaches; else the only one that nothing stored reaches. */
  private clockAmong(pins: number[]): number | undefined {
    const { netlist, model } = this.design;
    const nodeOf = (pin: number): number => model.netLiteral[netlist.pinNet[pin]] >> 1;
    const fromPorts = pins.filter((pin) => this.design.portAt(2 * nodeOf(pin)) !== undefined);
    return (
      pins.find((pin) => this.carriesClock[nodeOf(pin)]) ??
      (fromPorts.length === 1 ? fromPorts[0] : undefined)
    );
  }

  private openGate(instance: number, definition: Expression, clockPin: number): boolean {
    const { netlist } = this.design;
    const name = cellPinOf(netlist, clockPin)?.name ?? '';
    const sides = sensitize(
      definition,
      name,
      variablesOf(definition).filter((each) => each !== name),
    );
    for (const [side, value] of sides ?? []) {
      const pin = pinNamed(netlist, instance, side);
      if (this.fixedPins.has(pin)) continue;
      this.fixedPins.add(pin);
      this.editor.force(pin, value, this.editor.input('test_mode'));
      this.note(instance, 'gated clock', `test mode holds ${side} at ${value}`);
    }
    return sides !== undefined;
  }

  private switchClock(pin: number): void {
    const { editor, design } = this;
    const { netlist } = design;
    const [port] = this.clockPorts;
    const clock = port === undefined ? editor.input('test_clock') : netlist.ports[port].net;
    const net = netlist.pinNet[pin];
    editor.connect(pin, net === NONE ? clock : editor.gate('mux', net, clock, editor.input('test_mode')));
    this.note(
      netlist.pinInstance[pin],
      'generated clock',
      `test mode switches it to ${editor.netlist.netNames[clock]}`,
    );
  }

  private note(instance: number, problem: string, remedy: string): void {
    this.fixes.push({ instance: this.design.netlist.instanceNames[instance], problem, remedy });
  }
}

/** Leaves alone whatever the design's own ports already control. */
export function controlClocksAndResets(
  netlist: Netlist,
  enablePort: number,
  cells: TestCells,
  fixes: Fix[],
): Netlist {
  const design = new ClockedDesign(netlist);
  const mode = findTestMode(design, [design.model.netLiteral[netlist.ports[enablePort].net]]);
  const editor = new ScanEditor(netlist, cells);
  const fixer = new ControlFixer(design, editor, fixes);
  for (const flop of design.flops) {
    if (!mode.flopClocks.has(flop)) fixer.fixClock(flop);
    if (mode.shift.valueOf(flop.forced) !== 0) fixer.fixReset(flop);
  }
  return editor.finish();
}
