// Meshes of polygons in the unit square, with the boundaries left, right, bottom and top.
import { fromArrays } from '../../src/library/mesh-arrays.ts';

/** From each cell's corners as places. Equal places become one point; `move` then shifts them. */
function meshOf(shapes, move = (place) => place) {
  const indices = new Map();
  const indexOf = (place) => {
    const key = place.map((value) => value.toFixed(9)).join();
    if (!indices.has(key)) indices.set(key, { index: indices.size, place });
    return indices.get(key).index;
  };
  const cells = shapes.map((corners) => corners.map(indexOf));
  const along = (axis, value) =>
    shapes.flatMap((corners) =>
      corners.flatMap((from, k) => {
        const ends = [from, corners[(k + 1) % corners.length]];
        return ends.every((end) => Math.abs(end[axis] - value) < 1e-9) ? ends.map(indexOf) : [];
      }),
    );
  const boundaries = { left: along(0, 0), right: along(0, 1), bottom: along(1, 0), top: along(1, 1) };
  return { points: [...indices.values()].flatMap(({ place }) => move(place)), cells, boundaries };
}

const square = (x, y, h) => [
  [x, y],
  [x + h, y],
  [x + h, y + h],
  [x, y + h],
];
const grid = (n, shapesAt) =>
  Array.from({ length: n * n }, (_, at) => shapesAt(at % n, Math.floor(at / n))).flat();

/** Figure 1 of Gersbacher and Nolte: every second square of n by n is cut into four. */
export const checkerboard = (n, move) =>
  refinedWhere(n, (x, y) => (Math.floor(n * x) + Math.floor(n * y)) % 2 === 1, move);

/** Of n by n squares, those whose centres pass the test are cut into four. */
export function refinedWhere(n, isCut, move) {
  const quarters = (i, j) => grid(2, (a, b) => [square((i + a / 2) / n, (j + b / 2) / n, 0.5 / n)]);
  return meshOf(
    grid(n, (i, j) => (isCut((i + 0.5) / n, (j + 0.5) / n) ? quarters(i, j) : [square(i / n, j / n, 1 / n)])),
    move,
  );
}

/** Moves inner points by up to a fifth of a cell each way, without any pattern. */
function jitter(n) {
  const noise = (seed) => ((Math.abs(Math.sin(seed)) * 43758.5453) % 1) - 0.5;
  return ([x, y]) => {
    const reach = Math.min(x, y, 1 - x, 1 - y) > 1e-9 ? 0.4 / n : 0;
    return [x + reach * noise(129.9 * x + 782.3 * y), y + reach * noise(393.5 * x + 111.3 * y)];
  };
}

export const distorted = (n) =>
  meshOf(
    grid(n, (i, j) => [square(i / n, j / n, 1 / n)]),
    jitter(n),
  );

/** Distorted quadrilaterals, of which a third are cut into triangles. Some turn clockwise. */
export function mixed(n) {
  const shapesAt = (i, j) => {
    const [a, b, c, d] = square(i / n, j / n, 1 / n);
    return (i + 2 * j) % 3
      ? [i % 2 ? [a, b, c, d] : [d, c, b, a]]
      : [
          [a, b, c],
          [a, d, c],
        ];
  };
  return meshOf(grid(n, shapesAt), jitter(n));
}

/** The option that makes `prepare` use such a mesh. */
export const on = async (mesh) => ({ triangles: await fromArrays(mesh) });
