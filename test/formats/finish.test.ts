import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { chooseProjection, projectToMetres } from '../../src/formats/mesh/degrees.ts';
import { parseCrs, WGS84 } from '../../src/geo/crs.ts';
import { HANGING } from '../../src/mesh/mesh.ts';
import { nearbyPoints } from '../../src/mesh/repair/nearby-points.ts';
import { medit, read, summary } from './samples.ts';

const pairs = (flat) => Array.from({ length: flat.length / 2 }, (_, i) => flat.slice(2 * i, 2 * i + 2));
const rotations = (ring) => ring.map((_, i) => [...ring.slice(i), ...ring.slice(0, i)]);
const polygon = (xy) =>
  `# vtk DataFile Version 2.0\nx\nASCII\nDATASET POLYDATA\nPOINTS ${xy.length} float\n${xy.map((p) => `${p.join(' ')} 0`).join('\n')}
POLYGONS 1 ${xy.length + 1}\n${xy.length} ${xy.map((_, i) => i).join(' ')}`;

describe('splitting', () => {
  test.each([
    ['a dart whose short diagonal lies outside', [0, 0, 10, 1, 8, 0, 10, -1], 8],
    ['a quadrilateral with a straight corner', [0, 0, 1, 0, 2, 0, 1, 9], 9],
    ['an L with a point in a side', [0, 0, 1, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2], 3],
  ])('%s, from every corner and in both directions', async (_, flat, area) => {
    for (const ring of [...rotations(pairs(flat)), ...rotations(pairs(flat).reverse())]) {
      expect(summary(await read(polygon(ring)))).toEqual({
        cells: ring.length - 2,
        area,
        rim: ring.length,
        names: {},
      });
    }
  });

  test('a repeated corner makes a triangle, and a repeated cell counts once', async () => {
    const points = pairs([0, 0, 1, 0, 1, 1, 0, 1, 2, 0]);
    const source = await read(
      medit(points, [
        [1, 2, 3, 4],
        [2, 5, 3, 3],
        [2, 1, 4, 3],
      ]),
    );
    expect(summary(source)).toMatchObject({ cells: 3, area: 1.5 });
  });

  test('a bow tie is refused', async () => {
    await expect(read(polygon(pairs([0, 0, 1, 1, 1, 0, 0, 1])))).rejects.toThrow(
      /element 0 at \(0, 0\) has sides that cross/,
    );
  });
});

describe('z', () => {
  const square = (z) =>
    medit(
      [
        [0, 0, 0],
        [10, 0, 0],
        [10, 10, z],
        [0, 10, z],
      ],
      [[1, 2, 3, 4]],
    );

  test('is kept for terrain, with a note', async () => {
    const { pointData, notes } = await read(square(1));
    expect([...pointData.get('z').values]).toEqual([0, 0, 1, 1]);
    expect(notes.join()).toMatch(/seen from above/);
  });

  test('makes a steep surface a 3D mesh', async () => {
    await expect(read(square(10))).rejects.toThrow(/element 1, at node 1 \(0, 0\).* tilted 45°.*3D mesh/);
  });
});

describe('cracks', () => {
  const twoSquares = (gap) => pairs([0, 0, 1, 0, 1, 1, 0, 1, 1 + gap, 0, 2, 0, 2, 1, 1 + gap, 1]);
  const cells = [
    [1, 2, 3, 4],
    [5, 6, 7, 8],
  ];

  test('duplicated nodes are merged, also when rounded or named on one side', async () => {
    for (const [gap, edges] of [
      [0, []],
      [1e-7, []],
      [0, [[2, 3, 1]]],
    ]) {
      const source = await read(medit(twoSquares(gap), cells, edges));
      expect(summary(source)).toEqual({ cells: 4, area: 2, rim: 6, names: {} });
      expect(source.notes.join()).toMatch(/Duplicated nodes \(2\), such as node 5 \(1/);
    }
  });

  test('a thin wall named on both sides stays, and so does a narrow gap', async () => {
    const wall = await read(
      medit(twoSquares(0), cells, [
        [2, 3, 1],
        [5, 8, 1],
      ]),
    );
    expect(summary(wall)).toMatchObject({ rim: 8, names: { 1: 2 } });
    expect(summary(await read(medit(twoSquares(0.01), cells))).rim).toBe(8);
  });

  test('a mesh whose cells share no nodes is joined up', async () => {
    const points = [];
    for (let i = 0; i < 20; i++)
      for (let j = 0; j < 20; j++) points.push([i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]);
    const quads = Array.from({ length: 400 }, (_, c) => [1, 2, 3, 4].map((k) => 4 * c + k));
    expect(summary(await read(medit(points, quads)))).toMatchObject({ cells: 800, rim: 80 });
  });

  test('the edges beside a hanging node are named, with a warning that says where', async () => {
    const points = pairs([0, 0, 1, 0, 1.2, 1, 0, 1, 2, 0.5, 1.066667, 0.333333]);
    const source = await read(
      medit(points, [
        [1, 2, 3, 4],
        [2, 5, 6],
        [6, 5, 3],
      ]),
    );
    expect(summary(source).names).toEqual({ [HANGING]: 3 });
    expect(source.notes.join()).toMatch(
      /Warning: .*hanging nodes \(1\), such as node 6 \(1.066667, 0.333333\)/,
    );
  });

  test('boundary layers are neither cracks nor hanging nodes', async () => {
    const points = pairs([0, 0, 1, 0, 0.1, 1e-6, 1, 1e-6, 0, 1, 1, 1]);
    const source = await read(
      medit(points, [
        [1, 2, 4, 3],
        [3, 4, 6, 5],
      ]),
    );
    expect(summary(source)).toMatchObject({ rim: 6, names: {} });
  });

  test('the tree finds the points that a search through all of them finds', () => {
    const coordinates = fc.array(fc.integer({ min: 0, max: 12 }), { minLength: 200, maxLength: 200 });
    const property = fc.property(coordinates, fc.nat(99), fc.nat(99), (list, a, b) => {
      const all = Uint32Array.from({ length: 100 }, (_, p) => p);
      const found = [];
      nearbyPoints(Float64Array.from(list), all)(a, b, 1e-6, (p) => found.push(p));
      const xy = pairs(list);
      const distance = (p, q) => Math.hypot(xy[p][0] - xy[q][0], xy[p][1] - xy[q][1]);
      const between = all.filter((p) => distance(a, p) + distance(p, b) - distance(a, b) < 1e-9);
      expect(found.sort((p, q) => p - q)).toEqual([...between]);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe('degrees', () => {
  const patch = (longitude, latitude, east = longitude + 0.01) =>
    read(
      medit(pairs([longitude, latitude, east, latitude, east, latitude + 0.01, longitude, latitude + 0.01]), [
        [1, 2, 3, 4],
      ]),
    );

  test('get a note, which the unit square and projected meshes do not', async () => {
    const source = await patch(15, 45);
    expect(source.notes.join()).toMatch(/longitude and latitude/);
    expect((await patch(0, 0)).notes.join()).not.toMatch(/longitude/);
    expect((await projectToMetres(source, 'utm')).notes.join()).not.toMatch(/longitude/);
  });

  test('UTM puts the central meridian at 500 km, and scales its arc by 0.9996', async () => {
    // The WGS 84 meridian measures 4,984,944.378 m from the equator to 45°.
    const arc = 0.9996 * 4_984_944.378;
    for (const [name, latitude, northing] of [
      ['utm', 45, arc],
      ['UTM:33N', 45, arc],
      ['utm', -45, 1e7 - arc],
      ['+proj=utm +zone=33', 45, arc],
    ]) {
      const { points } = await projectToMetres(await patch(15, latitude), name);
      expect(points[0]).toBeCloseTo(500_000, 2);
      expect(points[1]).toBeCloseTo(northing, 2);
    }
  });

  test('a local projection keeps the area, also across the 180th meridian', async () => {
    // At the equator a degree measures 111,319.5 m eastwards and 110,574.3 m northwards.
    const source = await patch(179.995, -0.005, -179.995);
    expect(summary(await projectToMetres(source, 'local')).area / (1113.195 * 1105.743)).toBeCloseTo(1, 5);
    const { forward } = (await parseCrs(WGS84)).to(await chooseProjection(source.points, 'local'));
    expect(Math.hypot(...forward(180, 0))).toBeLessThan(1e-3);
  });

  test('distortion is reported, and mistakes are refused', async () => {
    const source = await patch(15, 60);
    expect((await projectToMetres(source, '+proj=merc')).notes.at(-1)).toMatch(/distorted by up to 100 %/);
    await expect(projectToMetres(source, 'utm:61n')).rejects.toThrow(/unknown projection/);
    await expect(projectToMetres(source, '+proj=none')).rejects.toThrow(/is not known/);
    await expect(projectToMetres(await patch(5e5, 5e6), 'utm')).rejects.toThrow(/node 1 .* not a longitude/);
  });
});
