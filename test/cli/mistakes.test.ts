import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFolder, trislope } from '../support/cli.ts';

const GOOD = {
  mesh: { generate: 'diagonal', n: 2 },
  equation: { type: 'advection', velocity: [1, 0] },
  initial: { u: 0 },
  boundaries: { '*': { type: 'open' } },
  time: { end: 1 },
};

/** A Gmsh file, from points written as "x y z" and triangles as "a b c". */
function gmsh(points, triangles) {
  const list = (items, prefix) =>
    [items.length, ...items.map((item, i) => `${i + 1} ${prefix}${item}`)].join('\n');
  return `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n${list(points, '')}\n$EndNodes\n$Elements\n${list(triangles, '2 0 ')}\n$EndElements\n`;
}

const POINTS = ['0 0 0', '1 0 0', '0 1 0', '1 1 0', '2 0 0'];
const onMesh = (text) => ({ files: { 'bad.msh': text }, flags: ['--mesh', 'bad.msh'] });

test.each([
  [
    'a misspelt key',
    { change: { boundries: {} } },
    /case\.json:\d+:\d+: .*"boundries".*Did you mean "boundaries"/,
  ],
  ['a misspelt scheme', { flags: ['--scheme', 'bonded'] }, /Did you mean "bounded"/],
  ['a misspelt flag', { flags: ['--sheme', 'bounded'] }, /Did you mean --scheme/],
  ['a misspelt file', { source: 'caes.json' }, /caes\.json: cannot be read.*Did you mean "case\.json"/],
  ['a mesh in place of a case', { source: 'coast.msh' }, /--mesh coast\.msh/],
  ['a count that is not whole', { flags: ['--steps', '1.5'] }, /--steps.*whole number/],
  [
    'a bad formula',
    { change: { initial: { u: 'sin(x) + * y' } } },
    /case\.json:\d+:\d+: initial\.u, column 10/,
  ],
  ['a bad formula in a flag', { flags: ['--end', '2 * pie'] }, /^error: --end, column 5/],
  [
    'a non-finite initial value',
    { change: { initial: { u: 'log(x - 0.5)' } } },
    /initial\.u: the value at \(0\.\d+, 0\.\d+\) is NaN/,
  ],
  ['a truncated mesh', onMesh(gmsh(POINTS, ['1 2 3', '2 4 3']).slice(0, -18)), /bad\.msh, line \d+: .*ends/],
  ['a zero-area cell', onMesh(gmsh(POINTS, ['1 2 3', '1 5 2'])), /bad\.msh: .*element 2.*area/],
  [
    'an edge shared by three cells',
    onMesh(gmsh([...POINTS, '0 -1 0'], ['1 2 3', '1 2 4', '1 2 6'])),
    /bad\.msh: .*edge.*\(0, 0\)/,
  ],
  [
    'a 3D mesh',
    onMesh(gmsh([...POINTS, '0 0 1'], ['1 2 3 6']).replace('1 2 0 1 2', '1 4 0 1 2')),
    /bad\.msh.*(3D|three-dimensional)/,
  ],
])(
  '%s gets one message and status 2',
  async (_, { change, files, source = 'case.json', flags = [] }, message) => {
    const cwd = scratchFolder({ 'case.json': { ...GOOD, ...change }, ...files });
    const { status, stderr, json } = await trislope(['run', source, '--json', ...flags], { cwd });
    expect(stderr).toMatch(message);
    expect(stderr).toBe(`error: ${json.error}\n`);
    expect(stderr).not.toMatch(/\n\s+at /);
    expect(status).toBe(2);
    expect(readdirSync(cwd)).not.toContain('results');
  },
);
