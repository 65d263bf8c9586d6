// What menus, keys and buttons can all ask for by name.
import type { CommandName } from '../../main/api';
import { saveEdits } from './edits';
import { addFiles, chooseFiles, openExample, openProject } from './project';
import { attempt, getState, show } from './store';

const COMMANDS: Record<CommandName, () => unknown> = {
  'new-project': () => openProject('create'),
  'open-project': () => openProject('open'),
  'open-example': openExample,
  'add-files': chooseFiles,
  save: saveEdits,
  characterize: () => show({ kind: 'job', name: 'characterize' }),
  chips: () => show({ kind: 'chips' }),
  export: () => show({ kind: 'export' }),
};

export function runCommand(name: CommandName): void {
  void attempt(COMMANDS[name]);
}

export function listenForCommands(): void {
  addEventListener('guardband-command', (event) => runCommand((event as CustomEvent<CommandName>).detail));
  addEventListener('keydown', (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.key !== 's') return;
    event.preventDefault();
    runCommand('save');
  });
  addEventListener('beforeunload', (event) => {
    if (!getState().hasUnsavedEdits) return;
    event.preventDefault();
    runCommand('save');
  });
  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    void attempt(() => addFiles(files));
  });
}
