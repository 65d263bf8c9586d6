import path from 'node:path';
import { expect, it } from 'vitest';
import { IN_PROJECT } from '../../main/api/tasks/messages';
import { TaskRunner } from '../../main/api/tasks/runner';
import { scratchFolder } from '../support/running';

/** Misbehaves as the order's `file` says. */
const WORKER = `
const { parentPort } = require('node:worker_threads');
parentPort.on('message', ({ order: { file }, phase }) => {
  if (file === 'throw') throw new Error('broken');
  if (file === 'exit') process.exit(3);
  if (file === 'save') Atomics.store(phase, 0, ${IN_PROJECT});
  parentPort.postMessage({ state: 'running', stage: 'started', done: 0, total: 1 });
  while (file === 'spin');
  setTimeout(() => parentPort.postMessage({ state: 'done', result: null, diagnostics: [] }), 100);
});`;

const newRunner = () => new TaskRunner(1, path.join(scratchFolder({ 'worker.cjs': WORKER }), 'worker.cjs'));

it.each([
  ['throw', 'broken'],
  ['exit', 'exit code 3'],
])('fails one task when its worker does %s, and goes on', async (file, reason) => {
  const runner = newRunner();
  await expect(runner.resultOf('check', { file })).rejects.toThrow(reason);
  expect(await runner.outcomeOf('check', { file: 'fine' })).toMatchObject({ state: 'done' });
});

it.each([
  ['spin', 'cancelled'],
  ['save', 'done'],
])('ends a task that is cancelled while it does %s as %s', async (file, state) => {
  const runner = newRunner();
  const task = runner.find(runner.start('check', { file }, 'Checking').id);
  for await (const event of task.events()) {
    if (event.state === 'running' && event.stage === 'started') task.cancel();
  }
  expect(task.latest.state).toBe(state);
  expect(runner.runningIn(file)).toEqual([]);
});
