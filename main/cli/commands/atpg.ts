import path from 'node:path';
import type { Command } from 'commander';
import { PATTERN_FORMATS } from '../../analysis/test/tester/write-patterns';
import { atpgJob } from '../../studies/jobs/atpg';
import { UsageError } from '../../studies/options';
import { addJob } from '../run';
import { isAmong, wouldOverwrite, writeWholeFile } from '../write-file';

const EXTENSIONS = PATTERN_FORMATS.map((format) => `.${format}`).join(', ');

/** Runs before the job, so that a wrong name costs no time. */
function checkOutput(command: Command): void {
  const { output, format, lib = [] } = command.opts<{ output?: string; format?: string; lib?: string[] }>();
  if (output === undefined) return;
  if (isAmong(output, [...command.args, ...lib])) throw wouldOverwrite(output, 'an input');
  const extension = path.extname(output).slice(1).toLowerCase();
  if (format !== undefined) return;
  if (extension !== '' && !PATTERN_FORMATS.some((known) => known === extension)) {
    throw new UsageError(
      `-o picks the format by extension (${EXTENSIONS}): rename ${output}, or give --format`,
    );
  }
  if (extension !== '') command.setOptionValue('format', extension);
}

export default function atpg(command: Command): void {
  command.option('-o, --output <file>', `write the patterns, in the format of its extension: ${EXTENSIONS}`);
  command.hook('preAction', checkOutput);
  addJob(command, atpgJob, ({ files: [patterns] }, { output }) => {
    if (typeof output === 'string') writeWholeFile(output, patterns.text);
  });
}
