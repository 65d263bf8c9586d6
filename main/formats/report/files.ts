import type { Report, ReportFile } from '../../design/report';

/** Everything that a report leaves in a folder. */
export function reportToFiles(report: Report): ReportFile[] {
  return report.files;
}
