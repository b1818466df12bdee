import { expect, test } from 'vitest';
import { buildMesh } from '../../src/mesh/build/build.ts';
import { generate } from '../../src/mesh/build/generators.ts';
import { refine } from '../../src/mesh/build/refine.ts';
import { describeMesh } from '../../src/mesh/quality.ts';
import {
  boundaryEdges,
  checkMesh,
  forAll,
  mapPoints,
  refusal,
  triangulations,
  UNIT_BOX,
} from '../support/meshes.ts';

test('refining keeps area, angles and names', () => {
  forAll(
    triangulations,
    (source) => {
      const mesh = buildMesh(refine(source, 2));
      const [coarse, fine] = [describeMesh(buildMesh(source)), describeMesh(mesh)];
      expect(checkMesh(mesh)).toBeCloseTo(1, 12);
      expect(fine.cells).toBe(16 * coarse.cells);
      expect(fine.smallestAngle.value).toBeCloseTo(coarse.smallestAngle.value, 9);
      expect(fine.boundaryEdges).toBe(4 * coarse.boundaryEdges);
      expect(boundaryEdges(mesh, 'top').map(({ y }) => y)).toEqual(Array(4 * coarse.boundaries.top).fill(1));
    },
    10,
  );
});

test('linear point data stays exact, and children inherit cell data', () => {
  const linear = (source) => mapPoints(source, (x, y) => [2 * x - y, 1 + 3 * y]).points;
  forAll(
    triangulations,
    (source) => {
      const coarse = buildMesh(source);
      const centroids = new Float64Array(coarse.centroids.length);
      for (const [cell, c] of coarse.sourceCells.entries())
        centroids.set(coarse.centroids.subarray(2 * cell, 2 * cell + 2), 2 * c);
      const pointData = new Map([['wind', { components: 2, values: linear(source) }]]);
      const cellData = new Map([['parent', { components: 2, values: centroids }]]);
      const refined = refine({ ...source, pointData, cellData }, 1);

      const wind = refined.pointData.get('wind').values;
      expect(Math.max(...linear(refined).map((value, i) => Math.abs(value - wind[i])))).toBeLessThan(1e-14);
      // No child's centroid is further from its parent's than a third of the longest edge.
      const fine = buildMesh(refined);
      const parents = refined.cellData.get('parent').values;
      const gaps = fine.centroids.map((value, i) =>
        Math.abs(value - parents[2 * fine.sourceCells[i >> 1] + (i & 1)]),
      );
      expect(Math.max(...gaps)).toBeLessThan(0.17);
    },
    10,
  );
});

test('a count that is not whole, or too large, is refused', () => {
  const source = generate('diagonal', 1, 1, UNIT_BOX);
  expect(refine(source, 0)).toBe(source);
  expect(refusal(() => refine(source, -1))).toContain('whole number');
  expect(refusal(() => refine(source, 13))).toContain('134,217,728 cells');
  expect(refusal(() => refine(source, 1e6))).toContain('the limit is');
});
