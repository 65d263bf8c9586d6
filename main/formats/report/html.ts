// One self-contained page for any report: no scripts, no outside files, the same bytes every time.
import { version } from '#package';
import type { Figure, Listing, Plot, Report, ReportTable } from '../../design/report';
import { PAGE_STYLE } from './html-style';
import { Markup, markup } from './markup';
import { isWidePlot, plotToSvg } from './plots';
import { columnHeading, formatValue } from './values';

/** Longer tables would make the page slow to open. */
const MAX_PAGE_ROWS = 2000;
const DEFAULT_SHOWN_ROWS = 50;
/** For a table that a terminal leaves out. */
const GLIMPSED_ROWS = 10;

const PAGE_POLICY = "default-src 'none'; style-src 'unsafe-inline'";

function figureCell({ name, value, unit, decimals }: Figure): Markup {
  const shownUnit = value !== null && unit !== '' && markup` <small>${unit}</small>`;
  const kind = typeof value === 'number' ? 'number' : 'word';
  return markup`<div><dt>${name}</dt><dd class="${kind}">${formatValue(value, decimals)}${shownUnit}</dd></div>\n`;
}

function caption(text: string | undefined): Markup | undefined {
  return text ? markup`<p class="caption">${text}</p>` : undefined;
}

function plotBlock(plot: Plot): Markup {
  return markup`<figure id="plot-${plot.id}" class="${isWidePlot(plot) ? 'wide' : 'narrow'}">
<h3>${plot.title}</h3>${new Markup(plotToSvg(plot))}${caption(plot.caption)}</figure>\n`;
}

function tableBlock(table: ReportTable): Markup {
  const { id, title, columns, rows } = table;
  const shownRows = (table.shownRows ?? DEFAULT_SHOWN_ROWS) || GLIMPSED_ROWS;
  const listed = rows.slice(0, Math.max(shownRows, MAX_PAGE_ROWS));
  const isNumeric = columns.map((_, column) => listed.some((row) => typeof row[column] === 'number'));
  const alignment = isNumeric.map((numeric) => !numeric && new Markup(' class="text"'));
  const heading = columns.map(
    (each, at) =>
      markup`<th scope="col"${alignment[at]}>${columnHeading(each).replace(/(?<=\d) /g, '\u00a0')}</th>`,
  );
  const lines = listed.map((row) => {
    const cells = columns.map(
      ({ decimals }, at) => markup`<td${alignment[at]}>${formatValue(row[at] ?? null, decimals)}</td>`,
    );
    return markup`<tr>${cells}</tr>\n`;
  });
  const hasMore = listed.length > shownRows;
  const extent =
    listed.length < rows.length ? `the first ${listed.length} of ${rows.length}` : `all ${rows.length}`;
  // The style sheet unfolds the second body while the `details` after it is open.
  return markup`<section id="table-${id}" class="table">
<h3>${title}</h3>${caption(table.caption)}
<div class="rows"><table><thead><tr>${heading}</tr></thead><tbody>${lines.slice(0, shownRows)}</tbody>
${hasMore && markup`<tbody class="more">${lines.slice(shownRows)}</tbody>`}</table></div>
${hasMore && markup`<details><summary>Show ${extent} rows</summary></details>`}
${listed.length < rows.length && caption(`${id}.csv holds every row.`)}${rows.length === 0 && caption('None.')}
</section>\n`;
}

function listingBlock({ id, title, text }: Listing): Markup {
  return markup`<section id="listing-${id}" class="wide"><h3>${title}</h3><pre>${text.trimEnd()}</pre></section>\n`;
}

function list(items: readonly string[]): Markup[] {
  const entries = items.map((item) => markup`<li>${item}</li>\n`);
  return items.length > 0 ? [markup`<ul class="wide">${entries}</ul>`] : [];
}

export function reportToHtml(report: Report): string {
  const parts = [
    { id: 'plots', title: 'Plots', blocks: report.plots.map(plotBlock) },
    { id: 'tables', title: 'Tables', blocks: report.tables.map(tableBlock) },
    { id: 'listings', title: 'Listings', blocks: (report.listings ?? []).map(listingBlock) },
    { id: 'caveats', title: 'Basis and caveats', blocks: list(report.caveats) },
    { id: 'files', title: 'Files', blocks: list(report.files.map(({ name }) => name)) },
  ].filter(({ blocks }) => blocks.length > 0);
  const links = parts.map(({ id, title }) => markup`<a href="#${id}">${title}</a>`);
  const sections = parts.map(
    ({ id, title, blocks }) => markup`<h2 id="${id}">${title}</h2>\n<div class="blocks">${blocks}</div>\n`,
  );
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${PAGE_POLICY}">
<title>${report.title}</title>
<style>${new Markup(PAGE_STYLE)}</style>
</head>
<body>
<header><h1>${report.title}</h1><nav>${links}</nav></header>
<main>
<p class="answer">${report.answer}</p>
<dl class="figures">${report.figures.map(figureCell)}</dl>
${sections}</main>
<footer>Guardband ${version}</footer>
</body>
</html>
`.text;
}
