// The velocities that arrows and particles follow.
import type { Model } from '../../equations/equation.ts';
import { pickCells } from '../../methods/backend.ts';
import { findField, mapState } from '../../run/fields.ts';
import type { Run } from '../../run/run.ts';
import { rangesOf } from '../paint/painter.ts';
import type { Point, Sight } from '../protocol.ts';

/** In CSS pixels. */
const SPACING = 9;
/** Fetching one cell from a GPU costs about as much as fetching this many in a row. */
const COST_OF_LONE_CELL = 30;

export function hasFlow({ velocityIn, fields, carriedByFlow }: Model): boolean {
  return velocityIn !== undefined || (!carriedByFlow && fields.some(({ name }) => name === 'vx'));
}

export function latticePoints(sight: Sight): { columns: number; rows: number; points: Point[] } {
  const [columns, rows] = [sight.width, sight.height].map((pixels) =>
    Math.max(2, Math.round(pixels / sight.pixelRatio / SPACING)),
  );
  const [[left, right], [bottom, top]] = rangesOf(sight);
  const points = Array.from(
    { length: columns * rows },
    (_, i): Point => [
      left + (((i % columns) + 0.5) / columns) * (right - left),
      top - ((Math.floor(i / columns) + 0.5) / rows) * (top - bottom),
    ],
  );
  return { columns, rows, points };
}

/** Two numbers for each cell, which are NaN for the cell -1 and on dry ground. */
export async function velocitiesIn(run: Run, cells: number[]): Promise<Float32Array> {
  const { model } = run.setup.problem;
  const inside = [...new Set(cells)].filter((cell) => cell >= 0);
  const found = model.velocityIn
    ? inside.map((cell) => model.velocityIn?.(cell, run.time))
    : await solvedVelocities(run, inside);
  const byCell = new Map(inside.map((cell, index) => [cell, found[index]]));
  return Float32Array.from(cells.flatMap((cell) => byCell.get(cell) ?? [Number.NaN, Number.NaN]));
}

async function solvedVelocities({ backend, setup }: Run, cells: number[]): Promise<(Point | undefined)[]> {
  const { model, mesh } = setup.problem;
  const state =
    COST_OF_LONE_CELL * cells.length < mesh.cellCount
      ? await backend.readCells(cells)
      : pickCells(await backend.read('state'), cells, model.conserved.length);
  const column = (name: string): Float64Array => mapState(model, state, findField(model, name).of, cells);
  const [vx, vy, depths] = [
    column('vx'),
    column('vy'),
    model.wetDepth === undefined ? undefined : column('h'),
  ];
  return cells.map((_, i) => (depths && depths[i] <= (model.wetDepth ?? 0) ? undefined : [vx[i], vy[i]]));
}
