// Backward SAIF (IEEE 1801, annex I): time at each level and toggle counts, by instance.
import {
  MAX_SCOPE_DEPTH,
  RecordedScope,
  highShare,
  timescaleNs,
  type ActivityRecord,
} from '../../design/activity';
import { SdfScanner, keywordOf, type SdfNode } from '../sdf/syntax';
import type { SourceText } from '../text';

const NUMBER = /^\+?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

class SaifReader {
  private readonly scanner: SdfScanner;
  private readonly root = new RecordedScope();
  private readonly probability: number[] = [];
  private readonly transitions: number[] = [];
  private divider = '/';
  private unitNs?: number;
  private duration?: number;

  constructor(private readonly source: SourceText) {
    this.scanner = new SdfScanner(source, 'saif');
  }

  read(): ActivityRecord {
    const { scanner, source, root, probability, transitions } = this;
    const start = scanner.offset;
    if (scanner.enter() !== 'SAIFILE') throw scanner.error('a SAIF file starts with (SAIFILE', start);
    for (let keyword = scanner.enter(); keyword; keyword = scanner.enter()) {
      if (keyword === 'INSTANCE') this.instance(root);
      else this.headerEntry(keyword, scanner.offset, scanner.rest());
    }
    if (!scanner.isAtEnd)
      throw scanner.error('there is more after the bracket that ends SAIFILE', scanner.offset);
    if (!this.unitNs)
      throw source.errorAt(start, 'saif/timescale', 'there is no TIMESCALE, so the times have no unit');
    if (!this.duration)
      throw source.errorAt(start, 'saif/empty', 'there is no DURATION above 0, so the file gives no rates');
    return { durationNs: this.duration * this.unitNs, root, probability, transitions };
  }

  private headerEntry(keyword: string, offset: number, items: SdfNode[]): void {
    const text = items.map(({ word }) => word).join(' ');
    if (keyword === 'DURATION') this.duration = this.number(items.at(0), offset);
    else if (keyword === 'DIVIDER') this.divider = text;
    else if (keyword === 'TIMESCALE') {
      this.unitNs = timescaleNs(text);
      if (!this.unitNs)
        throw this.source.errorAt(offset, 'saif/timescale', 'a timescale such as 10 ps is expected here');
    } else if (keyword === 'DIRECTION' && text.toLowerCase() === 'forward') {
      throw this.source.errorAt(
        offset,
        'saif/forward',
        'this is forward SAIF, which instructs a simulator and holds no activity',
      );
    }
  }

  private number(node: SdfNode | undefined, offset: number): number {
    const value = node && NUMBER.test(node.word) ? Number(node.word) : NaN;
    if (Number.isFinite(value)) return value;
    throw this.scanner.error('a number of at least 0 is expected here', node?.start ?? offset);
  }

  /** Splits a path at its dividers, and drops the escapes. */
  private levelsOf(path: string): string[] {
    if (!path.includes('\\')) return this.divider ? path.split(this.divider) : [path];
    const levels = [''];
    for (let at = 0; at < path.length; at++) {
      if (path[at] === this.divider) levels.push('');
      else levels[levels.length - 1] += path[at] === '\\' ? path.charAt(++at) : path[at];
    }
    return levels;
  }

  private instance(parent: RecordedScope): void {
    const { scanner } = this;
    const { offset } = scanner;
    // The module's name may stand before the instance's.
    const path = scanner.words().at(-1);
    if (path === undefined) throw scanner.error("the instance's name is expected here", offset);
    const levels = this.levelsOf(path);
    if (parent.depth + levels.length > MAX_SCOPE_DEPTH)
      throw this.source.errorAt(
        offset,
        'saif/limit',
        `instances nest past the limit of ${MAX_SCOPE_DEPTH} levels`,
      );
    const scope = levels.reduce((outer, name) => outer.child(name), parent);
    for (let keyword = scanner.enter(); keyword; keyword = scanner.enter()) {
      if (keyword === 'INSTANCE') this.instance(scope);
      else if (keyword === 'NET' || keyword === 'PORT') this.signals(scope);
      else scanner.rest();
    }
  }

  private signals(scope: RecordedScope): void {
    const { scanner } = this;
    for (let name = scanner.enterAsWritten(); name; name = scanner.enterAsWritten()) {
      const names = [name, ...scanner.words()];
      const items = scanner.rest();
      const [low, high, unknown, floating] = ['T0', 'T1', 'TX', 'TZ'].map((key) => this.stated(items, key));
      const transitions = this.stated(items, 'TC') ?? this.nestedToggles(items);
      if (transitions === undefined) continue;
      const rest = Math.max(
        0,
        (this.duration ?? 0) - (low ?? high ?? Infinity) - (unknown ?? 0) - (floating ?? 0),
      );
      for (const each of names)
        scope.signals.push({ name: this.levelsOf(each).join('/'), firstBit: this.transitions.length });
      this.probability.push(highShare(high ?? rest, low ?? rest));
      this.transitions.push(transitions);
    }
  }

  private stated(items: SdfNode[], key: string): number | undefined {
    const entry = items.find((item) => keywordOf(item) === key);
    return entry && this.number(entry.items?.at(1), entry.start);
  }

  /** A port's toggles may be listed by state, path or edge instead of in total. */
  private nestedToggles(items: SdfNode[]): number | undefined {
    const parts = items.flatMap(
      (item) =>
        (keywordOf(item) === 'TC'
          ? this.stated([item], 'TC')
          : item.items && this.nestedToggles(item.items)) ?? [],
    );
    return parts.length > 0 ? parts.reduce((total, part) => total + part) : undefined;
  }
}

export function readSaif(source: SourceText): ActivityRecord {
  return new SaifReader(source).read();
}
