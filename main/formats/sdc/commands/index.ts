import { CLOCK_COMMANDS } from './clocks';
import type { ConstraintCommand } from './definition';
import { ENVIRONMENT_COMMANDS } from './environment';
import { EXCEPTION_COMMANDS } from './exceptions';

export const CONSTRAINT_COMMANDS = new Map<string, ConstraintCommand>(
  Object.entries({ ...CLOCK_COMMANDS, ...ENVIRONMENT_COMMANDS, ...EXCEPTION_COMMANDS }),
);
