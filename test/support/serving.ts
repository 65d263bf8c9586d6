import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { CLI } from './running';

/** Runs `guardband serve` in `folder`, which also takes the user's data, until the test ends. Returns its link. */
export async function serve(folder: string, args: string[] = []): Promise<URL> {
  const env = { ...process.env, XDG_DATA_HOME: folder };
  const server = spawn(process.execPath, [CLI, 'serve', ...args, '--port', '0'], { cwd: folder, env });
  const ended = once(server, 'exit');
  onTestFinished(async () => {
    server.kill();
    await ended;
  });
  const [firstOutput] = await Promise.race([once(server.stdout, 'data'), ended]);
  return new URL(String(firstOutput).trim());
}
