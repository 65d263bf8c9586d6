import { NotApplicable, type Arguments, type Syntax } from '../arguments';
import type { DesignObject } from '../objects';
import type { Session } from '../session';
import type { Connections } from './connections';
import type { DesignSearch } from './design-search';

/** A command that finds objects. It throws `NotApplicable` when it cannot answer. */
export interface QueryCommand {
  syntax: Syntax;
  answer(args: Arguments): DesignObject[];
}

export type QueryCommands = Record<string, QueryCommand>;

export function requireDesign({ search, connections }: Session): {
  search: DesignSearch;
  connections: Connections;
} {
  if (!search || !connections) throw new NotApplicable('unmatched', '');
  return { search, connections };
}
