import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { importDirection } from './.ci/import-direction.mjs';

export default defineConfig(
  { ignores: ['out/'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    languageOptions: { globals: globals.node },
    plugins: { guardband: { rules: { 'import-direction': importDirection } } },
    rules: {
      'guardband/import-direction': 'error',
      eqeqeq: 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
  {
    // Types of plain JavaScript stand in JSDoc, which the type checker reads.
    files: ['**/*.mjs', 'test/**'],
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'off',
      '@typescript-eslint/no-non-null-assertion': 'off',
    },
  },
  {
    // Hono infers the typed client from the routes, so their types cannot be written out.
    files: ['main/api/routes/*.ts'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'off' },
  },
  {
    // In AssemblyScript `==` is strict, and 64-bit literals are exact.
    files: ['core-as/**/*.ts'],
    rules: { eqeqeq: 'off', 'no-loss-of-precision': 'off' },
  },
);
