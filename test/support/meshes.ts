import fc from 'fast-check';
import { InputError } from '../../src/errors.ts';
import { generate } from '../../src/mesh/build/generators.ts';
import { seededRandom } from '../../src/mesh/random.ts';
import { midpoint, sideLength } from '../../src/mesh/sides.ts';
import { cellOf, nextSide } from '../../src/mesh/triangles.ts';

export const UNIT_BOX = [0, 0, 1, 1] as const;

/** Throws unless the mesh keeps every promise of the `Mesh` type. Returns its area. */
export function checkMesh(mesh) {
  const { cellCount, corners, points, twins, areas, centroids, boundarySides, sourceCells, source } = mesh;
  const must = (holds, what, where = '') => {
    if (!holds) throw new Error(`Broken mesh: ${what} ${where}`);
  };
  const image = (corner) => mesh.periodicImages?.[corners[corner]] ?? corners[corner];
  must(corners.length === 3 * cellCount && twins.length === 3 * cellCount, 'three sides a cell');
  must(areas.length === cellCount && centroids.length === 2 * cellCount, 'one area and centroid a cell');
  must(
    source.triangles.length === 3 * cellCount && new Set(sourceCells).size === cellCount,
    'every cell once',
  );

  for (let cell = 0; cell < cellCount; cell++) {
    const own = [corners[3 * cell], corners[3 * cell + 1], corners[3 * cell + 2]];
    must(
      [0, 1, 2].every((k) => own.includes(source.triangles[3 * sourceCells[cell] + k])),
      'corners of',
      cell,
    );
    const [[ax, ay], [bx, by], [cx, cy]] = own.map((p) => [points[2 * p], points[2 * p + 1]]);
    const [left, right] = [(cx - bx) * (ay - by), (cy - by) * (ax - bx)];
    const perimeter =
      Math.hypot(bx - ax, by - ay) + Math.hypot(cx - bx, cy - by) + Math.hypot(ax - cx, ay - cy);
    must(left > right, 'anticlockwise cell', cell);
    must(Math.abs(areas[cell] - (left - right) / 2) <= 1e-15 * perimeter ** 2, 'area of', cell);
    const miss = Math.hypot(
      centroids[2 * cell] - (ax + bx + cx) / 3,
      centroids[2 * cell + 1] - (ay + by + cy) / 3,
    );
    must(miss <= 1e-15 * (Math.hypot(ax, ay) + perimeter), 'centroid of', cell);
  }

  const rim = new Set();
  twins.forEach((twin, side) => {
    if (twin < 0) {
      must(boundarySides[~twin] === side, 'boundary edge of side', side);
      must(!rim.has(`${corners[nextSide(side)]} ${corners[side]}`), 'unlinked neighbour at side', side);
      rim.add(`${corners[side]} ${corners[nextSide(side)]}`);
    } else {
      must(twins[twin] === side && cellOf(twin) !== cellOf(side), 'twin of side', side);
      must(image(side) === image(nextSide(twin)), 'ends of side', side);
    }
  });
  must(rim.size === boundarySides.length, 'one side a boundary edge');

  let covered = 0;
  for (const { name, first, count } of mesh.boundaries) {
    must(first === covered && count > 0, 'run of boundary', name);
    covered += count;
  }
  must(covered === boundarySides.length, 'boundaries cover the rim');
  must(new Set(mesh.boundaries.map(({ name }) => name)).size === mesh.boundaries.length, 'distinct names');
  must(
    mesh.periodicImages?.every((p) => mesh.periodicImages[p] === p) ?? true,
    'images stand for themselves',
  );
  return areas.reduce((sum, area) => sum + area, 0);
}

/** The source with every point moved by `move(x, y) => [x, y]`. */
export function mapPoints(source, move) {
  const points = source.points.slice();
  for (let i = 0; i < points.length; i += 2) points.set(move(points[i], points[i + 1]), i);
  return { ...source, points };
}

export const scaled = (source, factor) => mapPoints(source, (x, y) => [factor * x, factor * y]);

export const offset = (source, dx, dy = dx) => mapPoints(source, (x, y) => [x + dx, y + dy]);

/** The source with the chosen triangles (by default all) turning the other way. */
export function flipped(source, chosen = (_triangle) => true) {
  const triangles = source.triangles.slice();
  for (let c = 0; 3 * c < triangles.length; c++)
    if (chosen(c)) triangles.subarray(3 * c, 3 * c + 3).reverse();
  return { ...source, triangles };
}

/**
 * The same geometry and names with points, triangles and first corners in a random order.
 * `cellNumbers[c]` and `pointNumbers[p]` give the former indices.
 */
export function shuffled(source, seed = 1) {
  const random = seededRandom(seed);
  const permutation = (length) => {
    const keys = Float64Array.from({ length }, random);
    return Uint32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
  };
  const pointNumbers = permutation(source.points.length / 2);
  const cellNumbers = permutation(source.triangles.length / 3);
  const renamed = new Uint32Array(pointNumbers.length);
  for (const [p, former] of pointNumbers.entries()) renamed[former] = p;
  const turns = cellNumbers.map(() => 3 * random());
  return {
    points: source.points.map((_, i) => source.points[2 * pointNumbers[i >> 1] + (i & 1)]),
    triangles: source.triangles.map(
      (_, i) => renamed[source.triangles[3 * cellNumbers[cellOf(i)] + ((i + turns[cellOf(i)]) % 3)]],
    ),
    boundaries: new Map(
      [...(source.boundaries ?? [])].map(([name, pairs]) => [name, pairs.map((p) => renamed[p])]),
    ),
    pointNumbers,
    cellNumbers,
  };
}

/**
 * Small triangulations of the unit square with sides left, right, bottom and top: of any generator, with the
 * inner points shaken, in random numbering and mixed orientation. Opposite sides match.
 */
export const triangulations = fc
  .record({
    kind: fc.constantFrom('delaunay', 'scottish', 'diagonal'),
    nx: fc.integer({ min: 3, max: 7 }),
    ny: fc.integer({ min: 3, max: 7 }),
    seed: fc.integer({ min: 1, max: 1e6 }),
  })
  .map(({ kind, nx, ny, seed }) => {
    const random = seededRandom(seed);
    const shaken = mapPoints(generate(kind, nx, ny, UNIT_BOX, seed), (x, y) =>
      x % 1 && y % 1 ? [x + (0.2 * (random() - 0.5)) / nx, y + (0.2 * (random() - 0.5)) / ny] : [x, y],
    );
    return flipped(shuffled(shaken, seed), () => random() < 0.5);
  });

/** Checks a property of values drawn from `arbitrary`, with a fixed seed. */
export function forAll(arbitrary, check, numRuns = 25) {
  fc.assert(fc.property(arbitrary, check), { seed: 2010, numRuns });
}

/** A triangulation from plain lists: flat coordinates, flat corners, and edge ends by name. */
export function triangulation(points, triangles, boundaries = {}) {
  return {
    points: Float64Array.from(points),
    triangles: Uint32Array.from(triangles),
    boundaries: new Map(Object.entries(boundaries).map(([name, ends]) => [name, Uint32Array.from(ends)])),
  };
}

/** The midpoint and the length of each edge of a named boundary. */
export function boundaryEdges(mesh, name) {
  const { first, count } = mesh.boundaries.find((boundary) => boundary.name === name);
  return Array.from(mesh.boundarySides.subarray(first, first + count), (side) => ({
    x: midpoint(mesh, side, 0),
    y: midpoint(mesh, side, 1),
    length: sideLength(mesh, side),
  }));
}

/** The message of the InputError that an action throws. Throws if it throws anything else, or nothing. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error('The input was accepted.');
}
