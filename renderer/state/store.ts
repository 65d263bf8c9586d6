// All that views share. Actions change it; views read it through `useStore`.
import { useSyncExternalStore } from 'react';
import type { Diagnostic, Place, TaskLabel, TaskProgress } from '../../main/api';
import { diagnosticsOf, type Project, type Workbench } from './api';

export type View =
  | { kind: 'start' }
  | { kind: 'source'; id: number; place?: Place }
  | { kind: 'job'; name: string }
  | { kind: 'run'; id: number }
  | { kind: 'chips' }
  | { kind: 'export'; chip?: string; supplyV?: string };

export type FormValues = Record<string, string | boolean | undefined>;

export interface State {
  workbench?: Workbench;
  project?: Project;
  view: View;
  /** From the latest check of the sources. */
  problems: Diagnostic[];
  isChecking: boolean;
  hasUnsavedEdits: boolean;
  tasks: (TaskLabel & { progress?: TaskProgress })[];
  /** Why the latest action failed. */
  failure?: Diagnostic[];
  /** How the latest task ended. */
  status: string;
  /** What was typed into each job's form. */
  forms: Record<string, FormValues | undefined>;
  projectDialog?: 'open' | 'create';
}

let state: State = {
  view: { kind: 'start' },
  problems: [],
  isChecking: false,
  hasUnsavedEdits: false,
  tasks: [],
  status: '',
  forms: {},
};
const listeners = new Set<() => void>();

export function getState(): State {
  return state;
}

export function setState(changes: Partial<State>): void {
  state = { ...state, ...changes };
  for (const listener of listeners) listener();
}

export function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function useStore<Key extends keyof State>(key: Key): State[Key] {
  return useSyncExternalStore(subscribe, () => state[key]);
}

export function show(view: View): void {
  setState({ view });
}

/** Runs an action and shows its failure, if any. */
export async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    setState({ failure: diagnosticsOf(error) });
  }
}

/** The path parameter that names the open project. */
export function inProject(): { project: string } {
  if (!state.project) throw new Error('Open or create a project first.');
  return { project: state.project.handle };
}
