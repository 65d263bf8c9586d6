// The pieces of Liberty that the built-in library is written in. Units are ns, pF, nW and pJ.

export const SLEWS_NS = [0, 0.015, 0.04, 0.1, 0.25, 0.6];
/** For drive 1; a stronger cell's loads grow with it. */
export const LOADS_PF = [0, 0.002, 0.006, 0.016, 0.04, 0.1];
export const CHECK_SLEWS_NS = [0, 0.04, 0.15, 0.6];

export const rounded = (value: number): number => Number(value.toPrecision(5));

const quoted = (values: number[]): string => `"${values.map(rounded).join(', ')}"`;

/** Falsy lines are left out. */
export function group(type: string, name: string, lines: (string | false | undefined)[]): string {
  const body = lines.filter(Boolean).join('\n').replaceAll('\n', '\n  ');
  return `${type} (${name}) {\n  ${body}\n}`;
}

export function template(type: string, name: string, axes: [variable: string, points: number[]][]): string {
  return group(type, name, [
    ...axes.map(([variable], at) => `variable_${at + 1} : ${variable};`),
    ...axes.map(([, points], at) => `index_${at + 1} (${quoted(points)});`),
  ]);
}

export function table(type: string, templateName: string, rows: number[][], loadsPf?: number[]): string {
  return group(type, templateName, [
    loadsPf && `index_1 (${quoted(SLEWS_NS)});\nindex_2 (${quoted(loadsPf)});`,
    `values (${rows.map(quoted).join(', \\\n        ')});`,
  ]);
}
