import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { createHandler } from '../api/handler';
import type { Host } from '../api/host';
import { guarded } from './access';

const LOOPBACK = '127.0.0.1';

/** Port 0 picks a free one. The link holds the token. */
export async function startServer(wantedPort: number, host: Host): Promise<{ url: string; port: number }> {
  const server = createServer();
  try {
    await once(server.listen(wantedPort, LOOPBACK), 'listening');
    const token = randomBytes(24).toString('hex');
    server.on(
      'request',
      getRequestListener(guarded(createHandler(host), token), { overrideGlobalObjects: false }),
    );
    const { port } = server.address() as AddressInfo;
    return { url: `http://${LOOPBACK}:${port}/?token=${token}`, port };
  } catch (error) {
    server.close();
    if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error;
    throw new Error(`port ${wantedPort} is in use; give another, or --port 0 for a free one`, {
      cause: error,
    });
  }
}
