// The die area and the positions of instances in a DEF file. Pins, nets and routing are not needed, and not read.
import type { Placement } from '../../design/annotations';
import type { Diagnostics, InputError } from '../../design/diagnostics';
import { NameIndex } from '../../design/name-index';
import type { Netlist } from '../../design/netlist';
import type { Source } from '../../design/source';
import { readText, type SourceText } from '../text';

const TOKEN = /#.*|"[^"]*"|[();](?!\S)|\S+?(?=;?(?:\s|$))/g;
const USUAL_UNITS_PER_UM = 100;

class DefReader {
  private at = 0;
  private start = 0;
  private unitsPerUm?: number;
  private divider = '/';
  private brackets = '[]';
  private outline: number[][] = [];
  private readonly names: NameIndex;
  private readonly x: Float64Array;
  private readonly y: Float64Array;
  private readonly strangers: { name: string; offset: number }[] = [];

  constructor(
    private readonly source: SourceText,
    private readonly netlist: Netlist,
    private readonly diagnostics: Diagnostics,
  ) {
    this.names = new NameIndex(netlist);
    this.x = new Float64Array(netlist.instanceNames.length).fill(NaN);
    this.y = this.x.slice();
  }

  read(): Placement {
    for (let word = this.word('COMPONENTS'); word !== 'COMPONENTS'; word = this.word('COMPONENTS')) {
      if (word === 'END') {
        if (this.word('COMPONENTS') === 'DESIGN')
          throw this.error('def/no-components', 'the file has no COMPONENTS section');
      } else if (word === 'PROPERTYDEFINITIONS')
        while (this.word('END PROPERTYDEFINITIONS') !== 'PROPERTYDEFINITIONS');
      else this.setting(word, this.restOfStatement());
    }
    const sectionOffset = this.start;
    this.restOfStatement();
    while (this.word('END COMPONENTS') !== 'END') this.component();
    return this.placement(sectionOffset);
  }

  private setting(keyword: string, words: string[]): void {
    if (keyword === 'UNITS') this.unitsPerUm = this.number(words[2], 1e-9);
    else if (keyword === 'DIVIDERCHAR') this.divider = words[0]?.[1] ?? this.divider;
    else if (keyword === 'BUSBITCHARS') this.brackets = words[0]?.slice(1, 3) ?? this.brackets;
    else if (keyword === 'DIEAREA') {
      const numbers = coordinatesIn(words).map((word) => this.number(word));
      this.outline = [0, 1].map((axis) => numbers.filter((_, at) => at % 2 === axis));
    }
  }

  private component(): void {
    const offset = this.start;
    if (this.source.text[offset] !== '-')
      throw this.error('def/syntax', 'expected "-" and a component, or END COMPONENTS');
    const [written = '', ...words] = this.restOfStatement();
    const name = written.replace(/\\(.)|./g, (character, escaped?: string) => {
      const plain = character === this.divider ? '/' : ('[]'[this.brackets.indexOf(character)] ?? character);
      return escaped ?? plain;
    });
    const instance = this.names.instance(name) ?? this.names.instance(written.replaceAll('\\', ''));
    if (instance === undefined) {
      if (!this.netlist.skippedInstances.has(name)) this.strangers.push({ name, offset });
      return;
    }
    const status = words.findIndex(
      (word, at) => words[at - 1] === '+' && /^(PLACED|FIXED|COVER)$/.test(word),
    );
    if (status < 0) return;
    const [x, y] = coordinatesIn(words.slice(status + 1));
    [this.x[instance], this.y[instance]] = [this.number(x), this.number(y)];
  }

  private placement(sectionOffset: number): Placement {
    const { diagnostics, source, netlist, strangers } = this;
    const place = source.placeAt(sectionOffset);
    const unplaced = netlist.instanceNames.filter((_, instance) => Number.isNaN(this.x[instance]));
    if (unplaced.length === this.x.length) {
      throw source.errorAt(
        sectionOffset,
        'def/nothing-placed',
        `the file places no instance of ${netlist.top}`,
      );
    }
    if (unplaced.length > 0) {
      diagnostics.warning(
        'def/unplaced',
        `no position for ${unplaced.length} of the ${this.x.length} instances, such as ${unplaced[0]}`,
        place,
      );
    }
    if (strangers.length > 0) {
      const message = `the netlist lacks ${strangers.length} of the components, such as ${strangers[0].name}`;
      diagnostics.note('def/unknown-components', message, source.placeAt(strangers[0].offset));
    }
    if (this.unitsPerUm === undefined)
      diagnostics.warning(
        'def/no-units',
        `there is no UNITS statement; ${USUAL_UNITS_PER_UM} units per µm are assumed`,
        place,
      );
    const unitsPerUm = this.unitsPerUm ?? USUAL_UNITS_PER_UM;

    const [[widthUm, xUm], [heightUm, yUm]] = [this.x, this.y].map((positions, axis) => {
      // Without a DIEAREA, the die is what the instances span.
      const extent =
        this.outline[axis]?.length > 1 ? this.outline[axis] : Array.from(positions).filter(Number.isFinite);
      const low = extent.reduce((least, value) => Math.min(least, value));
      const high = extent.reduce((most, value) => Math.max(most, value));
      return [
        (high - low) / unitsPerUm,
        Float32Array.from(positions, (position) => (position - low) / unitsPerUm),
      ] as const;
    });
    return { widthUm, heightUm, xUm, yUm };
  }

  private number(word: string | undefined, least = -Infinity): number {
    const value = Number(word);
    if (Number.isFinite(value) && value >= least) return value;
    throw this.error('def/syntax', `expected a number in this statement, found ${word ?? 'none'}`);
  }

  private restOfStatement(): string[] {
    const words: string[] = [];
    for (let word = this.word('";"'); word !== ';'; word = this.word('";"')) words.push(word);
    return words;
  }

  private word(awaited: string): string {
    TOKEN.lastIndex = this.at;
    let found = TOKEN.exec(this.source.text);
    while (found?.[0].startsWith('#')) found = TOKEN.exec(this.source.text);
    this.start = found?.index ?? this.source.text.trimEnd().length;
    if (!found)
      throw this.error('def/cut-off', `the file ends before ${awaited}; it is cut off, or is not DEF`);
    this.at = TOKEN.lastIndex;
    return found[0];
  }

  private error(code: string, message: string): InputError {
    return this.source.errorAt(this.start, code, message);
  }
}

/** Parentheses need no space around them in every writer's output. */
const coordinatesIn = (words: string[]): string[] => words.join(' ').match(/[^\s()]+/g) ?? [];

export function readDef(source: Source, netlist: Netlist, diagnostics: Diagnostics): Placement {
  return new DefReader(readText(source), netlist, diagnostics).read();
}
