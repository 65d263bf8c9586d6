import { DARK_COUNTERPARTS, FONT_FAMILY } from './plots/palette';

/** Plots carry plain colours, so that they stand alone; on a dark screen the page swaps them. */
const DARK_PLOT_RULES = DARK_COUNTERPARTS.map(
  ([light, dark]) => `[fill="${light}"] { fill: ${dark} } [stroke="${light}"] { stroke: ${dark} }`,
).join('\n');

export const PAGE_STYLE = `
:root { color-scheme: light dark; --page: #fff; --ink: #1d2430; --quiet: #586274; --rule: #dde1e8; --tint: #f5f7fa; --accent: #1f62b8 }
@media screen and (prefers-color-scheme: dark) {
:root { --page: #1b1e24; --ink: #dfe3ea; --quiet: #9ba5b5; --rule: #343a45; --tint: #22262e; --accent: #6ea8f0 }
${DARK_PLOT_RULES}
}
* { box-sizing: border-box }
body { margin: 0 auto; padding: 20px 24px; max-width: 1240px; background: var(--page); color: var(--ink); font: 13px/1.45 ${FONT_FAMILY}; font-variant-numeric: tabular-nums; overflow-wrap: anywhere }
header { display: flex; flex-wrap: wrap; justify-content: space-between; align-items: baseline; gap: 4px 24px }
h1 { margin: 0; font-size: 20px; font-weight: 600 }
h2 { margin: 26px 0 12px; padding-bottom: 4px; border-bottom: 1px solid var(--rule); color: var(--quiet); font-size: 11px; letter-spacing: .07em; text-transform: uppercase; break-after: avoid }
h3 { margin: 0 0 4px; font-size: 13.5px; font-weight: 600; break-after: avoid }
nav { display: flex; gap: 16px }
a, summary { color: var(--accent); text-decoration: none; cursor: pointer }
.answer { margin: 12px 0 16px; padding: 9px 14px; border-left: 3px solid var(--accent); background: var(--tint); font-size: 15px }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(160px, 1fr)); gap: 0 18px; margin: 0 }
.figures div { display: flex; flex-direction: column; justify-content: space-between; padding: 6px 0; border-bottom: 1px solid var(--rule); break-inside: avoid }
dt { color: var(--quiet); font-size: 12px; line-height: 1.25 }
dd { margin: 0; font-weight: 600; line-height: 26px }
dd.number { font-size: 18px }
dd small { color: var(--quiet); font-size: 12px; font-weight: 400; line-height: 1 }
.blocks { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); grid-auto-flow: dense; gap: 22px 32px; align-items: start }
.wide { grid-column: 1 / -1 }
@media screen and (max-width: 780px) { .narrow { grid-column: 1 / -1 } }
figure { margin: 0; break-inside: avoid }
svg { display: block; max-width: 100%; height: auto }
.caption { margin: 2px 0 4px; max-width: 110ch; color: var(--quiet); font-size: 12px }
#tables + .blocks { display: flex; flex-wrap: wrap }
.table { flex: 1 1 auto; min-width: min(100%, 340px) }
.table:only-child { flex-grow: 0; min-width: min(100%, 580px) }
.table .caption { contain: inline-size }
.rows { overflow-x: auto }
table { width: 100%; border-collapse: collapse; font-size: 12.5px; overflow-wrap: normal }
th, td { padding: 2px 6px; text-align: right }
th { border-bottom: 1px solid var(--quiet); font-weight: 600; vertical-align: bottom }
td { border-bottom: 1px solid var(--rule); white-space: nowrap }
.text { text-align: left }
:not(.text) + .text { padding-left: 16px }
tr { break-inside: avoid }
tbody tr:hover { background: var(--tint) }
.more { display: none }
.table:has(details[open]) .more { display: table-row-group }
summary { padding: 4px 8px; font-size: 12px }
pre { margin: 0; padding: 10px 12px; overflow-x: auto; background: var(--tint); font: 12px/1.4 ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace }
ul { margin: 0; padding-left: 18px; max-width: 120ch }
li + li { margin-top: 3px }
footer { margin-top: 28px; color: var(--quiet); font-size: 11px }
@page { margin: 14mm }
@media print {
body { padding: 0; max-width: none; zoom: .75; print-color-adjust: exact }
nav { display: none }
table, pre { font-size: 10.5px }
pre { white-space: pre-wrap }
th, td { padding: 1px 3px }
:not(.text) + .text { padding-left: 8px }
}
`;
