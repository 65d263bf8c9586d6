// The search as tasks for threads. Each starts from an empty cube, so its result does not depend on the thread.
import { NO_NODE } from './guide';
import { Span } from '../runtime/span';
import { CubeBuilder, adoptTest, clearCube, findTest, loadCube, writeCube } from './cube';
import { beginJointCube, joinFault } from './joint';
import { mayBeTestable } from './fan';
import { FAULT_ABORTED, FAULT_TESTABLE, FAULT_UNTESTABLE } from './targets';

export const NO_FAULT: i32 = -1;
export const FAULTS_PER_DECIDING_TASK: i32 = 16;

/** A task that has met only faults without a test returns after this, so that a run can be cancelled. */
const MOST_FRUITLESS_WORK = 2_000_000;

@unmanaged
export class CubeJob {
  /** The address of each thread's `CubeBuilder`. */
  builders!: Span<u32>;
  /** By fault. */
  verdict!: Span<u8>;
  /** The faults to work on, the most urgent first. */
  targets!: Span<i32>;
  targetCount: i32 = 0;
  /** Limits for a fault on its own. */
  maxBacktracks: i32 = 0;
  maxConflicts: i32 = 0;
  /** In place of `maxConflicts`, for the first fault of a cube while it is not known to have a test. */
  firstConflicts: i32 = 0;
  /** Limits for a fault that joins a cube, and for all such faults of one cube. */
  joiningBacktracks: i32 = 0;
  joiningConflicts: i32 = 0;
  /** First for a joint cube, and then for one whose inputs stay as they are. */
  jointWork: i32 = 0;
  fixedWork: i32 = 0;

  /** Task t of `buildCube` takes every target whose place is t modulo this. */
  cubeCount: i32 = 0;
  /** By task: a byte for each column, and the fault that the cube was begun for or `NO_FAULT`. */
  cubes!: Span<u8>;
  firstFault!: Span<i32>;
  /** If there are any, the first cube holds a pattern, and begins as the part of it that detects these faults. */
  keptFaults!: Span<i32>;
  keptCount: i32 = 0;

  /** By testable fault, from `decideFaults`: the highest column among the inputs that its test needs. */
  lastInputColumn!: Span<i32>;
  /** The column in which it is seen. */
  outputColumn!: Span<i32>;
}

/** @inline */
function emptyBuilder(job: CubeJob, thread: i32): CubeBuilder {
  const builder = changetype<CubeBuilder>(usize(job.builders[thread]));
  clearCube(builder);
  builder.fan.state.work = 0;
  return builder;
}

/** Decides each of a few targets on its own. */
export function decideFaults(job: CubeJob, task: i32, thread: i32): void {
  const builder = emptyBuilder(job, thread);
  const relaxation = builder.relaxation;
  const column = builder.fan.state.network.column;
  const end = min(job.targetCount, (task + 1) * FAULTS_PER_DECIDING_TASK);
  for (let index = task * FAULTS_PER_DECIDING_TASK; index < end; index++) {
    const fault = job.targets[index];
    job.verdict[fault] = findTest(builder, fault, job.maxBacktracks, job.maxConflicts);
    if (job.verdict[fault] != FAULT_TESTABLE) continue;
    let lastColumn = -1;
    for (let bit = 0; bit < relaxation.neededCount; bit++)
      lastColumn = max(lastColumn, column[relaxation.needed[bit] >> 1]);

    job.lastInputColumn[fault] = lastColumn;
    job.outputColumn[fault] = relaxation.output == NO_NODE ? -1 : column[relaxation.output];
  }
}

/** @inline */
function isWorthTrying(job: CubeJob, builder: CubeBuilder, fault: i32): bool {
  const state = builder.fan.state;
  state.work++;
  const isOpen = job.verdict[fault] != FAULT_UNTESTABLE && job.verdict[fault] != FAULT_ABORTED;
  return isOpen && mayBeTestable(state, builder.faults, fault);
}

/** Dynamic compaction: begins a cube, then adds every target that fits until its work is spent. */
export function buildCube(job: CubeJob, task: i32, thread: i32): void {
  const builder = emptyBuilder(job, thread);
  const state = builder.fan.state;
  const cube = job.cubes.from(task * builder.width);
  let index = task;
  job.firstFault[task] = NO_FAULT;
  if (job.keptCount > 0) {
    beginJointCube(builder, cube, job.keptFaults, job.keptCount);
  } else {
    for (; job.firstFault[task] == NO_FAULT; index += job.cubeCount) {
      if (index >= job.targetCount || state.work > MOST_FRUITLESS_WORK) return;
      const fault = job.targets[index];
      const conflicts = job.verdict[fault] == FAULT_TESTABLE ? job.maxConflicts : job.firstConflicts;
      job.verdict[fault] = findTest(builder, fault, job.maxBacktracks, conflicts);
      if (job.verdict[fault] == FAULT_TESTABLE) job.firstFault[task] = fault;
    }
    adoptTest(builder);
    writeCube(builder, cube);
    if (job.jointWork > 0) beginJointCube(builder, cube, job.firstFault.from(task), 1);
  }

  for (state.work = 0; index < job.targetCount && state.work < job.jointWork; index += job.cubeCount) {
    const fault = job.targets[index];
    if (isWorthTrying(job, builder, fault))
      joinFault(builder, cube, fault, job.joiningBacktracks, job.joiningConflicts);
  }
  if (index >= job.targetCount) return;
  if (job.keptCount > 0 || job.jointWork > 0) loadCube(builder, cube);
  for (state.work = 0; index < job.targetCount && state.work < job.fixedWork; index += job.cubeCount) {
    const fault = job.targets[index];
    if (
      isWorthTrying(job, builder, fault) &&
      findTest(builder, fault, job.joiningBacktracks, 0) == FAULT_TESTABLE
    )
      adoptTest(builder);
  }
  writeCube(builder, cube);
}
