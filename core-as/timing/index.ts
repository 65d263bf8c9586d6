export * from './layout';
export { flattenEdges } from './arrivals';
export { computeSlacks, pathSlackNs } from './checks';
export { clockSlewNs, pinSlewNs, sweepDelays, sweepDependentArcs } from './delays';
export { computeArrivals } from './latches';
export { findShortestPeriods } from './period';
export { pathCreditNs } from './reconvergence';
export { arrivalThrough } from './sweep';
export { fixedDelayNs, gateDelayNs } from './path-graph';
