// Compiles the core to out/core/core.wasm, beside the TypeScript description of its interface.
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import asc from 'assemblyscript/asc';
import { InlineMarkedFunctions } from './inline-marked.mjs';
import { DescribeInterface } from './describe-interface.mjs';
import { UncheckedFields } from './unchecked-fields.mjs';

const root = path.resolve(import.meta.dirname, '../..');
const outDirectory = path.join(root, 'out/core');
const describer = new DescribeInterface();

const flags = [
  ['--baseDir', root, '--outFile', 'out/core/core.wasm'],
  ['--optimizeLevel', '3', '--shrinkLevel', '0', '--noAssert', '--uncheckedBehavior', 'always'],
  ['--runtime', 'stub', '--use', 'abort=', '--enable', 'simd,threads'],
  [
    '--importMemory',
    '--sharedMemory',
    '--noExportMemory',
    '--initialMemory',
    '16',
    '--maximumMemory',
    '65536',
  ],
  // Function names, for profiles.
  process.argv.includes('--names') ? ['--debug'] : [],
].flat();

mkdirSync(outDirectory, { recursive: true });
const { error } = await asc.main(['core-as/index.ts', ...flags], {
  stderr: process.stderr,
  transforms: /** @type {never} */ ([new InlineMarkedFunctions(), new UncheckedFields(), describer]),
});
if (error) {
  console.error(error.message);
  process.exit(1);
}
writeFileSync(path.join(outDirectory, 'interface.ts'), describer.text);
