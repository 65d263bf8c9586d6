// Declarations of parameters, and the values that an instance gives them.
import type { ConstantReader } from './constants';
import { NotStructural, widthOf, type Constant, type Overrides } from '../netlist/module';
import {
  CLOSE,
  CLOSE_BRACE,
  COMMA,
  DOT,
  END,
  EQUALS,
  OPEN,
  OPEN_BRACE,
  SEMICOLON,
  type Scanner,
} from './scanner';
import type { Signals } from './signals';

const TYPE_WORDS = /^(signed|unsigned|integer|int|real|realtime|time|logic|bit|string)$/;

export class ParameterReader {
  private position = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly constants: ConstantReader,
    private readonly signals: Signals,
    private readonly overrides: Overrides | undefined,
  ) {}

  /** A list such as `parameter [3:0] A = 1, B = 2`, up to its ";" or ")". */
  declarations(): void {
    const { scanner } = this;
    let isLocal = false;
    let width: number | undefined;
    do {
      if (/^(parameter|localparam|specparam)$/.test(scanner.word)) {
        [isLocal, width] = [scanner.word !== 'parameter', undefined];
        scanner.next();
      }
      while (TYPE_WORDS.test(scanner.word)) scanner.next();
      const range = this.signals.range();
      if (range) width = widthOf(range);
      const name = scanner.name('the name of a parameter');
      if (!scanner.accept(EQUALS)) throw scanner.notStructural(`the declaration of ${name}`);
      const usual = this.value();
      const position = isLocal ? -1 : this.position++;
      const given = isLocal
        ? undefined
        : (this.overrides?.get(name) ?? this.overrides?.get(String(position)));
      const constant = given ?? usual;
      if (constant)
        this.constants.parameters.set(
          name,
          width ? { value: BigInt.asUintN(width, constant.value), width } : constant,
        );
      else this.signals.unreadableParameters.add(name);
    } while (scanner.accept(COMMA));
  }

  /** What follows the "#" of an instance. Nothing is returned if some value is not a whole number. */
  instanceOverrides(): Overrides | undefined {
    const { scanner } = this;
    const overrides: Overrides = new Map();
    let isReadable = true;
    if (!scanner.accept(OPEN)) {
      const isWhole = /^\d+$/.test(scanner.value);
      if (isWhole) overrides.set('0', { value: BigInt(scanner.value), width: 32 });
      scanner.next();
      return isWhole ? overrides : undefined;
    }
    for (let position = 0; !scanner.accept(CLOSE); position++) {
      if (position > 0) scanner.expect(COMMA);
      const name = scanner.accept(DOT) ? scanner.name('the name of a parameter') : undefined;
      if (name !== undefined) scanner.expect(OPEN);
      if (!scanner.is(CLOSE)) {
        const value = this.value();
        if (value) overrides.set(name ?? String(position), value);
        else isReadable = false;
      }
      if (name !== undefined) scanner.expect(CLOSE);
    }
    return isReadable ? overrides : undefined;
  }

  /** Strings, reals and the like matter only if they are used, so they are stepped over. */
  private value(): Constant | undefined {
    const { scanner } = this;
    const isAtEnd = (): boolean =>
      scanner.is(COMMA) || scanner.is(CLOSE) || scanner.is(SEMICOLON) || scanner.is(END);
    const { start } = scanner;
    try {
      const constant = this.constants.expression();
      if (isAtEnd()) return constant;
    } catch (error) {
      if (!(error instanceof NotStructural)) throw error;
    }
    scanner.seek(start);
    for (let depth = 0; depth > 0 ? !scanner.is(END) : !isAtEnd(); scanner.next()) {
      if (scanner.is(OPEN) || scanner.is(OPEN_BRACE)) depth++;
      else if (scanner.is(CLOSE) || scanner.is(CLOSE_BRACE)) depth--;
    }
    return undefined;
  }
}
