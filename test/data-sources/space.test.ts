import { describe, expect, test } from 'vitest';
import { nearestEdgeFinder } from '../../src/data/nearest-edge.ts';
import { sampler } from '../../src/equations/inputs.ts';
import { crc32 } from '../../src/formats/io/crc32.ts';
import { solve } from '../support/runs.ts';
import { grid, misfit, readerOf, setUpWith, square, still, vtu } from './support.ts';

const plane = (x, y) => 1 + 2 * x - 3 * y;
const initial = (u, rest) => ({ initial: { u }, ...rest });
const table = (places, f = plane) => `x,y,depth\n${places.map(([x, y]) => [x, y, f(x, y)]).join('\n')}`;
const lattice = (n, from, to) =>
  Array.from({ length: n * n }, (_, i) =>
    [i % n, Math.floor(i / n)].map((k) => from + ((to - from) * k) / (n - 1)),
  );

describe('arrays', () => {
  const arrays = { nodes: { depth: plane, flow: (x, y) => [0.5 - y, x - 0.5, 0] }, cells: { dye: plane } };
  const files = { 'a.vtu': vtu(square(), arrays), 'fine.vtu': vtu(square(9, [-1, -1, 2, 2]), arrays) };

  test.each([
    ['a node array of the mesh', { array: 'depth' }, 'a.vtu'],
    ['a cell array of the mesh', { array: 'dye' }, 'a.vtu'],
    ['a name in other letters', { array: 'DEPTH' }, 'a.vtu'],
    ['a node array of a refined mesh', { array: 'depth' }, { file: 'a.vtu', refine: 1 }],
    ['a cell array of a file with the same mesh', { file: 'a.vtu', array: 'dye' }, still().mesh],
    ['a node array of another mesh', { file: 'fine.vtu', array: 'depth' }, still().mesh],
    ['another mesh with the same rim', { file: 'a.vtu', array: 'depth' }, { generate: 'scottish', n: 5 }],
  ])('%s gives a plane back', async (_, u, mesh) => {
    const setup = await setUpWith(files, initial(u, { mesh }));
    expect(misfit(setup, plane)).toBeLessThan(1e-12);
    expect(setup.notes).toEqual([]);
  });

  test('formulas use data through constants, and components have names or numbers', async () => {
    const constants = { a: { array: 'flow', component: 'x' }, b: { array: 'flow', component: 1 } };
    const setup = await setUpWith(files, initial('a * b', { mesh: 'a.vtu', constants }));
    expect(misfit(setup, (x, y) => (0.5 - y) * (x - 0.5))).toBeLessThan(1e-12);
  });

  test('a vector array carries u as its formula does', async () => {
    const run = (velocity) =>
      solve(still(initial('x < 0.5', { equation: { type: 'advection', velocity } })), {
        readFile: readerOf(files),
      });
    const [data, formula] = [await run({ file: 'fine.vtu' }), await run(['0.5 - y', 'x - 0.5'])];
    expect(Math.max(...data.values.u.map((u, i) => Math.abs(u - formula.values.u[i])))).toBeLessThan(1e-5);
  });

  test('a cell array has one value on each side and at each node', async () => {
    const flowOf = async (motion) =>
      (await setUpWith(files, { mesh: 'a.vtu', equation: { type: 'advection', ...motion } })).problem;
    const { mesh, model } = await flowOf({ velocity: [{ array: 'dye' }, 0] });
    const side = mesh.twins.findIndex((twin) => twin >= 0);
    const value = (of) => plane(...mesh.centroids.subarray(2 * Math.floor(of / 3)));
    const height = (corner) => mesh.points[2 * mesh.corners[corner] + 1];
    const rise = height(mesh.twins[side]) - height(side);
    expect(sampler(mesh, model.inputs.flow)(side, 0)).toBeCloseTo(
      (rise * (value(side) + value(mesh.twins[side]))) / 2,
      12,
    );

    const outflow = sampler(mesh, (await flowOf({ streamFunction: { array: 'dye' } })).model.inputs.flow);
    const net = mesh.areas.map((_, i) =>
      Math.abs(outflow(3 * i, 0) + outflow(3 * i + 1, 0) + outflow(3 * i + 2, 0)),
    );
    expect(Math.max(...net)).toBeLessThan(1e-14);
  });

  test('another mesh may fall a little short, with a note; further off it needs a fill', async () => {
    const narrow = (right) => ({ 'b.vtu': vtu(square(6, [0, 0, right, 1]), { nodes: { depth: plane } }) });
    const near = await setUpWith(narrow(0.9), initial({ file: 'b.vtu' }));
    expect(misfit(near, (x, y) => plane(Math.min(x, 0.9), y))).toBeLessThan(1e-12);
    expect(near.notes.join()).toMatch(/b.vtu does not cover .* up to 0\.0\d+ away/);
    await expect(setUpWith(narrow(0.5), initial({ file: 'b.vtu' }))).rejects.toThrow(
      /no value at \(0\.\d+, .*off its mesh/,
    );
    const filled = await setUpWith(narrow(0.55), initial({ file: 'b.vtu', fill: 9 }));
    expect(misfit(filled, (x, y) => (x < 0.55 ? plane(x, y) : 9))).toBeLessThan(1e-12);
  });
});

describe('scattered points', () => {
  const read = (text, more) => setUpWith({ 'p.csv': text }, initial({ file: 'p.csv', ...more }));

  test('are linear inside their hull, even on a slanting lattice', async () => {
    const slanting = lattice(12, -2, 3).map(([x, y]) => [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y]);
    const setup = await read(table(slanting));
    expect(misfit(setup, plane)).toBeLessThan(1e-12);
    expect(setup.notes).toEqual([]);
  });

  test('take the nearest value outside it, and say how far that was', async () => {
    const clamp = (value) => Math.min(0.7, Math.max(0.3, value));
    const setup = await read(table(lattice(5, 0.3, 0.7)));
    expect(misfit(setup, (x, y) => plane(clamp(x), clamp(y)))).toBeLessThan(1e-12);
    const { centroids, areas } = setup.problem.mesh;
    const gaps = centroids.map((value) => value - clamp(value));
    const reach = Math.max(...areas.map((_, cell) => Math.hypot(gaps[2 * cell], gaps[2 * cell + 1])));
    expect(setup.notes.join()).toContain(`up to ${Number(reach.toPrecision(3))} away`);
  });

  test('may lie on one line, or be one point', async () => {
    expect(misfit(await read('x,y,v\n0,1,5\n0,0,3\n0,0.5,4'), (_, y) => 3 + 2 * y)).toBeLessThan(1e-12);
    expect(misfit(await read('x,y,v\n0.2,0.2,5'), () => 5)).toBe(0);
  });

  test('a place with two values is reported', async () => {
    expect((await read(`${table(lattice(3, 0, 1))}\n0.5,0.5,77`)).notes.join()).toContain(
      '(1, such as (0.5, 0.5))',
    );
  });

  test('the search of a rim agrees with trying every edge', () => {
    const count = 200;
    const points = new Float64Array(2 * count).map((_, i) => {
      const angle = (2 * Math.PI * (i >> 1)) / count;
      return (2 + Math.sin(7 * angle)) * (i & 1 ? Math.sin(angle) : Math.cos(angle));
    });
    const edges = Array.from({ length: count }, (_, edge) => Uint32Array.of(edge, (edge + 1) % count));
    const nearest = nearestEdgeFinder(points, Uint32Array.from(edges.flatMap((ends) => [...ends])));
    const singly = edges.map((ends) => nearestEdgeFinder(points, ends));
    for (const [x, y] of lattice(9, -4, 4)) {
      expect(nearest(x, y).distance).toBe(Math.min(...singly.map((one) => one(x, y).distance)));
    }
  });
});

describe('grids', () => {
  const saddle = (x, y) => plane(x, y) + 5 * x * y;
  const read = (text, more) => setUpWith({ 'g.asc': text }, initial({ file: 'g.asc', ...more }));

  test('are bilinear, and leave a checksum', async () => {
    const text = grid(saddle, [-0.25, -0.5], 0.25, 6, 8);
    const setup = await read(text);
    expect(misfit(setup, saddle)).toBeLessThan(1e-12);
    expect(setup.dataChecksums).toEqual({ 'g.asc': crc32(new TextEncoder().encode(text)) });
  });

  test('NODATA and lack of cover name the place, unless there is a fill', async () => {
    const coast = grid((x) => (x > 0.6 ? -9999 : 4), [0, 0], 0.2, 5);
    await expect(read(coast)).rejects.toThrow(/initial.u: g.asc has no value at \(0\.[6-9].*NODATA/);
    expect(misfit(await read(coast, { fill: -1 }), (x) => (x > 0.6 ? -1 : 4))).toBeLessThan(1e-12);
    await expect(read(grid(plane, [0, 0], 0.1, 5))).rejects.toThrow('reaches only from (0, 0) to (0.5, 0.5)');
  });

  test('need cover only the boundary that they are for', async () => {
    const change = {
      equation: { type: 'advection', velocity: [1, 0], diffusion: 0.01 },
      boundaries: { left: { type: 'open', u: { file: 'g.asc' } }, '*': { type: 'open' } },
      time: { end: 5 },
    };
    const readFile = readerOf({ 'g.asc': grid(() => 3, [-0.1, 0], 0.2, 1, 5) });
    expect((await solve(still(change), { readFile })).fields.u.min).toBeCloseTo(3, 4);
  });

  test('can set the size of a mesh', async () => {
    const mesh = { outline: lattice(2, 0, 1).slice(0, 3), size: 'depth / 10' };
    const cells = async (depth) =>
      (await setUpWith({ 'g.asc': grid(() => 2, [0, 0], 1, 1) }, { mesh, constants: { depth } })).problem.mesh
        .cellCount;
    expect(await cells({ file: 'g.asc' })).toBe(await cells(2));
  });
});

describe('on a projected mesh', () => {
  const inDegrees = square(6, [-4.1, 53.2, -4, 53.3]);
  const files = {
    'm.vtu': vtu(inDegrees, { nodes: { depth: plane } }),
    'other.vtu': vtu(square(4, [-5, 53, -3, 54]), { nodes: { depth: plane } }),
    'east.asc': grid((x, y) => plane(x - 360, y), [355, 52], 0.5, 4),
    'p.csv': table(lattice(3, 0, 1).map(([x, y]) => [x - 4.5, y + 53])),
  };
  const mesh = { file: 'm.vtu', project: 'utm' };

  test.each(Object.keys(files))('%s in degrees follows the projection', async (file) => {
    const { initialState } = await setUpWith(files, initial({ file }, { mesh }));
    const own = (await setUpWith(files, initial({ array: 'depth' }, { mesh }))).initialState;
    expect(Math.max(...own.map((u, cell) => Math.abs(u - initialState[cell])))).toBeLessThan(1e-5);
  });

  test('probes are in degrees or in metres', async () => {
    // 4.05° W, 53.25° N in UTM zone 30.
    const setup = await setUpWith(files, { mesh, probes: { a: [-4.05, 53.25], b: [429936, 5900595] } });
    expect(setup.probes.get('a')).toBe(setup.probes.get('b'));
    await expect(setUpWith(files, { mesh, probes: { a: [53.25, -4.05] } })).rejects.toThrow(
      /from \(-4\.\d+, 53\.\d+\).*degrees/,
    );
  });
});
