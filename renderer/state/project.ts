// Opening projects, and changing the files of the design.
import type { Place, SourceRole } from '../../main/api';
import { api, projectApi, reply, sourceApi, type Source } from './api';
import { saveEdits } from './edits';
import { afterDesignChange, checkSources } from './refresh';
import { attempt, getState, inProject, setState, show } from './store';
import { followRun } from './tasks';

const NEW_CONSTRAINTS = `# For example:
#   create_clock -name clk -period 2.0 [get_ports clk]
#   set_output_delay -clock clk 0.2 [all_outputs]
`;

async function enterProject(handle: string): Promise<void> {
  await saveEdits();
  const project = await reply(projectApi.$get({ param: { project: handle } }));
  const latestRun = project.runs.at(0);
  setState({ project, problems: [], failure: undefined, projectDialog: undefined, status: '', forms: {} });
  show(latestRun ? { kind: 'run', id: latestRun.id } : { kind: 'start' });
  document.title = `${project.name} – Guardband`;
  checkSources();
  const isFollowed = (id: number): boolean => getState().tasks.some((task) => task.id === id);
  for (const task of project.tasks) {
    if (task.name === 'run' && !isFollowed(task.id)) void attempt(() => followRun(task));
  }
}

export async function openExample(): Promise<void> {
  await enterProject((await reply(api.example.$post())).handle);
}

export async function startWorkbench(): Promise<void> {
  const workbench = await reply(api.workbench.$get());
  setState({ workbench });
  const latest = workbench.opened.at(0);
  await (latest ? enterProject(latest.handle) : openExample());
}

/** With no path it asks for one: in a native dialog where the host has them, else in the page. */
export async function openProject(purpose: 'open' | 'create', path?: string): Promise<void> {
  if (path === undefined && !getState().workbench?.hasDialogs) return setState({ projectDialog: purpose });
  const { handle } = await reply(api.projects.$post({ json: { purpose, path } }));
  if (handle !== null) await enterProject(handle);
}

async function upload(file: File): Promise<number> {
  const request = { param: inProject(), query: { name: file.name } };
  return (await reply(projectApi.sources.$post(request, { init: { body: file } }))).id;
}

export async function addFiles(files: readonly File[]): Promise<void> {
  setState({ failure: undefined });
  await saveEdits();
  // One file that is refused does not keep the others out.
  for (const file of files) await attempt(() => upload(file));
  await afterDesignChange();
}

export function chooseFiles(): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  input.onchange = () => void attempt(() => addFiles([...(input.files ?? [])]));
  input.click();
}

export async function newConstraints(): Promise<void> {
  const id = await upload(new File([NEW_CONSTRAINTS], 'constraints.sdc'));
  await afterDesignChange();
  show({ kind: 'source', id });
}

export function sourceParam({ id }: Source): { project: string; source: string } {
  return { ...inProject(), source: String(id) };
}

async function changeDesign(request: () => Promise<unknown>): Promise<void> {
  setState({ failure: undefined });
  await saveEdits();
  await request();
  await afterDesignChange();
}

export function setRole(source: Source, role: SourceRole): Promise<void> {
  return changeDesign(() => reply(sourceApi.$patch({ param: sourceParam(source), json: { role } })));
}

export function removeSource(source: Source): Promise<void> {
  return changeDesign(() => reply(sourceApi.$delete({ param: sourceParam(source) })));
}

export function restoreRevision(source: Source, revision: number): Promise<void> {
  return changeDesign(() =>
    reply(sourceApi.restore.$post({ param: sourceParam(source), json: { revision } })),
  );
}

export function setTop(top: string): Promise<void> {
  return changeDesign(() => reply(projectApi.top.$put({ param: inProject(), json: { top } })));
}

export function goTo(place: Place): void {
  const source = getState().project?.sources.find(({ name }) => name === place.file);
  if (source) show({ kind: 'source', id: source.id, place: { ...place } });
}
