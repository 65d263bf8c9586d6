import { mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { inputError } from '../design/diagnostics';

/** Writes beside the target and renames, so that a failure never leaves half a file. */
export function writeWholeFile(file: string, content: string | Uint8Array): void {
  const draft = `${file}.${process.pid}.part`;
  try {
    // Renaming would replace a device or pipe, such as /dev/stdout.
    if (statSync(file, { throwIfNoEntry: false })?.isFile() === false) return writeFileSync(file, content);
    mkdirSync(path.dirname(file), { recursive: true });
    try {
      writeFileSync(draft, content);
      renameSync(draft, file);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    throw inputError('file/unwritable', `cannot write ${file}: ${(error as Error).message}`);
  }
}
