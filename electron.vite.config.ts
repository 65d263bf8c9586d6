import { chmodSync } from 'node:fs';
import react from '@vitejs/plugin-react';
import { defineConfig, type UserConfig } from 'electron-vite';

const main: UserConfig['main'] = {
  plugins: [{ name: 'executable-cli', writeBundle: () => chmodSync('out/main/cli.js', 0o755) }],
  build: {
    target: 'node20',
    outDir: 'out/main',
    rollupOptions: {
      input: {
        cli: 'main/cli/main.ts',
        desktop: 'main/desktop/main.ts',
        'core-worker': 'main/engine/core-worker.ts',
        'task-worker': 'main/api/tasks/worker.ts',
      },
      external: [/^better-sqlite3/, /^@yowasp\/yosys/],
      output: {
        format: 'cjs',
        chunkFileNames: '[name]-[hash].js',
        banner: (chunk) => (chunk.name === 'cli' && chunk.isEntry ? '#!/usr/bin/env node' : ''),
      },
    },
  },
};

const renderer: UserConfig['renderer'] = {
  root: 'renderer',
  plugins: [react()],
  build: {
    // `guardband serve` meets browsers older than the one in Electron.
    target: 'chrome114',
    outDir: 'out/renderer',
    minify: true,
    chunkSizeWarningLimit: 4000,
    rollupOptions: { input: 'renderer/index.html' },
  },
};

export default defineConfig(({ mode }) => (mode === 'main-only' ? { main } : { main, renderer }));
