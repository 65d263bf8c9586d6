import { hc, type ClientResponse, type InferResponseType } from 'hono/client';
import type { Api, Diagnostic, Failure } from '../../main/api';

export const { api } = hc<Api>('/');
export const projectApi = api.projects[':project'];
export const sourceApi = projectApi.sources[':source'];

export type Workbench = InferResponseType<typeof api.workbench.$get>;
export type JobDescription = Workbench['jobs'][number];
export type Project = InferResponseType<typeof projectApi.$get>;
export type Source = Project['sources'][number];
export type Run = Project['runs'][number];

export class Refusal extends Error {
  constructor(readonly diagnostics: Diagnostic[]) {
    super(diagnostics[0]?.message);
  }
}

export function diagnosticsOf(error: unknown): Diagnostic[] {
  if (error instanceof Refusal) return error.diagnostics;
  return [
    {
      severity: 'error',
      code: 'workbench/failure',
      message: error instanceof Error ? error.message : String(error),
    },
  ];
}

/** The response if it is a success; anything else is thrown, in words. */
export async function accepted<Reply extends ClientResponse<unknown>>(
  request: Promise<Reply>,
): Promise<Reply> {
  const response = await request.catch((cause: unknown) => {
    throw new Error(
      'Guardband does not answer. If its server has stopped, start it again and open the new link.',
      { cause },
    );
  });
  if (response.ok) return response;
  if (!response.headers.get('Content-Type')?.includes('json')) throw new Error(await response.text());
  throw new Refusal(((await response.json()) as Failure).diagnostics);
}

export async function reply<Reply extends ClientResponse<unknown>>(
  request: Promise<Reply>,
): Promise<Awaited<ReturnType<Reply['json']>>> {
  return (await (await accepted(request)).json()) as Awaited<ReturnType<Reply['json']>>;
}
