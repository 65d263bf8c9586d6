// Liberty's Boolean expressions. From tightest to loosest: ! and ', then ^, then & * and space, then | and +.
import { combine, constant, not, variable } from '../../design/expression';
import type { Expression } from '../../design/library';
import type { Group } from './syntax';

export const MAX_EXPRESSION_DEPTH = 200;

const TOKEN = /[!~'^&*|+()]|[^\s!~'^&*|+()"\\]+/g;
const ENDS_PRODUCT = new Set(['|', '+', ')']);

/** The attribute `name` of `group`, if it is there and not empty. */
export function expressionOf(group: Group, name: string): Expression | undefined {
  const attribute = group.attribute(name);
  const text = attribute?.values[0] ?? '';
  const tokens = text.match(TOKEN);
  if (!tokens) return undefined;
  let at = 0;

  const fail = (problem: string): never => {
    throw group.error('liberty/bad-expression', `${name} "${text.slice(0, 80)}" ${problem}`, attribute);
  };
  const accept = (...signs: string[]): boolean => {
    const start = at;
    while (signs.includes(tokens[at])) at++;
    return at > start;
  };

  function factor(tokenList: string[], depth: number): Expression {
    if (depth > MAX_EXPRESSION_DEPTH) fail(`nests deeper than the limit of ${MAX_EXPRESSION_DEPTH}`);
    const token = tokenList.at(at++) ?? fail('ends too early');
    if (token === '!' || token === '~') return not(factor(tokenList, depth + 1));
    let result: Expression;
    if (token === '(') {
      result = sum(tokenList, depth + 1);
      if (tokenList[at++] !== ')') fail('lacks a ")"');
    } else if (token === '0' || token === '1') result = constant(token === '1' ? 1 : 0);
    else result = "'^&*|+)".includes(token) ? fail(`has a stray "${token}"`) : variable(token);
    let inverted = false;
    for (; tokenList[at] === "'"; at++) inverted = !inverted;
    return inverted ? not(result) : result;
  }

  function sum(tokenList: string[], depth: number): Expression {
    const products: Expression[] = [];
    do {
      const parities: Expression[] = [];
      do {
        const factors = [factor(tokenList, depth)];
        while (accept('^')) factors.push(factor(tokenList, depth));
        parities.push(combine('xor', factors));
      } while (accept('&', '*') || (at < tokenList.length && !ENDS_PRODUCT.has(tokenList[at])));
      products.push(combine('and', parities));
    } while (accept('|', '+'));
    return combine('or', products);
  }

  const expression = sum(tokens, 0);
  return at < tokens.length ? fail(`has a stray "${tokens[at]}"`) : expression;
}
