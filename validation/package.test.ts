// Installs the last commit as users would. This needs the npm registry.
import { execFileSync, spawn } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, createServer, preview } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { packageFile } from '../src/node/package.ts';
import { checkExamples } from '../test/extending/examples.ts';
import { launchBrowser } from '../test/support/browser.ts';

const root = mkdtempSync(join(tmpdir(), 'trislope-package-'));
afterAll(() => rmSync(root, { recursive: true, force: true }));

// Nothing of this project's own `npm run` may help, and the cache of unpacked drivers starts empty.
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^(npm_(package|lifecycle|config_local)|NODE_ENV)/.test(name),
);
const path = process.env.PATH.split(':').filter((folder) => !folder.includes('node_modules'));
const env = { ...Object.fromEntries(inherited), PATH: path.join(':'), XDG_CACHE_HOME: join(root, 'cache') };
const sh = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
const npx = (cwd, ...args) => sh(cwd, 'npx', '--offline', '--no', 'trislope', ...args);

const clone = join(root, 'clone');
const url = `git+${pathToFileURL(clone)}`;
let archive = '';

beforeAll(() => {
  sh(root, 'git', 'clone', packageFile('.'), clone);
});

describe('a new clone', () => {
  test('installs, builds and draws with npm start, and stays clean', () => {
    const [, picture] = /Picture: (.*)/.exec(sh(clone, 'npm', 'start'));
    expect(existsSync(join(clone, picture))).toBe(true);
    expect(sh(clone, 'git', 'status', '--porcelain')).toBe('');
    expect(readFileSync(join(clone, 'package-lock.json'), 'utf8')).not.toContain('"resolved"');
  });

  test('finds a software adapter without a word', () => {
    const command = 'npm run -s trislope -- verify bump --n 4 --backend gpu --json 2>&1';
    expect(JSON.parse(sh(clone, 'bash', '-c', command))).toMatchObject({ backend: 'gpu', passed: true });
  });
});

function pack() {
  archive ||= join(clone, JSON.parse(sh(clone, 'npm', 'pack', '--json'))[0].filename);
  return archive;
}

function install(name, ...args) {
  const app = join(root, name);
  mkdirSync(app);
  writeFileSync(join(app, 'package.json'), '{ "type": "module" }');
  sh(app, 'npm', 'install', '--no-audit', ...args);
  return app;
}

const SOLVE = `
  import { type Case, createSimulation } from 'trislope';
  const spec: Case = {
    mesh: { generate: 'scottish', n: 100 },
    equation: { type: 'advection', velocity: [1, 0] },
    initial: { u: 0 },
    boundaries: { '*': { type: 'open', u: 1 } },
    time: { end: 0.01 },
  };
  export async function massOn(backend: 'gpu' | 'simd'): Promise<number> {
    const simulation = await createSimulation(spec, { backend, threads: 2 });
    await simulation.advance();
    const { budget } = await simulation.summary();
    simulation.dispose();
    return budget.u.final;
  }
  export async function shippedCells(): Promise<number> {
    const simulation = await createSimulation('plume', { backend: 'simd' });
    simulation.dispose();
    return simulation.mesh.triangles.length / 3;
  }
  // @ts-expect-error The types know the equations.
  export const wrong: Case['equation']['type'] = 'none';`;

describe.each([
  ['the archive', pack],
  ['a git URL', () => url],
])('installed from %s', (name, source) => {
  let app = '';
  beforeAll(() => {
    app = install(name, source());
    writeFileSync(join(app, 'solve.ts'), SOLVE);
  });

  test('runs a case with its shipped mesh', () => {
    const { status, folder } = JSON.parse(npx(app, 'run', 'plume', '--end', '600', '--json'));
    expect(status).toBe('finished');
    expect(existsSync(join(app, folder, 'u.png'))).toBe(true);
    const schema = JSON.parse(sh(app, 'node', '-p', 'JSON.stringify(require("trislope/case.schema.json"))'));
    expect(schema.required).toContain('equation');
  });

  test('runs the examples', () => {
    checkExamples((input) =>
      execFileSync('node', ['--input-type=module'], { cwd: app, env, input, encoding: 'utf8' }),
    );
  });

  test('serves the workbench', async () => {
    const server = spawn(join(app, 'node_modules/.bin/trislope'), ['serve', '--port', '0', '--json'], {
      cwd: app,
      env,
    });
    onTestFinished(() => server.kill());
    const { value } = await server.stdout[Symbol.asyncIterator]().next();
    const { url: address } = JSON.parse(value);
    const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(address)).text());
    expect((await fetch(new URL(script, address))).headers.get('content-type')).toContain('javascript');
  });

  test('is imported in Node, with types for Node and for bundlers', () => {
    const tsc = (...flags) =>
      sh(
        app,
        'node',
        packageFile('node_modules/typescript/bin/tsc'),
        'solve.ts',
        '--strict',
        '--target',
        'es2022',
        ...flags,
      );
    tsc('--module', 'preserve', '--noEmit');
    tsc('--module', 'nodenext', '--outDir', 'out');
    const mass = sh(
      app,
      'node',
      '--input-type=module',
      '-e',
      'console.log(await (await import("./out/solve.js")).massOn("simd"))',
    );
    expect(Number(mass)).toBeCloseTo(0.01, 7);
  });

  test.each(['dev', 'build'])('is imported in a Vite app (%s)', async (mode) => {
    const script = 'import * as solve from "./solve.ts"; window.solve = solve;';
    writeFileSync(
      join(app, 'index.html'),
      `<!doctype html><link rel="icon" href="data:,"><script type="module">${script}</script>`,
    );
    const headers = {
      'Cross-Origin-Opener-Policy': 'same-origin',
      'Cross-Origin-Embedder-Policy': 'require-corp',
    };
    const serving = { host: '127.0.0.1', port: 0, headers };
    const config = { root: app, configFile: false, logLevel: 'error', server: serving, preview: serving };
    if (mode === 'build') await build(config);
    const server = mode === 'build' ? await preview(config) : await (await createServer(config)).listen();
    onTestFinished(() => server.close());
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());

    const page = await browser.newPage();
    let workers = 0;
    page.on('worker', () => workers++);
    await page.goto(server.resolvedUrls.local[0], { timeout: 120_000 });
    await page.waitForFunction(() => window.solve);
    for (const backend of ['gpu', 'simd']) {
      expect(await page.evaluate((name) => window.solve.massOn(name), backend)).toBeCloseTo(0.01, 7);
    }
    expect(workers).toBeGreaterThan(0);
    expect(await page.evaluate(() => window.solve.shippedCells())).toBeGreaterThan(1000);
  });
});

test('without the webgpu package it runs on simd, and gpu says what is missing', () => {
  const app = install('bare', pack(), '--omit=optional');
  expect(existsSync(join(app, 'node_modules/webgpu'))).toBe(false);
  const run = (...flags) => npx(app, 'run', 'bump', '--n', '4', '--json', ...flags);
  expect(JSON.parse(run())).toMatchObject({ backend: 'simd', status: 'finished' });
  expect(() => run('--backend', 'gpu')).toThrow(/npm install webgpu/);
});
