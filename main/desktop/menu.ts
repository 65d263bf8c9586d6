import { BrowserWindow, Menu, type MenuItemConstructorOptions } from 'electron';
import type { CommandName } from '../api';

/** The page needs no bridge for this: it only listens for an event. */
function command(label: string, name: CommandName, accelerator?: string): MenuItemConstructorOptions {
  const script = `dispatchEvent(new CustomEvent('guardband-command', { detail: ${JSON.stringify(name)} }))`;
  // A file chooser opens only on what counts as the user's gesture.
  const click = (): void =>
    void BrowserWindow.getAllWindows().at(0)?.webContents.executeJavaScript(script, true);
  return { label, accelerator, click };
}

export function buildMenu(): Menu {
  const isMac = process.platform === 'darwin';
  return Menu.buildFromTemplate([
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        command('New Project…', 'new-project', 'CmdOrCtrl+N'),
        command('Open Project…', 'open-project', 'CmdOrCtrl+O'),
        command('Open Example', 'open-example'),
        { type: 'separator' },
        command('Add Files…', 'add-files', 'CmdOrCtrl+Shift+O'),
        command('Save', 'save', 'CmdOrCtrl+S'),
        { type: 'separator' },
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&Analyze',
      submenu: [
        command('Characterize…', 'characterize', 'CmdOrCtrl+R'),
        command('Chips', 'chips'),
        command('Export…', 'export', 'CmdOrCtrl+E'),
      ],
    },
    {
      label: '&View',
      submenu: [
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { role: 'togglefullscreen' },
        { role: 'toggleDevTools' },
      ],
    },
  ]);
}
