import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Plot } from '../../../main/design/report';
import { tableToCsv } from '../../../main/formats/report/csv';
import { reportToFiles } from '../../../main/formats/report/files';
import { reportToHtml } from '../../../main/formats/report/html';
import { plotToSvg } from '../../../main/formats/report/plots';
import { niceScale } from '../../../main/formats/report/plots/axes';
import { placeMarkers } from '../../../main/formats/report/plots/markers';
import { sampleReport } from './sample-report';

const tagsOf = (html: string) => new Set(html.match(/<[a-z]+/gi));

describe('the HTML report', () => {
  it('draws every plot inline and needs nothing else', () => {
    const html = reportToHtml(sampleReport());
    expect(html.match(/<svg /g)).toHaveLength(5);
    expect(html).toContain('Supply (V)');
    expect(html).toContain('>Sign-off 700 MHz<');
    expect(html).toContain('1000.1 <small>MHz');
    expect(html).not.toMatch(/<script|<link|<img|src=|href="[^#]|NaN|undefined/);
  });

  it('gives the same bytes each time, and no id twice', () => {
    const html = reportToHtml(sampleReport());
    expect(reportToHtml(sampleReport())).toBe(html);
    const ids = html.match(/ id="[^"]*"/g)!;
    expect(new Set(ids).size).toBe(ids.length);
  });

  it.each(['<img src=x>', '"><script>1</script>', '</svg><b>', '{a|b}$&$1', '__proto__'])(
    'shows %s as text',
    (name) => {
      const html = reportToHtml(sampleReport(name, 50));
      expect(tagsOf(html)).toEqual(tagsOf(reportToHtml(sampleReport('plain', 50))));
      const escaped = name
        .replaceAll('&', '&amp;')
        .replaceAll('<', '&lt;')
        .replaceAll('>', '&gt;')
        .replaceAll('"', '&quot;');
      expect(html).toContain(`>${escaped} (MHz)</text>`);
    },
  );

  it('draws each of 10,000 dies and stays small', () => {
    const html = reportToHtml(sampleReport('chip', 10_000));
    expect(html.match(/<title>chip-\d+ /g)).toHaveLength(10_000);
    expect(html).toContain('Show the first 2000 of 10000 rows');
    expect(html.length).toBeLessThan(2e6);
  });

  const axis = { label: 'x', unit: '' };
  it.each([
    { kind: 'histogram', x: axis, countLabel: 'n', binEdges: [], counts: [] },
    {
      kind: 'histogram',
      x: axis,
      countLabel: 'n',
      binEdges: [5, 5],
      counts: [9],
      markers: [{ label: 'm', x: 5 }],
    },
    { kind: 'line', x: axis, y: axis, series: [] },
    { kind: 'line', x: axis, y: axis, series: [{ name: 'a', points: [[0, 0]] }] },
    { kind: 'bars', value: axis, categories: [], series: [] },
    { kind: 'shmoo', x: { ...axis, values: [] }, y: { ...axis, values: [] }, passing: [] },
    { kind: 'wafer', value: axis, wafers: [] },
    { kind: 'wafer', value: axis, wafers: [{ name: 'w', dies: [{ id: 'a', x: 0, y: 0, value: 3 }] }] },
  ])('draws a $kind plot with next to no data', (body) => {
    const svg = plotToSvg({ id: 'p', title: 'p', ...body } as Plot);
    expect(svg).toContain('>x</text>');
    expect(svg).not.toMatch(/NaN|Infinity|undefined/);
  });

  it('never lets marker labels touch', () => {
    const marker = fc.record({ label: fc.string({ maxLength: 30 }), x: fc.integer({ min: -20, max: 120 }) });
    const property = fc.property(fc.array(marker, { maxLength: 8 }), (markers) => {
      const flags = placeMarkers(markers, { min: 0, max: 100, interval: 10 }, 50, 500);
      expect(flags).toHaveLength(markers.length);
      for (const one of flags) {
        const touching = flags.filter(
          (other) => other.row === one.row && other.startPx < one.endPx && one.startPx < other.endPx,
        );
        expect(touching).toEqual([one]);
        expect(one.startPx >= 0 && one.endPx <= 550).toBe(true);
      }
    });
    fc.assert(property, { seed: 1 });
  });

  it('rounds an axis outwards to whole steps', () => {
    expect(niceScale([873, 1141], 10)).toEqual({ min: 850, max: 1150, interval: 50 });
    expect(niceScale([0, 100], 7)).toEqual({ min: 0, max: 100, interval: 20 });
  });
});

describe('the files of a report', () => {
  it('are the page, a CSV for each table, and its own', () => {
    const files = reportToFiles(sampleReport());
    expect(files.map(({ name }) => name)).toEqual(['report.html', 'chips.csv', 'slowest.sdc']);
    expect(files[1].text.trimEnd().split('\r\n')).toHaveLength(1001);
  });

  it('keep formulas as text and negative numbers as numbers', () => {
    const columns = [{ name: '=a' }, { name: 'Slack', unit: 'ns', decimals: 1 }];
    const rows = [
      ['=1+1', -0.125],
      ['a,"b"', null],
      [' @x', 2],
      ['-n', Infinity],
    ];
    expect(tableToCsv({ id: 't', title: 't', columns, rows })).toBe(
      `'=a,Slack (ns)\r\n'=1+1,-0.125\r\n"a,""b""",\r\n' @x,2\r\n'-n,\r\n`,
    );
  });
});
