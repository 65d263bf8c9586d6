import * as compiler from 'assemblyscript';

const { ClassDeclaration, FieldDeclaration } = compiler;
/** Declared as a const enum, which TypeScript will not import. */
const CommonFlags = Reflect.get(/** @type {object} */ (compiler), 'CommonFlags');

/**
 * AssemblyScript checks a field declared as `name!: Type` against null at every read, and traps. The host fills
 * these fields and may leave an optional array out, so the mark is for TypeScript's eyes only.
 */
export class UncheckedFields {
  /** @param {import('assemblyscript').Parser} parser */
  afterParse(parser) {
    const statements = parser.sources.filter((each) => !each.isLibrary).flatMap((each) => each.statements);
    for (const statement of statements) {
      if (!(statement instanceof ClassDeclaration)) continue;
      for (const member of statement.members) {
        if (member instanceof FieldDeclaration) member.flags &= ~CommonFlags.DefinitelyAssigned;
      }
    }
  }
}
