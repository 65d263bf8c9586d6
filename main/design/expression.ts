// Building, evaluating and printing the Boolean functions of cells.
import type { Expression, TimingSense } from './library';

/** `undefined` is unknown. */
export type Ternary = 0 | 1 | undefined;

export const constant = (value: 0 | 1): Expression => ({ op: 'constant', value });
export const variable = (name: string): Expression => ({ op: 'variable', name });
export const not = (operand: Expression): Expression => ({ op: 'not', operand });

/** One operator over any number of operands, including one and none. */
export function combine(op: 'and' | 'or' | 'xor', operands: Expression[]): Expression {
  if (operands.length === 0) return constant(op === 'and' ? 1 : 0);
  return operands.length === 1 ? operands[0] : { op, operands };
}

/** Works operator by operator, as a gate-level simulator does: `A | !A` is unknown while `A` is. */
export function evaluate(expression: Expression, valueOf: (name: string) => Ternary): Ternary {
  switch (expression.op) {
    case 'constant':
      return expression.value;
    case 'variable':
      return valueOf(expression.name);
    case 'not': {
      const value = evaluate(expression.operand, valueOf);
      return value === undefined ? undefined : value ? 0 : 1;
    }
    case 'xor': {
      let parity = 0;
      for (const operand of expression.operands) {
        const value = evaluate(operand, valueOf);
        if (value === undefined) return undefined;
        parity ^= value;
      }
      return parity ? 1 : 0;
    }
    default: {
      const controlling = expression.op === 'and' ? 0 : 1;
      let result: Ternary = controlling ? 0 : 1;
      for (const operand of expression.operands) {
        const value = evaluate(operand, valueOf);
        if (value === controlling) return controlling;
        if (value === undefined) result = undefined;
      }
      return result;
    }
  }
}

/** Each name once, in order of first use. */
export function variablesOf(expression: Expression): string[] {
  const names = new Set<string>();
  const visit = (part: Expression): void => {
    if (part.op === 'variable') names.add(part.name);
    else if (part.op === 'not') visit(part.operand);
    else if (part.op !== 'constant') part.operands.forEach(visit);
  };
  visit(expression);
  return [...names];
}

/** Replaces each variable for which `replacement` gives something. */
export function substitute(
  expression: Expression,
  replacement: (name: string) => Expression | undefined,
): Expression {
  switch (expression.op) {
    case 'constant':
      return expression;
    case 'variable':
      return replacement(expression.name) ?? expression;
    case 'not':
      return not(substitute(expression.operand, replacement));
    default:
      return {
        op: expression.op,
        operands: expression.operands.map((part) => substitute(part, replacement)),
      };
  }
}

const DIRECT = 1;
const INVERTED = 2;
const SENSES = [undefined, 'positive_unate', 'negative_unate', 'non_unate'] as const;

/** How the function follows one variable, judged by where it appears; nothing if it does not. */
export function senseOf(expression: Expression, name: string): TimingSense | undefined {
  const polarities = (part: Expression): number => {
    if (part.op === 'constant') return 0;
    if (part.op === 'variable') return part.name === name ? DIRECT : 0;
    if (part.op === 'not') {
      const inner = polarities(part.operand);
      return (inner & DIRECT ? INVERTED : 0) | (inner & INVERTED ? DIRECT : 0);
    }
    const found = part.operands.reduce((all, operand) => all | polarities(operand), 0);
    return part.op === 'xor' && found ? DIRECT | INVERTED : found;
  };
  return SENSES[polarities(expression)];
}

const OPERATOR_SIGNS = { and: ' & ', or: ' | ', xor: ' ^ ' };

/** In a form that Liberty and Verilog read alike. */
export function formatExpression(expression: Expression): string {
  const grouped = (part: Expression): string =>
    'operands' in part ? `(${formatExpression(part)})` : formatExpression(part);
  switch (expression.op) {
    case 'constant':
      return String(expression.value);
    case 'variable':
      return expression.name;
    case 'not':
      return `!${grouped(expression.operand)}`;
    default:
      return expression.operands.map(grouped).join(OPERATOR_SIGNS[expression.op]);
  }
}
