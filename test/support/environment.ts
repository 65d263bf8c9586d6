// What a test may need beyond Node. Use these with `skipIf`; CI provides everything and fails on a skip.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { Source, SourceRole } from '../../main/design/source';

/** GUARDBAND_CORPUS names the corpus folder; the reference answers are in `expected/` beside it. */
const corpusFolder = process.env.GUARDBAND_CORPUS ? path.resolve(process.env.GUARDBAND_CORPUS) : '';

export const hasCorpus = corpusFolder !== '' && existsSync(corpusFolder);
export const corpusPath = (relative: string) => path.join(corpusFolder, relative);
export const expectedPath = (relative: string) => path.join(corpusFolder, '../expected', relative);

export function fileSource(file: string, role: SourceRole): Source {
  return { name: file, role, bytes: readFileSync(file) };
}

export function findOnPath(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  return names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(existsSync);
}
