import { Hono } from 'hono';
import { z } from 'zod';
import { inputError } from '../../design/diagnostics';
import { SOURCE_ROLES } from '../../design/source';
import { detectRole } from '../../formats/source-role';
import { readText } from '../../formats/text';
import { readContent } from '../../project/contents';
import type { Access, Project } from '../../project/database';
import {
  addSource,
  findSource,
  listRevisions,
  listSources,
  removeSource,
  saveRevision,
  setRole,
  type StoredSource,
} from '../../project/sources';
import type { Session } from '../session';
import { checked, rowId } from '../validation';

const MAX_EDITED_CHARACTERS = 50 * 2 ** 20;
const ROLE = z.enum(SOURCE_ROLES);
const SOURCES = '/projects/:project/sources';
const SOURCE = `${SOURCES}/:source` as const;

export const sourceRoutes = (session: Session) => {
  const withSource = <T>(
    params: { project: string; source: string },
    access: Access,
    work: (project: Project, source: StoredSource) => T,
  ): T =>
    session.use(params.project, access, (project) =>
      work(project, findSource(project, rowId(params.source))),
    );

  return (
    new Hono()
      // The body is the file's bytes.
      .post(SOURCES, checked('query', z.object({ name: z.string().min(1).max(1024) })), async (c) => {
        const file = { name: c.req.valid('query').name, bytes: new Uint8Array(await c.req.arrayBuffer()) };
        const id = session.use(c.req.param('project'), 'change', (project) => {
          // A browser gives no folder, so a file renews the source that has its bare name.
          const namesakes = listSources(project).filter(
            ({ name }) => name.split(/[\\/]/).at(-1) === file.name,
          );
          const known = namesakes.length === 1 ? namesakes[0] : { name: file.name, role: detectRole(file) };
          return addSource(project, { ...known, bytes: file.bytes });
        });
        return c.json({ id });
      })
      .get(SOURCE, (c) => {
        const { name, hash, bytes } = withSource(c.req.param(), 'read', (project, source) => ({
          ...source,
          bytes: readContent(project, source.hash),
        }));
        const { text } = readText({ name, bytes });
        if (text.length <= MAX_EDITED_CHARACTERS) return c.json({ hash, text });
        const limit = `${MAX_EDITED_CHARACTERS / 2 ** 20} MiB`;
        throw inputError(
          'api/too-large-to-edit',
          `${name} is over the editor's limit of ${limit}; jobs still read it`,
        );
      })
      .put(SOURCE, checked('json', z.object({ text: z.string() })), (c) => {
        const bytes = Buffer.from(c.req.valid('json').text);
        const { hash } = withSource(c.req.param(), 'change', (project, { id }) => {
          saveRevision(project, id, bytes, 'editor');
          return findSource(project, id);
        });
        return c.json({ hash });
      })
      .patch(SOURCE, checked('json', z.object({ role: ROLE })), (c) => {
        withSource(c.req.param(), 'change', (project, { id }) =>
          setRole(project, id, c.req.valid('json').role),
        );
        return c.json({});
      })
      .delete(SOURCE, (c) => {
        withSource(c.req.param(), 'change', (project, { id }) => removeSource(project, id));
        return c.json({});
      })
      .get(`${SOURCE}/revisions`, (c) =>
        c.json(withSource(c.req.param(), 'read', (project, { id }) => listRevisions(project, id))),
      )
      .post(`${SOURCE}/restore`, checked('json', z.object({ revision: z.int() })), (c) => {
        withSource(c.req.param(), 'change', (project, { id }) => {
          const revision = listRevisions(project, id).find(
            (each) => each.id === c.req.valid('json').revision,
          );
          if (!revision) throw inputError('project/unknown-revision', 'this file has no such revision');
          saveRevision(project, id, readContent(project, revision.hash), 'restored');
        });
        return c.json({});
      })
  );
};
