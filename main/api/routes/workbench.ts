// What the workbench offers, and the opening of projects.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { Hono } from 'hono';
import { z } from 'zod';
import { version } from '#package';
import { SOURCE_ROLES } from '../../design/source';
import { PROJECT_EXTENSION } from '../../project/database';
import { listLots } from '../../project/lots';
import { listRuns } from '../../project/runs';
import { listSources, setTopModule, topModule } from '../../project/sources';
import type { Job } from '../../studies/job';
import { CHARACTERIZATION } from '../../studies/projects/record';
import { JOBS } from '../../studies/registry';
import { loadStudies } from '../../studies/study-registry';
import type { Session } from '../session';
import { checked } from '../validation';

async function describeJobs(): Promise<Omit<Job, 'run'>[]> {
  const jobs = [CHARACTERIZATION, ...JOBS, ...(await loadStudies())];
  return jobs.map(({ name, question, roles, options }) => ({ name, question, roles, options }));
}

const PURPOSE = z.enum(['open', 'create']);

function projectsIn(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => name.endsWith(PROJECT_EXTENSION))
      .map((name) => path.join(folder, name));
  } catch {
    return [];
  }
}

export const workbenchRoutes = (session: Session) =>
  new Hono()
    .get('/workbench', async (c) =>
      c.json({
        version,
        seed: session.host.seed,
        hasDialogs: session.host.chooseProject !== undefined,
        jobs: await describeJobs(),
        roles: SOURCE_ROLES,
        opened: session.opened,
      }),
    )
    .get('/projects', (c) => {
      const paths = new Set([...session.opened.map((each) => each.path), ...projectsIn(process.cwd())]);
      return c.json({ folder: process.cwd(), paths: [...paths] });
    })
    .post(
      '/projects',
      checked('json', z.object({ purpose: PURPOSE, path: z.string().min(1).optional() })),
      async (c) => {
        const { purpose, path: given } = c.req.valid('json');
        const file = given ?? (await session.host.chooseProject?.(purpose));
        if (file === undefined) return c.json({ handle: null });
        return c.json({ handle: purpose === 'create' ? session.create(file) : session.open(file, 'read') });
      },
    )
    .post('/example', (c) => c.json({ handle: session.openExample() }))
    .get('/projects/:project', (c) => {
      const handle = c.req.param('project');
      const file = session.fileOf(handle);
      const tasks = session.tasks.runningIn(file);
      const contents = session.use(handle, 'read', (project) => ({
        top: topModule(project),
        sources: listSources(project),
        runs: listRuns(project),
        lots: listLots(project),
      }));
      return c.json({ handle, path: file, name: path.basename(file, PROJECT_EXTENSION), tasks, ...contents });
    })
    .put('/projects/:project/top', checked('json', z.object({ top: z.string().trim() })), (c) => {
      session.use(c.req.param('project'), 'change', (project) =>
        setTopModule(project, c.req.valid('json').top),
      );
      return c.json({});
    });
