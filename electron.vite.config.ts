import { defineConfig } from 'electron-vite';

export default defineConfig(() => ({
  main: {
    build: {
      target: 'node20',
      outDir: 'out/main',
      rollupOptions: {
        input: {
          cli: 'main/cli/main.ts',
          'core-worker': 'main/engine/core-worker.ts',
        },
        external: [/^better-sqlite3/],
        output: {
          format: 'cjs',
          chunkFileNames: '[name]-[hash].js',
          banner: (chunk) => (chunk.name === 'cli' ? '#!/usr/bin/env node' : ''),
        },
      },
    },
  },
}));
