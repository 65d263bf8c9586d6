// Asks for a project's path in a browser, which has no dialog for the server's files.
import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { Diagnostic } from '../../main/api';
import { DiagnosticList } from '../controls/DiagnosticList';
import { api, diagnosticsOf, reply } from '../state/api';
import { openProject } from '../state/project';
import { setState } from '../state/store';
import { useRequest } from '../state/use-request';

export function ProjectDialog({ purpose }: { purpose: 'open' | 'create' }): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const [path, setPath] = useState('');
  const [failure, setFailure] = useState<Diagnostic[]>([]);
  const known = useRequest(purpose, () => reply(api.projects.$get())).value;
  useEffect(() => dialog.current?.showModal(), []);
  const open = (chosen: string): void =>
    void openProject(purpose, chosen).catch((error: unknown) => setFailure(diagnosticsOf(error)));
  const title = purpose === 'open' ? 'Open project' : 'New project';
  return (
    <dialog ref={dialog} aria-label={title} onClose={() => setState({ projectDialog: undefined })}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          open(path.trim());
        }}
      >
        <h2>{title}</h2>
        <label>
          Project file
          <input
            required
            placeholder="design.guardband"
            value={path}
            onChange={({ target }) => setPath(target.value)}
          />
        </label>
        <p className="quiet">
          A path on the machine that runs Guardband{known && `, starting from ${known.folder}`}.
        </p>
        {purpose === 'open' &&
          known?.paths.map((each) => (
            <button key={each} type="button" className="link" onClick={() => open(each)}>
              {each}
            </button>
          ))}
        <DiagnosticList diagnostics={failure} />
        <div className="actions">
          <button type="submit" className="primary">
            {purpose === 'open' ? 'Open' : 'Create'}
          </button>
          <button type="button" onClick={() => dialog.current?.close()}>
            Cancel
          </button>
        </div>
      </form>
    </dialog>
  );
}
