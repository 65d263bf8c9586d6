// The types that the renderer may import.
export type { Diagnostic, Place } from '../design/diagnostics';
export type { SourceRole } from '../design/source';
export type { OptionSpec, OptionSpecs } from '../studies/options';
export type { ChipRow } from '../studies/projects/chip-list';
export type { ExportFormat } from '../studies/jobs/export';
export type { Export } from '../studies/projects/export';
export type { Failure } from './failure';
export type { Api } from './handler';
export type { TaskEvent, TaskOutcome, TaskProgress } from './tasks/messages';
export type { TaskLabel } from './tasks/runner';

/** What a native menu can ask of the page: the detail of a `guardband-command` event. */
export type CommandName =
  | 'new-project'
  | 'open-project'
  | 'open-example'
  | 'add-files'
  | 'save'
  | 'characterize'
  | 'chips'
  | 'export';
