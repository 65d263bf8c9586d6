// One Monaco model for each source that has been opened, so that undo and the cursor survive a change of view.
import type { Diagnostic } from '../../main/api';
import { reply, sourceApi, type Source } from '../state/api';
import { isUnsaved, noteEdit } from '../state/edits';
import { sourceParam } from '../state/project';
import { getState, subscribe } from '../state/store';
import { languageOf } from './languages';
import { monaco } from './monaco';

export interface SourceDocument {
  name: string;
  model: monaco.editor.ITextModel;
  /** Of the revision that the model was last in step with. */
  hash?: string;
  viewState?: monaco.editor.ICodeEditorViewState | null;
}

const SEVERITIES = {
  error: monaco.MarkerSeverity.Error,
  warning: monaco.MarkerSeverity.Warning,
  note: monaco.MarkerSeverity.Info,
};

const documents = new Map<number, SourceDocument>();
let isReloading = false;

function mark({ name, model }: SourceDocument, problems: readonly Diagnostic[]): void {
  const markers = problems.flatMap(({ severity, message, code, place }) => {
    if (place?.file !== name) return [];
    const { lineNumber, column } = model.validatePosition({ lineNumber: place.line, column: place.column });
    const wordLength =
      /^(\\\S+|[-.]?[\w$]+)/.exec(model.getLineContent(lineNumber).slice(column - 1))?.[0].length ?? 1;
    const range = {
      startLineNumber: lineNumber,
      startColumn: column,
      endLineNumber: lineNumber,
      endColumn: column + wordLength,
    };
    return { severity: SEVERITIES[severity], message, code, ...range };
  });
  monaco.editor.setModelMarkers(model, 'guardband', markers);
}

function createDocument({ id, name }: Source, text: string, hash: string): SourceDocument {
  const document: SourceDocument = { name, hash, model: monaco.editor.createModel(text) };
  document.model.onDidChangeContent(() => {
    if (!isReloading)
      noteEdit(id, {
        readText: () => document.model.getValue(),
        onSaved: (saved) => (document.hash = saved),
      });
  });
  documents.set(id, document);
  mark(document, getState().problems);
  return document;
}

/** As an edit, so that undo brings back what was there. */
function reload(document: SourceDocument, text: string, hash: string): void {
  const { model } = document;
  document.hash = hash;
  if (model.getValue() === text) return;
  isReloading = true;
  model.pushStackElement();
  model.pushEditOperations(null, [{ range: model.getFullModelRange(), text }], () => null);
  model.pushStackElement();
  isReloading = false;
}

/** The source's document, with the project's latest text unless the user is ahead of it. */
export async function openDocument(source: Source, signal: AbortSignal): Promise<SourceDocument> {
  let document = documents.get(source.id);
  if (document?.hash !== source.hash || !document) {
    const version = document?.model.getVersionId();
    const { text, hash } = await reply(sourceApi.$get({ param: sourceParam(source) }));
    signal.throwIfAborted();
    document ??= createDocument(source, text, hash);
    if (version === document.model.getVersionId() && !isUnsaved(source.id)) reload(document, text, hash);
  }
  monaco.editor.setModelLanguage(document.model, languageOf(source.name, source.role));
  return document;
}

let seen = getState();
subscribe(() => {
  const before = seen;
  seen = getState();
  if (seen.project?.handle !== before.project?.handle) {
    for (const { model } of documents.values()) model.dispose();
    documents.clear();
  }
  if (seen.problems !== before.problems)
    for (const document of documents.values()) mark(document, seen.problems);
});
