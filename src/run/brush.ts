// Paints into a run. What that adds or takes away counts among the budget's sources.
import type { Setup } from '../case/setup.ts';
import type { Field } from '../equations/equation.ts';
import { distance, nearestOn, type Point } from '../mesh/mesher/outline.ts';
import type { Run } from './run.ts';

export interface Stroke {
  /** A key of the case's `initial`. */
  field: string;
  /** What is added to an amount, or what anything else is set to. */
  value: number;
  radius: number;
  /** How much longer a unit of y counts than a unit of x. */
  stretch: number;
  path: Point[];
}

const AMOUNTS = ['h', 'p', 'rho'];
/** Parts of a state that no key of `initial` gives. */
const UNGIVEN = ['infiltrated', 'vorticity'];
const UNPAINTED = ['level', 'vx', 'vy'];

/** The fields that can be painted, the most telling first. */
export function paintable({ initialKeys, problem: { model } }: Setup): (Field & { adds: boolean })[] {
  const isFlow = !model.carriedByFlow;
  const unpainted = [...(isFlow ? UNPAINTED : []), ...(model.unpainted ?? [])];
  return model.fields
    .filter(({ name }) => initialKeys.includes(name) && !unpainted.includes(name))
    .map((field) => ({ ...field, adds: isFlow && AMOUNTS.includes(field.name) }))
    .sort((a, b) => Number(b.name === 'p') - Number(a.name === 'p'));
}

/** `cover` is, by cell, how fully earlier parts of the same stroke have covered it. No cell is painted twice over. */
export async function paintInto(run: Run, stroke: Stroke, cover: Map<number, number>): Promise<void> {
  const { problem, initialKeys } = run.setup;
  const { mesh, model } = problem;
  const snapshot = await run.snapshot();
  const { state } = snapshot.contents;
  const totals = structuredClone(snapshot.totals);
  const width = model.conserved.length;
  const fields = initialKeys.map((key) => model.fields.find(({ name }) => name === key));
  const adds = paintable(run.setup).find(({ name }) => name === stroke.field)?.adds;
  const [painted, level] = [stroke.field, 'level'].map((key) => initialKeys.indexOf(key));
  const [least, most] = model.validRange ?? [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
  const [values, after] = [new Float64Array(model.valueCount), new Float64Array(width)];
  const kept = UNGIVEN.map((name) => model.conserved.indexOf(name)).filter((place) => place >= 0);

  for (const [cell, share] of coverOf(run.setup, stroke)) {
    const earlier = cover.get(cell) ?? 0;
    if (share <= earlier) continue;
    cover.set(cell, share);
    const before = state.subarray(cell * width, (cell + 1) * width);
    model.physics.toValues(cell, before, values);
    const given = Float64Array.from(fields, (field) => field?.of(values) ?? 0);
    const old = given[painted];
    const wanted = adds
      ? Math.max(old + (share - earlier) * stroke.value, stroke.field === 'h' ? 0 : old / 10)
      : old + ((share - earlier) / (1 - earlier)) * (Math.min(Math.max(stroke.value, least), most) - old);
    given[painted] = wanted;
    if (adds && level >= 0) given[level] += wanted - old;
    if (model.checkInitial?.(given)) continue;
    model.initialState(given, cell, after);
    for (const place of kept) after[place] = before[place];
    for (let i = 0; i < width; i++) {
      totals.sources[i] += mesh.areas[cell] * (after[i] - before[i]);
      totals.turnover[i] += mesh.areas[cell] * Math.abs(after[i] - before[i]);
    }
    before.set(after);
  }
  await run.restore({ ...snapshot, totals });
  run.clock.forgetStep();
}

/** The share is 1 within half of the radius, and fades to nothing at its rim. */
function* coverOf(
  { problem: { mesh } }: Setup,
  { path, radius, stretch }: Stroke,
): Generator<[cell: number, share: number]> {
  const points = path.map(([x, y]): Point => [x, stretch * y]);
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const [left, right, bottom, top] = [xs, ys].flatMap((all) => [
    Math.min(...all) - radius,
    Math.max(...all) + radius,
  ]);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const [x, y] = [mesh.centroids[2 * cell], stretch * mesh.centroids[2 * cell + 1]];
    if (x < left || x > right || y < bottom || y > top) continue;
    const gaps = points.map((to, i) =>
      distance(i > 0 && distance(points[i - 1], to) > 0 ? nearestOn(points[i - 1], to, [x, y]) : to, [x, y]),
    );
    const depth = Math.min(1, 2 * (1 - Math.min(...gaps) / radius));
    if (depth > 0) yield [cell, depth * depth * (3 - 2 * depth)];
  }
}
