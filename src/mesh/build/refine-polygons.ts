import { pick } from '../data-arrays.ts';
import { type DataArray, type Mesh, ringOf, type Triangulation } from '../mesh.ts';
import { STRAIGHT, splitConvex, squaredDistance, turnAt } from '../plane.ts';
import { cutAt, keepPolygons } from '../repair/polygons.ts';
import { sidesOf } from '../sides.ts';

/**
 * Cuts a triangle into four, and any other cell into a quadrilateral for each corner. A hanging node is no corner
 * here, and is found again afterwards.
 */
export function splitPolygons(mesh: Mesh): Triangulation {
  const { points, source } = mesh;
  const oldCount = points.length / 2;
  /** By new point: the old ones whose mean it is. */
  const means: number[][] = [];
  const middles = new Map<number, number>();
  const keyOf = (a: number, b: number): number => Math.min(a, b) * oldCount + Math.max(a, b);

  const inSourceOrder = Uint32Array.from(mesh.sourceCells.keys()).sort(
    (a, b) => mesh.sourceCells[a] - mesh.sourceCells[b],
  );
  const outlines = Array.from(inSourceOrder, (cell) => {
    const ring = ringOf(mesh, cell);
    const onBoundary = sidesOf(mesh, cell).map((side) => mesh.twins[side] < 0);
    const corners = ring.filter(
      (_, k) => turnAt(points, ring, k) > STRAIGHT || onBoundary[k] || onBoundary.at(k - 1),
    );
    corners.forEach((a, k) => {
      const b = corners[(k + 1) % corners.length];
      const gap = (point: number): number =>
        Math.hypot(
          ...[0, 1].map(
            (axis) => points[2 * point + axis] - (points[2 * a + axis] + points[2 * b + axis]) / 2,
          ),
        );
      const there = ring.find(
        (point) =>
          gap(point) < STRAIGHT * Math.sqrt(squaredDistance(points, a, b)) && !corners.includes(point),
      );
      if (!middles.has(keyOf(a, b))) middles.set(keyOf(a, b), there ?? oldCount + means.push([a, b]) - 1);
    });
    return corners;
  });
  const children = outlines.flatMap((corners, parent) => {
    const after = corners.map((a, k) => middles.get(keyOf(a, corners[(k + 1) % corners.length])) as number);
    const centre = corners.length > 3 ? [oldCount + means.push(corners) - 1] : [];
    const rings = corners.map((corner, k) => [corner, after[k], ...centre, after.at(k - 1) as number]);
    return [...rings, ...(centre.length > 0 ? [] : [after])].map((ring) => ({ ring, parent }));
  });

  const extended = ({ components, values }: DataArray): DataArray => {
    const longer = new Float64Array(values.length + components * means.length);
    longer.set(values);
    means.forEach((among, index) => {
      for (let k = 0; k < components; k++)
        longer[values.length + components * index + k] =
          among.reduce((sum, point) => sum + values[components * point + k], 0) / among.length;
    });
    return { components, values: longer };
  };
  const xy = extended({ components: 2, values: points }).values;
  const childOf = children.flatMap(({ ring }, child) => ring.slice(2).map(() => child));
  const parentOf = childOf.map((child) => children[child].parent);
  const middleOf = (a: number, b: number): number[] => [middles.get(keyOf(a, b)) ?? []].flat();
  const refined = {
    points: xy,
    triangles: Uint32Array.from(children.flatMap(({ ring }) => splitConvex(xy, ring))),
    boundaries: new Map([...(source.boundaries ?? [])].map(([name, ends]) => [name, cutAt(ends, middleOf)])),
    pointData: new Map([...(source.pointData ?? [])].map(([name, array]) => [name, extended(array)])),
    cellData: new Map([...(source.cellData ?? [])].map(([name, array]) => [name, pick(array, parentOf)])),
    file: source.file,
    notes: source.notes,
  };
  return keepPolygons(refined, childOf);
}
