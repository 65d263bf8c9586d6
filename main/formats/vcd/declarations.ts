// The head of a VCD file (IEEE 1364, clause 18): its timescale, scopes and variables.
import { MAX_SCOPE_DEPTH, RecordedScope, timescaleNs, type RecordedSignal } from '../../design/activity';
import { grouped } from '../../design/counted';
import { quoted, type VcdWords } from './words';

const MAX_WIDTH = 2 ** 16;
const MAX_NAMED_BITS = 2 ** 25;
const TYPES_WITHOUT_BITS = ['real', 'realtime', 'shortreal', 'real_parameter', 'string', 'event'];
const RANGE = /^\[(-?\d{1,9})(?::(-?\d{1,9}))?\]$/;

/** What an identifier code stands for. */
export interface Variable {
  firstBit: number;
  /** 0 for what is no logic signal. */
  width: number;
  /** Its last value: how many bits were written out, and the level of those to their left. */
  writtenBits: number;
  padding: number;
}

export interface Declarations {
  unitNs: number;
  root: RecordedScope;
  variables: Map<string, Variable>;
  bitCount: number;
}

const unescaped = (name: string): string => (name.startsWith('\\') ? name.slice(1) : name);

/** The range may be a word of its own, be joined to the name, or be left out. */
function signalOf(reference: string[], { width, firstBit }: Variable): RecordedSignal {
  const name = unescaped(reference[0]) + reference.slice(1).join('');
  const bracket = name.lastIndexOf('[');
  const match = bracket > 0 ? RANGE.exec(name.slice(bracket)) : null;
  if (match) {
    const range = [Number(match[1]), Number(match.at(2) ?? match[1])] as const;
    if (Math.abs(range[0] - range[1]) + 1 === width) return { name: name.slice(0, bracket), range, firstBit };
  }
  return { name, range: width > 1 ? [width - 1, 0] : undefined, firstBit };
}

export function readDeclarations(words: VcdWords): Declarations {
  const root = new RecordedScope();
  const variables = new Map<string, Variable>();
  let scope = root;
  let unitNs: number | undefined;
  let bitCount = 0;
  let namedBits = 0;

  const declare = ([type, size, code, ...reference]: string[]): void => {
    if (type === 'port')
      throw words.error('extended', 'this is extended VCD, from $dumpports; record with $dumpvars');
    if (reference.length === 0 || !/^\d+$/.test(size))
      throw words.error('syntax', '$var takes a type, a width, a code and a name');
    const width = TYPES_WITHOUT_BITS.includes(type) ? 0 : Number(size);
    if (width > MAX_WIDTH)
      throw words.error('limit', `this variable is wider than the limit of ${grouped(MAX_WIDTH)} bits`);
    if ((namedBits += width) > MAX_NAMED_BITS)
      throw words.error('limit', `the file declares more than the limit of ${grouped(MAX_NAMED_BITS)} bits`);
    let variable = variables.get(code);
    if (!variable) {
      variables.set(code, (variable = { firstBit: bitCount, width, writtenBits: width, padding: 0 }));
      bitCount += width;
    }
    if (variable.width !== width)
      throw words.error('width', `the code ${quoted(code)} was declared with another width`);
    if (width > 0) scope.signals.push(signalOf(reference, variable));
  };

  for (let command = words.next(); command !== '$enddefinitions'; command = words.next()) {
    if (!command) throw words.error('cut-off', 'the file ends before $enddefinitions; is it cut off?');
    if (!command.startsWith('$') || command === '$end')
      throw words.error('syntax', `a declaration such as $scope or $var is expected, not ${quoted(command)}`);
    const rest = words.restOf(command);
    if (command === '$var') declare(rest);
    else if (command === '$scope') {
      if (scope.depth === MAX_SCOPE_DEPTH)
        throw words.error('limit', `scopes nest past the limit of ${MAX_SCOPE_DEPTH} levels`);
      scope = scope.child(unescaped(rest.slice(1).join('')));
    } else if (command === '$upscope') {
      if (!scope.parent) throw words.error('syntax', 'this $upscope closes no scope');
      scope = scope.parent;
    } else if (command === '$timescale') {
      unitNs = timescaleNs(rest.join(' '));
      if (!unitNs)
        throw words.error('timescale', `${quoted(rest.join(' '))} is not a timescale such as 10 ps`);
    }
  }
  words.restOf('$enddefinitions');
  if (!unitNs) throw words.error('timescale', 'there is no $timescale, so the times have no unit');
  return { unitNs, root, variables, bitCount };
}
