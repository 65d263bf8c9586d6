// Monaco, with only the features in use and its worker from our own bundle.
import * as monaco from 'monaco-editor/editor';
import EditorWorker from 'monaco-editor/editor/editor.worker?worker';
import 'monaco-editor/features/bracketMatching/register';
import 'monaco-editor/features/clipboard/register';
import 'monaco-editor/features/codeEditor/register';
import 'monaco-editor/features/codicon/register';
import 'monaco-editor/features/comment/register';
import 'monaco-editor/features/contextmenu/register';
import 'monaco-editor/features/find/register';
import 'monaco-editor/features/gotoError/register';
import 'monaco-editor/features/gotoLine/register';
import 'monaco-editor/features/hover/register';
import 'monaco-editor/features/linesOperations/register';
import 'monaco-editor/features/multicursor/register';
import 'monaco-editor/features/readOnlyMessage/register';
import 'monaco-editor/features/toggleTabFocusMode/register';
import 'monaco-editor/features/wordOperations/register';
import { useEffect, useState, type RefObject } from 'react';
import { registerLanguages } from './languages';

self.MonacoEnvironment = { getWorker: () => new EditorWorker() };
registerLanguages();

// The stock light theme shows attributes in the red of errors.
const lightRules = [{ token: 'attribute.name', foreground: '7a3e9d' }];
monaco.editor.defineTheme('light', { base: 'vs', inherit: true, rules: lightRules, colors: {} });
const darkColors = { 'editor.background': '#1b1e24' };
monaco.editor.defineTheme('dark', { base: 'vs-dark', inherit: true, rules: [], colors: darkColors });
const darkScheme = matchMedia('(prefers-color-scheme: dark)');
const followScheme = (): void => monaco.editor.setTheme(darkScheme.matches ? 'dark' : 'light');
darkScheme.addEventListener('change', followScheme);
followScheme();

export { monaco };

/** An editor inside `container`, for as long as the component lives. It starts with no model. */
export function useEditor(
  container: RefObject<HTMLElement | null>,
  options: monaco.editor.IStandaloneEditorConstructionOptions,
): monaco.editor.IStandaloneCodeEditor | undefined {
  const [editor, setEditor] = useState<monaco.editor.IStandaloneCodeEditor>();
  useEffect(() => {
    if (!container.current) return undefined;
    const created = monaco.editor.create(container.current, {
      model: null,
      automaticLayout: true,
      minimap: { enabled: false },
      fontSize: 12.5,
      padding: { top: 6 },
      scrollBeyondLastLine: false,
      fixedOverflowWidgets: true,
      ...options,
    });
    setEditor(created);
    return () => created.dispose();
  }, []);
  return editor;
}
