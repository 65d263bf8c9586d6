// Turns flops into scan flops and strings them into chains of equal length.
import { evaluate, variablesOf } from '../../design/expression';
import { NONE, cellOf, type Design, type Netlist } from '../../design/netlist';
import { ClockedDesign, Mode, type Element } from './clocked-design';
import { scanPinsOf, sensitize, type PinValues, type ScanPins } from './scan-cells';
import { ScanEditor } from './scan-editor';
import { TestCells, stateOutputOf } from './test-cells';
import { controlClocksAndResets, enableClockGates, isTiedOff, pinNamed, type Fix } from './test-controls';
import { findTestMode, type FlopClock } from './test-mode';

export interface Insertion {
  netlist: Netlist;
  fixes: Fix[];
  /** How many flops were swapped for a scan flop, were one already, or got logic in front. */
  counts: { replaced: number; reused: number; multiplexed: number };
}

/** Makes a flop load `source` while shifting, and returns the instance that it then is. */
type Conversion = (source: number) => number;

interface Candidate extends FlopClock {
  flop: Element;
  convert: Conversion;
}

class Stitcher {
  readonly counts = { replaced: 0, reused: 0, multiplexed: 0 };
  readonly editor: ScanEditor;
  private readonly free: Mode;
  private readonly scanPins: (ScanPins | undefined)[];

  constructor(
    private readonly design: ClockedDesign,
    private readonly enable: number,
    cells: TestCells,
  ) {
    this.editor = new ScanEditor(design.netlist, cells);
    this.free = new Mode(design, new Map());
    this.scanPins = design.netlist.cells.map(scanPinsOf);
  }

  /** Nothing if the flop cannot be made to shift. */
  conversionOf(flop: Element): Conversion | undefined {
    return this.reuse(flop) ?? this.replace(flop) ?? this.multiplex(flop);
  }

  stitch(chain: Candidate[], index: number): void {
    const { editor } = this;
    let source = editor.input(`scan_in_${index}`);
    chain.forEach((candidate, position) => {
      const previous = chain[position - 1];
      // From a trailing edge to a leading one there is half a cycle to spare anyway.
      if (previous && previous.port !== candidate.port && previous.isTrailing === candidate.isTrailing)
        source = this.lockUp(previous.flop, source);
      const instance = candidate.convert(source);
      source = editor.netOn(
        instance,
        stateOutputOf(cellOf(editor.netlist, instance), candidate.flop.index) ?? NONE,
      );
    });
    editor.addOutput(`scan_out_${index}`, source);
  }

  /** A latch that closes as `flop` is clocked, so that a late clock at the next flop still finds the old value. */
  private lockUp({ instance, index }: Element, source: number): number {
    const { editor } = this;
    const { netlist } = this.design;
    const { clock } = cellOf(netlist, instance).storage[index];
    if (!clock) return source;
    const net = netlist.pinNet[pinNamed(netlist, instance, variablesOf(clock)[0])];
    const level = evaluate(clock, () => 0) === 0 ? 0 : 1;
    const [fitting, opposite] = [editor.cells.latch(level), editor.cells.latch(level ? 0 : 1)];
    if (fitting) return editor.place(fitting, 'lockup', [source, net]);
    return opposite ? editor.place(opposite, 'lockup', [source, editor.gate('not', net)]) : source;
  }

  private connectScanPins(
    instance: number,
    { scanIn, enable, shiftLevel }: ScanPins,
    source: number,
  ): number {
    const { editor } = this;
    const first = editor.netlist.instanceFirstPin[instance];
    editor.connect(first + scanIn, source);
    editor.connect(first + enable, shiftLevel ? this.enable : editor.gate('not', this.enable));
    return instance;
  }

  private reuse({ instance }: Element): Conversion | undefined {
    const { netlist } = this.design;
    const [cell, pins] = [cellOf(netlist, instance), this.scanPins[netlist.instanceCell[instance]]];
    if (!pins || cell.storage.length > 1 || stateOutputOf(cell, 0) === undefined) return undefined;
    if (
      !isTiedOff(
        this.design,
        this.free,
        netlist.instanceFirstPin[instance] + pins.enable,
        1 - pins.shiftLevel,
      )
    )
      return undefined;
    this.counts.reused++;
    return (source) => this.connectScanPins(instance, pins, source);
  }

  private replace({ instance }: Element): Conversion | undefined {
    const { editor } = this;
    const { netlist } = this.design;
    const old = cellOf(netlist, instance);
    const netAt = (pin: number): number => netlist.pinNet[netlist.instanceFirstPin[instance] + pin];
    const used = [...old.pins.keys()].filter(
      (pin) => old.pins[pin].direction === 'output' && netAt(pin) !== NONE,
    );
    const match = editor.cells.scanFlop(old, used);
    if (!match) return undefined;
    this.counts.replaced++;
    editor.removeInstance(instance);
    const added = editor.addInstance(
      netlist.instanceNames[instance],
      match.cell,
      netlist.instanceScope[instance],
    );
    for (const [from, to] of match.pinMap)
      editor.connect(editor.netlist.instanceFirstPin[added] + to, netAt(from));
    return (source) => this.connectScanPins(added, match, source);
  }

  /** A multiplexer on the data pin; other pins, such as an enable, are forced so that they let it through. */
  private multiplex({ instance, index }: Element): Conversion | undefined {
    const { editor, enable } = this;
    const { netlist } = this.design;
    const cell = cellOf(netlist, instance);
    const { data } = cell.storage[index];
    if (!data || stateOutputOf(cell, index) === undefined) return undefined;
    const inputs = variablesOf(data).filter((name) =>
      cell.pins.some((pin) => pin.name === name && pin.direction === 'input'),
    );
    const [way] = inputs
      .flatMap((name): [string, PinValues][] => {
        const sides = sensitize(
          data,
          name,
          inputs.filter((other) => other !== name),
        );
        return sides ? [[name, sides]] : [];
      })
      .sort((a, b) => a[1].size - b[1].size);
    if (!way) return undefined;
    this.counts.multiplexed++;
    return (source) => {
      for (const [name, value] of way[1]) {
        const side = pinNamed(netlist, instance, name);
        // The bits of a bank share such pins.
        if (editor.netlist.pinNet[side] === netlist.pinNet[side]) editor.force(side, value, enable);
      }
      const pin = pinNamed(netlist, instance, way[0]);
      const net = netlist.pinNet[pin];
      editor.connect(pin, net === NONE ? source : editor.gate('mux', net, source, enable));
      return instance;
    };
  }
}

/** At most one chain for each flop. Lengths differ by one at most. */
export function insertScan(design: Design, chainCount: number): Insertion {
  const cells = new TestCells(design.nominal);
  const fixes: Fix[] = [];
  const enablePort = design.netlist.ports.length;
  const netlist = controlClocksAndResets(
    enableClockGates(design.netlist, cells, fixes),
    enablePort,
    cells,
    fixes,
  );
  const clocked = new ClockedDesign(netlist);
  const enable = netlist.ports[enablePort].net;
  const { flopClocks, shift } = findTestMode(clocked, [clocked.model.netLiteral[enable]]);
  const stitcher = new Stitcher(clocked, enable, cells);
  // Trailing edges come first: after a leading-edge flop, one would take two steps in a cycle.
  const candidates = [...flopClocks]
    .flatMap(([flop, clock]): Candidate[] => {
      const convert = shift.valueOf(flop.forced) === 0 ? stitcher.conversionOf(flop) : undefined;
      return convert ? [{ ...clock, flop, convert }] : [];
    })
    .sort((a, b) => Number(b.isTrailing) - Number(a.isTrailing) || a.port - b.port);
  const chains = Math.min(chainCount, candidates.length);
  const startOf = (chain: number): number => Math.ceil((chain * candidates.length) / chains);
  for (let chain = 0; chain < chains; chain++) stitcher.editor.input(`scan_in_${chain}`);
  for (let chain = 0; chain < chains; chain++)
    stitcher.stitch(candidates.slice(startOf(chain), startOf(chain + 1)), chain);
  return { netlist: stitcher.editor.finish(), fixes, counts: stitcher.counts };
}
