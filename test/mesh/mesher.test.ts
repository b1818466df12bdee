import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildMesh } from '../../src/mesh/build/build.ts';
import { joinPeriodic } from '../../src/mesh/build/periodic.ts';
import { cellLocator } from '../../src/mesh/locate.ts';
import { meshOutline } from '../../src/mesh/mesher/index.ts';
import { describeMesh } from '../../src/mesh/quality.ts';
import { seededRandom } from '../../src/mesh/random.ts';
import { sideLength } from '../../src/mesh/sides.ts';
import { cotangentAt, previousSide } from '../../src/mesh/triangles.ts';
import { boundaryEdges, checkMesh, forAll, refusal } from '../support/meshes.ts';

/** Points from text such as "0 0, 1 0, 0 1". */
const ring = (text) => text.split(',').map((pair) => pair.trim().split(' ').map(Number));
const box = (x, y, width, height = width) => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
];
const SQUARE = box(0, 0, 1);
const STEP = ring('0 0, 0.6 0, 0.6 0.2, 3 0.2, 3 1, 0 1');

const build = (request) => buildMesh(meshOutline({ outline: SQUARE, size: () => 0.1, ...request }));
const lengthOf = (mesh, name) => boundaryEdges(mesh, name).reduce((sum, { length }) => sum + length, 0);
const sumOverSides = (corners, term) =>
  corners.reduce((sum, p, k) => sum + term(p, corners[(k + 1) % corners.length]), 0);
const areaOf = (corners) => Math.abs(sumOverSides(corners, (p, q) => p[0] * q[1] - p[1] * q[0])) / 2;
const perimeterOf = (corners) => sumOverSides(corners, (p, q) => Math.hypot(q[0] - p[0], q[1] - p[1]));

/** The corners under 20° that are not corners of the outline itself. */
function avoidableSmallAngles(mesh) {
  const isOnOutline = (corner) => mesh.twins[corner] < 0 && mesh.twins[previousSide(corner)] < 0;
  return [...mesh.corners.keys()].filter(
    (c) => cotangentAt(mesh, c) > 1 / Math.tan(Math.PI / 9) && !isOnOutline(c),
  );
}

const star = (random, radius, count) =>
  Array.from({ length: count }, (_, i) => {
    const [angle, reach] = [(2 * Math.PI * (i + 0.9 * random())) / count, radius * (0.4 + 0.6 * random())];
    return [reach * Math.cos(angle), reach * Math.sin(angle)];
  });

const SHAPES = {
  'jagged stars with a hole': (random) => [
    star(random, 1, 7 + Math.floor(30 * random())),
    star(random, 0.2, 5),
  ],
  'aligned holes and collinear points': (random) => [
    ring('0 0, 0.3 0, 0.5 0, 1 0, 1 0.3, 1 1, 0 1, 0 0.1'),
    ...Array.from({ length: 16 }, (_, i) => box(0.1 + 0.2 * (i % 4), 0.1 + 0.2 * (i >> 2), 0.1)).filter(
      () => random() < 0.6,
    ),
  ],
  'sharp triangles': (random) => [
    [
      [0, 0],
      [1, 0],
      [0.2 + random(), 0.01 + random() ** 2],
    ],
  ],
};

test.each(Object.keys(SHAPES))('%s are tiled with good angles, in any direction and place', (shape) => {
  const placements = fc.constantFrom([1, 0], [1e-6, 0], [1e6, 0], [10, 5e6]);
  const sizes = fc.constantFrom(0.07, 0.2, 5);
  forAll(
    fc.tuple(fc.nat(), placements, sizes, fc.constantFrom(0, 0.7), fc.boolean()),
    ([seed, [scale, shift], size, turn, reversed]) => {
      const rings = SHAPES[shape](seededRandom(seed));
      const [cos, sin] = [scale * Math.cos(turn), scale * Math.sin(turn)];
      const [outline, ...holes] = rings.map((corners) =>
        (reversed ? corners.toReversed() : corners).map(([x, y]) => [
          shift + cos * x - sin * y,
          shift + sin * x + cos * y,
        ]),
      );
      const mesh = build({ outline, holes, size: () => size * scale });
      const area = rings.reduce((sum, corners) => sum - areaOf(corners), 2 * areaOf(rings[0]));
      expect(checkMesh(mesh) / scale ** 2).toBeCloseTo(area, 8);
      expect(avoidableSmallAngles(mesh)).toEqual([]);
      rings.forEach((corners, k) => {
        expect(lengthOf(mesh, k ? `hole${k}` : 'outline') / scale).toBeCloseTo(perimeterOf(corners), 7);
      });
    },
  );
});

test('a uniform size gives even cells of that size', () => {
  const mesh = build({ outline: STEP, size: () => 0.025 });
  const { area, cells, smallestAngle, smallestArea, fallbackCells } = describeMesh(mesh);
  const meanLength = mesh.twins.reduce((sum, _, side) => sum + sideLength(mesh, side), 0) / (3 * cells);
  expect(Math.abs(meanLength / 0.025 - 1)).toBeLessThan(0.03);
  expect(smallestAngle.value).toBeGreaterThan(33);
  expect(smallestArea.value).toBeGreaterThan((0.5 * area) / cells);
  expect(fallbackCells).toBe(0);
  expect(mesh.source.notes).toEqual([]);
});

test('edges follow a size formula', () => {
  const size = (x, y) => 0.002 + 0.1 * Math.hypot(x - 0.3, y - 0.6);
  const mesh = build({ size });
  const ratios = Array.from(
    mesh.corners,
    (p, side) => sideLength(mesh, side) / size(mesh.points[2 * p], mesh.points[2 * p + 1]),
  );
  expect(Math.min(...ratios)).toBeGreaterThan(0.55);
  expect(Math.max(...ratios)).toBeLessThan(1.6);
});

test('a fine patch smaller than the cells round it is not missed', () => {
  const mesh = build({ size: (x, y) => (Math.hypot(x - 0.43, y - 0.56) < 0.03 ? 0.004 : 0.15) });
  expect(mesh.areas[cellLocator(mesh)(0.43, 0.56)]).toBeLessThan(0.004 ** 2);
  expect(avoidableSmallAngles(mesh)).toEqual([]);
});

test('sides keep their names in either direction, with repeated points', () => {
  const clockwise = {
    outline: ring('0 0, 0 1, 0 1, 2 1, 2 0, 0 0'),
    sides: ['in', 'none', 'wall', 'out', 'wall'],
  };
  const anticlockwise = { outline: box(0, 0, 2, 1), sides: ['wall', 'out', 'wall', 'in'] };
  for (const rim of [clockwise, anticlockwise]) {
    const holes = [box(0.3, 0.3, 0.2), box(1, 0.3, 0.4)];
    const mesh = build({ ...rim, holes, holeNames: ['wall', ['pier', 'lee', 'pier', 'pier']] });
    expect(mesh.boundaries.map(({ name }) => name).sort()).toEqual(['in', 'lee', 'out', 'pier', 'wall']);
    for (const [name, place] of Object.entries({ in: 0, out: 2, lee: 1.4 })) {
      expect(new Set(boundaryEdges(mesh, name).map(({ x }) => x))).toEqual(new Set([place]));
    }
    expect(lengthOf(mesh, 'wall')).toBeCloseTo(4.8, 12);
    checkMesh(joinPeriodic(mesh, 'in', 'out'));
  }
});

test('a very short side is graded; a needle or a hairline gap ends with a note', () => {
  expect(
    describeMesh(build({ outline: ring('0 0, 1 0, 1 0.9999999, 0.9999999 1, 0 1') })).smallestAngle.value,
  ).toBeGreaterThan(20);
  const needle = build({ outline: ring('0 0, 1 0, 1 1e-7'), size: () => 1 });
  expect(checkMesh(needle) / 5e-8).toBeCloseTo(1, 9);
  const gap = build({ holes: [ring('0.5 1e-8, 0.7 0.3, 0.3 0.3')] });
  for (const mesh of [needle, gap])
    expect(mesh.source.notes).toEqual([expect.stringMatching(/sharp or narrow near \(/)]);
});

describe('bad input is refused with its place', () => {
  test.each([
    [{ outline: ring('0 0, 1 1, 1 0, 0 1') }, 'The outline crosses or touches itself at (0.5, 0.5)'],
    [{ outline: ring('0 0, 2 0, 2 2, 1 0, 0 2') }, 'itself at (1, 0)'],
    [{ outline: ring('0 0, 2 0, 1 0, 1 1') }, 'itself at (1, 0)'],
    [{ outline: ring('0 0, 1 1, 2 2') }, 'itself at (1, 1)'],
    [{ outline: ring('0 0, 1 1, 0 0') }, 'the outline; it has 2'],
    [{ outline: [] }, 'the outline; it has 0'],
    [{ outline: ring('0 0, 1 NaN, 0 1') }, 'Point 2 of the outline is [1, NaN]'],
    [{ holes: [box(0.9, 0.4, 0.2)] }, 'Hole 1 crosses or touches the outline at (1, 0.4)'],
    [{ holes: [box(2, 2, 1)] }, 'Hole 1, at (2, 2), lies outside the outline'],
    [{ holes: [box(-1, -1, 3)] }, 'lies outside the outline'],
    [{ holes: [box(0.4, 0.4, 0.1), box(0.2, 0.2, 0.6)] }, 'Hole 1, at (0.4, 0.4), lies inside hole 2'],
    [
      { holes: [box(0.25, 0.25, 0.25), box(0.5, 0.5, 0.25)] },
      'Hole 2 crosses or touches hole 1 at (0.5, 0.5)',
    ],
    [{ sides: ['a', 'b'] }, '2 side names for the 4 sides'],
    [{ holeNames: ['pier'] }, '1 hole names for 0 holes'],
    [{ size: (x, y) => x + y }, 'size is 0 at (0, 0)'],
    [{ size: () => NaN }, 'size is NaN at ('],
    [{ size: () => Infinity }, 'positive and finite'],
    [{ size: (x, y) => 0.3 * Math.hypot(x - 0.3, y - 0.4) }, 'It must be at least'],
    [{ size: () => 1e-5 }, 'the limit is 50,000,000'],
  ])('case %#: %j', (request, message) => {
    expect(refusal(() => build(request))).toContain(message);
  });
});
