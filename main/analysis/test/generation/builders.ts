// The memory in which each thread searches; core-as/atpg describes the structs.
import type { Struct } from '#core/interface';
import type { Core } from '../../../engine/core';
import type { Network } from '../../logic/network';
import { createSatSolver, type SatCapacity } from '../../logic/sat-solver';
import { createNodeQueue, type UploadedProblem } from './problem';

/** Two circuits, and in each up to six gates for an edge: an XOR's, where it can be X. */
const VARIABLES_PER_EDGE = 12;
const WORDS_PER_VARIABLE = 24;
const LEARNT_WORDS = 2 ** 22;
/** About a million gates in the cones of one fault. Past that, a fault that FAN leaves is aborted. */
const MOST_VARIABLES = 2 ** 22;
const SOLVER_BYTES_PER_VARIABLE = 50 + 4 * WORDS_PER_VARIABLE;
/** For the search and the lane simulator together. */
const THREAD_BYTES_PER_NODE = 200;
const THREAD_BUDGET_BYTES = 2.5 * 2 ** 30;

function satCapacity({ nodeCount, fanins }: Network): SatCapacity {
  const variables = Math.min(MOST_VARIABLES, nodeCount + VARIABLES_PER_EDGE * fanins.length);
  return {
    variables,
    clauseWords: WORDS_PER_VARIABLE * variables + LEARNT_WORDS,
    draftLiterals: Math.max(3 * nodeCount, fanins.length),
  };
}

/** How many of `threads` the core has room for. */
export function affordableSearchThreads(network: Network, threads: number): number {
  const bytes =
    THREAD_BYTES_PER_NODE * network.nodeCount +
    SOLVER_BYTES_PER_VARIABLE * satCapacity(network).variables +
    4 * LEARNT_WORDS;
  return Math.max(1, Math.min(threads, Math.floor(THREAD_BUDGET_BYTES / bytes)));
}

export interface Guide {
  struct: Struct<'SearchGuide'>;
  /** By node: the `BOUND` and `STEM` bits. */
  traits: Uint8Array;
  /** SCOAP costs, by literal and by node. */
  controlCost: Float32Array;
  observeCost: Float32Array;
}

export function createGuide(core: Core, problem: UploadedProblem, { nodeCount, fanins }: Network): Guide {
  const traits = core.allocate(Uint8Array, nodeCount);
  const controlCost = core.allocate(Float32Array, 2 * nodeCount);
  const observeCost = core.allocate(Float32Array, nodeCount);
  const struct = core.struct('SearchGuide', {
    network: problem.network,
    traits,
    controlCost,
    observeCost,
    dominator: core.allocate(Int32Array, nodeCount),
    readers: core.allocate(Int32Array, fanins.length),
    siblings: core.allocate(Int32Array, fanins.length),
  });
  core.kernels.buildSearchGuide(struct);
  return { struct, traits, controlCost, observeCost };
}

export function createBuilder(
  core: Core,
  problem: UploadedProblem,
  network: Network,
  guide: Guide,
): Struct<'CubeBuilder'> {
  const { nodeCount, width } = problem;
  const words = (perNode = 1): Int32Array => core.allocate(Int32Array, perNode * nodeCount);
  const bytes = (perNode = 1): Uint8Array => core.allocate(Uint8Array, perNode * nodeCount);
  // No two users of the queue are at work at once, and each leaves it empty.
  const queue = createNodeQueue(core, nodeCount);
  const lastNode = nodeCount - 1;
  const implications = (): Struct<'Implications'> =>
    core.struct('Implications', {
      network: problem.network,
      guide: guide.struct,
      good: bytes(2),
      faulty: bytes(2),
      trail: words(2),
      isExplained: bytes(2),
      unjustified: words(),
      cone: words(),
      inCone: bytes(),
      queue,
    });
  const builder = core.struct('CubeBuilder', {
    faults: problem.faults,
    width,
    inputNodes: problem.inputNodes,
    fan: core.struct('FanSearch', {
      state: implications(),
      frontier: core.struct('Frontier', { gates: words(), met: words(), isMet: bytes(), stack: words() }),
      backtrace: core.struct('Backtrace', { requests: words(2), queue, lastNode, objectives: words() }),
      decidedLiteral: words(),
      trailBefore: words(),
      unjustifiedBefore: words(),
    }),
    miter: core.struct('FaultMiter', {
      solver: createSatSolver(core, satCapacity(network)).solver,
      queue,
      lastNode,
      support: words(),
      inSupport: bytes(),
      good: words(2),
      faulty: words(2),
      onChain: words(),
    }),
    relaxation: core.struct('Relaxation', {
      settled: bytes(2),
      traced: words(),
      isTraced: bytes(),
      conditions: words(3),
      needed: core.allocate(Int32Array, width),
    }),
    witness: implications(),
  });
  core.kernels.prepareCubeBuilder(builder);
  return builder;
}
