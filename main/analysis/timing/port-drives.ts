// What drives each input port: a fixed slew, a resistance or a library cell, all expressed as arc models.
import { COMBINATIONAL_ARC, LAUNCH_ARC, PORT_ARC, TRISTATE_ARC } from '#core/interface';
import { constraintsOf, type Constraint, type ConstraintOf } from '../../design/constraints';
import { inputError } from '../../design/diagnostics';
import { entryOf } from '../../design/grouping';
import { EDGES, RISE, findCell, type Corner, type Edge } from '../../design/library';
import { BOUNDS, edgeBound, setSelected, type EdgeBoundValues } from './bounds';
import { arcShapesOf, constantTable, type ArcModel, type ArcShape } from './cell-arcs';
import type { DesignObjects } from './design-objects';

type DriveConstraint = ConstraintOf<'inputTransition' | 'drivingCell' | 'drive'>;

const DRIVING_KINDS: number[] = [COMBINATIONAL_ARC, TRISTATE_ARC, LAUNCH_ARC];

function drivingCellModels(drive: ConstraintOf<'drivingCell'>, corner: Corner, edge: Edge): ArcModel[] {
  const named = corner.libraries.find(({ name }) => name === drive.library);
  const cell = named?.cell(drive.cell) ?? findCell(corner, drive.cell);
  if (!cell)
    throw inputError('sdc/unknown-cell', `corner ${corner.name} has no cell ${drive.cell}`, drive.place);
  const output = cell.pins.findIndex(({ name, direction }) =>
    drive.pin ? name === drive.pin : direction === 'output',
  );
  const arcs = (arcShapesOf(cell, new Uint8Array(cell.pins.length), () => false)[output] ?? []).filter(
    ({ kind }) => DRIVING_KINDS.includes(kind),
  );
  // Without -from_pin, the cell's first input stands for all.
  const input = drive.fromPin
    ? cell.pins.findIndex(({ name }) => name === drive.fromPin)
    : Math.min(...arcs.map(({ from }) => from));
  return arcs
    .filter(({ from, toEdge }) => from === input && toEdge === edge)
    .flatMap(({ models, fromEdge }) => {
      const inputSlewNs = fromEdge === RISE ? drive.inputSlewRiseNs : drive.inputSlewFallNs;
      return models.map((model) => ({ ...model, inputSlewNs }));
    });
}

function modelsOf(drive: DriveConstraint | undefined, corner: Corner, edge: Edge): ArcModel[] {
  if (drive?.kind === 'drivingCell') return drivingCellModels(drive, corner, edge);
  if (drive?.kind === 'drive') {
    const resistanceTimesLoad = { rows: [0], columns: [0, 1], values: [0, drive.resistanceKohm] };
    return [{ delayNs: resistanceTimesLoad, slewNs: resistanceTimesLoad }];
  }
  return [{ delayNs: constantTable(0), slewNs: constantTable(drive?.slewNs ?? 0) }];
}

/** The two arcs, rising and falling, of each input port. Ports that are driven alike get the same array. */
export function portDriveShapes(
  objects: DesignObjects,
  constraints: readonly Constraint[],
  corner: Corner,
): (port: number) => ArcShape[] {
  const statements = constraintsOf(constraints, 'inputTransition', 'drivingCell', 'drive');
  const chosen = new Map<number, EdgeBoundValues>();
  statements.forEach((statement, index) => {
    for (const port of objects.pinsOf(statement.objects))
      setSelected(
        entryOf(chosen, port, () => []),
        statement,
        index,
      );
  });
  const shared = new Map<string, ArcShape[]>();
  return (port) => {
    const indices = chosen.get(port) ?? [];
    return entryOf(shared, indices.join(), () =>
      EDGES.map((edge) => {
        const models = BOUNDS.flatMap((bound) => {
          const index = indices[edgeBound(edge, bound)];
          const drive = index === undefined ? undefined : statements[index];
          return modelsOf(drive, corner, edge).map((model) => ({ ...model, bound }));
        });
        return { kind: PORT_ARC, from: 0, to: 0, fromEdge: edge, toEdge: edge, models };
      }),
    );
  };
}
