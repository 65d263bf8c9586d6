// Opens a project for one transaction at a time, so that no handle or lock outlives the work.
import { mkdirSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type Sqlite from 'better-sqlite3';
import { inputError, type InputError } from '../design/diagnostics';
import { MIGRATIONS } from './migrations';

export type Project = Sqlite.Database;

export const PROJECT_EXTENSION = '.guardband';

/** `GBND` in ASCII. */
const APPLICATION_ID = 0x47424e44;
const TURN_TIMEOUT_MS = 60_000;

export type Access = 'read' | 'change' | 'create';
type AccessGuard = <T>(access: Access, work: () => T) => T;

let guard: AccessGuard = (_access, work) => work();

/** Lets a worker thread hold off its own termination while SQLite is at work. */
export function setAccessGuard(next: AccessGuard): void {
  guard = next;
}

/** Version 13 is prebuilt for Node 22 and Electron, but crashes Node 20. */
function openDatabase(file: string): Project {
  const name = Number(process.versions.napi) >= 10 ? 'better-sqlite3' : 'better-sqlite3-node20';
  try {
    const Database = createRequire(import.meta.url)(name) as typeof Sqlite;
    return new Database(file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code?.startsWith('SQLITE_')) throw error;
    const remedy = 'use Node 22.12 or later, or install Python, make and a C++ compiler and run npm ci again';
    throw inputError(
      'project/no-sqlite',
      `projects need the package ${name}, which does not load: ${remedy}`,
    );
  }
}

function notAProject(file: string): InputError {
  return inputError('project/not-a-project', `${file} is not a Guardband project; it is left as it was`);
}

/** False for a missing or empty file, where a project may be created. */
export function hasContent(file: string): boolean {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (stats && !stats.isFile()) throw notAProject(file);
  return stats !== undefined && stats.size > 0;
}

/** 0 for a database with nothing in it yet. */
function formatOf(project: Project, file: string): number {
  const [application, format, changes] = ['application_id', 'user_version', 'schema_version'].map((name) =>
    Number(project.pragma(name, { simple: true })),
  );
  // SQLite takes a file of one byte for an empty database.
  if (application === 0 && format === 0 && changes === 0 && !hasContent(file)) return 0;
  if (application !== APPLICATION_ID || format < 1) throw notAProject(file);
  if (format <= MIGRATIONS.length) return format;
  const formats = `format ${format}; this version reads up to ${MIGRATIONS.length}`;
  throw inputError('project/too-new', `${file} comes from a newer Guardband (${formats}); update to open it`);
}

function migrate(project: Project, format: number): void {
  if (format === MIGRATIONS.length) return;
  for (const script of MIGRATIONS.slice(format)) project.exec(script);
  project.exec(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${MIGRATIONS.length}`);
}

const FAILURES: [code: string, explanation: string][] = [
  ['SQLITE_BUSY', `another process has held it for over ${TURN_TIMEOUT_MS / 1000} s`],
  ['SQLITE_CORRUPT', 'it is damaged or cut off; copy it again'],
  ['SQLITE_FULL', 'the disk is full; nothing was changed'],
  ['SQLITE_READONLY', 'it or its folder is read-only'],
  ['SQLITE_CANTOPEN', 'it cannot be opened; check the permissions of the file and its folder'],
];

function explain(error: unknown, file: string): unknown {
  const { code, message, syscall } = error as NodeJS.ErrnoException;
  if (code === 'SQLITE_NOTADB') return notAProject(file);
  if (!code?.startsWith('SQLITE_') && !syscall) return error;
  const explanation = FAILURES.find(([prefix]) => code?.startsWith(prefix))?.[1] ?? message;
  return inputError('project/unusable', `cannot use the project ${file}: ${explanation}`);
}

function transact<T>(file: string, access: Access, work: (project: Project) => T): T {
  if (!hasContent(file) && access !== 'create') {
    throw inputError('project/missing', `there is no project ${file}; guardband characterize creates one`);
  }
  // An absolute path is never one of SQLite's special names, such as `:memory:`.
  const absolute = path.resolve(file);
  if (access === 'create') mkdirSync(path.dirname(absolute), { recursive: true });
  const project = openDatabase(absolute);
  try {
    project.exec(
      `PRAGMA busy_timeout = ${TURN_TIMEOUT_MS}; PRAGMA foreign_keys = ON; PRAGMA trusted_schema = OFF`,
    );
    const transaction = project.transaction(() => {
      migrate(project, formatOf(project, file));
      return work(project);
    });
    return access === 'read' ? transaction.deferred() : transaction.immediate();
  } finally {
    project.close();
  }
}

/** Runs `work` as one transaction. `create` makes the project if need be, as part of that same transaction. */
export function withProject<T>(file: string, access: Access, work: (project: Project) => T): T {
  try {
    return guard(access, () => transact(file, access, work));
  } catch (error) {
    throw explain(error, file);
  }
}

/** Runs an INSERT and returns the new row's id. */
export function insert(statement: Sqlite.Statement, ...values: unknown[]): number {
  return Number(statement.run(...values).lastInsertRowid);
}
