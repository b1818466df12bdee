import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { readMesh } from '../../src/formats/mesh/read-mesh.ts';
import { buildMesh } from '../../src/mesh/build/build.ts';
import { describeMesh } from '../../src/mesh/quality.ts';
import { checkMesh, triangulation } from '../support/meshes.ts';

const shipped = async (name) => buildMesh(await readMesh(`meshes/${name}.msh`, (path) => readFile(path)));

test('counts, extremes and their places', () => {
  const source = triangulation([0, 0, 3, 0, 0, 3, -6, 0, 7, 7], [0, 1, 2, 0, 3, 2]);
  source.boundaries.set('__proto__', Uint32Array.of(0, 1, 0, 3));
  const description = describeMesh(buildMesh(source));
  expect(description).toMatchObject({
    cells: 2,
    vertices: 4,
    area: 13.5,
    boundaryEdges: 4,
    box: [-6, 0, 3, 3],
    smallestAngle: { value: expect.closeTo(26.565051, 5), at: [-6, 0] },
    largestAngle: { value: 90, at: [0, 0] },
    smallestArea: { value: 4.5, at: [1, 1] },
    largestArea: { value: 9, at: [-2, 1] },
    cellsBreakingH: 0,
  });
  expect(JSON.stringify(description.boundaries)).toBe('{"__proto__":2}');
});

test('a cell whose neighbours all lie to one side breaks hypothesis (H)', () => {
  const points = [0, 0, 1, 0, 0.5, 1, 0.5, -1, 2, -1.5, -1, -1.5];
  const { cellsBreakingH, fallbackCells } = describeMesh(
    buildMesh(triangulation(points, [0, 1, 2, 0, 3, 1, 1, 4, 2, 0, 2, 5])),
  );
  expect(cellsBreakingH).toBeGreaterThan(0);
  expect(fallbackCells).toBeGreaterThanOrEqual(cellsBreakingH);
});

test.each([
  [
    'estuary',
    ['island', 'river', 'sea', 'shore'],
    2 * (170 * 6000 + 12400 * (1 - Math.cos(6000 / 310)) + 1650000) - 100 * Math.PI * 767,
  ],
  ['disc', ['rim'], Math.PI],
  ['wedge', ['inlet', 'outlet', 'top', 'wall'], 1.5 - 0.72 * Math.tan(Math.PI / 12)],
])('the shipped %s has its names, its area and good cells', async (name, names, area) => {
  const mesh = await shipped(name);
  expect(checkMesh(mesh) / area).toBeCloseTo(1, 2);
  expect(mesh.boundaries.map((boundary) => boundary.name).sort()).toEqual(names);
  expect(describeMesh(mesh).smallestAngle.value).toBeGreaterThan(30);
});

test('the stream function in estuary.geo is constant on the banks and round the island', async () => {
  const { boundaries, boundarySides, corners, points } = await shipped('estuary');
  const psi = (x, y) => {
    const centre = 350 * Math.sin(x / 600) + 90 * Math.sin(x / 230);
    const s = (y - centre) / (170 + 40 * Math.sin(x / 310) + 1100 * (x / 6000) ** 3);
    const along = ((x - 4900) / 400) ** 2;
    return (s * (1 - 1 / (along + 16 * s * s))) / (1 - 1 / (along + 16));
  };
  for (const [name, level] of Object.entries({ shore: 1, island: 0 })) {
    const { first, count } = boundaries.find((boundary) => boundary.name === name);
    for (const side of boundarySides.subarray(first, first + count)) {
      expect(Math.abs(psi(points[2 * corners[side]], points[2 * corners[side] + 1]))).toBeCloseTo(level, 11);
    }
  }
});
