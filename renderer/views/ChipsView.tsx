import { useMemo, useState, type ReactNode } from 'react';
import type { ChipRow } from '../../main/api';
import { DataTable, type DataColumn } from '../controls/DataTable';
import { DiagnosticList } from '../controls/DiagnosticList';
import { Empty } from '../controls/Empty';
import { ToolbarField } from '../controls/ToolbarField';
import { counted } from '../controls/wording';
import { projectApi, reply, type Project } from '../state/api';
import { show } from '../state/store';
import { useRequest } from '../state/use-request';
import { NeedsChips } from './StartView';

function numeric(
  heading: string,
  widthPx: number,
  sortKey: (chip: ChipRow) => number | null,
  decimals = 0,
): DataColumn<ChipRow> {
  return {
    heading,
    widthPx,
    isNumeric: true,
    sortKey,
    cell: (chip) => sortKey(chip)?.toFixed(decimals) ?? 'none',
  };
}

function vminText({ vminV, vminBasis }: ChipRow): string {
  return vminV === null ? vminBasis : `${vminBasis === 'at most' ? '≤ ' : ''}${vminV.toFixed(3)}`;
}

function fmaxText({ fmaxMHz, fmaxBasis, failsAtAnyFrequency }: ChipRow): string {
  return failsAtAnyFrequency ? 'never works' : (fmaxMHz?.toFixed(1) ?? fmaxBasis);
}

function columnsFor(supplyV: string): DataColumn<ChipRow>[] {
  return [
    { heading: 'Chip', widthPx: 90, sortKey: ({ id }) => id, cell: ({ id }) => id },
    numeric('Wafer', 66, ({ wafer }) => Number(wafer)),
    numeric('X', 44, ({ x }) => x),
    numeric('Y', 44, ({ y }) => y),
    { ...numeric('Fmax (MHz)', 112, ({ fmaxMHz }) => fmaxMHz), cell: fmaxText },
    { ...numeric('Vmin (V)', 96, ({ vminV }) => vminV), cell: vminText },
    numeric('Guardband (%)', 128, ({ guardbandPercent }) => guardbandPercent, 1),
    numeric('Leakage (µW)', 120, ({ leakageNw }) => leakageNw / 1000, 3),
    {
      heading: 'Verdict',
      widthPx: 80,
      sortKey: ({ passed }) => (passed === null ? null : Number(passed)),
      cell: ({ passed }) => (passed === null ? 'none' : passed ? '✓ pass' : <b className="error">✕ fail</b>),
    },
    {
      heading: 'Limiting endpoint',
      sortKey: ({ limitingEndpoint }) => limitingEndpoint,
      cell: ({ limitingEndpoint }) => limitingEndpoint,
    },
    {
      heading: 'Constraints',
      widthPx: 96,
      cell: ({ id }) => (
        <button
          type="button"
          className="link"
          aria-label={`Export ${id}`}
          onClick={() => show({ kind: 'export', chip: id, supplyV })}
        >
          Export…
        </button>
      ),
    },
  ];
}

function ChipTable({ project }: { project: Project }): ReactNode {
  const [chosenRun, setRun] = useState<string>();
  const [vdd, setVdd] = useState('');
  const [freq, setFreq] = useState('');
  const [filter, setFilter] = useState('');
  const run = chosenRun ?? String(project.lots[project.lots.length - 1].runId);
  const query = Object.fromEntries(Object.entries({ run, vdd, freq }).filter(([, value]) => value !== ''));
  const { value: list, failure } = useRequest([query, project.lots.length], () =>
    reply(projectApi.chips.$get({ param: { project: project.handle }, query })),
  );
  const columns = useMemo(() => columnsFor(vdd), [vdd]);
  const rows = useMemo(() => {
    const wanted = filter.trim().toLowerCase();
    return (
      list?.chips.filter(({ id, limitingEndpoint }) =>
        `${id} ${limitingEndpoint ?? ''}`.toLowerCase().includes(wanted),
      ) ?? []
    );
  }, [list, filter]);
  return (
    <>
      <div className="toolbar">
        <h2>Chips</h2>
        <select aria-label="Lot" value={run} onChange={({ target }) => setRun(target.value)}>
          {project.lots.map(({ id, name, runId }) => (
            <option key={id} value={runId}>
              Lot {name}, run {runId}
            </option>
          ))}
          <option value="">All lots</option>
        </select>
        <ToolbarField label="Fmax at" unit="V" value={vdd} placeholder="nominal" onCommit={setVdd} />
        <ToolbarField label="Vmin at" unit="MHz" value={freq} placeholder="target" onCommit={setFreq} />
        <input
          type="search"
          aria-label="Filter"
          placeholder="Chip or endpoint"
          value={filter}
          onChange={({ target }) => setFilter(target.value)}
        />
        <span className="grow" />
        {list && (
          <span className="quiet">
            {counted(rows.length, 'chip')}, {rows.filter(({ passed }) => passed).length.toLocaleString('en')}{' '}
            passing
          </span>
        )}
      </div>
      <div className="strip">
        {failure && <DiagnosticList diagnostics={failure} />}
        {list?.conditions.map((text) => (
          <p key={text}>{text}</p>
        ))}
        {list?.warnings.map((text) => (
          <p key={text} className="warning">
            Warning: {text}.
          </p>
        ))}
      </div>
      {list && rows.length === 0 ? (
        <Empty title="No chip matches">Shorten or clear the filter.</Empty>
      ) : (
        <DataTable label="Chips" columns={columns} rows={rows} />
      )}
    </>
  );
}

export function ChipsView({ project }: { project: Project }): ReactNode {
  return project.lots.length > 0 ? <ChipTable project={project} /> : <NeedsChips />;
}
