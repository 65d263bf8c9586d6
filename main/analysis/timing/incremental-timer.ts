import type { Constraint } from '../../design/constraints';
import { inputError } from '../../design/diagnostics';
import type { Cell } from '../../design/library';
import { NONE, TOP_SCOPE, cellOf, type Netlist } from '../../design/netlist';
import { NetlistEditor, bufferPinsOf } from '../editing/netlist-editor';
import { Timer, type ShortestPeriod, type TimerOptions } from './timer';
import { TimerPatcher } from './timer-patcher';

/** Room for about two thousand buffers, after which the timer is built anew. */
const SPARE_PINS = 4096;
/** Old path graphs stay in the core's memory, so every so often all is built anew. */
const MAX_EXPANSIONS = 4;

/** The constraints that slews and delays depend on, apart from those of ideal clocks. */
const DELAY_KINDS: Constraint['kind'][] = [
  'caseAnalysis',
  'disableTiming',
  'load',
  'wireLoadModel',
  'inputTransition',
  'drivingCell',
  'drive',
];

/** How much work the queries so far have needed. */
export interface UpdateCounts {
  fullBuilds: number;
  /** Of the path graph alone, keeping the delay graph. */
  expansions: number;
  /** Nets whose delays were worked out again in place. */
  netsUpdated: number;
}

/**
 * Timing that follows edits. It owns what each edit makes stale: a resize, or a buffer on a data net, updates
 * only its cone; most changes of constraints keep the delay graph; anything else is rebuilt at the next query.
 */
export class IncrementalTimer {
  readonly counts: UpdateCounts = { fullBuilds: 0, expansions: 0, netsUpdated: 0 };
  private editor: NetlistEditor;
  private built?: { timer: Timer; patcher?: TimerPatcher; expansions: number };
  private hasPatches = false;
  private needsExpansion = false;

  constructor(
    netlist: Netlist,
    private constraints: readonly Constraint[],
    private readonly options: TimerOptions,
  ) {
    this.editor = new NetlistEditor(netlist);
  }

  /** The edited netlist, for writing or for another analysis. */
  snapshot(): Netlist {
    return this.editor.snapshot();
  }

  /** Up to date, and valid until the next edit. For its shortest period ask this class, not the timer. */
  timing(): Omit<Timer, 'shortestPeriod'> {
    return this.current();
  }

  shortestPeriod(): ShortestPeriod {
    this.needsExpansion ||= this.built?.patcher?.keepsNodeOrder === false;
    return this.current().shortestPeriod();
  }

  resize(instanceName: string, cell: Cell): void {
    const instance = this.editor.instance(instanceName);
    const oldCell = cellOf(this.editor.netlist, instance);
    const reordersPins = cell.pins.some(({ name }, offset) => oldCell.pins.at(offset)?.name !== name);
    if (reordersPins) this.refuseIfAnnotated();
    const patcher = this.patcher();
    this.editor.replaceCell(instance, cell);
    this.noteEdit(patcher?.resize(instance, oldCell));
  }

  /** `loads` are pins or ports of one net. Returns the buffer's name. */
  insertBuffer(loads: readonly string[], cell: Cell, name = this.editor.unusedName('buffer')): string {
    this.refuseIfAnnotated();
    const { editor } = this;
    const pins = loads.map((load) => editor.pin(load));
    const patcher = this.patcher();
    const buffer = editor.insertBuffer(pins, cell, name, this.scopeOfDriver(editor.netlist.pinNet[pins[0]]));
    this.noteEdit(patcher?.insertBuffer(buffer, pins));
    return name;
  }

  removeBuffer(instanceName: string): void {
    this.refuseIfAnnotated();
    const { editor } = this;
    const instance = editor.instance(instanceName);
    const [inputPin, outputPin] = (bufferPinsOf(cellOf(editor.netlist, instance)) ?? []).map(
      (offset) => editor.netlist.instanceFirstPin[instance] + offset,
    );
    const loads = this.built?.timer.delays.connectivity.loadsOf(editor.netlist.pinNet[outputPin] ?? NONE);
    const patched = outputPin !== undefined && this.patcher()?.removeBuffer(instance, inputPin, outputPin);
    editor.removeBuffer(instance, loads);
    this.noteEdit(patched);
  }

  /** Any other edit: add, remove or reconnect gates. */
  edit(change: (editor: NetlistEditor) => void): void {
    this.refuseIfAnnotated();
    this.built = undefined;
    change(this.editor);
  }

  setConstraints(constraints: readonly Constraint[]): void {
    const [before, after] = [this.constraints, constraints].map((list) =>
      JSON.stringify(
        list.filter(({ kind }) => DELAY_KINDS.includes(kind)).map((each) => ({ ...each, place: undefined })),
      ),
    );
    if (before !== after) this.built = undefined;
    this.constraints = constraints;
    this.needsExpansion = true;
  }

  private current(): Timer {
    if (this.needsExpansion && (this.built?.expansions ?? 0) >= MAX_EXPANSIONS) this.built = undefined;
    if (!this.built) {
      this.editor = new NetlistEditor(this.editor.snapshot());
      this.built = {
        timer: new Timer(this.editor.netlist, this.constraints, { ...this.options, spare: SPARE_PINS }),
        expansions: 0,
      };
      this.counts.fullBuilds++;
    } else {
      if (this.hasPatches) this.counts.netsUpdated += this.built.patcher?.update() ?? 0;
      if (this.needsExpansion) {
        this.built.timer.reconstrain(this.constraints);
        this.built = { timer: this.built.timer, expansions: this.built.expansions + 1 };
        this.counts.expansions++;
      }
    }
    this.hasPatches = this.needsExpansion = false;
    return this.built.timer;
  }

  /** Absent when a patch would be wasted or, under constraints not yet applied, unsafe. */
  private patcher(): TimerPatcher | undefined {
    return this.built && !this.needsExpansion
      ? (this.built.patcher ??= new TimerPatcher(this.built.timer))
      : undefined;
  }

  private noteEdit(patched: boolean | undefined): void {
    if (patched) this.hasPatches = true;
    else this.built = undefined;
  }

  /** A buffer sits with its driver, so that its loads still cross the same module boundaries. */
  private scopeOfDriver(net: number): number {
    const { pinNet, pinInstance, instanceScope, instanceFirstPin, scopes } = this.editor.netlist;
    if (scopes.length === 1) return TOP_SCOPE;
    const drives = (pin: number): boolean =>
      pinInstance[pin] !== NONE &&
      cellOf(this.editor.netlist, pinInstance[pin]).pins[pin - instanceFirstPin[pinInstance[pin]]]
        .direction === 'output';
    const driver =
      this.built?.timer.delays.connectivity.firstDriver[net] ??
      pinNet.findIndex((other, pin) => other === net && drives(pin));
    return instanceScope[pinInstance[driver]] ?? TOP_SCOPE;
  }

  private refuseIfAnnotated(): void {
    if (!this.options.annotations && !this.options.parasitics) return;
    throw inputError(
      'edit/annotated',
      'SDF and SPEF describe the nets as they were laid out, so with them gates can only be resized',
    );
  }
}
