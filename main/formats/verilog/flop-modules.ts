// The two ways in which the ISCAS'89 Verilog files spell out a flop. Such a module becomes one built-in cell.
import type { FlopWrapper, Module } from '../netlist/module';
import type { Switch } from './primitives';
import { AT, CLOSE, HASH, OPEN, SEMICOLON, type Scanner } from './scanner';
import type { Signals } from './signals';

/** Reads what follows `always`, if it is `@(posedge CK) Q <= D;` on single bits. */
export function readClockedAssignment(scanner: Scanner, signals: Signals): FlopWrapper | undefined {
  if (!scanner.accept(AT) || !scanner.accept(OPEN)) return undefined;
  const edge = scanner.word;
  if (!scanner.acceptWord('posedge') && !scanner.acceptWord('negedge')) return undefined;
  const clock = signals.readOperand();
  if (!scanner.accept(CLOSE)) return undefined;
  const isBlock = scanner.acceptWord('begin');
  if (signals.find(scanner.value) === undefined) return undefined;
  const output = signals.readOperand();
  const sign = /^<?=/.exec(scanner.ahead(2))?.[0];
  if (!sign) return undefined;
  scanner.seek(scanner.start + sign.length);
  if (scanner.accept(HASH)) scanner.next();
  const bits = [...signals.read(), ...clock, ...output];
  if (bits.length !== 3 || !scanner.accept(SEMICOLON) || (isBlock && !scanner.acceptWord('end')))
    return undefined;
  return { family: edge === 'posedge' ? 'DFF' : 'DFFN', bits };
}

/** A master and a slave of one pass transistor each, with inverters between them and on the clock. */
export function findSwitchLevelFlop(module: Module, switches: Switch[]): FlopWrapper | undefined {
  const isPass = ({ kind, terminals }: Switch): boolean => kind === 'nmos' && terminals.length === 3;
  const output = module.ports.find(({ direction }) => direction === 'output');
  if (
    switches.length !== 2 ||
    !switches.every(isPass) ||
    module.types.some(({ name }) => name !== 'INV') ||
    !output
  )
    return undefined;
  const inputOfInverter = new Map(
    module.instanceNames.map((_, at) => [module.bits.items[2 * at + 1], module.bits.items[2 * at]]),
  );
  const traced = (start: number): { net: number; inversions: number } => {
    let [net, inversions] = [start, 0];
    for (; inputOfInverter.has(net) && inversions <= inputOfInverter.size; inversions++)
      net = inputOfInverter.get(net) ?? net;
    return { net, inversions };
  };
  const passInto = (net: number): Switch | undefined =>
    switches.find(({ terminals }) => terminals[0] === net);

  const stored = traced(output.bits[0]);
  const slave = passInto(stored.net);
  const sampled = slave && traced(slave.terminals[1]);
  const master = sampled && passInto(sampled.net);
  if (!slave || !sampled || !master) return undefined;
  const [data, masterClock, slaveClock] = [master.terminals[1], master.terminals[2], slave.terminals[2]].map(
    traced,
  );
  const keepsPolarity = (stored.inversions + sampled.inversions + data.inversions) % 2 === 0;
  const alternates =
    masterClock.net === slaveClock.net && (masterClock.inversions + slaveClock.inversions) % 2 === 1;
  if (!keepsPolarity || !alternates) return undefined;
  return {
    family: slaveClock.inversions % 2 ? 'DFFN' : 'DFF',
    bits: [data.net, slaveClock.net, output.bits[0]],
  };
}

/** The flop's three bits are the module's three ports. */
export function isWholeModule({ bits }: FlopWrapper, { ports }: Module): boolean {
  const directions = bits.map(
    (bit) => ports.find((port) => port.bits.length === 1 && port.bits[0] === bit)?.direction,
  );
  return ports.length === 3 && directions.join() === 'input,input,output';
}
