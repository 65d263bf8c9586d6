import path from 'node:path';
import type { Report } from '../design/report';
import { reportToJson } from '../formats/report/json';
import { reportToText } from '../formats/report/terminal';
import { writeWholeFile } from './write-file';

/** Writes a report's files into `folder` and returns their paths. */
export async function saveReport(report: Report, folder: string): Promise<string[]> {
  // Loaded late, because the chart library is large.
  const { reportToFiles } = await import('../formats/report/files');
  return reportToFiles(report).map(({ name, text }) => {
    const file = path.join(folder, name);
    writeWholeFile(file, text);
    return file;
  });
}

export function printReport(report: Report, asJson: boolean, savedFiles: readonly string[] = []): void {
  if (asJson) {
    process.stdout.write(`${JSON.stringify(reportToJson(report, savedFiles))}\n`);
    return;
  }
  const saved = savedFiles.length > 0 ? ['\nWritten:', ...savedFiles.map((file) => `  ${file}`), ''] : [];
  process.stdout.write(reportToText(report, process.stdout.columns) + saved.join('\n'));
}
