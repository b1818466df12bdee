import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildMesh } from '../../src/mesh/build/build.ts';
import { generate } from '../../src/mesh/build/generators.ts';
import { describeMesh } from '../../src/mesh/quality.ts';
import { boundaryEdges, checkMesh, forAll, refusal, UNIT_BOX } from '../support/meshes.ts';

test.each(['diagonal', 'scottish', 'delaunay'])('%s fills its box and names its equal segments', (kind) => {
  const mesh = buildMesh(generate(kind, 7, 3, [-0.1, 2, 0.6, 2.3]));
  expect(checkMesh(mesh)).toBeCloseTo(0.21, 14);
  const sides = { left: ['x', -0.1, 3], right: ['x', 0.6, 3], bottom: ['y', 2, 7], top: ['y', 2.3, 7] };
  expect(mesh.boundaries).toHaveLength(4);
  for (const [name, [axis, place, count]] of Object.entries(sides)) {
    const edges = boundaryEdges(mesh, name);
    expect(edges.map((edge) => edge[axis])).toEqual(Array(count).fill(place));
    for (const { length } of edges) expect(length).toBeCloseTo(0.1, 14);
  }
});

test('squares are cut as in the paper', () => {
  const centroids = (kind) => {
    const sixths = Array.from(buildMesh(generate(kind, 1, 1, [0, 0, 6, 6])).centroids);
    return sixths.join('').match(/../g).sort();
  };
  expect(centroids('diagonal')).toEqual(['22', '44']);
  expect(centroids('scottish')).toEqual(['13', '31', '35', '53']);
});

test('delaunay has good, even cells for any n and seed', () => {
  const n = fc.integer({ min: 1, max: 24 });
  forAll(
    fc.tuple(n, n, fc.integer()),
    ([nx, ny, seed]) => {
      const mesh = buildMesh(generate('delaunay', nx, ny, [0, 0, nx, ny], seed));
      const { smallestAngle, smallestArea, fallbackCells, boundaries } = describeMesh(mesh);
      expect(smallestAngle.value).toBeGreaterThan(28);
      expect(smallestArea.value).toBeGreaterThan((0.4 * checkMesh(mesh)) / mesh.cellCount);
      expect(fallbackCells).toBe(0);
      expect(boundaries).toEqual({ left: ny, right: ny, bottom: nx, top: nx });
    },
    50,
  );
});

test('delaunay is irregular, and fixed by its seed', () => {
  const { points, triangles } = generate('delaunay', 50, 50, UNIT_BOX, 7);
  expect(generate('delaunay', 50, 50, UNIT_BOX, 7).points).toEqual(points);
  expect(generate('delaunay', 50, 50, UNIT_BOX, 8).points).not.toEqual(points);
  expect(triangles.length / 3 / 2500).toBeCloseTo(2.35, 1);
  const valences = new Uint8Array(points.length / 2);
  for (const point of triangles) valences[point]++;
  expect(
    valences.filter((valence) => valence === 5 || valence === 7).length / valences.length,
  ).toBeGreaterThan(0.15);
});

test.each([
  [['scotish', 2, 2, UNIT_BOX], 'Did you mean "scottish"?'],
  [['diagonal', 0, 2, UNIT_BOX], 'not 0 by 2'],
  [['diagonal', 2, 2.5, UNIT_BOX], 'not 2 by 2.5'],
  [['diagonal', 2, 2, [0, 1, 1, 0]], 'y0 < y1'],
  [['scottish', 1e5, 1e5, UNIT_BOX], '40,000,000,000 cells; the limit is 50,000,000'],
])('%j is refused', (request, message) => {
  expect(refusal(() => generate(...request))).toContain(message);
});
