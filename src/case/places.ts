import type { Georeference } from '../data/georeference.ts';
import type { Numeric } from '../data/schema.ts';
import { type Conditions, edgesOf } from '../equations/conditions.ts';
import type { Formulas } from '../equations/equation.ts';
import { moveToSite, newScope } from '../equations/inputs.ts';
import { formatPoint, InputError } from '../errors.ts';
import type { Places } from '../forcing/formula-events.ts';
import { boundingBox, cellLocator } from '../mesh/locate.ts';
import type { Mesh } from '../mesh/mesh.ts';

/**
 * Returns a function that finds the cell at a place that a case names; `where` is the key.
 * On a projected mesh, a place that can be a longitude and latitude is taken as such.
 */
export function placeFinder(
  mesh: Mesh,
  formulas: Formulas,
  map: Georeference,
): (place: [Numeric, Numeric], where: string) => number {
  let locate: ReturnType<typeof cellLocator> | undefined;
  return (place, where) => {
    const [x, y] = place.map((value, axis) => formulas.number(value, `${where}[${axis}]`));
    locate ??= cellLocator(mesh);
    const degrees = map.fromDegrees([[x, y]]);
    const cell = degrees ? locate(...degrees.forward(x, y)) : locate(x, y);
    if (cell >= 0) return cell;
    const [x0, y0, x1, y1] = boundingBox(mesh);
    const corner = (east: number, north: number): string =>
      formatPoint(...(degrees?.inverse(east, north) ?? [east, north]));
    throw new InputError(
      `${where}: no cell holds ${formatPoint(x, y)}. Move it onto the mesh, which reaches from ${corner(x0, y0)} to ${corner(x1, y1)}${degrees ? ' in degrees' : ''}.`,
    );
  };
}

/** The places at which a key of the case is used: a boundary's edges, or else the cells. */
export function placesOfKey(where: string, mesh: Mesh, conditions: Conditions): Places {
  const scope = newScope();
  const condition = conditions.all.find(
    ({ key }) => where.slice(0, where.lastIndexOf('.')) === `boundaries.${key}`,
  );
  if (!condition) return { count: mesh.cellCount, scopeAt: (cell) => moveToSite(mesh, 'cells', cell, scope) };
  const edges = edgesOf(condition);
  return { count: edges.length, scopeAt: (index) => moveToSite(mesh, 'edges', edges[index], scope) };
}
