import { LINES_PER_TEXT_TASK } from '#core/interface';
import { describe, expect, it } from 'vitest';
import { withCore, type Core } from '../../main/engine/core';

const WIDTH = 255;
const TASK_BYTES = LINES_PER_TEXT_TASK * (WIDTH + 1);

/** Any kernel would do; this one leaves a mark of its own for each task. */
function textJob(core: Core, tasks: number) {
  const text = core.allocate(Uint8Array, tasks * TASK_BYTES);
  const job = core.struct('PatternTextJob', {
    patterns: core.struct('PatternColumns', { width: WIDTH }),
    text,
  });
  const tasksDone = () =>
    Array.from({ length: tasks }, (_, task) => text[(task + 1) * TASK_BYTES - 1]).filter(Boolean).length;
  return { job, text, tasksDone };
}

describe('the core', () => {
  it('keeps arrays valid and hands out zeroed ones as its memory grows', () => {
    withCore(1, (core) => {
      const early = core.copy(Int32Array, [1, 2, 3]);
      const late = core.allocate(Uint8Array, 2 ** 25);
      early[1] = 7;
      expect([...new Int32Array(late.buffer, early.byteOffset, 3)]).toEqual([1, 7, 3]);
      expect([late.includes(7), late.at(-1), late.byteOffset % 64]).toEqual([false, 0, 0]);
    });
  });

  it('refuses to pass its address space', () => {
    expect(() => withCore(1, (core) => core.allocate(Float64Array, 2 ** 29))).toThrow(/4 GiB/);
  });

  it('runs tasks on a second thread, in memory that was added after it started', () => {
    const expected = withCore(1, (core) => {
      const { job, text } = textJob(core, 500);
      core.parallel('writePatternLines', job, 500);
      return Buffer.from(text);
    });
    withCore(2, (core) => {
      core.parallel('writePatternLines', textJob(core, 2).job, 2);
      const { job, text, tasksDone } = textJob(core, 500);
      let ownTasks = 0;
      core.parallel('writePatternLines', job, 500, () => {
        // The caller stalls after its first task, so only the worker can do the rest.
        for (const deadline = Date.now() + 30_000; tasksDone() < 500 && Date.now() < deadline;);
        ownTasks++;
      });
      expect(ownTasks).toBeLessThanOrEqual(1);
      expect(expected.equals(text)).toBe(true);
    });
  });

  it.each([1, 2])(
    'cancels when the progress callback throws, and works on afterwards (%i threads)',
    (threads) => {
      withCore(threads, (core) => {
        const { job, tasksDone } = textJob(core, 8000);
        const cancel = () => {
          throw new Error('cancelled');
        };
        expect(() => core.parallel('writePatternLines', job, 8000, cancel)).toThrow('cancelled');
        expect(tasksDone()).toBeLessThan(8000);
        const next = textJob(core, 50);
        core.parallel('writePatternLines', next.job, 50);
        expect(next.tasksDone()).toBe(50);
      });
    },
  );
});
