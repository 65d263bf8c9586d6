// The combinational cells.
import { combine, constant, not, variable } from '../../main/design/expression';
import type { Expression } from '../../main/design/library';
import type { Stage } from './circuit';
import { all, any, innerSize, stage, term, type Schematic } from './schematic';

export const GATE_KINDS = ['AND', 'NAND', 'OR', 'NOR', 'XOR', 'XNOR'] as const;
export type GateKind = (typeof GATE_KINDS)[number];

const MAX_STACK = 4;

const numbered = (letter: string, count: number): string[] =>
  Array.from({ length: count }, (_, at) => `${letter}${at + 1}`);

/** One stage if the function inverts, and an output inverter behind it if not. */
function staged(output: string, pullDown: Expression, inverts: boolean, drive: number): Stage[] {
  if (inverts) return [stage(output, pullDown, drive)];
  return [stage(`${output}_n`, pullDown, innerSize(drive)), stage(output, `${output}_n`, drive)];
}

function parityStages(output: string, [a, b]: string[], inverts: boolean, size: number): Stage[] {
  const [first, second] = inverts ? [all, any] : [any, all];
  const inner = `${output}_half`;
  return [stage(inner, first(a, b), innerSize(size)), stage(output, first(second(a, b), inner), size)];
}

function groupsOf(signals: string[], limit: number): string[][] {
  const count = Math.ceil(signals.length / limit);
  const boundary = (at: number): number => Math.ceil((at * signals.length) / count);
  return Array.from({ length: count }, (_, at) => signals.slice(boundary(at), boundary(at + 1)));
}

function parityTree(inputs: string[], inverts: boolean, drive: number): Stage[] {
  const stages: Stage[] = [];
  let signals = inputs;
  while (signals.length > 2) {
    signals = groupsOf(signals, 2).map((pair) => {
      if (pair.length === 1) return pair[0];
      const node = `n${stages.length}`;
      stages.push(...parityStages(node, pair, false, innerSize(drive)));
      return node;
    });
  }
  return [...stages, ...parityStages('Y', signals, inverts, drive)];
}

/** Levels of NAND and NOR in turn, until one stack can take what is left. */
function stackTree(inputs: string[], isAnd: boolean, inverts: boolean, drive: number): Stage[] {
  const stages: Stage[] = [];
  let [signals, flipped] = [inputs, false];
  const joined = (group: string[]): Expression => (isAnd === flipped ? any : all)(...group);
  for (; signals.length > MAX_STACK; flipped = !flipped) {
    signals = groupsOf(signals, MAX_STACK).map((group) => {
      const node = `n${stages.length}`;
      stages.push(stage(node, joined(group), innerSize(drive)));
      return node;
    });
  }
  return [...stages, ...staged('Y', joined(signals), inverts !== flipped, drive)];
}

/** However wide, its function is one operator, so that it counts as one gate. */
export function simpleGate(kind: GateKind, width: number, drive: number): Schematic {
  const inputs = numbered('A', width);
  const inverts = kind.includes('NAND') || kind.includes('NOR');
  const op = kind.startsWith('X') ? 'xor' : kind.endsWith('AND') ? 'and' : 'or';
  const plain = combine(op, inputs.map(variable));
  return {
    inputs,
    outputs: { Y: inverts ? not(plain) : plain },
    stages:
      op === 'xor' ? parityTree(inputs, inverts, drive) : stackTree(inputs, op === 'and', inverts, drive),
  };
}

/** `groupSizes` of 2 and 1 give AOI21 and its kin, with pins A1, A2 and B1. */
export function compoundGate(
  kind: 'AO' | 'OA',
  groupSizes: number[],
  inverts: boolean,
  drive: number,
): Schematic {
  const groups = groupSizes.map((size, at) => numbered('ABC'[at], size));
  const [inner, outer] = kind === 'AO' ? [all, any] : [any, all];
  const plain = outer(...groups.map((group) => inner(...group)));
  return {
    inputs: groups.flat(),
    outputs: { Y: inverts ? not(plain) : plain },
    stages: staged('Y', plain, inverts, drive),
  };
}

/** Inverters of the given sizes in a row. */
export function inverterChain(sizes: number[]): Schematic {
  const nodes = ['A', ...numbered('n', sizes.length - 1), 'Y'];
  return {
    inputs: ['A'],
    outputs: { Y: sizes.length % 2 ? not(term('A')) : term('A') },
    stages: sizes.map((size, at) => stage(nodes[at + 1], nodes[at], size)),
  };
}

export function multiplexer(drive: number): Schematic {
  return {
    inputs: ['A', 'B', 'S'],
    outputs: { Y: any(all('A', not(term('S'))), all('B', 'S')) },
    stages: [stage('S_n', 'S', 0.5), ...staged('Y', any(all('A', 'S_n'), all('B', 'S')), false, drive)],
  };
}

export function halfAdder(drive: number): Schematic {
  return {
    inputs: ['A', 'B'],
    outputs: { S: combine('xor', ['A', 'B'].map(variable)), CO: all('A', 'B') },
    stages: [
      ...staged('CO', all('A', 'B'), false, drive),
      ...staged('S', all(any('A', 'B'), 'CO_n'), false, drive),
    ],
  };
}

/** The mirror adder. */
export function fullAdder(drive: number): Schematic {
  const inputs = ['A', 'B', 'CI'];
  const majority = any(all('CI', any('A', 'B')), all('A', 'B'));
  return {
    inputs,
    outputs: { S: combine('xor', inputs.map(variable)), CO: majority },
    stages: [
      stage('CO_n', majority, 0.5),
      stage('CO', 'CO_n', drive),
      stage('S_n', any(all('CO_n', any('CI', 'A', 'B')), all('CI', 'A', 'B')), 0.35),
      stage('S', 'S_n', drive),
    ],
  };
}

/** The output stage is drawn as a NAND, whose stack loads and drives like a clocked inverter's. */
export function tristateBuffer(drive: number): Schematic {
  return {
    inputs: ['A', 'EN'],
    outputs: { Y: term('A') },
    enablePin: 'EN',
    stages: [
      stage('A_n', 'A', innerSize(drive)),
      stage('EN_n', 'EN', innerSize(drive)),
      stage('Y', all('A_n', any('EN', 'EN_n')), drive),
    ],
  };
}

export function tieCell(value: 0 | 1): Schematic {
  return { inputs: [], outputs: { Y: constant(value) }, stages: [] };
}
