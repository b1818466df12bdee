// Needs Debian's gmsh, python3-meshio and python3-vtk9.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { readMesh } from '../src/formats/mesh/read-mesh.ts';
import { writeGmsh } from '../src/formats/mesh/write-gmsh.ts';
import { writeVtu, writeVtuMesh } from '../src/formats/mesh/write-vtu.ts';
import { summary } from '../test/formats/samples.ts';

const folder = mkdtempSync(join(tmpdir(), 'trislope-peers-'));
const run = (command, ...args) =>
  execFileSync(command, args, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
const peers = (...args) =>
  run('/usr/bin/python3', fileURLToPath(new URL('formats-peers.py', import.meta.url)), ...args);
const load = (name) => readMesh(join(folder, name), (path) => readFile(path));

// A trapezium of area 2.5 with ten edges on each side.
const GEOMETRY = `Point(1) = {0, 0, 0}; Point(2) = {3, 0, 0}; Point(3) = {2, 1, 0}; Point(4) = {0, 1, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1}; Transfinite Curve{1:4} = 11;
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Physical Curve("sea wall", 5) = {1, -3}; Physical Curve(8) = {4}; Physical Surface("water", 5) = {1};
`;
const NAMED = { 'sea wall': 20, 8: 10 };

function expectTrapezium(source, names) {
  expect(summary(source), source.file).toMatchObject({ area: expect.closeTo(2.5, 9), rim: 40 });
  expect(summary(source).names, source.file).toEqual(names);
}

beforeAll(() => {
  writeFileSync(join(folder, 'shape.geo'), GEOMETRY);
  run('gmsh', '-2', 'shape.geo', '-o', 'seed.msh');
});
afterAll(() => rmSync(folder, { recursive: true }));

const OPTIONS = [
  '',
  '-order 2',
  '-order 5 -setnumber Mesh.SecondOrderIncomplete 1',
  '-order 3 -setnumber Mesh.RecombineAll 1',
  '-save_parametric',
  '-part 3',
  '-part 3 -part_ghosts',
];
const MODES = ['msh22', 'msh22 -bin', 'msh40', 'msh41', 'msh41 -bin'];

test.each([
  ...MODES.flatMap((mode) => OPTIONS.map((option) => [`${mode} ${option}`, NAMED])),
  ['msh41 -save_all', NAMED],
  ['msh1', { 5: 20, 8: 10 }],
  ['vtk', { 5: 20, 8: 10 }],
  ['vtk -bin -order 2', { 5: 20, 8: 10 }],
  ['mesh', { 1: 10, 3: 10, 4: 10 }],
  ['mesh -order 2', { 1: 10, 3: 10, 4: 10 }],
  ['su2', { sea_wall: 20, PhysicalLine8: 10 }],
])('gmsh -format %s', async (options, names) => {
  run('gmsh', '-2', 'shape.geo', '-o', 'made', '-format', ...options.trim().split(' '));
  expectTrapezium(await load('made'), names);
});

test('what meshio and VTK write, in every mode', async () => {
  peers('write', folder);
  const files = readdirSync(folder).filter((name) => /^(data|bare)-/.test(name));
  expect(files.length).toBeGreaterThan(70);
  for (const name of files) {
    const source = await load(name);
    expectTrapezium(source, {});
    if (name.startsWith('bare')) continue;
    const { points, triangles, pointData, cellData } = source;
    const worst = (arrays, key, exact) =>
      Math.max(...arrays.get(key).values.map((value, i) => Math.abs(value - exact(i))));
    const middle = (c) => triangles.subarray(3 * c, 3 * c + 3).reduce((sum, p) => sum + points[2 * p] / 3, 0);
    // Text files keep eleven digits.
    expect(
      worst(pointData, 'height', (p) => points[2 * p] + 2 * points[2 * p + 1]),
      name,
    ).toBeLessThan(1e-9);
    expect(
      worst(pointData, 'flow', (i) => (i % 3 === 2 ? 0 : points[i - Math.floor(i / 3)])),
      name,
    ).toBeLessThan(1e-9);
    expect(worst(cellData, 'middle', middle), name).toBeLessThan(1e-9);
  }
});

test('meshio, VTK and gmsh read our files, with equal values', async () => {
  const seed = await load('seed.msh');
  const wave = (length) => Float64Array.from({ length }, (_, i) => Math.sin(i + 1) * 10 ** ((i % 40) - 20));
  const [u, flow, z] = [seed.triangles.length / 3, seed.triangles.length, seed.points.length / 2].map(wave);
  const cellData = new Map([
    ['u <é>', { components: 1, values: u }],
    ['flow', { components: 3, values: flow }],
  ]);
  const source = { ...seed, cellData, pointData: new Map([['z', { components: 1, values: z }]]) };
  const common = {
    points: [...seed.points],
    triangles: [...seed.triangles],
    'u <é>': [...u],
    flow: [...flow],
  };
  const whole = { ...common, z: [...z], 'sea wall': [1, 1] };
  for (const [name, bytes, expected] of [
    ['frame.vtu', writeVtu(source, cellData, 0.1), { ...common, TimeValue: [0.1] }],
    ['mesh.vtu', writeVtuMesh(source), whole],
    ['mesh.msh', writeGmsh(source), whole],
  ]) {
    writeFileSync(join(folder, name), bytes);
    const found = JSON.parse(peers('read', name));
    for (const peer of name.endsWith('.vtu') ? ['meshio', 'vtk'] : ['meshio'])
      expect(found[peer], `${peer}, ${name}`).toMatchObject(expected);
  }
  run('gmsh', 'mesh.msh', '-save', '-o', 'again.msh');
  expectTrapezium(await load('again.msh'), NAMED);
});
