import { expect, test } from 'vitest';
import { buildMesh } from '../../src/mesh/build/build.ts';
import { generate } from '../../src/mesh/build/generators.ts';
import { joinPeriodic } from '../../src/mesh/build/periodic.ts';
import {
  boundaryEdges,
  checkMesh,
  forAll,
  mapPoints,
  offset,
  refusal,
  triangulations,
  UNIT_BOX,
} from '../support/meshes.ts';

const torus = (mesh) => joinPeriodic(joinPeriodic(mesh, 'left', 'right'), 'top', 'bottom');

test('one pair leaves the other boundaries and the given mesh as they were', () => {
  forAll(
    triangulations,
    (source) => {
      const mesh = buildMesh(source);
      const joined = joinPeriodic(mesh, 'right', 'left');
      checkMesh(joined);
      expect(mesh).toEqual(buildMesh(source));
      expect(joined.boundaries.map(({ name }) => name).sort()).toEqual(['bottom', 'top']);
      expect(boundaryEdges(joined, 'top')).toEqual(boundaryEdges(mesh, 'top'));
    },
    10,
  );
});

test('two pairs make a torus, also with wavy sides at a map offset', () => {
  const wavy = (x, y) => [x + 0.05 * Math.sin(2 * Math.PI * y), y + 0.2 * x];
  forAll(triangulations, (source) => {
    const mesh = torus(buildMesh(offset(mapPoints(source, wavy), 5e6)));
    checkMesh(mesh);
    expect(mesh.boundarySides).toHaveLength(0);
    // Euler's formula for a torus.
    expect(new Set(mesh.periodicImages).size).toBe(mesh.cellCount / 2);
    const shifts = source.points.map(
      (value, i) => value - source.points[2 * mesh.periodicImages[i >> 1] + (i & 1)],
    );
    expect(shifts.every(Number.isInteger)).toBe(true);
  });
});

test('the four corners of a single square become one point', () => {
  expect([...torus(buildMesh(generate('diagonal', 1, 1, UNIT_BOX))).periodicImages]).toEqual([0, 0, 0, 0]);
});

test('sides that do not match are refused', () => {
  const square = generate('diagonal', 2, 2, UNIT_BOX);
  const join = (source, a, b) => refusal(() => joinPeriodic(buildMesh(source), a, b));
  expect(join(square, 'left', 'rigth')).toContain('Did you mean "right"?');
  expect(join(square, 'left', 'left')).toContain('with itself');
  expect(join(square, 'left', 'top')).toContain('rotation of 90°');
  const uneven = mapPoints(square, (x, y) => [x, x === 1 && y === 0.5 ? 0.6 : y]);
  expect(join(uneven, 'left', 'right')).toMatch(/edge at \(0, 0\.[27]5\) has no partner at \(1, 0\.[27]5\)/);
  square.boundaries.set('right', square.boundaries.get('right').subarray(2));
  expect(join(square, 'left', 'right')).toContain('2 and 1 edges');
});
