export { buildGateGraph } from './gate-graph';
export { NODE_AND, NODE_INPUT, NODE_OUTPUT, NODE_UNKNOWN, NODE_XOR, NODE_ZERO } from './network';
export { LINES_PER_TEXT_TASK, writePatternLines } from './pattern-text';
export { PATTERNS_PER_SLOT, PROGRAM_OPCODES, PROGRAM_STEP_BYTES } from './program';
export { PATTERNS_PER_ROW } from './rows';
export { scheduleProgram } from './schedule';
export { SIMULATION_SPARE_SLOTS, simulateBlock, simulationSignature } from './simulate';
export { PROBABILITY_BITS, simulateCycle } from './activity';
