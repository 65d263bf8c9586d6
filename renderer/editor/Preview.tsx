import { useEffect, useRef, type ReactNode } from 'react';
import { languageOf } from './languages';
import { monaco, useEditor } from './monaco';

export default function Preview({ name, text }: { name: string; text: string }): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const editor = useEditor(container, { readOnly: true, ariaLabel: 'Preview' });
  useEffect(() => {
    if (!editor) return undefined;
    const model = monaco.editor.createModel(text, languageOf(name));
    editor.setModel(model);
    return () => model.dispose();
  }, [editor, name, text]);
  return <div className="editor" ref={container} />;
}
