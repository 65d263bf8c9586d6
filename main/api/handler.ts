// The one `(Request) => Response` handler that both hosts mount.
import { Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { InputError } from '../design/diagnostics';
import { hasContent } from '../project/database';
import { failureOf } from './failure';
import type { Host } from './host';
import { servePage } from './pages';
import { analysisRoutes } from './routes/analysis';
import { sourceRoutes } from './routes/sources';
import { workbenchRoutes } from './routes/workbench';
import { Session } from './session';

export type Handler = (request: Request) => Promise<Response>;

const HEADERS = {
  // Monaco and reports set styles inline.
  'Content-Security-Policy': [
    "default-src 'self'",
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:",
    "font-src 'self' data:",
    'frame-src blob:',
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'self'",
  ].join('; '),
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'same-origin',
  'Cache-Control': 'no-store',
};

const apiRoutes = (session: Session) =>
  new Hono()
    .basePath('/api')
    .route('/', workbenchRoutes(session))
    .route('/', sourceRoutes(session))
    .route('/', analysisRoutes(session));

export type Api = ReturnType<typeof apiRoutes>;

/** Throws if the host names a project that cannot be opened. */
export function createHandler(host: Host): Handler {
  const session = new Session(host);
  if (host.project !== undefined) session.open(host.project, hasContent(host.project) ? 'read' : 'create');
  const app = new Hono()
    .use(async (c, next) => {
      await next();
      for (const [name, value] of Object.entries(HEADERS)) c.res.headers.set(name, value);
    })
    .route('/', apiRoutes(session))
    .get('*', servePage)
    .onError((error, c) =>
      c.json(
        failureOf(error),
        error instanceof HTTPException ? error.status : error instanceof InputError ? 400 : 500,
      ),
    );
  return async (request) => app.fetch(request);
}
