import { InputError } from '../../errors.ts';
import type { Triangulation } from '../mesh.ts';
import { distance, nearestOn, type Point } from '../mesher/outline.ts';
import { nextSide } from '../sides.ts';
import { buildMesh } from './build.ts';

/**
 * Gives names to stretches of the boundary, which take the place of any that they had. Each stretch runs between the
 * nodes nearest to the ends of a line, the way round that keeps closer to it.
 */
export function nameStretches(source: Triangulation, lines: Map<string, Point[][]>): Triangulation {
  const mesh = buildMesh(source);
  const { corners, points } = mesh;
  const following = new Map(
    Array.from(mesh.boundarySides, (side) => [corners[side], corners[nextSide(mesh, side)]]),
  );
  const placeOf = (node: number): Point => [points[2 * node], points[2 * node + 1]];
  const nearest = (nodes: number[], place: Point): number =>
    nodes.reduce((best, node) =>
      distance(placeOf(node), place) < distance(placeOf(best), place) ? node : best,
    );

  function stretchAlong(line: Point[], name: string): number[] {
    const loop = [nearest([...following.keys()], line[0])];
    for (
      let node = following.get(loop[0]) as number;
      node !== loop[0] && loop.length <= following.size;
      node = following.get(node) as number
    )
      loop.push(node);
    const isClosed = line.length > 3 && distance(line[0], line[line.length - 1]) === 0;
    const end = loop.indexOf(nearest(loop, line[line.length - 1]));
    const gapTo = (node: number): number =>
      line
        .slice(1)
        .reduce(
          (least, to, k) => Math.min(least, distance(nearestOn(line[k], to, placeOf(node)), placeOf(node))),
          Infinity,
        );
    const widest = (nodes: number[]): number => nodes.reduce((most, node) => Math.max(most, gapTo(node)), 0);
    const ways = [loop.slice(0, end + 1), [...loop.slice(end), loop[0]]];
    const way = isClosed ? ways[1] : ways[Number(widest(ways[1]) < widest(ways[0]))];
    const length = line.slice(1).reduce((sum, to, k) => sum + distance(line[k], to), 0);
    if (way.length > 1 && widest(way) <= length) return way.slice(1).flatMap((node, k) => [way[k], node]);
    throw new InputError(
      `mesh.boundaries.${name}: this line does not run along any edge of the boundary. Check its coordinates, or make it longer.`,
    );
  }

  const named = new Map(
    [...lines].map(([name, each]) => [name, each.flatMap((line) => stretchAlong(line, name))]),
  );
  const boundaries = new Map(
    [...named].map(([name, ends]) => [
      name,
      Uint32Array.from([...ends, ...(source.boundaries?.get(name) ?? [])]),
    ]),
  );
  for (const [name, ends] of source.boundaries ?? [])
    if (!named.has(name)) boundaries.set(name, Uint32Array.from(ends));
  return { ...source, boundaries };
}
