import path from 'node:path';
import type { Inputs, Source, SourceRole } from '../design/source';
import { readContent } from './contents';
import type { Project } from './database';

export interface StoredInput {
  name: string;
  role: SourceRole;
  hash: string;
}

/** A project may have been made on another system. */
function portable(name: string): string {
  return path.posix.normalize(name.replaceAll('\\', '/'));
}

/** Inputs that never touch the disk: an included file is found by its path, else by its bare name if only one has it. */
export function loadInputs(project: Project, stored: readonly StoredInput[], top: string | null): Inputs {
  const sources = stored.map(({ name, role, hash }) => ({ name, role, bytes: readContent(project, hash) }));
  const resolveInclude = (wanted: string, from: Source): Source | undefined => {
    const { basename, dirname, join } = path.posix;
    const name = portable(wanted);
    const withPath = (each: string): Source | undefined =>
      sources.find((source) => portable(source.name) === each);
    const namesakes = sources.filter(
      (source) => source !== from && basename(portable(source.name)) === basename(name),
    );
    const onlyNamesake = namesakes.length === 1 ? namesakes[0] : undefined;
    return withPath(join(dirname(portable(from.name)), name)) ?? withPath(name) ?? onlyNamesake;
  };
  return { sources, top: top ?? undefined, resolveInclude };
}
