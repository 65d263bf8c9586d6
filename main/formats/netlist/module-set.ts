// The modules of all files of a design, and which of them is the top.
import { inputError, type Diagnostics } from '../../design/diagnostics';
import { didYouMean } from '../../design/spelling';
import type { ReadContext } from './reader';
import { stemOf } from '../text';
import type { Module, Overrides } from './module';

const MAX_VARIANTS = 10_000;

export class ModuleSet {
  readonly byName = new Map<string, Module>();
  private readonly variants = new Map<string, Module>();

  constructor(private readonly diagnostics: Diagnostics) {}

  /** The module as it is with these parameter values. */
  variant(module: Module, overrides: Overrides): Module {
    const key = [
      module.name,
      ...[...overrides].map(([name, { value, width }]) => `${name}=${width}'${value}`),
    ].join(' ');
    let variant = this.variants.get(key);
    if (!variant) {
      if (this.variants.size >= MAX_VARIANTS) {
        throw inputError(
          'netlist/too-large',
          `modules are used with more than the limit of ${MAX_VARIANTS} sets of parameters`,
          module.source.placeAt(module.offset),
        );
      }
      variant = module.specialize?.(overrides) ?? module;
      this.variants.set(key, variant);
    }
    return variant;
  }

  top({ top, catalog }: ReadContext, fileName: string): Module {
    const modules = [...this.byName.values()];
    const fileStart = { file: fileName, line: 1, column: 1 };
    if (modules.length === 0) throw inputError('netlist/empty', 'the file has no module', fileStart);
    if (top !== undefined) {
      const named = this.byName.get(top);
      if (named) return named;
      throw inputError(
        'netlist/unknown-top',
        `there is no module ${top}${didYouMean(top, this.byName.keys())}`,
        fileStart,
      );
    }
    const used = new Set<string>();
    for (const { name, types, mentions, behaviour } of modules.filter(({ isTestbench }) => !isTestbench)) {
      const names = behaviour ? mentions : types.flatMap((type) => (type.isPrimitive ? [] : type.name));
      for (const other of names) if (other !== name) used.add(other);
    }
    const preferences: ((module: Module) => boolean)[] = [
      ({ isTestbench }) => !isTestbench,
      ({ name }) => !used.has(name),
      ({ isStub, flop }) => !isStub && !flop,
      ({ name }) => !catalog.has(name),
    ];
    let candidates = modules;
    for (const prefers of preferences) {
      const preferred = candidates.length > 1 ? candidates.filter(prefers) : [];
      if (preferred.length > 0) candidates = preferred;
    }
    // Where every module is used by another, any of them leads to the circle, which is then reported.
    return candidates.length === 1 || used.has(candidates[0].name)
      ? candidates[0]
      : this.pickTop(candidates, fileName);
  }

  private pickTop(candidates: Module[], fileName: string): Module {
    const names =
      candidates
        .slice(0, 8)
        .map(({ name }) => name)
        .join(', ') + (candidates.length > 8 ? ' and others' : '');
    const chosen = candidates.find(({ name }) => name === stemOf(fileName));
    const { source, offset } = chosen ?? candidates[0];
    const problem = `several modules could be the top (${names})`;
    if (!chosen)
      throw inputError('netlist/ambiguous-top', `${problem}; choose one with --top`, source.placeAt(offset));
    this.diagnostics.note(
      'netlist/chosen-top',
      `${problem}; ${chosen.name} is taken, since the file is named after it`,
      source.placeAt(offset),
    );
    return chosen;
  }

  add(module: Module): void {
    const known = this.byName.get(module.name);
    if (!known || known.isStub) this.byName.set(module.name, module);
    else if (!module.isStub && textOf(known) !== textOf(module)) {
      const related = [
        { message: 'the first definition is here', place: known.source.placeAt(known.offset) },
      ];
      this.diagnostics.error(
        'verilog/repeated-module',
        `module ${module.name} is defined twice`,
        module.source.placeAt(module.offset),
        related,
      );
    }
  }
}

const textOf = ({ text }: Module): string => text.replace(/\s+/g, ' ');
