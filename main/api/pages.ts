// Serves the built renderer.
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import type { Context } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import { builtFile } from '../engine/built-files';

/** The build makes one page and one flat folder, so no other path can name a file. */
const BUILT_PATH = /^\/(assets\/[\w-][\w.-]*)?$/;

export async function servePage(c: Context): Promise<Response> {
  if (!BUILT_PATH.test(c.req.path)) return c.notFound();
  const name = c.req.path.slice(1) || 'index.html';
  const file = path.join(path.dirname(builtFile('#package')), 'out/renderer', name);
  const bytes = await readFile(file).catch(() => undefined);
  if (bytes)
    return c.body(new Uint8Array(bytes), 200, {
      'Content-Type': getMimeType(name) ?? 'application/octet-stream',
    });
  return c.req.path === '/' ? c.text('The workbench is not built; run npm run build.', 503) : c.notFound();
}
