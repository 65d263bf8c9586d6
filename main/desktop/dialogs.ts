import { BrowserWindow, dialog } from 'electron';
import { PROJECT_EXTENSION } from '../project/database';

const filters = [{ name: 'Guardband projects', extensions: [PROJECT_EXTENSION.slice(1)] }];

export async function chooseProject(purpose: 'open' | 'create'): Promise<string | undefined> {
  const [window] = BrowserWindow.getAllWindows();
  if (purpose === 'open') {
    const { filePaths } = await dialog.showOpenDialog(window, {
      title: 'Open project',
      filters,
      properties: ['openFile'],
    });
    return filePaths.at(0);
  }
  const defaultPath = `untitled${PROJECT_EXTENSION}`;
  const { filePath } = await dialog.showSaveDialog(window, {
    title: 'New project',
    buttonLabel: 'Create',
    defaultPath,
    filters,
  });
  return filePath || undefined;
}
