import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { hashBuildInputs } from '../../main/setup/build.mjs';
import { isSupportedNode, stalePackages } from '../../main/setup/install.mjs';
import { inTurn } from '../../main/setup/turn.mjs';
import { scratchFolder } from '../support/running';

function put(root: string, name: string, text: string) {
  mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
  writeFileSync(path.join(root, name), text);
}

it('knows which Node versions work', () => {
  const versions = ['18.20.0', '20.18.3', '20.19.0', '21.7.0', '22.11.0', '22.12.0', '24.0.0'];
  expect(versions.filter(isSupportedNode)).toEqual(['20.19.0', '22.12.0', '24.0.0']);
});

it('finds packages that are missing or outdated, but not optional ones', () => {
  const packages = {
    '': {},
    'node_modules/right': { version: '1.0.0' },
    'node_modules/old': { version: '2.0.0' },
    'node_modules/missing': { version: '1.0.0' },
    'node_modules/other-system': { version: '1.0.0', optional: true },
  };
  const root = scratchFolder({ 'package-lock.json': JSON.stringify({ packages }) });
  for (const name of ['right', 'old']) put(root, `node_modules/${name}/package.json`, '{"version":"1.0.0"}');
  expect(stalePackages(root)).toEqual(['node_modules/old', 'node_modules/missing']);
});

it('rebuilds for a changed source, not for a touched one or a test', () => {
  const root = scratchFolder();
  put(root, 'main/cli/a.ts', 'one');
  const before = hashBuildInputs(root);
  utimesSync(path.join(root, 'main/cli/a.ts'), 0, 0);
  put(root, 'test/a.test.ts', 'one');
  expect(hashBuildInputs(root)).toBe(before);
  put(root, 'main/cli/a.ts', 'two');
  expect(hashBuildInputs(root)).not.toBe(before);
});

it('waits for a living holder of the lock, and not for a dead one', async () => {
  const lock = path.join(scratchFolder(), 'lock');
  const holder = spawn(process.execPath, ['-e', 'setTimeout(() => {}, 700)']);
  writeFileSync(lock, String(holder.pid));
  const order: string[] = [];
  const ended = once(holder, 'exit').then(() => order.push('holder ended'));
  await inTurn(lock, () => order.push('our turn'));
  await ended;
  writeFileSync(lock, String(spawnSync(process.execPath, ['-v']).pid));
  await inTurn(lock, () => order.push('again'));
  expect(order).toEqual(['holder ended', 'our turn', 'again']);
});
