import { createHash } from 'node:crypto';
import { inputError } from '../design/diagnostics';
import type { Project } from './database';

export function hashOf(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

export function holdsContent(project: Project, hash: string): boolean {
  return project.prepare('SELECT 1 FROM contents WHERE hash = ?').get(hash) !== undefined;
}

/** Returns the hash. */
export function storeContent(project: Project, bytes: Uint8Array): string {
  const hash = hashOf(bytes);
  if (holdsContent(project, hash)) return hash;
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  project.prepare('INSERT INTO contents (hash, bytes) VALUES (?, ?)').run(hash, buffer);
  return hash;
}

export function readContent(project: Project, hash: string): Uint8Array {
  const row = project
    .prepare<[string], { bytes: Buffer }>('SELECT bytes FROM contents WHERE hash = ?')
    .get(hash);
  if (!row) throw inputError('project/damaged', `the project has lost the file with the hash ${hash}`);
  return row.bytes;
}
