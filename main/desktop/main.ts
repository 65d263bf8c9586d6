// The desktop host: the handler on a private scheme, so that no port is opened.
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { Menu, app, dialog, protocol } from 'electron';
import { createHandler } from '../api/handler';
import type { Host } from '../api/host';
import { chooseProject } from './dialogs';
import { buildMenu } from './menu';
import { SCHEME, confineSession, openWindow } from './window';

function hostFromArguments(): Host {
  // Unpackaged, Electron's first argument is the app's folder. Its own switches pass through.
  const args = process.argv.slice(app.isPackaged ? 1 : 2);
  const { values, positionals } = parseArgs({ args, strict: false });
  return {
    project: positionals.at(0),
    seed: Number(values.seed ?? 1),
    threads: Number(values.threads ?? availableParallelism()),
    chooseProject,
  };
}

function start(): void {
  protocol.handle(SCHEME, createHandler(hostFromArguments()));
  confineSession();
  Menu.setApplicationMenu(buildMenu());
  openWindow();
}

protocol.registerSchemesAsPrivileged([
  { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
]);
app.on('window-all-closed', () => app.quit());
app
  .whenReady()
  .then(start)
  .catch((error: Error) => {
    dialog.showErrorBox('Guardband cannot start', error.message);
    app.exit(1);
  });
