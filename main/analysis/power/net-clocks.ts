// Which clock sets the pace of each net.
import { LATCH_DATA_ARC, PORT_ARC } from '#core/interface';
import { RISE } from '../../design/library';
import { NONE } from '../../design/netlist';
import { edgeOfClockEdge, type Clock } from '../timing/clocks';
import type { Timer } from '../timing/timer';

export interface NetClocks {
  /** By vertex: the fastest clock that it carries or that launches into it; absent where none does. */
  pace: (Clock | undefined)[];
  /** The vertices that carry a clock, each with its share of time at 1. */
  carriers: Map<number, number>;
}

export function faster(a: Clock | undefined, b: Clock | undefined): Clock | undefined {
  return !a || (b && b.periodNs < a.periodNs) ? b : a;
}

function dutyOf({ periodNs, waveformNs }: Clock): number {
  return waveformNs.reduce((sum, timeNs, index) => sum + (index % 2 ? timeNs : -timeNs), 0) / periodNs;
}

export function netClocks({ delays, paths, clocks }: Timer): NetClocks {
  const { clockNetwork, inputDelays } = paths;
  const { vertexCount, pinVertex, firstDriver, nextDriver } = delays.connectivity;
  const pace = new Array<Clock | undefined>(vertexCount).fill(undefined);
  const carriers = new Map<number, number>();
  const carry = (vertex: number, clock: Clock, isInverted: boolean): void => {
    if (vertex === NONE || faster(pace[vertex], clock) === pace[vertex]) return;
    pace[vertex] = clock;
    carriers.set(vertex, isInverted ? 1 - dutyOf(clock) : dutyOf(clock));
  };
  for (const clock of clocks) for (const pin of clock.pins) carry(pinVertex[pin], clock, false);
  for (const pin of clockNetwork.loadNodes.keys()) {
    for (const node of clockNetwork.nodesAt(pin, RISE)) {
      const { clockEdge } = clockNetwork.tagOf(node);
      carry(pinVertex[pin], clockNetwork.clockOf(clockEdge), edgeOfClockEdge(clockEdge) !== RISE);
    }
  }
  for (const [pin, portDelays] of inputDelays) {
    const vertex = pinVertex[pin];
    if (vertex === NONE || carriers.has(vertex)) continue;
    for (const { clockEdge } of portDelays)
      if (clockEdge !== NONE) pace[vertex] = faster(pace[vertex], clockNetwork.clockOf(clockEdge));
  }

  const kinds = delays.templates.kind.items;
  const fromOffsets = delays.templates.fromOffset.items;
  const follow = (vertex: number): void => {
    for (let pin = firstDriver[vertex]; pin !== NONE; pin = nextDriver[pin]) {
      const end = delays.pinFirstTemplate[pin] + delays.pinArcCount[pin];
      for (let template = delays.pinFirstTemplate[pin]; template < end; template++) {
        const source = pinVertex[pin + fromOffsets[template]];
        if (source !== NONE && kinds[template] !== PORT_ARC && kinds[template] < LATCH_DATA_ARC)
          pace[vertex] = faster(pace[vertex], pace[source]);
      }
    }
  };
  for (const vertex of delays.order.subarray(0, vertexCount)) if (!carriers.has(vertex)) follow(vertex);
  return { pace, carriers };
}
