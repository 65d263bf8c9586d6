import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { createHandler } from '../../main/api/handler';
import { JOBS } from '../../main/studies/registry';
import { STUDIES } from '../../main/studies/study-registry';
import { scratchFolder } from '../support/running';
import { SMALL_DESIGN } from '../support/small-design';

async function openSmallDesign() {
  const folder = scratchFolder();
  const handler = createHandler({ seed: 1, threads: 1 });
  const send = (method: string, route: string, body?: object) => {
    const content =
      body instanceof Buffer
        ? { body }
        : { body: JSON.stringify(body), headers: { 'Content-Type': 'application/json' } };
    return handler(new Request(`guardband://workbench/api${route}`, { method, ...content }));
  };
  const json = async (...request: Parameters<typeof send>) => (await send(...request)).json();
  const outcomeOf = async (route: string, body: object) => {
    const events = await (await send('GET', `/tasks/${(await json('POST', route, body)).id}/events`)).text();
    return JSON.parse(events.trim().split('\n').at(-1)!);
  };
  const project = `/projects/${(await json('POST', '/projects', { purpose: 'create', path: path.join(folder, 'p') })).handle}`;
  for (const [name, text] of Object.entries(SMALL_DESIGN))
    await send('POST', `${project}/sources?name=${name}`, gzipSync(text));
  return { folder, project, send, json, outcomeOf };
}

it('detects roles, checks edits and restores revisions', async () => {
  const { project, json } = await openSmallDesign();
  const { sources } = await json('GET', project);
  expect(sources.map(({ role }: { role: string }) => role)).toEqual(['netlist', 'sdc', 'included']);
  expect(await json('GET', `${project}/problems`)).toEqual({ diagnostics: [] });

  const netlist = `${project}/sources/${sources[0].id}`;
  await json('PUT', netlist, { text: SMALL_DESIGN['ring.v'].replace('GB_DFF_X1 second', 'NO_SUCH second') });
  const { diagnostics } = await json('GET', `${project}/problems`);
  expect(diagnostics[0]).toMatchObject({ severity: 'error', place: { file: 'ring.v', line: 8 } });

  await json('POST', `${netlist}/restore`, { revision: (await json('GET', `${netlist}/revisions`))[1].id });
  expect((await json('GET', netlist)).text).toBe(SMALL_DESIGN['ring.v']);
});

it('runs every job, and keeps its report and just the files that it read', async () => {
  const { project, send, json, outcomeOf } = await openSmallDesign();
  await send('POST', `${project}/sources?name=part.fail`, Buffer.from('3 y\n'));
  for (const job of ['characterize', ...JOBS.map(({ name }) => name), ...Object.keys(STUDIES)]) {
    const outcome = await outcomeOf(`${project}/runs`, {
      job,
      options: { chips: '8', random: '16' },
      seed: 3,
    });
    expect(outcome, job).toMatchObject({ state: 'done' });
    expect((await json('GET', `${project}/runs/${outcome.result.runId}`)).files[0].text).toContain('<h1>');
  }
  const { runs } = await json('GET', project);
  const namesOf = (wanted: string) =>
    runs.find(({ job }: { job: string }) => job === wanted).inputs.map(({ name }: { name: string }) => name);
  expect(namesOf('characterize')).toEqual(Object.keys(SMALL_DESIGN));
  expect(namesOf('stats')).toEqual(['ring.v']);
  expect((await json('GET', `${project}/chips`)).chips).toHaveLength(8);
  const exported = await outcomeOf(`${project}/exports`, {
    format: 'xdc',
    target: 'chips',
    options: { chip: 'L1-0002' },
  });
  expect(exported.result).toMatchObject({
    fileName: 'L1-0002.xdc',
    text: expect.stringContaining('create_clock'),
  });
});

it('explains what it refuses', async () => {
  const { folder, project, send, outcomeOf } = await openSmallDesign();
  const refusals = [
    [await send('POST', `${project}/runs`, { job: 'stats', options: {}, seed: -1 }), 'seed'],
    [await send('PATCH', `${project}/sources/1`, { role: 'poem' }), 'role'],
    [await send('GET', `${project}/sources/99`), 'no longer in the project'],
    [await send('GET', `${project}/runs/99`), 'no run 99'],
    [await send('GET', '/projects/unknown'), 'not open'],
    [
      await send('POST', '/projects', { purpose: 'create', path: path.join(folder, 'p.guardband') }),
      'exists already',
    ],
    [await send('POST', '/projects', { purpose: 'open', path: folder }), 'not a Guardband project'],
  ] as const;
  for (const [response, words] of refusals) {
    expect([response.status, (await response.json()).diagnostics[0].message]).toEqual([
      400,
      expect.stringContaining(words),
    ]);
  }
  const outcome = await outcomeOf(`${project}/runs`, {
    job: 'characterize',
    options: { chips: 'many' },
    seed: 1,
  });
  expect(outcome).toMatchObject({ state: 'failed', diagnostics: [{ code: 'usage/wrong-option' }] });
});
