import { expect, test } from 'vitest';
import { readMesh } from '../../src/formats/mesh/read-mesh.ts';
import { writeGmsh } from '../../src/formats/mesh/write-gmsh.ts';
import { writeVtuMesh } from '../../src/formats/mesh/write-vtu.ts';
import { fromArrays } from '../../src/library/mesh-arrays.ts';
import { buildMesh } from '../../src/mesh/build/build.ts';
import { generate } from '../../src/mesh/build/generators.ts';
import { refine } from '../../src/mesh/build/refine.ts';
import { cellLocator } from '../../src/mesh/locate.ts';
import { describeMesh } from '../../src/mesh/quality.ts';
import { midpoint, sidesOf } from '../../src/mesh/sides.ts';
import { createSimulation } from '../../src/node/index.ts';
import { checkerboard, mixed } from '../support/polygons.ts';
import { prepare, solve } from '../support/runs.ts';

const sides = (count) => ({ left: count, right: count, bottom: count, top: count });
const described = (source) => describeMesh(buildMesh(source));
const reread = (bytes, keepsPolygons = true) => readMesh('mesh', async () => bytes, keepsPolygons);
const hexagon = [0, 1, 2, 3, 4, 5].flatMap((k) => [Math.cos((k * Math.PI) / 3), Math.sin((k * Math.PI) / 3)]);

test('rectangles stay whole', () => {
  expect(described(generate('rectangles', 5, 3, [0, 0, 10, 3]))).toMatchObject({
    cells: 15,
    mostSides: 4,
    area: 30,
    boundaries: { left: 3, right: 3, bottom: 5, top: 5 },
    smallestAngle: { value: 90 },
    largestAngle: { value: 90 },
  });
});

test('a trapezium has its area and centroid at map coordinates, and its weighted midpoints have that mean', async () => {
  const [east, north] = [5e5, 6e6];
  const points = [0, 0, 4, 0, 1, 3, 0, 3].map((value, i) => value + (i % 2 ? north : east));
  const mesh = buildMesh(await fromArrays({ points, cells: [[3, 2, 1, 0]] }));
  expect([mesh.areas[0], mesh.centroids[0] - east, mesh.centroids[1] - north]).toEqual(
    [7.5, 1.4, 1.2].map((x) => expect.closeTo(x, 8)),
  );
  const mean = sidesOf(mesh, 0).reduce(
    (sum, side) => sum + (mesh.sideWeights[side] * (midpoint(mesh, side, 0) - east)) / 3,
    0,
  );
  expect(mean).toBeCloseTo(1.4, 8);
});

test('hanging nodes become corners, and survive both writers and refinement', async () => {
  const source = await fromArrays(checkerboard(4));
  const whole = {
    cells: 40,
    mostSides: 8,
    area: expect.closeTo(1, 12),
    boundaryEdges: 24,
    boundaries: sides(6),
  };
  expect(described(source)).toMatchObject(whole);
  expect(source.notes).toEqual([]);
  for (const write of [writeGmsh, writeVtuMesh])
    expect(described(await reread(write(source)))).toMatchObject(whole);
  expect(described(refine(source, 2))).toMatchObject({
    ...whole,
    cells: 640,
    mostSides: 6,
    boundaryEdges: 96,
    boundaries: sides(24),
  });
  // Cells that list their hanging nodes can be split too.
  expect(described(await reread(writeVtuMesh(source), false))).toMatchObject({
    mostSides: 3,
    boundaryEdges: 24,
  });
});

test.each([
  [1, 2],
  [2, 3],
  [1, 3],
  [4, 6],
])('blocks of %i and %i rows, each with its own nodes, are joined, also when refined', async (...rows) => {
  const points = rows.flatMap((count, x) =>
    Array.from({ length: count + 1 }, (_, j) => [x, j / count, x + 1, j / count]).flat(),
  );
  const cells = rows.flatMap((count, x) =>
    Array.from({ length: count }, (_, j) => [0, 1, 3, 2].map((k) => 2 * (x * (rows[0] + 1) + j) + k)),
  );
  const source = await fromArrays({ points, cells });
  for (const times of [0, 1, 2])
    expect(described(refine(source, times)).boundaryEdges).toBe(2 ** times * (rows[0] + rows[1] + 4));
});

test('a file is split unless the case asks for polygons, also when the mesh is replaced', async () => {
  const bytes = writeGmsh(await fromArrays(mixed(6)));
  const cellsIn = async (mesh, more) =>
    (await prepare('bump', { change: { mesh }, readFile: async () => bytes, ...more })).problem.mesh
      .cellCount;
  expect(await cellsIn({ file: 'a.msh' })).toBe(72);
  expect(await cellsIn({ file: 'a.msh', polygons: true })).toBe(48);
  expect(await cellsIn({ file: 'a.msh', polygons: true, refine: 1 }, {})).toBe(192);
  expect(await cellsIn({ generate: 'rectangles', n: 2 }, { mesh: 'a.msh' })).toBe(48);
});

test('a hexagon is kept and a dart is split, with a note', async () => {
  const points = [...hexagon, 3, 0, 5, 1, 4, 0, 5, -1];
  const source = await fromArrays({
    points,
    cells: [
      [0, 1, 2, 3, 4, 5],
      [6, 7, 8, 9],
    ],
  });
  expect(described(source)).toMatchObject({
    cells: 3,
    mostSides: 6,
    area: expect.closeTo(1 + 1.5 * Math.sqrt(3), 12),
  });
  expect(source.notes.join()).toMatch(/not convex .*\(1\) were split/);
  expect(described(refine(source, 1)).cells).toBe(14);
  expect(() => writeGmsh(source)).toThrow(/element 0 has 6 corners.*\.vtu/);
});

test.each([
  [[[0, 1]], /mesh.cells\[0\]: expected a list of at least three/],
  [[[0, 1, 9]], /mesh.cells\[0\]\[2\]: 9 is not the index of a point/],
  [[[0, 3, 1, 4]], /element 0 .* has sides that cross/],
])('the cells %j are refused', async (cells, message) => {
  await expect(fromArrays({ points: hexagon, cells })).rejects.toThrow(message);
});

test('every place is found in its own square', async () => {
  const mesh = buildMesh(await fromArrays(checkerboard(4)));
  const locate = cellLocator(mesh);
  for (let i = 0; i < 500; i++) {
    const place = [(i * 0.754877) % 1, (i * 0.56984) % 1];
    const cell = locate(...place);
    const offsets = place.map((value, axis) => Math.abs(value - mesh.centroids[2 * cell + axis]));
    expect(2 * Math.max(...offsets)).toBeLessThanOrEqual(Math.sqrt(mesh.areas[cell]) + 1e-12);
  }
  expect(locate(1.001, 0.5)).toBe(-1);
});

test('data on nodes and on cells, and averages, reach the right polygons', async () => {
  const source = await fromArrays(mixed(5));
  const { centroids, sourceCells, cellCount } = buildMesh(source);
  const plane = (xy, at) => 2 * xy[2 * at] - 3 * xy[2 * at + 1];
  const [atNodes, atCells] = [new Float64Array(source.points.length / 2), new Float64Array(cellCount)];
  for (const [cell, index] of sourceCells.entries()) atCells[index] = plane(centroids, cell);
  source.pointData.set('nodal', {
    components: 1,
    values: atNodes.map((_, point) => plane(source.points, point)),
  });
  source.cellData.set('cellwise', { components: 1, values: atCells });
  const readFile = async () => writeVtuMesh(source);
  for (const u of [
    { array: 'nodal' },
    { array: 'cellwise' },
    { file: 'b.vtu', array: 'cellwise' },
    '2 * x - 3 * y',
  ]) {
    const sampling = u.array === 'cellwise' ? 'centroid' : 'average';
    const change = {
      mesh: { file: 'a.vtu', polygons: true },
      initial: { u },
      sampling,
      exact: { u: '2 * x - 3 * y' },
    };
    const { fields } = await solve('bump', { change, readFile, end: 0, backend: 'reference' });
    expect(fields.u.linf, JSON.stringify(u)).toBeLessThan(1e-12);
  }
});

test('a program gives polygons, and gets a value for each in its own order', async () => {
  const mesh = checkerboard(2);
  const simulation = await createSimulation({
    mesh,
    equation: { type: 'advection', velocity: [1, 0] },
    initial: { u: 'x' },
    boundaries: { '*': { type: 'open' } },
    time: { end: 0 },
    probes: { gauge: [0.1, 0.4] },
  });
  const middles = mesh.cells.map((cell) => cell.reduce((sum, point) => sum + mesh.points[2 * point], 0) / 4);
  expect([...(await simulation.field('u'))]).toEqual(middles);
  expect(
    simulation.mesh.cells
      .map(({ length }) => length)
      .sort()
      .join(''),
  ).toBe('4444444466');
  expect((await simulation.summary()).probes.gauge.u).toBe(0.25);
  simulation.dispose();
});
