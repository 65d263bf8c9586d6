// The design as it stands now: its files, their roles and their revisions.
import { inputError } from '../design/diagnostics';
import type { Inputs, Source, SourceRole } from '../design/source';
import { storeContent } from './contents';
import type { Project } from './database';
import { loadInputs, type StoredInput } from './inputs';

export interface StoredSource extends StoredInput {
  id: number;
  sizeBytes: number;
}

export interface Revision {
  id: number;
  hash: string;
  origin: 'file' | 'editor' | 'restored';
  savedAt: string;
}

export function listSources(project: Project): StoredSource[] {
  const query = `
    SELECT sources.id, name, role, hash, length(bytes) AS sizeBytes
    FROM sources
    JOIN revisions ON revisions.id = (SELECT max(id) FROM revisions WHERE source_id = sources.id)
    JOIN contents USING (hash)
    WHERE position IS NOT NULL ORDER BY position`;
  return project.prepare<[], StoredSource>(query).all();
}

export function findSource(project: Project, id: number): StoredSource {
  const source = listSources(project).find((each) => each.id === id);
  if (!source) throw inputError('project/unknown-source', 'this file is no longer in the project');
  return source;
}

/** Newest first. */
export function listRevisions(project: Project, sourceId: number): Revision[] {
  const query =
    'SELECT id, hash, origin, saved_at AS savedAt FROM revisions WHERE source_id = ? ORDER BY id DESC';
  return project.prepare<[number], Revision>(query).all(sourceId);
}

/** An edit replaces the edit before it unless a run used that, so typing does not pile up copies. */
export function saveRevision(
  project: Project,
  sourceId: number,
  bytes: Uint8Array,
  origin: Revision['origin'],
): void {
  const hash = storeContent(project, bytes);
  const latest = listRevisions(project, sourceId).at(0);
  if (latest?.hash === hash) return;
  project
    .prepare('INSERT INTO revisions (source_id, hash, origin, saved_at) VALUES (?, ?, ?, ?)')
    .run(sourceId, hash, origin, new Date().toISOString());
  if (origin !== 'editor' || latest?.origin !== 'editor') return;
  if (project.prepare('SELECT 1 FROM run_inputs WHERE hash = ?').get(latest.hash)) return;
  project.prepare('DELETE FROM revisions WHERE id = ?').run(latest.id);
  project
    .prepare('DELETE FROM contents WHERE hash = ? AND hash NOT IN (SELECT hash FROM revisions)')
    .run(latest.hash);
}

/** A name that the project knows gets a new revision. Returns the source's id. */
export function addSource(
  project: Project,
  { name, role, bytes }: Source,
  diskPath: string | null = null,
): number {
  const upsert = `
    INSERT INTO sources (name, role, disk_path, position)
    VALUES (?, ?, ?, (SELECT coalesce(max(position), 0) + 1 FROM sources))
    ON CONFLICT (name) DO UPDATE SET
      role = excluded.role,
      disk_path = coalesce(excluded.disk_path, disk_path),
      position = coalesce(position, excluded.position)`;
  project.prepare(upsert).run(name, role, diskPath);
  const id = Number(project.prepare('SELECT id FROM sources WHERE name = ?').pluck().get(name));
  saveRevision(project, id, bytes, 'file');
  return id;
}

export function setRole(project: Project, sourceId: number, role: SourceRole): void {
  project.prepare('UPDATE sources SET role = ? WHERE id = ?').run(role, sourceId);
}

/** Its revisions stay, and come back with a file of the same name. */
export function removeSource(project: Project, sourceId: number): void {
  project.prepare('UPDATE sources SET position = NULL WHERE id = ?').run(sourceId);
}

export function topModule(project: Project): string | null {
  return project.prepare<[], string>("SELECT value FROM settings WHERE name = 'top'").pluck().get() ?? null;
}

export function setTopModule(project: Project, top: string | undefined): void {
  project.exec("DELETE FROM settings WHERE name = 'top'");
  if (top) project.prepare("INSERT INTO settings (name, value) VALUES ('top', ?)").run(top);
}

/** Makes `inputs` the design, in place of the files that were. */
export function adoptInputs(
  project: Project,
  inputs: Inputs,
  diskPathOf: (source: Source) => string | null,
): void {
  project.exec('UPDATE sources SET position = NULL');
  for (const source of inputs.sources) addSource(project, source, diskPathOf(source));
  setTopModule(project, inputs.top);
}

export function currentInputs(project: Project): Inputs {
  return loadInputs(project, listSources(project), topModule(project));
}

/** Where sources were read from, including those that have left the design. */
export function sourcePaths(project: Project): string[] {
  return project
    .prepare<[], string>('SELECT disk_path FROM sources WHERE disk_path IS NOT NULL')
    .pluck()
    .all();
}
