// The projects that a user has opened. Routes name a project by its handle, so two windows never mix theirs up.
import { createHash } from 'node:crypto';
import { homedir } from 'node:os';
import path from 'node:path';
import { inputError } from '../design/diagnostics';
import { PROJECT_EXTENSION, hasContent, withProject, type Access, type Project } from '../project/database';
import { listRuns } from '../project/runs';
import { adoptInputs, listSources } from '../project/sources';
import { exampleInputs } from '../studies/projects/example';
import { CHARACTERIZATION } from '../studies/projects/record';
import type { Host } from './host';
import { TaskRunner } from './tasks/runner';

function userDataFolder(): string {
  const { XDG_DATA_HOME, APPDATA } = process.env;
  const usual = process.platform === 'darwin' ? 'Library/Application Support' : '.local/share';
  return path.join(XDG_DATA_HOME || APPDATA || path.join(homedir(), usual), 'guardband');
}

export class Session {
  readonly tasks: TaskRunner;
  /** By handle, the latest opened last. */
  private readonly files = new Map<string, string>();

  constructor(readonly host: Host) {
    this.tasks = new TaskRunner(host.threads);
  }

  get opened(): { handle: string; path: string }[] {
    return [...this.files].map(([handle, file]) => ({ handle, path: file })).reverse();
  }

  /** Returns the project's handle. */
  open(file: string, access: Access): string {
    withProject(file, access, () => undefined);
    const absolute = path.resolve(file);
    const handle = createHash('sha256').update(absolute).digest('hex').slice(0, 12);
    this.files.delete(handle);
    this.files.set(handle, absolute);
    return handle;
  }

  create(name: string): string {
    const file = name.endsWith(PROJECT_EXTENSION) ? name : name + PROJECT_EXTENSION;
    if (hasContent(file))
      throw inputError('project/exists', `${file} exists already; open it, or choose another name`);
    return this.open(file, 'create');
  }

  /** The example is the user's own copy: edits and runs stay from one start to the next. */
  openExample(): string {
    const file = path.resolve(userDataFolder(), `example${PROJECT_EXTENSION}`);
    const handle = this.open(file, 'create');
    const hasRuns = this.use(handle, 'change', (project) => {
      if (listSources(project).length === 0) adoptInputs(project, exampleInputs(), () => null);
      return listRuns(project).length > 0;
    });
    if (!hasRuns && this.tasks.runningIn(file).length === 0) {
      const order = { file, job: CHARACTERIZATION.name, options: {}, seed: this.host.seed };
      this.tasks.start('run', order, 'Characterizing the example');
    }
    return handle;
  }

  fileOf(handle: string): string {
    const file = this.files.get(handle);
    if (file === undefined)
      throw inputError('api/unknown-project', 'this project is not open; open it again');
    return file;
  }

  use<T>(handle: string, access: Access, work: (project: Project) => T): T {
    return withProject(this.fileOf(handle), access, work);
  }
}
