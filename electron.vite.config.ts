import { chmodSync } from 'node:fs';
import react from '@vitejs/plugin-react';
import { defineConfig, type UserConfig } from 'electron-vite';

/** Under load the bundler would print a profile of its plugins into a user's first start. */
const checks = { bundlerTimings: false };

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
      checks,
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
    rollupOptions: { input: 'renderer/index.html', checks },
  },
};

export default defineConfig(({ mode }) => (mode === 'main-only' ? { main } : { main, renderer }));
