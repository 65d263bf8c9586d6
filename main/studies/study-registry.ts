import type { Study } from './study';

/** A study is the default export of its folder, and a line here under its name. Only those in use are loaded. */
export const STUDIES: Record<string, () => Promise<{ default: Study }>> = {
  testability: () => import('./test/testability'),
};

export function loadStudies(names: readonly string[] = Object.keys(STUDIES)): Promise<Study[]> {
  return Promise.all(names.map(async (name) => (await STUDIES[name]()).default));
}
