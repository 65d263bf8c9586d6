import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { expect, it } from 'vitest';
import { guardband, scratchFolder } from '../support/running';
import { serve } from '../support/serving';

it('answers only its own pages, with the token', async () => {
  const folder = scratchFolder();
  const link = await serve(folder, ['p.guardband']);
  const token = link.searchParams.get('token');
  const ask = async (path: string, headers: Record<string, string> = {}) => {
    const [response] = (await once(
      get({ host: link.hostname, port: link.port, path, headers, agent: false }),
      'response',
    )) as IncomingMessage[];
    return response.resume();
  };
  const statusOf = async (path: string, headers?: Record<string, string>) =>
    (await ask(path, headers)).statusCode;

  expect(link.hostname).toBe('127.0.0.1');
  const page = await ask(`/${link.search}`);
  expect(page.statusCode).toBe(200);
  expect(page.headers['content-security-policy']).toContain("default-src 'self';");
  const [cookie, ...attributes] = page.headers['set-cookie']![0].split('; ');
  expect(attributes).toEqual(expect.arrayContaining(['HttpOnly', 'SameSite=Strict']));

  for (const path of ['/', '/api/workbench', '/api/workbench?token=wrong', '/api/workbench?token=']) {
    expect(await statusOf(path)).toBe(401);
  }
  expect(await statusOf('/api/workbench', { cookie })).toBe(200);
  expect(await statusOf('/api/workbench', { authorization: `Bearer ${token}` })).toBe(200);
  expect(
    await statusOf('/api/workbench', { cookie, host: 'localhost:9', origin: 'http://localhost:9' }),
  ).toBe(200);
  expect(await statusOf('/api/workbench', { cookie, 'sec-fetch-site': 'same-site' })).toBe(401);
  expect(await statusOf(`/${link.search}`, { host: 'other.invalid' })).toBe(403);
  expect(await statusOf(`/${link.search}`, { origin: 'http://127.0.0.1:9' })).toBe(403);
  expect(await statusOf('/assets/..%2f..%2fmain%2fcli.js', { cookie })).toBe(404);

  const second = guardband(['serve', '--port', link.port], folder);
  expect([second.status, second.stderr]).toEqual([1, expect.stringContaining('is in use')]);
});
