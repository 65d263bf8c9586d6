import { useEffect, useState, type ReactNode } from 'react';
import { DiagnosticList } from '../controls/DiagnosticList';
import { Empty } from '../controls/Empty';
import { download } from '../controls/download';
import { baseName, counted, jobTitle, timeText, titleOf } from '../controls/wording';
import { projectApi, reply, type Project, type Run } from '../state/api';
import { useRequest } from '../state/use-request';

/** The very page that the command line writes, kept from running anything. */
function ReportFrame({ html }: { html: string }): ReactNode {
  const [url, setUrl] = useState<string>();
  useEffect(() => {
    const made = URL.createObjectURL(new Blob([html], { type: 'text/html' }));
    setUrl(made);
    return () => URL.revokeObjectURL(made);
  }, [html]);
  return url && <iframe className="report" title="Report" sandbox="allow-same-origin" src={url} />;
}

function RunSettings({ run }: { run: Run }): ReactNode {
  const options = Object.entries({ ...run.options, seed: run.seed, version: run.version });
  return (
    <>
      <p>{options.map(([name, value]) => `${titleOf(name)} ${String(value)}`).join(' · ')}</p>
      <p>{run.inputs.map(({ name, hash }) => `${baseName(name)} ${hash.slice(0, 12)}`).join(' · ')}</p>
    </>
  );
}

export function RunView({ run, project }: { run: Run; project: Project }): ReactNode {
  const [showsDetails, setShowsDetails] = useState(false);
  const param = { project: project.handle, run: String(run.id) };
  const { value: output, failure } = useRequest(param, () => reply(projectApi.runs[':run'].$get({ param })));
  const [page, ...others] = output?.files ?? [];
  const messages = output?.diagnostics ?? [];
  const changed = run.inputs.filter(({ hash }) => !project.sources.some((source) => source.hash === hash));
  const changedNames = changed.map(({ name }) => baseName(name)).join(', ');
  return (
    <>
      <div className="toolbar">
        <h2>
          Run {run.id}: {jobTitle(run.job)}
        </h2>
        <span className="quiet">{timeText(run.finishedAt)}</span>
        <span className="grow warning">{changedNames && `Changed since this run: ${changedNames}`}</span>
        <button type="button" aria-expanded={showsDetails} onClick={() => setShowsDetails(!showsDetails)}>
          Settings{messages.length > 0 && ` and ${counted(messages.length, 'message')}`}
        </button>
        {others.length > 0 && (
          <select
            aria-label="Save a table or file"
            value=""
            onChange={({ target }) =>
              download(others[Number(target.value)].name, others[Number(target.value)].text)
            }
          >
            <option value="" hidden>
              Save a table or file…
            </option>
            {others.map(({ name }, index) => (
              <option key={index} value={index}>
                {name}
              </option>
            ))}
          </select>
        )}
        <button
          type="button"
          disabled={!page}
          onClick={() => download(`${project.name}-run-${run.id}.html`, page.text)}
        >
          Save report…
        </button>
      </div>
      {showsDetails && (
        <div className="strip">
          <RunSettings run={run} />
          <DiagnosticList diagnostics={messages} />
        </div>
      )}
      {failure && <DiagnosticList diagnostics={failure} />}
      {page ? (
        <ReportFrame html={page.text} />
      ) : (
        <Empty title={run.answer}>{!failure && 'Drawing the report…'}</Empty>
      )}
    </>
  );
}
