import { LATCH_DATA_ARC, LAUNCH_ARC, NO_ARC, type Struct } from '#core/interface';
import type { DelayAnnotations, Parasitics } from '../../design/annotations';
import type { Constraint } from '../../design/constraints';
import type { Diagnostics } from '../../design/diagnostics';
import { entryOf } from '../../design/grouping';
import type { Corner } from '../../design/library';
import { NONE, pinName, type Netlist } from '../../design/netlist';
import type { Core } from '../../engine/core';
import { ArcTemplates } from './arc-templates';
import { BOUNDS, EDGE_BOUNDS } from './bounds';
import type { ArcShape } from './cell-arcs';
import { CellVariants, type CellVariant } from './cell-variants';
import { Connectivity } from './connectivity';
import { propagateConstants } from './constants';
import { annotateDelays } from './delay-annotations';
import { DesignObjects } from './design-objects';
import { NetLoads } from './net-loads';
import { portDriveShapes } from './port-drives';
import { RcNets, type DelayModel } from './rc-nets';
import { orderVertices } from './vertex-order';

export interface DelaySources {
  corner: Corner;
  annotations?: DelayAnnotations;
  parasitics?: Parasitics;
  /** `ceff` unless given. */
  delayModel?: DelayModel;
}

/** Slews around a loop through a clock pin settle within a few sweeps. */
const MAX_SWEEPS_WITH_LOOPS = 10;

/** The arcs of a netlist at one corner, with their slews and delays. */
export class DelayGraph {
  readonly struct: Struct<'DelayGraph'>;
  readonly connectivity: Connectivity;
  readonly objects: DesignObjects;
  readonly templates: ArcTemplates;
  readonly variants: CellVariants;
  readonly loads: NetLoads;
  /** Absent when no wire has resistance. Its `update` goes after each `loads.update`. */
  readonly rcNets?: RcNets;
  /** A `PinState` for each pin. */
  readonly pinStates: Uint8Array;
  readonly variantOf: CellVariant[];

  readonly pinFirstTemplate: Int32Array;
  readonly pinFirstArc: Int32Array;
  readonly pinArcCount: Int32Array;
  readonly pinIdealClock: Int32Array;
  /** The pin that each arc leads to. */
  readonly arcPin: Int32Array;
  /** The instance that each arc belongs to, plus one. */
  readonly arcOwner: Int32Array;
  readonly arcDelayNs: Float32Array;
  readonly loadPf: Float32Array;
  readonly slewNs: Float32Array;
  readonly order: Int32Array;
  /** By pin, edge and bound; absent when no wire has a delay. */
  wireDelayNs?: Float32Array;
  arcCount = NO_ARC + 1;
  /** Pins with arcs that set no slew, such as checks. */
  readonly dependentPins: number[] = [];
  hasLoops = false;

  /** `spare` pins, vertices and arcs are left for edits. */
  constructor(
    readonly core: Core,
    readonly netlist: Netlist,
    constraints: readonly Constraint[],
    { corner, annotations, parasitics, delayModel }: DelaySources,
    spare = 0,
  ) {
    const connectivity = (this.connectivity = new Connectivity(core, netlist, spare));
    const objects = (this.objects = new DesignObjects(netlist, connectivity));
    this.templates = new ArcTemplates(core);
    this.pinStates = propagateConstants(objects, constraints);
    this.variants = new CellVariants(objects, corner, this.templates, this.pinStates, constraints);
    this.variantOf = netlist.instanceNames.map((_, instance) => this.variants.of(instance));
    this.loads = new NetLoads(objects, this.variantOf, constraints, corner, parasitics);

    const pinCapacity = netlist.pinNet.length + spare;
    this.pinFirstTemplate = core.allocate(Int32Array, pinCapacity);
    this.pinFirstArc = core.allocate(Int32Array, pinCapacity);
    this.pinArcCount = core.allocate(Int32Array, pinCapacity);
    this.pinIdealClock = core.allocate(Int32Array, pinCapacity).fill(NONE);
    this.setPortTemplates(portDriveShapes(objects, constraints, corner));
    for (let instance = 0; instance < this.variantOf.length; instance++) this.setTemplates(instance);
    this.templates.publish();

    let arcCapacity = this.arcCount + spare;
    for (let pin = 0; pin < netlist.pinNet.length; pin++) arcCapacity += this.pinArcCount[pin];
    this.arcPin = new Int32Array(arcCapacity).fill(NONE, 0, this.arcCount);
    this.arcOwner = core.allocate(Int32Array, arcCapacity);
    this.arcDelayNs = core.allocate(Float32Array, BOUNDS.length * arcCapacity);
    for (let pin = 0; pin < netlist.pinNet.length; pin++) this.numberArcs(pin);

    const { vertexCount } = connectivity;
    this.order = core.allocate(Int32Array, vertexCount);
    this.slewNs = core.allocate(Float32Array, EDGE_BOUNDS * vertexCount);
    this.loadPf = core.allocate(Float32Array, EDGE_BOUNDS * vertexCount);
    for (let vertex = 0; vertex < connectivity.vertexCount; vertex++) this.loads.update(vertex, this.loadPf);

    const { firstDriver, firstLoad, nextDriver, nextLoad, pinVertex } = connectivity;
    const { order, loadPf, slewNs, pinFirstTemplate, pinFirstArc, pinArcCount, pinIdealClock, arcDelayNs } =
      this;
    this.struct = core.struct('DelayGraph', {
      templates: this.templates.struct,
      ...{ firstDriver, firstLoad, nextDriver, nextLoad, pinVertex, order, loadPf, slewNs },
      ...{ pinFirstTemplate, pinFirstArc, pinArcCount, pinIdealClock, arcDelayNs },
    });
    if (connectivity.isInout.includes(1)) {
      const inboundSlewNs = core.allocate(Float32Array, EDGE_BOUNDS * pinCapacity);
      core.update(this.struct, { isInout: connectivity.isInout, inboundSlewNs });
    }
    if (annotations) annotateDelays(this, annotations);
    if (delayModel !== 'lumped' && this.loads.hasWires)
      this.rcNets = new RcNets(this, corner, annotations?.wires);
  }

  shapeOf(arc: number): ArcShape {
    const pin = this.arcPin[arc];
    return this.templates.shapes[this.pinFirstTemplate[pin] + arc - this.pinFirstArc[pin]];
  }

  /** The arcs into a pin, with the pin that each comes from. For loops over few pins. */
  arcsInto(pin: number): { arc: number; fromPin: number; shape: ArcShape }[] {
    const arcs = [];
    for (let index = 0; index < this.pinArcCount[pin]; index++) {
      const shape = this.templates.shapes[this.pinFirstTemplate[pin] + index];
      arcs.push({ arc: this.pinFirstArc[pin] + index, fromPin: pin + shape.from - shape.to, shape });
    }
    return arcs;
  }

  /** Allocated on first use, since its presence slows every edge a little. */
  wireDelays(): Float32Array {
    if (!this.wireDelayNs) {
      this.wireDelayNs = this.core.allocate(Float32Array, EDGE_BOUNDS * this.pinArcCount.length);
      this.core.update(this.struct, { wireDelayNs: this.wireDelayNs });
    }
    return this.wireDelayNs;
  }

  /**
   * A register that gates or selects its own clock closes a loop that no data path follows. Only the registers
   * that feed generated clocks (`isInClockCone`) then keep their place after their clock.
   */
  sortVertices(isInClockCone: (vertex: number) => boolean, diagnostics: Diagnostics): void {
    const sort = (followsLaunch: (vertex: number) => boolean): number[] =>
      orderVertices(
        this,
        this.order,
        (kind, vertex) => kind < LAUNCH_ARC || (kind === LAUNCH_ARC && followsLaunch(vertex)),
      );
    this.hasLoops = sort(() => true).length > 0;
    if (!this.hasLoops || sort(isInClockCone).length === 0) return;
    for (const pin of sort(() => false)) {
      const place = this.netlist.placeOfInstance(this.netlist.pinInstance[pin]);
      diagnostics.warning(
        'timing/loop',
        `a loop of timing arcs is cut at ${pinName(this.netlist, pin)}`,
        place,
      );
    }
  }

  /** Needs the order, and the ideal clocks marked. */
  calculate(): void {
    const { kernels } = this.core;
    for (let sweep = 0; sweep < (this.hasLoops ? MAX_SWEEPS_WITH_LOOPS : 1); sweep++) {
      if (!kernels.sweepDelays(this.struct, this.connectivity.vertexCount)) break;
    }
    kernels.sweepDependentArcs(
      this.struct,
      this.core.copy(Int32Array, this.dependentPins),
      this.dependentPins.length,
    );
  }

  setTemplates(instance: number): void {
    const { firstTemplate, arcCount } = this.variantOf[instance];
    for (
      let offset = 0, pin = this.netlist.instanceFirstPin[instance];
      offset < arcCount.length;
      offset++, pin++
    ) {
      this.pinFirstTemplate[pin] = firstTemplate[offset];
      this.pinArcCount[pin] = arcCount[offset];
    }
  }

  numberArcs(pin: number): void {
    const kinds = this.templates.kind.items;
    let isDependent = false;
    this.pinFirstArc[pin] = this.arcCount;
    for (let index = 0; index < this.pinArcCount[pin]; index++) {
      isDependent ||= kinds[this.pinFirstTemplate[pin] + index] >= LATCH_DATA_ARC;
      this.arcPin[this.arcCount] = pin;
      this.arcOwner[this.arcCount++] = this.netlist.pinInstance[pin] + 1;
    }
    if (isDependent) this.dependentPins.push(pin);
  }

  private setPortTemplates(shapesOf: (port: number) => ArcShape[]): void {
    const firstTemplates = new Map<ArcShape[], number>();
    this.netlist.ports.forEach(({ direction }, port) => {
      if (direction === 'output') return;
      const shapes = shapesOf(port);
      this.pinFirstTemplate[port] = entryOf(firstTemplates, shapes, () => this.templates.add(shapes));
      this.pinArcCount[port] = shapes.length;
    });
  }
}
