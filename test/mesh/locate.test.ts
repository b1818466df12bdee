import { expect, test } from 'vitest';
import { buildMesh } from '../../src/mesh/build/build.ts';
import { generate } from '../../src/mesh/build/generators.ts';
import { boundingBox, cellLocator } from '../../src/mesh/locate.ts';
import { midpoint } from '../../src/mesh/sides.ts';
import { cellOf } from '../../src/mesh/triangles.ts';
import {
  flipped,
  forAll,
  mapPoints,
  offset,
  scaled,
  shuffled,
  triangulation,
  triangulations,
  UNIT_BOX,
} from '../support/meshes.ts';

test('centroids find their cell, and midpoints a cell of their edge, at any scale and offset', () => {
  forAll(triangulations, (source) => {
    const turned = mapPoints(source, (x, y) => [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y]);
    for (const mesh of [scaled(turned, 1e-6), offset(turned, 5e6)].map(buildMesh)) {
      const locate = cellLocator(mesh);
      const found = mesh.twins.every((twin, side) => {
        const cell = cellOf(side);
        const holder = locate(midpoint(mesh, side, 0), midpoint(mesh, side, 1));
        const onEdge = holder === cell || (twin >= 0 && holder === cellOf(twin));
        return onEdge && locate(mesh.centroids[2 * cell], mesh.centroids[2 * cell + 1]) === cell;
      });
      expect(found).toBe(true);
    }
  });
});

test('ties at vertices and on edges do not depend on numbering or orientation', () => {
  const source = generate('scottish', 5, 5, UNIT_BOX);
  const holders = (variant) => {
    const mesh = buildMesh(variant);
    const locate = cellLocator(mesh);
    return Array.from({ length: 21 * 21 }, (_, i) => {
      const triangle = mesh.sourceCells[locate((i % 21) / 20, Math.floor(i / 21) / 20)];
      return variant.cellNumbers?.[triangle] ?? triangle;
    });
  };
  expect(holders(source)).not.toContain(undefined);
  for (const seed of [1, 2, 3]) expect(holders(flipped(shuffled(source, seed)))).toEqual(holders(source));
});

test('points outside give -1, and unused points do not widen the box', () => {
  const mesh = buildMesh(triangulation([0, 0, 2, 0, 0, 1, 9, 9], [0, 1, 2]));
  const locate = cellLocator(mesh);
  expect(boundingBox(mesh)).toEqual([0, 0, 2, 1]);
  expect([locate(1, 0.5), locate(1, 0.5 + 1e-9), locate(9, 9), locate(NaN, 0)]).toEqual([0, -1, -1, -1]);
});
