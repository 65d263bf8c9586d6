export { ASSUMPTION_REFUTED, assumeLiterals, dropAssumptions } from './assume';
export { findOtherTest, findTest, prepareCubeBuilder } from './cube';
export { bestLane, creditLane, fillAtRandom, fillNear, readLane, writeLane } from './fill';
export { buildSearchGuide } from './guide';
export { LANE_COUNT, simulateLanes } from './lanes';
export {
  FAULT_ABORTED,
  FAULT_TESTABLE,
  FAULT_UNDECIDED,
  FAULT_UNTESTABLE,
  FREE_BIT,
  NO_SITE,
} from './targets';
export { FAULTS_PER_DECIDING_TASK, NO_FAULT, buildCube, decideFaults } from './tasks';
