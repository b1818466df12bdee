import { expect, test } from 'vitest';
import { buildMesh } from '../../src/mesh/build/build.ts';
import { cellLocator } from '../../src/mesh/locate.ts';
import { meshOutline } from '../../src/mesh/mesher/index.ts';
import { mergeHoles } from '../../src/mesh/mesher/merge-holes.ts';
import { describeMesh } from '../../src/mesh/quality.ts';
import { seededRandom } from '../../src/mesh/random.ts';
import { nextSide, sideLength } from '../../src/mesh/sides.ts';
import { fault } from '../support/faults.ts';
import { prepare } from '../support/runs.ts';

const TRIALS = 25;
const [X, Y] = [382000, 6354000];
const box = (x0, y0, x1, y1) => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];
const onMap = (ring) => ring.map(([x, y]) => [X + x, Y + y]);
const SITE = onMap(box(0, 0, 60, 40));
const lengthsOf = ({ boundaries, boundarySides, ...mesh }) =>
  Object.fromEntries(
    boundaries.map(({ name, first, count }) => [
      name,
      Number(
        boundarySides
          .subarray(first, first + count)
          .reduce((sum, side) => sum + sideLength(mesh, side), 0)
          .toFixed(3),
      ),
    ]),
  );
const merged = (holes, more) =>
  buildMesh(
    meshOutline({ ...mergeHoles({ outline: SITE, holes: holes.map(onMap), ...more }, 0.2), size: () => 4 }),
  );

test('two houses that share a wall are one hole', async () => {
  const { problem } = await prepare(fault('touching-houses'));
  expect(describeMesh(problem.mesh).area).toBeCloseTo(2200, 9);
  expect(lengthsOf(problem.mesh).outline).toBe(200);
});

test.each([
  ['overlap', [box(10, 10, 20, 20), box(15, 15, 25, 25)], 175],
  ['lie one in the other', [box(10, 10, 20, 20), box(12, 12, 15, 15)], 100],
  ['meet at a corner', [box(10, 10, 20, 20), box(20, 20, 30, 30)], 200],
  [
    'meet corner to wall',
    [
      box(10, 10, 20, 20),
      [
        [20, 15],
        [25, 10],
        [30, 15],
        [25, 20],
      ],
    ],
    150,
  ],
  ['are a hair apart', [box(10, 10, 20, 20), box(20.001, 10, 30, 20)], 200],
  ['cross the outline, or lie beyond it', [box(50, 10, 70, 20), box(80, 0, 90, 10)], 100],
  [
    'enclose a yard',
    [box(10, 10, 30, 12), box(10, 28, 30, 30), box(10, 10, 12, 30), box(28, 10, 30, 30)],
    400,
  ],
])('holes that %s leave the right area, and no small cells', (_, holes, lost) => {
  const { area, smallestArea } = describeMesh(merged(holes));
  expect(area).toBeCloseTo(2400 - lost, 2);
  expect(smallestArea.value).toBeGreaterThan(0.5);
});

test('merging keeps the names of sides, and the corners between them', () => {
  const outline = onMap([
    [0, 0],
    [30, 0],
    [60, 0],
    [60, 40],
    [0, 40],
  ]);
  const names = { outline, sides: ['sea', 'quay', 'east', 'wall', 'wall'], holeNames: ['shed'] };
  expect(lengthsOf(merged([box(50, 10, 70, 20)], names))).toEqual({
    sea: 30,
    quay: 30,
    east: 30,
    wall: 100,
    shed: 30,
  });
});

test('any heap of houses can be meshed, and the mesh covers none of them', () => {
  const random = seededRandom(5);
  for (let trial = 0; trial < TRIALS; trial++) {
    const isOnGrid = trial % 2 === 0;
    const houses = Array.from({ length: 14 }, () => {
      const [x, y, w, h] = [60, 40, 5, 5].map(
        (most, i) => (isOnGrid ? Math.round(most * random()) : most * random()) + Number(i > 1),
      );
      const [cos, sin] = isOnGrid ? [1, 0] : [Math.cos(trial + x), Math.sin(trial + x)];
      return {
        x,
        y,
        ring: box(-w, -h, w, h).map(([a, b]) => [x + cos * a - sin * b, y + sin * a + cos * b]),
      };
    });
    const locate = cellLocator(merged(houses.map(({ ring }) => ring)));
    for (const { x, y } of houses) expect(locate(X + x, Y + y), `trial ${trial}`).toBe(-1);
  }
});

/** The length of the inner edges that lie on a straight line. */
function lengthAlong(mesh, [[x0, y0], [x1, y1]]) {
  const isOn = (point) => {
    const [x, y] = [mesh.points[2 * point] - x0, mesh.points[2 * point + 1] - y0];
    return (
      Math.abs(x * (y1 - y0) - y * (x1 - x0)) < 1e-6 &&
      Math.hypot(x, y) + Math.hypot(x + x0 - x1, y + y0 - y1) < Math.hypot(x1 - x0, y1 - y0) + 1e-6
    );
  };
  const sides = [...mesh.twins.keys()].filter(
    (side) => mesh.twins[side] > side && isOn(mesh.corners[side]) && isOn(mesh.corners[nextSide(mesh, side)]),
  );
  return sides.reduce((sum, side) => sum + sideLength(mesh, side), 0);
}

test('edges follow breaklines through crossings, holes and the outline', () => {
  const lines = [
    [
      [-10, 13],
      [70, 13],
    ],
    [
      [13.3, 3],
      [21.1, 37],
    ],
    [
      [45, 20],
      [45, 40],
    ],
  ].map(onMap);
  const mesh = buildMesh(
    meshOutline({ outline: SITE, holes: [onMap(box(30, 8, 40, 18))], breaklines: lines, size: () => 4 }),
  );
  expect(lines.map((line) => lengthAlong(mesh, line))).toEqual(
    [50, Math.hypot(7.8, 34), 20].map((length) => expect.closeTo(length, 6)),
  );
  const { area, smallestAngle, boundaryEdges } = describeMesh(mesh);
  expect(area).toBeCloseTo(2300, 6);
  expect(smallestAngle.value).toBeGreaterThan(20);
  expect(boundaryEdges).toBeLessThan(80);
});

test('tangles of breaklines can be meshed, and near misses leave no specks', () => {
  const random = seededRandom(7);
  for (let trial = 0; trial < TRIALS; trial++) {
    const place = () =>
      [70 * random() - 5, 50 * random() - 5].map((value) => (trial % 2 ? value : 5 * Math.round(value / 5)));
    const breaklines = Array.from({ length: 6 }, () => onMap([place(), place(), place()]));
    const { area, smallestArea } = describeMesh(
      buildMesh(
        meshOutline({ outline: SITE, holes: [onMap(box(30, 10, 40, 20))], breaklines, size: () => 4 }),
      ),
    );
    expect(area, `trial ${trial}`).toBeCloseTo(2300, 5);
    expect(smallestArea.value, `trial ${trial}`).toBeGreaterThan(0.01);
  }
});

test('a line names a stretch of the boundary of any mesh', async () => {
  const mesh = {
    generate: 'diagonal',
    n: 10,
    boundaries: {
      inlet: [
        [-0.02, 0.31],
        [0.01, 0.69],
      ],
      bend: [
        [1, 0.8],
        [1, 1],
        [0.7, 1],
      ],
    },
  };
  const spec = {
    mesh,
    equation: { type: 'advection', velocity: [1, 0] },
    initial: { u: 0 },
    boundaries: { '*': { type: 'open' } },
    time: { end: 1 },
  };
  expect(lengthsOf((await prepare(spec)).problem.mesh)).toEqual({
    inlet: 0.4,
    bend: 0.5,
    left: 0.6,
    right: 0.8,
    top: 0.7,
    bottom: 1,
  });
  const astray = {
    ...mesh,
    boundaries: {
      inlet: [
        [5, 5],
        [5, 6],
      ],
    },
  };
  await expect(prepare({ ...spec, mesh: astray })).rejects.toThrow(/inlet: this line does not run along/);
});
