export const SOURCE_ROLES = [
  'netlist',
  'liberty',
  'sdc',
  'sdf',
  'spef',
  'def',
  'patterns',
  'activity',
  'failures',
  /** A file that another source pulls in, with Tcl's `source` or Verilog's `include`. */
  'included',
] as const;

export type SourceRole = (typeof SOURCE_ROLES)[number];

/** A user's file exactly as saved, whether it came from disk, a project or the editor. */
export interface Source {
  /** What messages call it: the path as typed, or its name in the project. */
  name: string;
  role: SourceRole;
  bytes: Uint8Array;
}

/** Finds the file that `from` asks for. Readers never touch the disk themselves. */
export type IncludeResolver = (path: string, from: Source) => Source | undefined;

/** The files of one run. */
export interface Inputs {
  sources: Source[];
  top?: string;
  resolveInclude: IncludeResolver;
}

export function sourcesOf(inputs: Inputs, role: SourceRole): Source[] {
  return inputs.sources.filter((source) => source.role === role);
}

export function textSource(name: string, role: SourceRole, text: string): Source {
  return { name, role, bytes: new TextEncoder().encode(text) };
}
