import { BrowserWindow, dialog, nativeTheme, session } from 'electron';

export const SCHEME = 'guardband';
const ORIGIN = `${SCHEME}://workbench`;

const CLIPBOARD_PERMISSIONS = ['clipboard-read', 'clipboard-sanitized-write'];

/** Beyond the page's own policy: no request leaves the machine, and no device is granted. */
export function confineSession(): void {
  const { defaultSession } = session;
  const urls = ['http://*/*', 'https://*/*', 'ws://*/*', 'wss://*/*'];
  defaultSession.webRequest.onBeforeRequest({ urls }, (_details, answer) => answer({ cancel: true }));
  defaultSession.setPermissionRequestHandler((_page, permission, answer) =>
    answer(CLIPBOARD_PERMISSIONS.includes(permission)),
  );
  // The spelling checker would fetch its dictionaries.
  defaultSession.setSpellCheckerLanguages([]);
  defaultSession.setSpellCheckerEnabled(false);
}

export function openWindow(): void {
  const window = new BrowserWindow({
    title: 'Guardband',
    width: 1440,
    height: 900,
    minWidth: 900,
    minHeight: 560,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#1b1e24' : '#ffffff',
    webPreferences: { sandbox: true, contextIsolation: true, nodeIntegration: false, spellcheck: false },
  });
  const page = window.webContents;
  page.on('will-navigate', (event) => event.preventDefault());
  page.setWindowOpenHandler(() => ({ action: 'deny' }));
  // The page objects to closing only while an edit is unsaved. Electron would obey without a word.
  page.on('will-prevent-unload', (event) => {
    const question = { message: 'The last edit was not saved yet.', buttons: ['Stay', 'Close'], cancelId: 0 };
    if (dialog.showMessageBoxSync(window, question) === 1) event.preventDefault();
  });
  void window.loadURL(`${ORIGIN}/`);
}
