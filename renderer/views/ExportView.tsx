import { lazy, useState, type ReactNode } from 'react';
import type { Diagnostic, Export, ExportFormat } from '../../main/api';
import { DiagnosticList } from '../controls/DiagnosticList';
import { Empty } from '../controls/Empty';
import { ToolbarField } from '../controls/ToolbarField';
import { download } from '../controls/download';
import { Refusal, projectApi, reply, type Project } from '../state/api';
import { saveEdits } from '../state/edits';
import { attempt, inProject } from '../state/store';
import { cancelTask, followTask } from '../state/tasks';
import { useRequest } from '../state/use-request';
import { NeedsNetlist, hasNetlist } from './StartView';

const Preview = lazy(() => import('../editor/Preview'));

const FORMATS: ExportFormat[] = ['sdc', 'xdc', 'sdf'];
const SUBJECTS = {
  slowest: 'Slowest chip',
  median: 'Median chip',
  fastest: 'Fastest chip',
  chip: 'One chip',
  bin: 'A speed bin',
  design: 'The design',
};

interface Form {
  format: ExportFormat;
  subject: keyof typeof SUBJECTS;
  chip: string;
  bin: string;
  run: string;
  vdd: string;
  margin: string;
}

function optionsOf({ subject, chip, bin, run, vdd, margin }: Form): Record<string, string> {
  const choice = subject === 'chip' ? { chip } : subject === 'bin' ? { bin, run } : { chip: subject, run };
  return Object.fromEntries(Object.entries({ ...choice, vdd, margin }).filter(([, value]) => value !== ''));
}

/** Nothing while the form is incomplete, or if the user cancels. */
async function requestExport(
  form: Form,
  signal: AbortSignal,
): Promise<(Export & { diagnostics: Diagnostic[] }) | undefined> {
  if ((form.subject === 'chip' || form.subject === 'bin') && form[form.subject] === '') return undefined;
  await saveEdits();
  const json = {
    format: form.format,
    target: form.subject === 'design' ? 'design' : 'chips',
    options: optionsOf(form),
  } as const;
  const label = await reply(projectApi.exports.$post({ param: inProject(), json }));
  const cancel = (): void => void attempt(() => cancelTask(label));
  if (signal.aborted) cancel();
  signal.addEventListener('abort', cancel);
  const outcome = await followTask<Export>(label).finally(() => signal.removeEventListener('abort', cancel));
  if (outcome.state === 'failed') throw new Refusal(outcome.diagnostics);
  return outcome.state === 'done' ? { ...outcome.result, diagnostics: outcome.diagnostics } : undefined;
}

interface Props {
  project: Project;
  chip?: string;
  supplyV?: string;
}

function ExportForm({ project, chip = '', supplyV = '' }: Props): ReactNode {
  const latestLot = project.lots.at(-1);
  const subject = chip ? 'chip' : latestLot ? 'slowest' : 'design';
  const [form, setForm] = useState<Form>({
    format: 'sdc',
    subject,
    chip,
    bin: '',
    run: String(latestLot?.runId ?? ''),
    vdd: supplyV,
    margin: '2',
  });
  const change = (changes: Partial<Form>): void => setForm({ ...form, ...changes });
  const { value: exported, failure, isPending } = useRequest(form, (signal) => requestExport(form, signal));
  const isForChips = form.subject !== 'design';
  return (
    <>
      <div className="toolbar">
        <h2>Export</h2>
        <select
          aria-label="Format"
          value={form.format}
          onChange={({ target }) => change({ format: target.value as ExportFormat })}
        >
          {FORMATS.map((format) => (
            <option key={format} value={format}>
              {format.toUpperCase()}
            </option>
          ))}
        </select>
        <select
          aria-label="Export for"
          value={form.subject}
          onChange={({ target }) => change({ subject: target.value as Form['subject'] })}
        >
          {Object.entries(SUBJECTS).map(([value, label]) => (
            <option key={value} value={value} disabled={value !== 'design' && !latestLot}>
              {label}
            </option>
          ))}
        </select>
        {form.subject === 'chip' && (
          <ToolbarField label="Id" unit="" value={form.chip} onCommit={(id) => change({ chip: id })} />
        )}
        {form.subject === 'bin' && (
          <ToolbarField label="From" unit="MHz" value={form.bin} onCommit={(bin) => change({ bin })} />
        )}
        {isForChips && form.subject !== 'chip' && (
          <select aria-label="Lot" value={form.run} onChange={({ target }) => change({ run: target.value })}>
            {project.lots.map(({ id, name, runId }) => (
              <option key={id} value={runId}>
                Lot {name}
              </option>
            ))}
          </select>
        )}
        {isForChips && (
          <>
            <ToolbarField
              label="Supply"
              unit="V"
              value={form.vdd}
              placeholder="nominal"
              onCommit={(vdd) => change({ vdd })}
            />
            <ToolbarField
              label="Margin"
              unit="%"
              value={form.margin}
              placeholder="2"
              onCommit={(margin) => change({ margin })}
            />
          </>
        )}
        <span className="grow" />
        <button
          type="button"
          className="primary"
          disabled={!exported || isPending}
          onClick={() => exported && download(exported.fileName, exported.text)}
        >
          Save…
        </button>
      </div>
      <div className="strip">
        {isPending && <p>Working it out…</p>}
        {!isPending && exported && (
          <p>
            {exported.fileName}, for {exported.subject}.
            {!latestLot && ' Characterize the design to export for a chip or a speed bin.'}
          </p>
        )}
        {!isPending && <DiagnosticList diagnostics={failure ?? exported?.diagnostics ?? []} />}
      </div>
      {exported && <Preview name={exported.fileName} text={exported.text} />}
      {!exported && !isPending && (
        <Empty title="Nothing to preview">
          Fill in or change the fields above, and press Enter. The Chips view lists ids and frequencies.
        </Empty>
      )}
    </>
  );
}

export function ExportView(props: Props): ReactNode {
  return hasNetlist(props.project) || props.project.lots.length > 0 ? (
    <ExportForm {...props} />
  ) : (
    <NeedsNetlist />
  );
}
