import {
  Class,
  DecoratorFlags,
  Function as CompiledFunction,
  Global,
  PropertyPrototype,
} from 'assemblyscript';

/** @typedef {import('assemblyscript').Type} Type */

/** @type {Record<string, string | undefined>} */
const TYPED_ARRAYS = {
  i8: 'Int8Array',
  u8: 'Uint8Array',
  i16: 'Int16Array',
  u16: 'Uint16Array',
  i32: 'Int32Array',
  u32: 'Uint32Array',
  f32: 'Float32Array',
  f64: 'Float64Array',
};

/** @param {Type} type */
function hostType(type) {
  const target = type.getClass();
  if (!target) return { i64: 'bigint', u64: 'bigint', void: 'void' }[type.toString()] ?? 'number';
  if (target.prototype.name !== 'Span') return `Struct<'${target.name}'>`;
  return TYPED_ARRAYS[String(target.typeArguments?.[0])] ?? 'ArrayBufferView';
}

/** @param {Class} struct */
function fieldsOf(struct) {
  return [...(struct.members?.values() ?? [])].flatMap((member) => {
    const field = member instanceof PropertyPrototype && member.isField ? member.instance : null;
    return field ? [{ name: member.name, type: field.type, offset: field.memoryOffset }] : [];
  });
}

/**
 * Writes the core's exported functions, constants and `@unmanaged` classes as TypeScript,
 * so that each layout is stated once, in the core, and the host's use of it is type-checked.
 */
export class DescribeInterface {
  text = '';

  /** @type {import('assemblyscript').Program | undefined} */
  program;

  /** @param {import('assemblyscript').Program} program */
  afterInitialize(program) {
    this.program = program;
  }

  afterCompile() {
    const program = /** @type {import('assemblyscript').Program} */ (this.program);
    const instances = [...program.instancesByName.values()];
    const exported = exportsOf(
      /** @type {import('assemblyscript').File} */ (program.filesByName.get('core-as/index')),
    );
    const structs = instances
      .filter((each) => each instanceof Class)
      .filter(
        (each) => each.hasDecorator(DecoratorFlags.Unmanaged) && each.internalName.startsWith('core-as/'),
      )
      .filter((each) => fieldsOf(each).length > 0);
    const kernels = instances
      .filter((each) => each instanceof CompiledFunction)
      .filter((each) => exported.includes(each.prototype));
    const constants = exported.filter((each) => each instanceof Global);

    const names = structs.map((each) => each.name);
    const twice = names.find((name, index) => names.indexOf(name) !== index);
    if (twice) throw new Error(`Two classes of the core are named ${twice}`);

    this.text = [
      '// Generated from core-as by `npm run build:core`.',
      'export interface Struct<Name> { readonly name: Name; readonly byteOffset: number }',
      `export interface StructFields {\n${structs.map(describeFields).join('\n')}\n}`,
      `export const STRUCT_LAYOUTS = {\n${structs.map(describeLayout).join('\n')}\n};`,
      `export interface Kernels {\n${kernels.map(describeKernel).join('\n')}\n}`,
      ...constants.map(describeConstant),
      '',
    ].join('\n');
  }
}

/**
 * @param {import('assemblyscript').File} file
 * @returns {import('assemblyscript').DeclaredElement[]}
 */
function exportsOf(file) {
  return [...(file.exports?.values() ?? []), ...(file.exportsStar ?? []).flatMap(exportsOf)];
}

/** @param {Class} struct */
function describeFields(struct) {
  const fields = fieldsOf(struct).map(({ name, type }) => `${name}: ${hostType(type)}`);
  return `  ${struct.name}: { ${fields.join('; ')} };`;
}

/** @param {Class} struct */
function describeLayout(struct) {
  const fields = fieldsOf(struct).map(
    ({ name, type, offset }) => `${name}: { offset: ${offset}, type: '${type.getClass() ? 'usize' : type}' }`,
  );
  return `  ${struct.name}: { bytes: ${struct.nextMemoryOffset}, fields: { ${fields.join(', ')} } },`;
}

/** @param {CompiledFunction} kernel */
function describeKernel(kernel) {
  const { parameterTypes, returnType } = kernel.signature;
  const parameters = parameterTypes.map(
    (type, index) => `${kernel.getParameterName(index)}: ${hostType(type)}`,
  );
  return `  ${kernel.name}(${parameters.join(', ')}): ${hostType(returnType)};`;
}

/** @param {Global} constant */
function describeConstant({ name, initializerNode }) {
  const literal = initializerNode?.range.toString();
  if (!Number.isFinite(Number(literal)))
    throw new Error(`The exported constant ${name} must be a number literal`);
  return `export const ${name} = ${literal};`;
}
