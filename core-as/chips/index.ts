export { FIELD_SIDE, NORMAL_QUANTILES, drawChips, scaleDelays } from './variation';
export { timeChips } from './lot';
