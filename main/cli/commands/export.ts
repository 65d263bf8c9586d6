import { readFileSync, statSync } from 'node:fs';
import { Argument, type Command } from 'commander';
import type { RunContext } from '../../design/run-context';
import { hashOf, holdsContent } from '../../project/contents';
import { withProject } from '../../project/database';
import { sourcePaths } from '../../project/sources';
import { exportDesign, type ExportFormat } from '../../studies/jobs/export';
import { UsageError, flagOf, readOptions } from '../../studies/options';
import {
  CHIP_EXPORT_OPTIONS,
  EXPORT_FORMATS,
  exportFromProject,
  type Export,
} from '../../studies/projects/export';
import { addInputFlags, addOptionFlags, readInputs, type Flags } from '../flags';
import { addCommonFlags, inTerminal } from '../run';
import { isAmong, wouldOverwrite, writeWholeFile } from '../write-file';

type ExportFlags = Flags & { project?: string; output?: string };
type Exported = Pick<Export, 'subject' | 'text'>;

const DESIGN_FLAGS = ['top', 'lib', 'sdc', 'sdf', 'spef'];

async function fromFiles(
  format: ExportFormat,
  files: string[],
  flags: ExportFlags,
  context: RunContext,
): Promise<Exported> {
  if (files.length === 0) throw new UsageError('name the netlist files of a design, or give --project');
  const stray = Object.keys(CHIP_EXPORT_OPTIONS).find((name) => flags[name] !== undefined);
  if (stray) throw new UsageError(`${flagOf(stray)} is about chips, so it needs --project`);
  const inputs = readInputs(files, flags);
  const text = await exportDesign(inputs, format, context);
  // Only now does the list hold the included files.
  const names = inputs.sources.map(({ name }) => name);
  if (flags.output && isAmong(flags.output, names)) throw wouldOverwrite(flags.output, 'an input');
  return { subject: 'the design', text };
}

/** A project may have moved since it was made, so its sources are also known by their content. */
function refuseProjectSource(file: string, output: string): void {
  if (!statSync(output, { throwIfNoEntry: false })?.isFile()) return;
  if (isAmong(output, [file])) throw wouldOverwrite(output, 'the project');
  const bytes = readFileSync(output);
  const isSource = withProject(
    file,
    'read',
    (project) =>
      isAmong(output, sourcePaths(project)) || (bytes.length > 0 && holdsContent(project, hashOf(bytes))),
  );
  if (isSource) throw wouldOverwrite(output, 'a source of the project');
}

function fromProject(
  format: ExportFormat,
  files: string[],
  flags: ExportFlags,
  file: string,
  context: RunContext,
): Promise<Exported> {
  if (files.length > 0 || DESIGN_FLAGS.some((name) => flags[name] !== undefined)) {
    throw new UsageError('a project holds its own design: give --project or the files of a design, not both');
  }
  const options = readOptions(CHIP_EXPORT_OPTIONS, flags);
  if (flags.output) refuseProjectSource(file, flags.output);
  return exportFromProject(file, format, options, context);
}

export default function (command: Command): void {
  command.description('Which constraints or delays describe a design, one chip or a speed bin?');
  command.addArgument(new Argument('<format>', 'what to write').choices(EXPORT_FORMATS));
  addInputFlags(command, ['netlist', 'liberty', 'sdc', 'sdf', 'spef'], false);
  command.option('--project <file>', "export for a project's chips instead of a design");
  addOptionFlags(command, CHIP_EXPORT_OPTIONS);
  command.option('-o, --output <file>', 'where to write (default: standard output)');
  addCommonFlags(command);
  command.action(async (format: ExportFormat, files: string[], flags: ExportFlags) => {
    const { project, output } = flags;
    const { subject, text } = await inTerminal(flags, (context) =>
      project === undefined
        ? fromFiles(format, files, flags, context)
        : fromProject(format, files, flags, project, context),
    );
    if (output) writeWholeFile(output, text);
    if (flags.json)
      console.log(JSON.stringify({ format, subject, file: output ?? null, text: output ? null : text }));
    else if (output) console.log(`Wrote ${output}: ${format.toUpperCase()} for ${subject}.`);
    else process.stdout.write(text);
  });
}
