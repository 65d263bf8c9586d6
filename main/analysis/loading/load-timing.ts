import type { DelayAnnotations, Parasitics } from '../../design/annotations';
import type { Constraint } from '../../design/constraints';
import { Diagnostics, inputError } from '../../design/diagnostics';
import type { Corner } from '../../design/library';
import type { Design } from '../../design/netlist';
import { sourcesOf, type Inputs, type Source, type SourceRole } from '../../design/source';
import { defaultConstraints } from '../timing/default-constraints';
import type { DelayModel } from '../timing/rc-nets';
import { Timer, type TimerOptions } from '../timing/timer';
import { loadConstraints } from './load-constraints';
import { loadDesign } from './load-design';

/** A design with everything that its timing depends on. */
export interface TimedDesign {
  design: Design;
  constraints: Constraint[];
  /** No SDC was given, so `constraints` are the defaults. */
  constraintsAssumed: boolean;
  annotations?: DelayAnnotations;
  parasitics?: Parasitics;
  delayModel?: DelayModel;
}

export function onlySource(inputs: Inputs, role: SourceRole): Source | undefined {
  const [first, second] = sourcesOf(inputs, role) as (Source | undefined)[];
  if (first && second)
    throw inputError(
      'file/one-only',
      `give one ${role.toUpperCase()} file, not both ${first.name} and ${second.name}`,
    );
  return first;
}

export async function loadTimedDesign(
  inputs: Inputs,
  diagnostics: Diagnostics,
  delayModel?: DelayModel,
): Promise<TimedDesign> {
  const design = await loadDesign(inputs, diagnostics);
  const { netlist, nominal } = design;
  const [sdf, spef] = [onlySource(inputs, 'sdf'), onlySource(inputs, 'spef')];
  const annotations = sdf && (await import('../../formats/sdf/read')).readSdf(sdf, netlist, diagnostics);
  const parasitics = spef && (await import('../../formats/spef/read')).readSpef(spef, netlist, diagnostics);
  const constraintsAssumed = sourcesOf(inputs, 'sdc').length === 0;
  const constraints = constraintsAssumed
    ? defaultConstraints(netlist, {
        corner: nominal,
        annotations,
        parasitics,
        delayModel,
        diagnostics: new Diagnostics(),
      })
    : loadConstraints(inputs, design, diagnostics);
  diagnostics.throwOnErrors();
  return { design, constraints, constraintsAssumed, annotations, parasitics, delayModel };
}

/** Warnings do not depend on the corner, so only a caller's first timer need be given `diagnostics`. */
export function timerFor(timed: TimedDesign, corner: Corner, options: Partial<TimerOptions> = {}): Timer {
  const { design, constraints, annotations, parasitics, delayModel } = timed;
  const diagnostics = options.diagnostics ?? new Diagnostics();
  return new Timer(design.netlist, constraints, {
    corner,
    annotations,
    parasitics,
    delayModel,
    ...options,
    diagnostics,
  });
}
