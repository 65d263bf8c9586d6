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
  /** Whether hard faults are first solved alone, to be ranked by the inputs they need. */
  ranksByCube: boolean;
  /** One more cube is built between simulations for each so many faults that are left. */
  faultsPerCube: number;
  limits: JoiningLimits;
  /** Simulations that look for a better filling of a cube. */
  refills: number;
  /** Passes that rebuild every pattern so that some can go. */
  sweeps: number;
}

export const EFFORT_PLANS: Record<Effort, EffortPlan> = {
  low: {
    probes: 4,
    ranksByCube: false,
    faultsPerCube: 1000,
    limits: { joiningBacktracks: 1, joiningConflicts: 0, jointWork: 0, fixedWork: 30_000 },
    refills: 0,
    sweeps: 0,
  },
  normal: {
    probes: 16,
    ranksByCube: true,
    faultsPerCube: Infinity,
    limits: { joiningBacktracks: 3, joiningConflicts: 30, jointWork: 1_000_000, fixedWork: 300_000 },
    refills: 0,
    sweeps: 0,
  },
  high: {
    probes: 32,
    ranksByCube: true,
    faultsPerCube: Infinity,
    limits: { joiningBacktracks: 8, joiningConflicts: 100, jointWork: 3_000_000, fixedWork: 1_000_000 },
    refills: 2,
    sweeps: 8,
  },
};
