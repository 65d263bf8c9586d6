export { ASSUMPTION_REFUTED, assumeLiterals, dropAssumptions } from './assume';
export { findOtherTest, findTest, prepareCubeBuilder } from './cube';
export { bestLane, creditLane, fillAtRandom, fillNear, readLane, writeLane } from './fill';
export { explainFault } from './explain';
export { BOUND, STEM, buildSearchGuide } from './guide';
export {
  JOURNAL_BACKTRACK,
  JOURNAL_CONFLICT,
  JOURNAL_DECIDE,
  JOURNAL_END,
  JOURNAL_FRONTIER,
  JOURNAL_JUSTIFY,
  JOURNAL_OBJECTIVE,
  JOURNAL_SENSITISE,
  JOURNAL_VALUE,
} from './journal';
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
