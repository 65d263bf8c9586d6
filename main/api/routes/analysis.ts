// Checks, runs, chips and exports: all of it work for the task runner.
import { Hono } from 'hono';
import { stream } from 'hono/streaming';
import { z } from 'zod';
import { EXPORT_FORMATS } from '../../studies/projects/export';
import type { Session } from '../session';
import { OPTION_VALUES, checked, rowId } from '../validation';

const RUN = z.object({
  job: z.string(),
  options: OPTION_VALUES,
  seed: z
    .int()
    .min(0)
    .max(2 ** 32 - 1),
});
const EXPORT = z.object({
  format: z.enum(EXPORT_FORMATS),
  target: z.enum(['design', 'chips']),
  options: OPTION_VALUES,
});

export const analysisRoutes = (session: Session) => {
  const { tasks } = session;
  const orderOf = ({ project }: { project: string }): { file: string } => ({ file: session.fileOf(project) });

  return (
    new Hono()
      .get('/projects/:project/problems', async (c) => {
        const { diagnostics } = await tasks.outcomeOf('check', orderOf(c.req.param()));
        return c.json({ diagnostics });
      })
      .post('/projects/:project/runs', checked('json', RUN), (c) => {
        const run = c.req.valid('json');
        return c.json(tasks.start('run', { ...orderOf(c.req.param()), ...run }, `Running ${run.job}`));
      })
      .get('/projects/:project/runs/:run', async (c) =>
        c.json(await tasks.resultOf('output', { ...orderOf(c.req.param()), run: rowId(c.req.param('run')) })),
      )
      .get('/projects/:project/chips', checked('query', z.record(z.string(), z.string())), async (c) =>
        c.json(await tasks.resultOf('chips', { ...orderOf(c.req.param()), options: c.req.valid('query') })),
      )
      .post('/projects/:project/exports', checked('json', EXPORT), (c) => {
        const request = c.req.valid('json');
        return c.json(
          tasks.start(
            'export',
            { ...orderOf(c.req.param()), ...request },
            `Exporting ${request.format.toUpperCase()}`,
          ),
        );
      })
      // One JSON document a line; the last is the outcome.
      .get('/tasks/:task/events', (c) => {
        const task = tasks.find(rowId(c.req.param('task')));
        c.header('Content-Type', 'application/x-ndjson');
        return stream(c, async (body) => {
          for await (const event of task.events()) await body.writeln(JSON.stringify(event));
        });
      })
      // A route of its own, because Electron does not always pass on an aborted fetch.
      .post('/tasks/:task/cancel', async (c) => {
        const task = tasks.find(rowId(c.req.param('task')));
        task.cancel();
        return c.json({ state: (await task.outcome()).state });
      })
  );
};
