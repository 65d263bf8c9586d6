// Brings the store up to date with the project.
import { projectApi, reply } from './api';
import { attempt, getState, inProject, setState } from './store';

let lastRefresh = 0;

export async function refreshProject(): Promise<void> {
  const refresh = ++lastRefresh;
  const project = await reply(projectApi.$get({ param: inProject() }));
  if (refresh === lastRefresh && project.handle === getState().project?.handle) setState({ project });
}

let isCheckWanted = false;

/** One check runs at a time; whatever changes meanwhile is covered by one more. */
export function checkSources(): void {
  isCheckWanted = true;
  if (getState().isChecking) return;
  setState({ isChecking: true });
  void attempt(async () => {
    try {
      while (isCheckWanted) {
        isCheckWanted = false;
        const { diagnostics } = await reply(projectApi.problems.$get({ param: inProject() }));
        if (!isCheckWanted) setState({ problems: diagnostics });
      }
    } finally {
      setState({ isChecking: false });
    }
  });
}

export async function afterDesignChange(): Promise<void> {
  checkSources();
  await refreshProject();
}
