// Parallel-pattern fault simulation by fan-out-free regions, after Lee and Ha's FSIM (ITC 1991). A task takes one
// block of patterns. A stem is simulated only in the lanes in which some fault still undetected flips it.
//
// With X this stays exact: an output can go from one known value to the other only if the faulty line and every
// node that dominates it do so too, since making a value more known, or less, never reverses another.
import { applyPatterns, evaluateNetwork, flipOf, rowOf } from '../logic/node-values';
import { PatternColumns, markFirstLanes } from '../logic/patterns';
import { PATTERNS_PER_ROW, ROW_BYTES, ROW_WORDS, andRows, copyRow, firstLane, orRows } from '../logic/rows';
import { Span } from '../runtime/span';
import { NO_DOMINATOR, StemPropagator, propagateFlip } from './propagate';
import { FanoutFreeRegions, passThrough, traceToStems } from './regions';

/** In `firstDetection`: above the index of any pattern. */
export const NOT_DETECTED: i32 = 0x7fffffff;

/** In `FaultWorkspace.passesTo`, where it names no region. */
const IDLE = -1;
const SETTLED = -2;

@unmanaged
export class FaultSites {
  /** The node that the fault sits on or feeds. */
  node!: Span<i32>;
  /** The edge into that node, or -1 for a fault on the node itself. */
  edge!: Span<i32>;
  /** The literal that must be 1 for the fault to flip its line. */
  excitedBy!: Span<i32>;
  /** Transition faults only: a literal of the first time frame that must be 1 as well. */
  launchedBy!: Span<i32>;
}

/** What one thread works in. */
@unmanaged
export class FaultWorkspace {
  propagator!: StemPropagator;
  /** The faults that this thread does not yet know to be detected. It takes blocks in ascending order. */
  liveFaults!: Span<i32>;
  liveCount: i32 = 0;
  /** The live faults that flip their stem in this block. */
  activeFaults!: Span<i32>;
  /** A row for each node. */
  reachesStem!: Span<u8>;
  /** A row for each region: the lanes to simulate, and then those that flip the stem of the region it passes to. */
  wanted!: Span<u8>;
  /** A row for each region: the wanted lanes in which an output shows the flip. */
  observed!: Span<u8>;
  passesTo!: Span<i32>;
  spareRow!: Span<u8>;
}

@unmanaged
export class StuckAtJob {
  sites!: FaultSites;
  regions!: FanoutFreeRegions;
  patterns!: PatternColumns;
  /** The block of `patterns` that task 0 takes. */
  firstBlock: i32 = 0;
  /** How many patterns were graded before `patterns`. */
  earlierPatterns: i32 = 0;
  firstDetection!: Span<i32>;
  /** The address of each thread's `FaultWorkspace`. */
  workspaces!: Span<u32>;
}

/** @inline */
function rowAt(rows: Span<u8>, index: i32): usize {
  return rows.address + usize(index) * ROW_BYTES;
}

/** Sets `target` to the lanes in which a fault flips its stem. False means that there are none. */
function flipsStem(sites: FaultSites, work: FaultWorkspace, fault: i32, target: usize): bool {
  const values = work.propagator.values;
  const node = sites.node[fault];
  const literal = sites.excitedBy[fault];
  if (!andRows(target, rowAt(work.reachesStem, node), 0, rowOf(values, literal), flipOf(values, literal)))
    return false;
  if (sites.launchedBy.present) {
    const launch = sites.launchedBy[fault];
    if (!andRows(target, target, 0, rowOf(values, launch), flipOf(values, launch))) return false;
  }
  return sites.edge[fault] < 0 || passThrough(values, node, sites.edge[fault], target, target);
}

function want(work: FaultWorkspace, region: i32, lanes: usize): void {
  const wanted = rowAt(work.wanted, region);
  if (work.passesTo[region] == IDLE) copyRow(wanted, lanes);
  else orRows(wanted, wanted, lanes);
  work.passesTo[region] = SETTLED;
}

/** Drops faults that a pattern before `firstPattern` detects, and returns how many of the rest are active. */
function activateFaults(job: StuckAtJob, work: FaultWorkspace, firstPattern: i32): i32 {
  for (let region = 0; region < job.regions.count; region++) work.passesTo[region] = IDLE;
  let liveCount = 0;
  let activeCount = 0;
  for (let index = 0; index < work.liveCount; index++) {
    const fault = work.liveFaults[index];
    if (job.firstDetection[fault] < firstPattern) continue;
    work.liveFaults[liveCount++] = fault;
    if (!flipsStem(job.sites, work, fault, work.spareRow.address)) continue;
    work.activeFaults[activeCount++] = fault;
    want(work, job.regions.regionOf[job.sites.node[fault]], work.spareRow.address);
  }
  work.liveCount = liveCount;
  return activeCount;
}

function observeStems(regions: FanoutFreeRegions, work: FaultWorkspace): void {
  for (let region = regions.count - 1; region >= 0; region--) {
    if (work.passesTo[region] == IDLE) continue;
    const lanes = rowAt(work.wanted, region);
    const dominator = propagateFlip(
      work.propagator,
      regions.stem[region],
      lanes,
      rowAt(work.observed, region),
    );
    if (dominator == NO_DOMINATOR || !andRows(lanes, lanes, 0, rowAt(work.reachesStem, dominator), 0))
      continue;
    work.passesTo[region] = regions.regionOf[dominator];
    want(work, regions.regionOf[dominator], lanes);
  }
  for (let region = 0; region < regions.count; region++) {
    if (work.passesTo[region] < 0) continue;
    const lanes = rowAt(work.wanted, region);
    andRows(lanes, lanes, 0, rowAt(work.observed, work.passesTo[region]), 0);
    orRows(rowAt(work.observed, region), rowAt(work.observed, region), lanes);
  }
}

/** Keeps the lowest index, so that the result is the same whichever thread finishes first. */
function recordDetection(entry: usize, pattern: i32): void {
  for (let seen = atomic.load<i32>(entry); pattern < seen; seen = atomic.load<i32>(entry)) {
    atomic.cmpxchg<i32>(entry, seen, pattern);
  }
}

export function gradeStuckAtBlock(job: StuckAtJob, task: i32, thread: i32): void {
  const work = changetype<FaultWorkspace>(usize(job.workspaces[thread]));
  if (work.liveCount == 0) return;
  const values = work.propagator.values;
  const block = job.firstBlock + task;
  const firstPattern = job.earlierPatterns + block * PATTERNS_PER_ROW;
  const lanes = work.spareRow.address;

  applyPatterns(values, job.patterns, block);
  evaluateNetwork(values);
  markFirstLanes(work.spareRow.view<u64>(), ROW_WORDS, job.patterns.count - block * PATTERNS_PER_ROW);
  traceToStems(values, lanes, work.reachesStem.address);
  const activeCount = activateFaults(job, work, firstPattern);
  observeStems(job.regions, work);
  for (let index = 0; index < activeCount; index++) {
    const fault = work.activeFaults[index];
    flipsStem(job.sites, work, fault, lanes);
    if (andRows(lanes, lanes, 0, rowAt(work.observed, job.regions.regionOf[job.sites.node[fault]]), 0)) {
      recordDetection(job.firstDetection.from(fault).address, firstPattern + firstLane(lanes));
    }
  }
}
