// The studies as a list for the terminal, and as the reference page docs/studies/reference.md.
import { flagOf, type OptionSpec } from './options';
import { FAMILIES, type Study } from './study';

function byQuestion(studies: readonly Study[]): [question: string, members: Study[]][] {
  return Object.entries(FAMILIES).flatMap(([family, question]) => {
    const members = studies.filter((study) => study.family === family);
    return members.length > 0 ? [[question, members]] : [];
  });
}

export function studiesToJson(studies: readonly Study[]): { studies: Record<string, unknown>[] } {
  return {
    studies: byQuestion(studies).flatMap(([group, members]) =>
      members.map(({ name, question, roles, options, example }) => ({
        name,
        question,
        group,
        roles,
        options,
        example: example.description,
      })),
    ),
  };
}

export function studiesToText(studies: readonly Study[]): string {
  const width = Math.max(...studies.map(({ name }) => name.length));
  return byQuestion(studies)
    .map(([question, members]) =>
      [question, ...members.map((study) => `  ${study.name.padEnd(width)}  ${study.question}`), ''].join(
        '\n',
      ),
    )
    .join('\n');
}

function describeValue(spec: OptionSpec): string {
  if (spec.kind === 'flag') return '';
  if (spec.kind === 'choice') return spec.choices.map((choice) => `\`${choice}\``).join(', ');
  if (spec.kind === 'text') return 'text';
  if (spec.kind === 'texts') return 'text, repeatable';
  const { min, max, unit } = spec;
  const kind = { integer: 'whole number', number: 'number', numbers: 'list of numbers' }[spec.kind];
  const range = `${min === undefined ? '' : ` from ${min}`}${max === undefined ? '' : ` up to ${max}`}`;
  return `${kind}${range}${unit ? `, in ${unit}` : ''}`;
}

function describeStudy({ name, question, roles, options, example }: Study): string[] {
  const rows = Object.entries(options).map(([option, spec]) => [
    `\`${flagOf(option)}\``,
    describeValue(spec),
    'default' in spec ? String(spec.default) : '',
    spec.help.replaceAll('|', '\\|'),
  ]);
  const table = [['Flag', 'Takes', 'Default', 'Meaning'], ['-', '-', '-', '-'], ...rows];
  return [
    `### [${name}](${name}.md)`,
    question,
    `It reads these kinds of file: ${roles.join(', ') || 'none'}. Its example is ${example.description}.`,
    ...(rows.length > 0 ? [table.map((cells) => `| ${cells.join(' | ')} |`).join('\n')] : []),
  ];
}

export function studiesToMarkdown(studies: readonly Study[]): string {
  const parts = byQuestion(studies).flatMap(([question, members]) => [
    `## ${question}`,
    ...members.flatMap(describeStudy),
  ]);
  return `${['# Study reference', '`guardband study --reference` prints this page.', ...parts].join('\n\n')}\n`;
}
