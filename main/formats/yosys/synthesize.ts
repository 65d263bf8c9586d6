// Synthesizes RTL onto the design's library. The script is fixed text: files get names of our own, and the
// top is marked by an attribute, so nothing of the user's ever stands in a Yosys command.
import { inputError, type Place } from '../../design/diagnostics';
import type { Cell } from '../../design/library';
import { builtInLibrary } from '../liberty/built-in';
import type { BuiltNetlist } from '../netlist/builder';
import { flatten } from '../netlist/flatten';
import { NotStructural, type Module } from '../netlist/module';
import { ModuleSet } from '../netlist/module-set';
import type { ReadContext } from '../netlist/reader';
import { SourceText } from '../text';
import type { VerilogFile } from '../verilog/read';
import { writeCellStub } from '../verilog/write';
import { isSet, modulesOfDocument, yosysDocument, type Origin } from './json-modules';
import { boundaryConditions, latchRules, mappableCells, mappingLiberty } from './mapping-library';
import { runYosys } from './run';

const TOP_MARK = '(* top *) ';
const SYSTEM_VERILOG_WORDS = ['logic', 'always_ff', 'always_comb', 'always_latch', 'typedef', 'enum', 'int'];
const POSITION = /input(\d+)\.s?v:(\d+)(?:\.(\d+))?/;

interface Job {
  files: Record<string, string>;
  readCommands: string[];
  /** The user's place for a position in one of our input files. */
  placeOf(file: number, line: number, column: number): Place | undefined;
  /** Where a name first appears. */
  placeOfName(name: string): Place | undefined;
}

function placeIn(text: unknown, job: Job): Place | undefined {
  const [, file, line, column = 1] = POSITION.exec(String(text)) ?? [];
  return file === undefined ? undefined : job.placeOf(Number(file), Number(line), Number(column));
}

function reportLog(
  log: string,
  job: Job,
  modules: ModuleSet,
  fallback: Place,
  { diagnostics, catalog }: ReadContext,
): void {
  for (const line of new Set(log.split('\n'))) {
    const [, severity, text] = /(ERROR|Warning): (.*)/.exec(line) ?? [];
    // Yosys warns of every tri-state driver and every small array; the netlist's own checks find bad drivers.
    if (
      !severity ||
      /limited support for tri-state|Replacing memory|conflicting drivers|has no driver|logic loop/.test(text)
    )
      continue;
    const referenced = /^Module `\\?(.*?)' referenced/.exec(text)?.[1];
    const missing = text.includes('is not part of the design') ? referenced : undefined;
    const place = placeIn(line, job) ?? (referenced ? job.placeOfName(referenced) : undefined) ?? fallback;
    const message = `Yosys: ${text.replace(/\(?input\d+\.s?v:[\d.-]+\)?/g, 'this place').replace(/([`' ])\\(?=\S)/g, '$1')}`;
    if (missing)
      diagnostics.error(
        'netlist/unknown-cell',
        catalog.describeUnknown(missing, modules.byName.keys()),
        job.placeOfName(missing) ?? place,
      );
    else if (severity === 'ERROR') diagnostics.error('rtl/synthesis', message, place);
    else diagnostics.warning('rtl/synthesis-warning', message, place);
  }
}

/** Places come from each object's `src`; Yosys's own names give way to short ones. */
function originInRtl(job: Job, fallback: Place, { catalog }: ReadContext): Origin {
  const positions: unknown[] = [];
  return {
    offsetOf: (_, { src }) => positions.push(src) - 1,
    placeAt: (offset) => placeIn(positions[offset], job) ?? fallback,
    nameOf: (name, isHidden, { hdlname }) =>
      isHidden ? undefined : typeof hdlname === 'string' ? hdlname.trim().replaceAll(' ', '/') : name,
    describe(type) {
      const { pins = [], storage = [] } = catalog.find(type) ?? {};
      return {
        outputPin: pins.find(({ direction }) => direction === 'output')?.name,
        isRegister: storage.length > 0,
      };
    },
  };
}

/** The user's library, unless it cannot express logic, as with one that has timing but no functions. */
function chooseTarget({ catalog }: ReadContext): { cells: Cell[]; boundary: string } {
  const cells = catalog.userCorner ? mappableCells(catalog.userCorner) : [];
  const boundary = boundaryConditions(cells);
  if (boundary) return { cells, boundary };
  const builtIn = mappableCells({ name: '', libraries: [builtInLibrary()] });
  return { cells: builtIn, boundary: boundaryConditions(builtIn) ?? '' };
}

async function synthesize(
  job: Job,
  sourceModules: ModuleSet,
  reason: NotStructural,
  context: ReadContext,
): Promise<BuiltNetlist> {
  const { catalog, diagnostics } = context;
  const { cells, boundary } = chooseTarget(context);
  const named = [...sourceModules.byName.values()].flatMap(({ types, mentions }) => [
    ...mentions,
    ...types.flatMap((type) => (type.isPrimitive ? [] : type.name)),
  ]);
  const instantiated = [...new Set(named)].flatMap((name) => catalog.find(name) ?? []);
  const latches = latchRules(cells);
  const files = {
    ...job.files,
    'stubs.v': [...new Set([...instantiated, ...cells])].map(writeCellStub).join(''),
    'cells.lib': mappingLiberty(cells),
    'latches.v': latches,
    'boundary.txt': boundary,
  };
  const script = [
    ...job.readCommands,
    'read_verilog -overwrite stubs.v',
    'hierarchy -check -auto-top',
    'proc',
    'tribuf',
    'chformal -remove',
    'delete t:$print',
    // First values are not kept: the cells of a chip have none.
    'setattr -unset init',
    'synth -flatten -noabc -nofsm',
    ...(latches ? ['techmap -map latches.v'] : []),
    ...(cells.some(({ storage }) => storage[0]?.kind === 'flop') ? ['dfflibmap -liberty cells.lib'] : []),
    'setundef -zero',
    'abc -liberty cells.lib -constr boundary.txt',
    'opt_clean',
    'write_json netlist.json',
  ];
  const { log, output } = await runYosys(script, files, 'netlist.json');
  reportLog(log, job, sourceModules, reason.place, context);
  diagnostics.throwOnErrors();
  if (output === undefined) throw inputError('rtl/synthesis', 'Yosys gave no netlist', reason.place);

  const document = yosysDocument.parse(JSON.parse(output));
  const modules = new ModuleSet(diagnostics);
  for (const module of modulesOfDocument(document, originInRtl(job, reason.place, context)))
    modules.add(module);
  const top = Object.entries(document.modules).find(([, { attributes }]) => isSet(attributes.top))?.[0];
  try {
    const built = flatten(modules.top({ ...context, top }, reason.place.file), modules, context);
    const message = `${reason.construct} makes this RTL, so Yosys synthesized it to ${built.netlist.instanceNames.length} cells, without timing constraints`;
    diagnostics.note('rtl/synthesized', message, reason.place);
    return built;
  } catch (error) {
    if (!(error instanceof NotStructural)) throw error;
    throw inputError('rtl/unmapped', `${error.construct} has no counterpart in the library`, error.place);
  }
}

/** Models of library cells and second copies are blanked out, so that every other character keeps its offset. */
function textForYosys(
  { source, modules }: VerilogFile,
  top: Module,
  all: ModuleSet,
  { catalog }: ReadContext,
): string {
  const parts: string[] = [];
  let done = 0;
  for (const module of modules) {
    const isKept =
      module === top ||
      (all.byName.get(module.name) === module &&
        !module.refusal &&
        !module.isTestbench &&
        !catalog.has(module.name));
    parts.push(
      source.text.slice(done, module.offset),
      module === top ? TOP_MARK : '',
      isKept ? module.text : module.text.replace(/[^\n]/g, ' '),
    );
    done = module.offset + module.text.length;
  }
  return parts.join('') + source.text.slice(done);
}

export function synthesizeVerilog(
  files: VerilogFile[],
  top: Module,
  modules: ModuleSet,
  reason: NotStructural,
  context: ReadContext,
): Promise<BuiltNetlist> {
  const isSystemVerilog = files.some(
    (file) =>
      file.isSystemVerilog ||
      file.modules.some(({ mentions }) => SYSTEM_VERILOG_WORDS.some((word) => mentions.has(word))),
  );
  const names = files.map((_, at) => `input${at}.v`);
  const lineFinders = files.map(({ source }) => new SourceText('', source.text));
  const job: Job = {
    files: Object.fromEntries(
      files.map((file, at) => [names[at], textForYosys(file, top, modules, context)]),
    ),
    readCommands: [`read_verilog ${isSystemVerilog ? '-sv ' : ''}${names.join(' ')}`],
    placeOf: (file, line, column) =>
      line > 0 ? files[file]?.source.placeAt(lineFinders[file].offsetAt(line, column)) : undefined,
    placeOfName(name) {
      const file = files.find(({ source }) => source.text.includes(name));
      return file?.source.placeAt(file.source.text.indexOf(name));
    },
  };
  return synthesize(job, modules, reason, context);
}

/** For a document that still holds word-level cells, such as adders and memories. */
export function synthesizeJson(
  source: SourceText,
  top: string,
  modules: ModuleSet,
  reason: NotStructural,
  context: ReadContext,
): Promise<BuiltNetlist> {
  const document = JSON.parse(source.text) as { modules: Record<string, { attributes?: object }> };
  for (const [name, module] of Object.entries(document.modules))
    module.attributes = { ...module.attributes, top: name === top ? 1 : 0 };
  const job: Job = {
    files: { 'input.json': JSON.stringify(document) },
    readCommands: ['read_json input.json'],
    placeOf: () => undefined,
    placeOfName: (name) => source.placeAt(Math.max(0, source.text.indexOf(name))),
  };
  return synthesize(job, modules, reason, context);
}
