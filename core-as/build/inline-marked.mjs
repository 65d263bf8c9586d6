import { FunctionDeclaration, Node } from 'assemblyscript';

const MARKED_DOC_COMMENT = /@inline\s*\*\/\s*(export\s+)?$/;
const LOOK_BEHIND_CHARACTERS = 40;

/**
 * Inlines each function whose doc comment ends in the inline tag. AssemblyScript's own decorator is not valid
 * TypeScript on a plain function, so ESLint and Prettier could not read it.
 */
export class InlineMarkedFunctions {
  /** @param {import('assemblyscript').Parser} parser */
  afterParse(parser) {
    for (const source of parser.sources.filter((each) => !each.isLibrary)) {
      for (const statement of source.statements) {
        if (!(statement instanceof FunctionDeclaration)) continue;
        const { range } = statement;
        const before = source.text.slice(Math.max(0, range.start - LOOK_BEHIND_CHARACTERS), range.start);
        if (!MARKED_DOC_COMMENT.test(before)) continue;
        statement.decorators = [
          Node.createDecorator(Node.createIdentifierExpression('inline', range), null, range),
        ];
      }
    }
  }
}
