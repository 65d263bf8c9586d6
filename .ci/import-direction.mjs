// ESLint rule: a file's folder decides what it may import.
import path from 'node:path';

const ROOT = path.resolve(import.meta.dirname, '..');

/** Imports point down this list. Folders that share a row do not import each other. */
const LAYERS = [
  ['main/desktop', 'main/cli', 'main/server', 'main/setup'],
  ['main/api'],
  ['main/studies'],
  ['main/project'],
  ['main/analysis'],
  ['main/engine'],
  ['main/formats'],
  ['resources'],
  ['main/design'],
];

/** `guardband serve` starts the server host. */
const ALLOWED_SIDEWAYS = ['main/cli -> main/server'];

/** Packages that one folder alone may use. */
const PACKAGE_OWNERS = [
  [/^electron$/, 'main/desktop'],
  [/^better-sqlite3/, 'main/project'],
  [/^(react|react-dom|monaco-editor)(\/|$)/, 'renderer'],
];

const FOLDERS = [...LAYERS.flat(), 'renderer', 'core-as', 'test'];

const folderOf = (file) => {
  const relative = path.relative(ROOT, file).replaceAll(path.sep, '/');
  return FOLDERS.find((folder) => `${relative}/`.startsWith(`${folder}/`));
};
const depthOf = (folder) => LAYERS.findIndex((layer) => layer.includes(folder));

function violation(file, specifier, typeOnly) {
  const from = folderOf(file);
  if (from === undefined || from === 'test') return undefined;
  if (!specifier.startsWith('.')) {
    const owner = PACKAGE_OWNERS.find(([pattern]) => pattern.test(specifier))?.[1];
    return owner && owner !== from ? `Only ${owner} may import ${specifier}.` : undefined;
  }
  const to = folderOf(path.resolve(path.dirname(file), specifier));
  if (to === from || ALLOWED_SIDEWAYS.includes(`${from} -> ${to}`)) return undefined;
  if (from === 'renderer') {
    return to === 'main/api' && typeOnly ? undefined : 'The renderer imports only types, from main/api.';
  }
  const pointsDown = depthOf(from) >= 0 && depthOf(to) > depthOf(from);
  return pointsDown ? undefined : `${from} may not import ${to ?? specifier}: imports point down the layers.`;
}

export const importDirection = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const check = (node) => {
      if (typeof node.source?.value !== 'string') return;
      const typeOnly = (node.importKind ?? node.exportKind) === 'type';
      const message = violation(context.filename, node.source.value, typeOnly);
      if (message) context.report({ node, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
