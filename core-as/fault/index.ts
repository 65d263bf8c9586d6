export { findRegions } from './regions';
export { NOT_DETECTED, gradeStuckAtBlock } from './stuck-at';
