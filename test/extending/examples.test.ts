// Applies the code blocks of docs/extending.md to a copy of the source, and runs what they add.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';

const copy = mkdtempSync(join(tmpdir(), 'trislope-extending-'));
afterAll(() => rmSync(copy, { recursive: true }));

/** A block whose first line is a comment with a path is a new file. */
function create(block) {
  const path = join(copy, block.match(/^\/\/ (\S+)\n/)[1]);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, block, { flag: 'wx' });
}

function patch(block) {
  for (const hunk of block.split(/^--- /m).slice(1)) {
    const [path, ...lines] = hunk.trimEnd().split('\n');
    const without = (sign) =>
      lines
        .filter((line) => line[0] !== sign)
        .map((line) => line.slice(1))
        .join('\n');
    const parts = readFileSync(join(copy, path), 'utf8').split(without('+'));
    if (parts.length !== 2) throw new Error(`docs/extending.md no longer fits ${path}:\n${without('+')}`);
    writeFileSync(join(copy, path), parts.join(without('-')));
  }
}

for (const path of ['src', 'shaders', 'cases', 'test/support', 'package.json'])
  cpSync(path, join(copy, path), { recursive: true });
symlinkSync(resolve('node_modules'), join(copy, 'node_modules'), 'junction');
const page = readFileSync('docs/extending.md', 'utf8').replaceAll('\r', '');
for (const [, language, block] of page.matchAll(/^```(\w+)\n(.*?)^```/gms)) {
  if (language !== 'sh') (language === 'diff' ? patch : create)(block);
}
const { crossCheck, solve } = await import(join(copy, 'test/support/runs.ts'));

const limiter = { scheme: 'multislope-mc-q', n: 12, end: 1 };
const flux = { n: 100, change: { equation: { type: 'euler', flux: 'split' } } };

test.each([
  ['limiter', 'cylinder', limiter],
  ['flux', 'sod', flux],
  ['equation', 'standing-wave', { n: 8 }],
])('the new %s gives the same on the reference and on a GPU', async (_, name, options) => {
  const { relativeL1 } = await crossCheck(name, { ...options, backend: 'gpu', steps: 10 });
  expect(relativeL1).toBeLessThan(2e-6);
});

test('the limiter keeps bounds, and is sharper than van Leer’s', async () => {
  const { u } = (await solve('cylinder', limiter)).fields;
  expect(u.min).toBeGreaterThan(-1e-6);
  expect(u.max).toBeLessThan(1 + 1e-6);
  const vanLeer = await solve('cylinder', { ...limiter, scheme: 'multislope-van-leer-q' });
  expect(u.l1).toBeLessThan(vanLeer.fields.u.l1);
});

test('the flux conserves, and comes within 1 % of the density in Sod’s tube', async () => {
  const { fields, budget } = await solve('sod', flux);
  expect(fields.rho.l1).toBeLessThan(0.01 * budget.rho.initial);
  expect(budget.energy.residual).toBeLessThan(1e-6);
});

test('the equation converges at second order', async () => {
  const error = async (n) => (await solve('standing-wave', { n })).fields.p.l1;
  expect(Math.log2((await error(16)) / (await error(32)))).toBeGreaterThan(1.8);
});
