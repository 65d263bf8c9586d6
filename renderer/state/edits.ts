// Edits save themselves into the project after a pause in typing.
import { reply, sourceApi } from './api';
import { afterDesignChange } from './refresh';
import { attempt, inProject, setState } from './store';

const PAUSE_MS = 400;

interface Edit {
  readText: () => string;
  onSaved: (hash: string) => void;
}

const unsaved = new Map<number, Edit>();
let timer: ReturnType<typeof setTimeout> | undefined;
let saving = Promise.resolve();

export function isUnsaved(sourceId: number): boolean {
  return unsaved.has(sourceId);
}

export function noteEdit(sourceId: number, edit: Edit): void {
  unsaved.set(sourceId, edit);
  setState({ hasUnsavedEdits: true, failure: undefined });
  clearTimeout(timer);
  timer = setTimeout(() => void attempt(saveEdits), PAUSE_MS);
}

async function saveAll(): Promise<void> {
  if (unsaved.size === 0) return;
  for (const [id, edit] of [...unsaved]) {
    const param = { ...inProject(), source: String(id) };
    const { hash } = await reply(sourceApi.$put({ param, json: { text: edit.readText() } }));
    edit.onSaved(hash);
    if (unsaved.get(id) === edit) unsaved.delete(id);
  }
  setState({ hasUnsavedEdits: unsaved.size > 0 });
  await afterDesignChange();
}

/** Whatever reads the sources waits for this. An edit that could not be saved stays for the next try. */
export function saveEdits(): Promise<void> {
  saving = saving.then(saveAll, saveAll);
  return saving;
}
