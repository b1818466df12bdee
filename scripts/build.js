// node scripts/build.js [PART...] builds dist/PART for each part, or for all, unless it is up to date.
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
// A test runner's NODE_ENV would make Vite build for development.
process.env.NODE_ENV = 'production';

const SOURCES = ['src', 'shaders', 'cases', 'meshes', 'scripts', 'package.json', 'package-lock.json'];
const { dependencies } = JSON.parse(fs.readFileSync('package.json', 'utf8'));

/** Large packages that few runs need. Node finds them for itself. */
const LOADED_ON_DEMAND = ['webgpu', 'h5wasm', 'geotiff', 'geotiff-geokeys-to-proj4'];

async function bundle(config) {
  const { build } = await import('vite');
  await build({ configFile: false, publicDir: false, logLevel: 'warn', ...config });
}

/** V8 can cache a script, but not a module. src/cli/launcher.ts runs these, and gives them what they lack. */
const AS_SCRIPTS = {
  format: 'cjs',
  entryFileNames: '[name].cjs',
  chunkFileNames: '[name].cjs',
  plugins: [
    {
      name: 'as-functions',
      generateBundle(_, chunks) {
        for (const chunk of Object.values(chunks).filter(({ code }) => code)) {
          const code = chunk.code.replace(
            new RegExp(`\\bimport\\((?=.(${LOADED_ON_DEMAND.join('|')})\\b)`, 'g'),
            'importPackage(',
          );
          // Text that is all ASCII takes half the memory, and is decoded much sooner.
          const plain = code.replace(
            /[^\0-\x7f]/g,
            (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`,
          );
          chunk.code = `(function (require, exports, __filename, importPackage) {${plain}\n})`;
        }
      },
    },
  ],
};

const parts = {
  // The Node library and the command. Dependencies are bundled: loading their many files would triple start-up.
  async node() {
    const forNode = (input, output, options) =>
      bundle({
        ssr: { noExternal: true, external: LOADED_ON_DEMAND },
        build: {
          ssr: true,
          target: 'node20',
          outDir: 'dist/node',
          rolldownOptions: { input, output },
          ...options,
        },
      });
    await forNode(
      { index: 'src/node/index.ts', trislope: 'src/cli/launcher.ts' },
      { chunkFileNames: 'chunks/[name].js' },
    );
    await forNode('src/cli/main.ts', AS_SCRIPTS, {
      outDir: 'dist/node/command',
      license: { fileName: 'LICENSES.md' },
    });
    fs.chmodSync('dist/node/trislope.js', 0o755);
    // A run leaves the launcher's cache behind.
    const run = ['run', 'cylinder', '--n', '2', '--backend', 'simd', '--out', 'dist/node/trial'];
    spawnSync(process.execPath, ['dist/node/trislope.js', ...run]);
    fs.rmSync('dist/node/trial', { recursive: true, force: true });
  },

  // The library for bundlers, which resolve and share its dependencies themselves.
  browser: () =>
    bundle({
      base: './',
      build: {
        target: 'es2023',
        outDir: 'dist/browser',
        minify: false,
        lib: { entry: 'src/index.ts', formats: ['es'], fileName: 'index' },
        rolldownOptions: { external: Object.keys(dependencies).map((name) => new RegExp(`^${name}(/|$)`)) },
      },
    }),

  async web() {
    await bundle({ configFile: resolve('src/web/vite.config.ts'), publicDir: undefined });
    (await import('./manual.js')).writeManual('dist/web/manual');
    const [script, cache] = ['scripts/thumbnails.ts', 'node_modules/.cache/trislope'];
    await bundle({
      ssr: { noExternal: true, external: LOADED_ON_DEMAND },
      build: {
        ssr: script,
        target: 'node20',
        outDir: `${cache}/script`,
        rolldownOptions: { output: { entryFileNames: '[name].mjs', chunkFileNames: '[name].mjs' } },
      },
    });
    const { writeThumbnails } = await import(pathToFileURL(`${cache}/script/thumbnails.mjs`));
    await writeThumbnails('dist/web/thumbnails', `${cache}/thumbnails`, fs.readFileSync(script, 'utf8'));
  },

  types() {
    fs.rmSync('dist/types', { recursive: true, force: true });
    const tsc = ['node_modules/typescript/bin/tsc', '-p', 'scripts/tsconfig.declarations.json'];
    execFileSync(process.execPath, tsc, { stdio: ['ignore', 2, 2] });
    // Inner declarations name this type. An empty one merges with whichever WebGPU types a user has, or none.
    fs.appendFileSync('dist/types/public.d.ts', 'declare global {\n    interface GPU {}\n}\n');
  },

  async schema() {
    const { runnerImport } = await import('vite');
    const { module } = await runnerImport(resolve('scripts/case-schema.ts'), { configFile: false });
    fs.mkdirSync('dist/schema', { recursive: true });
    fs.writeFileSync('dist/schema/case.json', `${JSON.stringify(module.default, null, 2)}\n`);
  },
};

function filesIn(path) {
  if (!fs.existsSync(path)) return [];
  if (!fs.statSync(path).isDirectory()) return [path];
  return fs.readdirSync(path).flatMap((name) => filesIn(join(path, name)));
}

function fingerprint(sources) {
  const hash = createHash('sha256');
  for (const file of sources.flatMap(filesIn).sort()) hash.update(file).update(fs.readFileSync(file));
  return hash.digest('hex');
}

/** Test files run side by side and each asks for a build, so builds take turns. */
async function takeTurn() {
  const lock = 'dist/.lock';
  const abandonedAfterMs = 120_000;
  fs.mkdirSync('dist', { recursive: true });
  for (;;) {
    try {
      fs.mkdirSync(lock);
      break;
    } catch (error) {
      if (error.code !== 'EEXIST') throw error;
      const since = fs.statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
      if (Date.now() - since > abandonedAfterMs) fs.rmSync(lock, { recursive: true, force: true });
      await setTimeout(100);
    }
  }
  process.once('exit', () => fs.rmSync(lock, { recursive: true, force: true }));
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));
}

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
const unknown = wanted.find((part) => !Object.hasOwn(parts, part));
if (unknown) {
  console.error(`There is no part "${unknown}". Choose from: ${Object.keys(parts).join(', ')}.`);
  process.exit(2);
}

const [ofCode, ofManual] = [SOURCES, ['docs', 'README.md']].map(fingerprint);
const sourcesOf = (part) => (part === 'web' ? ofCode + ofManual : ofCode);
const stamp = (part) => `dist/.built-${part}`;
const isStale = (part) =>
  !fs.existsSync(`dist/${part}`) ||
  !fs.existsSync(stamp(part)) ||
  fs.readFileSync(stamp(part), 'utf8') !== sourcesOf(part);

if (wanted.some(isStale)) await takeTurn();
for (const part of wanted.filter(isStale)) {
  const start = performance.now();
  fs.rmSync(stamp(part), { force: true });
  await parts[part]();
  fs.writeFileSync(stamp(part), sourcesOf(part));
  console.error(`Built dist/${part} in ${((performance.now() - start) / 1000).toFixed(1)} s`);
}
