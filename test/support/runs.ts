import { readFile as read } from 'node:fs/promises';
import { parse } from 'jsonc-parser';
import { verifyRun } from '../../src/analysis/verify/verify.ts';
import { builtInCases, openCase } from '../../src/case/built-in.ts';
import { isImplicit, methodsOf } from '../../src/case/method.ts';
import { override, sizeOf } from '../../src/case/overrides.ts';
import { checkCase } from '../../src/case/schema-errors.ts';
import { setUp } from '../../src/case/setup.ts';
import { equations } from '../../src/equations/registry.ts';
import { registryWith } from '../../src/library/additions.ts';
import { simdBackend } from '../../src/methods/kernel-backend.ts';
import { nodePlatform } from '../../src/node/platform.ts';
import { createBackend } from '../../src/run/choose-backend.ts';
import { Run } from '../../src/run/run.ts';
import { summarise } from '../../src/run/summary.ts';
import { shader } from '../../src/shaders.ts';

/** Every shader file is one shared object, so a change to its text reaches whatever is compiled meanwhile. */
async function withSpoiltShaders(changes, work) {
  const originals = changes.map(([path]) => shader(path).text);
  for (const [path, right, wrong] of changes) {
    if (!shader(path).text.includes(right)) throw new Error(`shaders/${path}.wgsl does not hold "${right}".`);
    shader(path).text = shader(path).text.replace(right, wrong);
  }
  try {
    return await work();
  } finally {
    for (const [index, [path]] of [...changes.entries()].reverse()) shader(path).text = originals[index];
  }
}

const readFromDisk = async (path) => new Uint8Array(await read(path));

/**
 * Sets up a built-in case (by name) or a case object. Options: the overrides `method`, `scheme`, `n`, `mesh` and `end`;
 * `change`, keys that replace the case's own; `triangles`, a mesh to use in place of its own; `readFile`;
 * `additions`, the equations and schemes that a program adds.
 */
export async function prepare(
  source,
  { change, triangles, readFile = readFromDisk, additions, ...overrides } = {},
) {
  const registry = additions && registryWith(additions);
  const file =
    typeof source === 'string' ? await openCase(source, readFile) : { spec: source, path: '', readFile };
  const spec = checkCase({ ...(triangles && { mesh: '' }), ...file.spec, ...change }, registry);
  return setUp(override({ ...file, spec, registry }, overrides), triangles);
}

/**
 * Starts a run; options as for `prepare`, and `backend` and `threads`. With `arithmetic`, the SIMD compiler takes
 * liberties. With `spoil`, a list of [file, right text, wrong text], the shaders are changed. The caller disposes of it.
 */
export async function start(
  source,
  { backend = 'simd', threads = 1, arithmetic, spoil = [], ...options } = {},
) {
  const setup = await prepare(source, options);
  const { problem } = setup;
  const create = () =>
    arithmetic
      ? simdBackend(problem, { arithmetic })
      : createBackend(problem, { backend, threads }, nodePlatform);
  return withSpoiltShaders(spoil, () => Run.start(setup, create));
}

/** Runs to the end, or for `steps`. Gives the summary, and `values` (fields in mesh order) and `mesh`. */
export async function solve(source, options = {}) {
  const run = await start(source, options);
  try {
    await run.advance({ steps: options.steps });
    const values = Object.fromEntries(await run.fields());
    return { ...(await summarise(run)), values, mesh: run.setup.problem.mesh };
  } finally {
    run.dispose();
  }
}

/** The verdict of `verify`; options as for `start`, and `steps` and `tolerance`. */
export async function crossCheck(source, options = {}) {
  const run = await start(source, options);
  return verifyRun(run, options).finally(() => run.dispose());
}

/** The equations and the built-in cases that the method `muscl` solves. */
export const EXPLICIT_EQUATIONS = equations.flatMap((each) =>
  methodsOf(each).includes('muscl') ? each.type : [],
);
export const EXPLICIT_CASES = [...builtInCases].flatMap(([name, text]) =>
  isImplicit(parse(text)) ? [] : name,
);

/** The options that give a built-in case the defaults of version 1, and so the scheme `bounded`. */
export const VERSION_1 = { change: { version: 1 } };

/** The options that make a built-in case small, if its size can be changed. */
export async function coarse(name) {
  const n = sizeOf((await openCase(name, readFromDisk)).spec);
  return { n: n && Math.min(n, Math.max(12, Math.round(n / 8))) };
}
