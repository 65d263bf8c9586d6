import { NONE, type Netlist } from '../../design/netlist';
import type { Core } from '../../engine/core';

/**
 * Who drives and who reads each vertex. The first vertices are the nets, under their own numbers;
 * each output pin left open has one too, because other arcs of its cell may start from it.
 */
export class Connectivity {
  vertexCount: number;
  readonly pinVertex: Int32Array;
  readonly firstDriver: Int32Array;
  readonly firstLoad: Int32Array;
  readonly nextDriver: Int32Array;
  readonly nextLoad: Int32Array;
  /** 1 for a pin that is both a driver and a load of its net. */
  readonly isInout: Uint8Array;

  /** `spare` pins and vertices are left for edits. */
  constructor(core: Core, netlist: Netlist, spare: number) {
    const { pinNet, ports, instanceFirstPin, instanceCell, cells } = netlist;
    const drives = new Uint8Array(pinNet.length);
    const reads = new Uint8Array(pinNet.length);
    ports.forEach(({ direction }, pin) => {
      drives[pin] = Number(direction !== 'output');
      reads[pin] = Number(direction !== 'input');
    });
    const cellDrives = cells.map(({ pins }) => pins.map(({ direction }) => Number(direction !== 'input')));
    const cellReads = cells.map(({ pins }) =>
      pins.map(({ direction }) => Number(direction === 'input' || direction === 'inout')),
    );
    for (let instance = 0; instance < instanceCell.length; instance++) {
      const [driving, reading] = [cellDrives[instanceCell[instance]], cellReads[instanceCell[instance]]];
      for (let offset = 0, pin = instanceFirstPin[instance]; offset < driving.length; offset++, pin++) {
        drives[pin] = driving[offset];
        reads[pin] = reading[offset];
      }
    }

    // Nets that edits add take the spare numbers, so that a net's vertex is always its own number.
    this.vertexCount = netlist.netNames.length + spare;
    this.pinVertex = core.allocate(Int32Array, pinNet.length + spare);
    for (let pin = 0; pin < pinNet.length; pin++) {
      this.pinVertex[pin] = pinNet[pin] === NONE && drives[pin] ? this.vertexCount++ : pinNet[pin];
    }
    this.firstDriver = core.allocate(Int32Array, this.vertexCount).fill(NONE);
    this.firstLoad = core.allocate(Int32Array, this.vertexCount).fill(NONE);
    this.nextDriver = core.allocate(Int32Array, pinNet.length + spare);
    this.nextLoad = core.allocate(Int32Array, pinNet.length + spare);
    this.isInout = core.allocate(Uint8Array, pinNet.length + spare);
    for (let pin = pinNet.length - 1; pin >= 0; pin--) {
      this.isInout[pin] = drives[pin] & reads[pin];
      if (drives[pin]) this.linkDriver(pin, this.pinVertex[pin]);
      if (reads[pin] && this.pinVertex[pin] !== NONE) this.linkLoad(pin, this.pinVertex[pin]);
    }
  }

  linkDriver(pin: number, vertex: number): void {
    this.pinVertex[pin] = vertex;
    this.nextDriver[pin] = this.firstDriver[vertex];
    this.firstDriver[vertex] = pin;
  }

  linkLoad(pin: number, vertex: number): void {
    this.pinVertex[pin] = vertex;
    this.nextLoad[pin] = this.firstLoad[vertex];
    this.firstLoad[vertex] = pin;
  }

  unlinkLoads(vertex: number, pins: ReadonlySet<number>): void {
    const kept = this.loadsOf(vertex).filter((pin) => !pins.has(pin));
    this.firstLoad[vertex] = NONE;
    for (const pin of kept.reverse()) this.linkLoad(pin, vertex);
  }

  driversOf(vertex: number): number[] {
    return vertex === NONE ? [] : follow(this.firstDriver[vertex], this.nextDriver);
  }

  loadsOf(vertex: number): number[] {
    return vertex === NONE ? [] : follow(this.firstLoad[vertex], this.nextLoad);
  }

  isDriver(pin: number): boolean {
    return this.driversOf(this.pinVertex[pin]).includes(pin);
  }
}

function follow(first: number, next: Int32Array): number[] {
  const pins: number[] = [];
  for (let pin = first; pin !== NONE; pin = next[pin]) pins.push(pin);
  return pins;
}
