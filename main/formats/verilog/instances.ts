// Instances of cells and modules. Most of a netlist's text passes through here.
import { BY_POSITION } from '../netlist/module';
import type { ModuleBuilder } from '../netlist/module-builder';
import type { ParameterReader } from './parameters';
import { CLOSE, COMMA, DOT, HASH, OPEN, SEMICOLON, STAR, type Scanner } from './scanner';
import type { Signals } from './signals';

function readNamedConnections(scanner: Scanner, signals: Signals, builder: ModuleBuilder): void {
  const { module } = builder;
  do {
    if (scanner.kind === CLOSE) return;
    scanner.expect(DOT);
    if (scanner.kind === STAR) throw scanner.notStructural('.*');
    const { start } = scanner;
    const name = scanner.name('the name of a pin');
    module.addConnection(builder.pinOf(name));
    if (scanner.accept(OPEN)) {
      if (scanner.kind !== CLOSE) signals.readInto(module.bits);
      scanner.expect(CLOSE);
    } else {
      // SystemVerilog's `.a` is short for `.a(a)`.
      if (signals.find(name) === undefined) throw scanner.unexpected('"("');
      scanner.seek(start);
      signals.readInto(module.bits);
    }
  } while (scanner.accept(COMMA));
}

function readPositionalConnections(scanner: Scanner, signals: Signals, { module }: ModuleBuilder): void {
  do {
    module.addConnection(BY_POSITION);
    if (!scanner.is(COMMA) && !scanner.is(CLOSE)) signals.readInto(module.bits);
  } while (scanner.accept(COMMA));
}

/** One statement, from the name of its cell. */
export function readInstances(
  scanner: Scanner,
  signals: Signals,
  parameters: ParameterReader,
  builder: ModuleBuilder,
): void {
  const { module } = builder;
  let offset = scanner.start;
  const name = scanner.name('the name of a cell');
  const overrides = scanner.accept(HASH) ? (parameters.instanceOverrides() ?? 'unreadable') : undefined;
  const type = overrides
    ? module.types.push({ name, isPrimitive: false, overrides, offset }) - 1
    : builder.typeOf(name, offset);
  for (; ; offset = scanner.start) {
    const instanceName = scanner.is(OPEN) ? undefined : scanner.name('the name of an instance');
    if (instanceName !== undefined) builder.claimName(instanceName, offset);
    const range = scanner.is(OPEN) ? undefined : signals.range();
    if (range) module.instanceRanges.set(module.instanceNames.length, range);
    builder.addInstance(type, offset, instanceName);
    scanner.expect(OPEN);
    if (scanner.is(DOT)) readNamedConnections(scanner, signals, builder);
    else if (!scanner.is(CLOSE)) readPositionalConnections(scanner, signals, builder);
    if (!scanner.accept(CLOSE)) throw scanner.unexpected('"," or ")"');
    if (!scanner.accept(COMMA)) break;
  }
  scanner.expect(SEMICOLON);
}
