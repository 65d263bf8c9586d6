// A project's design as the inputs of a job.
import { inputError } from '../../design/diagnostics';
import { sourcesOf, type Inputs, type SourceRole } from '../../design/source';
import { hasContent, withProject } from '../../project/database';
import { adoptInputs, currentInputs, listSources } from '../../project/sources';

function ofRoles(inputs: Inputs, roles: readonly SourceRole[]): Inputs {
  const sources = inputs.sources.filter(({ role }) => roles.includes(role));
  const resolveInclude: Inputs['resolveInclude'] = (wanted, from) => {
    const found = inputs.resolveInclude(wanted, from);
    if (found && !sources.some(({ name }) => name === found.name))
      sources.push({ ...found, role: 'included' });
    return found;
  };
  return { ...inputs, sources, resolveInclude };
}

/** The project's files of these roles, as a command line would have named them. */
export function designInputs(file: string, roles: readonly SourceRole[]): Inputs {
  const inputs = withProject(file, 'read', currentInputs);
  if (sourcesOf(inputs, 'netlist').length === 0)
    throw inputError('project/no-netlist', 'the project has no netlist; add one first');
  return ofRoles(inputs, roles);
}

/** As `designInputs`, with the `given` files in place of those of their kind; nothing if there is no design yet. */
export function storedDesign(file: string, roles: readonly SourceRole[], given: Inputs): Inputs | undefined {
  const stored = hasContent(file) ? withProject(file, 'read', currentInputs) : undefined;
  if (!stored || !roles.includes('netlist') || sourcesOf(stored, 'netlist').length === 0) return undefined;
  const inputs: Inputs = {
    sources: [...stored.sources.filter(({ role }) => sourcesOf(given, role).length === 0), ...given.sources],
    top: given.top ?? stored.top,
    resolveInclude: (wanted, from) =>
      (given.sources.includes(from) ? given : stored).resolveInclude(wanted, from),
  };
  return ofRoles(inputs, roles);
}

/** A run on other files leaves a project's design as it is. */
export const adoptIfEmpty: typeof adoptInputs = (project, inputs, diskPathOf) => {
  if (listSources(project).length === 0) adoptInputs(project, inputs, diskPathOf);
};
