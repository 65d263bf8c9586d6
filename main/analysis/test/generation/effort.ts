export const EFFORTS = ['low', 'normal', 'high'] as const;
export type Effort = (typeof EFFORTS)[number];

/** Limits on the faults that join a cube after its first. Work is counted in steps, so no result depends on time. */
export interface JoiningLimits {
  joiningBacktracks: number;

  joiningConflicts: number;
  /** While SAT may still change the cube's inputs, and after that. */
  jointWork: number;
  fixedWork: number;
}

export interface EffortPlan {
  /** Batches of 64 random patterns that tell easy faults from hard ones. */
  probes: number;
  /** The cubes that are built between simulations double for each so many faults that are left. */
  faultsPerCube: number;
  limits: JoiningLimits;
  /** Simulations that look for a better filling of a cube. */
  refills: number;
  /** The most passes that rebuild every pattern so that some can go. */
  sweeps: number;
}

/** The plans are for networks up to this size. In a larger one a cube holds more faults, and gets more work. */
const PLANNED_NODES = 30_000;
const WORK_GROWTH = 3;

export const EFFORT_PLANS: Record<Effort, EffortPlan> = {
  low: {
    probes: 4,
    faultsPerCube: 300,
    limits: { joiningBacktracks: 0, joiningConflicts: 0, jointWork: 0, fixedWork: 15_000 },
    refills: 0,
    sweeps: 0,
  },
  normal: {
    probes: 16,
    faultsPerCube: 8000,
    limits: { joiningBacktracks: 3, joiningConflicts: 30, jointWork: 400_000, fixedWork: 150_000 },
    refills: 0,
    sweeps: 0,
  },
  high: {
    probes: 32,
    faultsPerCube: Infinity,
    limits: { joiningBacktracks: 8, joiningConflicts: 100, jointWork: 2_000_000, fixedWork: 500_000 },
    refills: 1,
    sweeps: 16,
  },
};

export function planFor(effort: Effort, nodeCount: number): EffortPlan {
  const plan = EFFORT_PLANS[effort];
  const scale = Math.max(1, nodeCount / PLANNED_NODES);
  const limits = {
    ...plan.limits,
    fixedWork: Math.round((1 + WORK_GROWTH * (scale - 1)) * plan.limits.fixedWork),
  };
  return { ...plan, faultsPerCube: scale * plan.faultsPerCube, limits };
}
