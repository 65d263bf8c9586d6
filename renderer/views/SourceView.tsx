import { Suspense, lazy, type ReactNode } from 'react';
import type { Place, SourceRole } from '../../main/api';
import { Empty } from '../controls/Empty';
import { download } from '../controls/download';
import { ROLE_NAMES, baseName, timeText } from '../controls/wording';
import { reply, sourceApi, type Source } from '../state/api';
import { saveEdits } from '../state/edits';
import { removeSource, restoreRevision, setRole, sourceParam } from '../state/project';
import { attempt } from '../state/store';
import { useRequest } from '../state/use-request';

const SourceEditor = lazy(() => import('../editor/SourceEditor'));

const ORIGINS = { file: 'added', editor: 'edited', restored: 'restored' };

async function saveCopy(source: Source): Promise<void> {
  await saveEdits();
  const { text } = await reply(sourceApi.$get({ param: sourceParam(source) }));
  download(baseName(source.name).replace(/\.gz$/i, ''), text);
}

function removalQuestion({ name }: Source): string {
  return `Remove ${baseName(name)} from the design? Earlier runs keep their copy, and its revisions come back with a file of the same name.`;
}

interface Props {
  source: Source;
  roles: readonly SourceRole[];
  place?: Place;
}

export function SourceView({ source, roles, place }: Props): ReactNode {
  const revisions = useRequest(source.hash, () =>
    reply(sourceApi.revisions.$get({ param: sourceParam(source) })),
  );
  const earlier = revisions.value?.slice(1) ?? [];
  return (
    <>
      <div className="toolbar">
        <h2 title={source.name}>{baseName(source.name)}</h2>
        <label>
          Role
          <select
            value={source.role}
            onChange={({ target }) => void attempt(() => setRole(source, target.value as SourceRole))}
          >
            {roles.map((role) => (
              <option key={role} value={role}>
                {ROLE_NAMES[role]}
              </option>
            ))}
          </select>
        </label>
        <span className="grow quiet">
          {source.role === 'included'
            ? 'Read only where another file includes it.'
            : "Edits change the project's copy, not your file."}
        </span>
        {earlier.length > 0 && (
          <select
            aria-label="Restore a revision"
            value=""
            onChange={({ target }) => void attempt(() => restoreRevision(source, Number(target.value)))}
          >
            <option value="" hidden>
              Restore a revision…
            </option>
            {earlier.map(({ id, origin, savedAt }) => (
              <option key={id} value={id}>
                {timeText(savedAt)}, {ORIGINS[origin]}
              </option>
            ))}
          </select>
        )}
        <button type="button" onClick={() => void attempt(() => saveCopy(source))}>
          Save a copy…
        </button>
        <button
          type="button"
          onClick={() => confirm(removalQuestion(source)) && void attempt(() => removeSource(source))}
        >
          Remove…
        </button>
      </div>
      <Suspense fallback={<Empty title="Opening…" />}>
        <SourceEditor source={source} place={place} />
      </Suspense>
    </>
  );
}
