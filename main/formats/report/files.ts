import type { Report, ReportFile } from '../../design/report';
import { tableToCsv } from './csv';
import { reportToHtml } from './html';

/** Everything that a report leaves in a folder. */
export function reportToFiles(report: Report): ReportFile[] {
  return [
    { name: 'report.html', text: reportToHtml(report) },
    ...report.tables.map((table) => ({ name: `${table.id}.csv`, text: tableToCsv(table) })),
    ...report.files,
  ];
}
