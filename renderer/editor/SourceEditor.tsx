import { useEffect, useLayoutEffect, useRef, type ReactNode } from 'react';
import type { Place } from '../../main/api';
import { DiagnosticList } from '../controls/DiagnosticList';
import { Empty } from '../controls/Empty';
import type { Source } from '../state/api';
import { useRequest } from '../state/use-request';
import { openDocument } from './documents';
import { useEditor } from './monaco';

export default function SourceEditor({ source, place }: { source: Source; place?: Place }): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const editor = useEditor(container, { ariaLabel: source.name });
  const { value: document, failure } = useRequest([source.hash, source.role], (signal) =>
    openDocument(source, signal),
  );

  // A layout effect is cleaned up first, while the editor still lives.
  useLayoutEffect(() => {
    if (!editor || !document) return undefined;
    editor.setModel(document.model);
    editor.restoreViewState(document.viewState ?? null);
    editor.focus();
    return () => {
      document.viewState = editor.saveViewState();
    };
  }, [editor, document]);

  useEffect(() => {
    if (!editor || !document || !place) return;
    const position = { lineNumber: place.line, column: place.column };
    editor.setPosition(position);
    editor.revealPositionInCenter(position);
    editor.focus();
  }, [editor, document, place]);

  return (
    <>
      {failure && <DiagnosticList diagnostics={failure} />}
      {!document && !failure && <Empty title="Opening…" />}
      <div className="editor" ref={container} />
    </>
  );
}
