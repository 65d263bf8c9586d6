import { loadDesign } from '../../main/analysis/loading/load-design';
import { Diagnostics, formatDiagnostic, InputError } from '../../main/design/diagnostics';
import { cellOf, type Netlist } from '../../main/design/netlist';
import type { Source, SourceRole } from '../../main/design/source';
import { inputsOf } from './running';

type Files = Record<string, string | Uint8Array>;

function sourceOf([name, content]: [string, string | Uint8Array]): Source {
  const role: SourceRole = name.includes('.lib')
    ? 'liberty'
    : /\.(vh|inc)$/.test(name)
      ? 'included'
      : 'netlist';
  return { name, role, bytes: typeof content === 'string' ? Buffer.from(content) : content };
}

/** Loads files by name: `.lib` files are libraries, and `.vh` and `.inc` files can be included. */
export async function loadFiles(files: Files, top?: string) {
  const diagnostics = new Diagnostics();
  const design = await loadDesign({ ...inputsOf(...Object.entries(files).map(sourceOf)), top }, diagnostics);
  return { ...design, messages: diagnostics.all.map(formatDiagnostic) };
}

/** The text of the errors with which the files are refused. */
export async function refusalOf(files: Files, top?: string): Promise<string> {
  try {
    await loadFiles(files, top);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error('the files were accepted');
}

/** One line for each instance, such as `u1 GB_INV_X1 A=a Y=y`. */
export function instanceLines(netlist: Netlist): string[] {
  return netlist.instanceNames.map((name, instance) => {
    const cell = cellOf(netlist, instance);
    const pins = cell.pins.flatMap((pin, at) => {
      const net = netlist.pinNet[netlist.instanceFirstPin[instance] + at];
      return net < 0 ? [] : `${pin.name}=${netlist.netNames[net]}`;
    });
    return [name, cell.name, ...pins].join(' ');
  });
}
