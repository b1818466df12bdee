import { describe, expect, test } from 'vitest';
import { buildMesh } from '../../src/mesh/build/build.ts';
import { generate } from '../../src/mesh/build/generators.ts';
import { hilbertOrder } from '../../src/mesh/build/hilbert.ts';
import { UNNAMED } from '../../src/mesh/mesh.ts';
import {
  boundaryEdges,
  checkMesh,
  flipped,
  forAll,
  mapPoints,
  offset,
  refusal,
  scaled,
  shuffled,
  triangulation,
  triangulations,
  UNIT_BOX,
} from '../support/meshes.ts';

const SQUARE = [0, 0, 1, 0, 1, 1, 0, 1];

test('random meshes keep the invariants at any scale, and their source is left alone', () => {
  forAll(triangulations, (source) => {
    const copy = structuredClone(source);
    expect(boundaryEdges(buildMesh(source), 'right').every(({ x }) => x === 1)).toBe(true);
    expect(source).toEqual(copy);
    for (const factor of [1e-6, 1, 1e6]) {
      expect(checkMesh(buildMesh(scaled(source, factor))) / factor ** 2).toBeCloseTo(1, 13);
    }
  });
});

test('the invariant checker notices a broken mesh', () => {
  for (const key of ['twins', 'corners', 'areas', 'centroids', 'boundarySides', 'sourceCells']) {
    const mesh = buildMesh(generate('delaunay', 3, 3, UNIT_BOX));
    mesh[key].reverse();
    expect(() => checkMesh(mesh), key).toThrow('Broken mesh');
  }
});

test('areas lose nothing to an offset of 5e6', () => {
  forAll(triangulations, (source) => {
    const far = offset(source, 5e6);
    const [moved, home] = [buildMesh(far), buildMesh(offset(far, -5e6))];
    checkMesh(moved);
    expect(moved.areas.toSorted()).toEqual(home.areas.toSorted());
  });
});

test('a vertex of huge valence is connected', () => {
  const n = 100_000;
  const rim = Array.from({ length: n }, (_, i) => [
    Math.cos((2 * Math.PI * i) / n),
    Math.sin((2 * Math.PI * i) / n),
  ]);
  const fan = rim.flatMap((_, i) => [0, 1 + i, 1 + ((i + 1) % n)]);
  expect(buildMesh(triangulation([0, 0, ...rim.flat()], fan)).boundaries).toEqual([
    { name: UNNAMED, first: 0, count: n },
  ]);
});

test('an edge takes its first name; interior and absent edges take none', () => {
  const names = {
    diagonal: [0, 2],
    absent: [1, 3],
    floor: [1, 0],
    walls: [0, 1, 1, 2, 2, 1],
    [UNNAMED]: [2, 3],
  };
  const mesh = buildMesh(triangulation([...SQUARE, NaN, NaN], [0, 1, 2, 0, 3, 2], names));
  checkMesh(mesh);
  expect(mesh.boundaries.map(({ name, count }) => `${name} ${count}`)).toEqual([
    'floor 1',
    'walls 1',
    'unnamed 2',
  ]);
  expect(boundaryEdges(mesh, 'walls')).toEqual([{ x: 1, y: 0.5, length: 1 }]);
});

describe('ordering', () => {
  test('the curve steps from each point of a grid to a neighbour', () => {
    const points = new Float64Array(2 * 64 * 64).map((_, i) => (i % 2 ? i >> 7 : (i >> 1) % 64));
    const order = hilbertOrder(points);
    const step = (axis, i) => Math.abs(points[2 * order[i] + axis] - points[2 * order[i + 1] + axis]);
    expect(new Set(order.subarray(1).map((_, i) => step(0, i) + step(1, i)))).toEqual(new Set([1]));
  });

  const towardsCentre = (x, y) => [x, y].map((value) => value * 1e12 ** Math.max(Math.abs(x), Math.abs(y)));
  test.each([
    ['square', () => generate('delaunay', 60, 60, UNIT_BOX)],
    ['wide strip', () => generate('scottish', 800, 4, [0, 0, 200, 1])],
    ['tall strip', () => generate('scottish', 4, 800, [0, 0, 1, 200])],
    ['graded mesh', () => mapPoints(generate('scottish', 80, 80, [-1, -1, 1, 1]), towardsCentre)],
  ])('most neighbours in a shuffled %s end up within 256 cells', (_, make) => {
    const { twins } = buildMesh(shuffled(make()));
    const near = twins.filter((twin, side) => twin < 0 || Math.abs(twin - side) < 3 * 256);
    expect(near.length / twins.length).toBeGreaterThan(0.85);
  });
});

describe('a faulty mesh is refused in the numbers of its file', () => {
  const numbered = (points, triangles, names) => ({
    ...triangulation(points, triangles, names),
    file: 'bay.msh',
    pointNumbers: [11, 12, 13, 14, 15],
    cellNumbers: [71, 72, 73],
  });
  test.each([
    ['no cells', SQUARE, [], /there are no cells/],
    ['a loose corner', SQUARE, [0, 1, 2, 3], /found 4 corners/],
    ['a missing point', SQUARE, [0, 1, 2, 0, 2, 9], /element 72 refers to point 9/],
    ['NaN', [0, 0, 1, 0, NaN, 1], [0, 1, 2], /node 13 \(NaN, 1\) of element 71/],
    ['a repeated corner', SQUARE, [0, 1, 2, 0, 2, 2], /element 72 has zero area/],
    [
      'a line, up to rounding',
      [5e6, 0, 5e6 + 0.1, 0.1, 5e6 + 0.3, 0.3],
      [0, 1, 2],
      /element 71 has zero area: node 11/,
    ],
    [
      'three cells on an edge',
      [...SQUARE, 2, 0],
      [0, 1, 2, 0, 2, 3, 0, 2, 4],
      /node 11 \(0, 0\) to node 13 \(1, 1\) is shared by three cells: element 71, element 72 and element 73/,
    ],
    ['a fold', SQUARE, [0, 1, 2, 1, 0, 3], /element 71 and element 72 overlap.*node 11.*node 12/],
    ['a cell listed twice', SQUARE, [0, 1, 2, 2, 1, 0], /element 71 and element 72 overlap/],
  ])('%s', (_, points, triangles, message) => {
    const source = numbered(points, triangles);
    expect(refusal(() => buildMesh(source))).toMatch(message);
    expect(refusal(() => buildMesh(flipped(source)))).toMatch(/^bay\.msh: /);
  });

  test('a named edge with a missing point', () => {
    expect(refusal(() => buildMesh(numbered(SQUARE, [0, 1, 2], { sea: [0, 4] })))).toContain(
      'boundary "sea"',
    );
  });
});
