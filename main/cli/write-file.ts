import { closeSync, mkdirSync, openSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { inputError } from '../design/diagnostics';

/** Whole, or in chunks for what is too large to hold. */
type Content = string | Uint8Array | Iterable<Uint8Array>;

function writeContent(file: string, content: Content): void {
  if (typeof content === 'string' || content instanceof Uint8Array) return writeFileSync(file, content);
  const descriptor = openSync(file, 'w');
  try {
    for (const chunk of content) writeFileSync(descriptor, chunk);
  } finally {
    closeSync(descriptor);
  }
}

/** Writes beside the target and renames, so that a failure never leaves half a file. */
export function writeWholeFile(file: string, content: Content): void {
  const draft = `${file}.${process.pid}.part`;
  try {
    // Renaming would replace a device or pipe, such as /dev/stdout.
    if (statSync(file, { throwIfNoEntry: false })?.isFile() === false) return writeContent(file, content);
    mkdirSync(path.dirname(file), { recursive: true });
    try {
      writeContent(draft, content);
      renameSync(draft, file);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    throw inputError('file/unwritable', `cannot write ${file}: ${(error as Error).message}`);
  }
}

/** By identity, so that links and other spellings of the path count too. */
export function isAmong(file: string, others: readonly string[]): boolean {
  const identityOf = (name: string): string | undefined => {
    try {
      const stats = statSync(name, { bigint: true });
      return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
    } catch {
      return undefined;
    }
  };
  const identity = identityOf(file);
  return identity !== undefined && others.some((other) => identityOf(other) === identity);
}

export function wouldOverwrite(file: string, what: string): Error {
  return inputError('file/would-overwrite', `${file} is ${what} and is left as it was; choose another name`);
}
