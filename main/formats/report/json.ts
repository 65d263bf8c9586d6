import type { Report } from '../../design/report';

/** The document that `--json` prints. Files appear by name, or by path once they are saved. */
export function reportToJson(report: Report, savedFiles: readonly string[] = []): Record<string, unknown> {
  const { data, files, ...rest } = report;
  return { ...data, ...rest, files: savedFiles.length > 0 ? savedFiles : files.map((file) => file.name) };
}
