import { InputError } from '../../src/errors.ts';
import { writePvd } from '../../src/formats/mesh/pvd.ts';
import { writeVtuMesh } from '../../src/formats/mesh/write-vtu.ts';
import { generate } from '../../src/mesh/build/generators.ts';
import { prepare } from '../support/runs.ts';

/** A `readFile` over texts and bytes, by name. */
export function readerOf(files) {
  return async (path) => {
    if (!(path in files)) throw new InputError(`${path}: there is no such file.`);
    return typeof files[path] === 'string' ? new TextEncoder().encode(files[path]) : files[path];
  };
}

export const square = (n = 6, box = [0, 0, 1, 1]) => generate('delaunay', n, n, box, 1);

/** A VTU file with arrays on `nodes` and on `cells`, each a function of x and y that gives a number or a list. */
export function vtu(source, { nodes = {}, cells = {} } = {}) {
  const { points, triangles } = source;
  const corner = (i, axis) => points[2 * triangles[i] + axis];
  const centre = (cell, axis) => [0, 1, 2].reduce((sum, k) => sum + corner(3 * cell + k, axis) / 3, 0);
  const arrays = (functions, count, at) =>
    new Map(
      Object.entries(functions).map(([name, f]) => {
        const values = Float64Array.from(
          Array.from({ length: count }, (_, i) => f(at(i, 0), at(i, 1))).flat(),
        );
        return [name, { components: values.length / count, values }];
      }),
    );
  return writeVtuMesh({
    ...source,
    pointData: arrays(nodes, points.length / 2, (point, axis) => points[2 * point + axis]),
    cellData: arrays(cells, triangles.length / 3, centre),
  });
}

/** The files of flow.pvd, with `velocity(x, y, t)` at the nodes. */
export function frameFiles(source, times, velocity) {
  const frames = times.map((time, index) => ({ time, file: `flow-${index}.vtu` }));
  const contents = frames.map(({ time, file }) => [
    file,
    vtu(source, { nodes: { velocity: (x, y) => velocity(x, y, time) } }),
  ]);
  return { 'flow.pvd': writePvd(frames), ...Object.fromEntries(contents) };
}

/** An ESRI grid with its south-western corner at (x0, y0). */
export function grid(f, [x0, y0], size, columns, rows = columns) {
  const row = (j) =>
    Array.from({ length: columns }, (_, i) => f(x0 + (i + 0.5) * size, y0 + (rows - j - 0.5) * size));
  const body = Array.from({ length: rows }, (_, j) => row(j).join(' ')).join('\n');
  return `ncols ${columns}\nnrows ${rows}\nxllcorner ${x0}\nyllcorner ${y0}\ncellsize ${size}\nNODATA_value -9999\n${body}\n`;
}

/** Nothing moves on the unit square, unless `change` says so. */
export const still = (change = {}) => ({
  mesh: { generate: 'delaunay', n: 6 },
  equation: { type: 'advection', velocity: [0, 0] },
  initial: { u: 0 },
  boundaries: { '*': { type: 'open' } },
  time: { end: 1 },
  ...change,
});

export const setUpWith = (files, change) => prepare(still(change), { readFile: readerOf(files) });

/** The largest difference between the initial state and f(x, y). */
export function misfit({ initialState, problem }, f) {
  const { centroids } = problem.mesh;
  return Math.max(
    ...initialState.map((u, cell) => Math.abs(u - f(centroids[2 * cell], centroids[2 * cell + 1]))),
  );
}
