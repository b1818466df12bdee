import { chmodSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { scratchFolder, startTrislope, trislope } from '../support/cli.ts';
import { serve } from './support.ts';

let server = null;
beforeAll(async () => {
  server = await serve();
});
afterAll(() => server.stop());

/** Sends the path as it is written, which `fetch` would not. */
function ask(path, options = {}) {
  return new Promise((resolve, reject) => {
    request(server.url, { path, ...options }, (response) => resolve(response.resume()))
      .on('error', reject)
      .end();
  });
}

test('it listens on loopback, and isolates the page', async () => {
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const { statusCode, headers } = await ask('/?from=somewhere');
  expect(statusCode).toBe(200);
  expect(headers).toMatchObject({
    'content-type': 'text/html; charset=utf-8',
    'cross-origin-opener-policy': 'same-origin',
    'cross-origin-embedder-policy': 'require-corp',
  });
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'/);
  expect(headers['content-security-policy']).not.toMatch(/'unsafe-(eval|inline)'/);
});

test.each([
  '/../../package.json',
  '/%2e%2e/%2e%2e/package.json',
  '/..\\..\\package.json',
  '/../node/trislope.js',
  '/assets/',
  '/%',
  '/index.html%00',
])('it does not serve %s', async (path) => expect((await ask(path)).statusCode).toBe(404));

test('it answers only to its own names, and only reads', async () => {
  expect((await ask('/', { headers: { host: 'localhost:1234' } })).statusCode).toBe(200);
  expect((await ask('/', { headers: { host: 'localhost.example' } })).statusCode).toBe(403);
  expect((await ask('/index.html', { method: 'PUT' })).statusCode).toBe(405);
});

test('a port that is taken gets a message', async () => {
  const { status, stderr } = await trislope(['serve', '--port', new URL(server.url).port]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/is in use\. Choose another with --port/);
});

test.skipIf(process.platform === 'win32')('--open hands the address to the browser', async () => {
  const folder = scratchFolder({ browser: '#!/bin/sh\necho "$1" > "$0.log"\n' });
  chmodSync(`${folder}/browser`, 0o755);
  const { child } = startTrislope(['serve', '--port', 0, '--open'], {
    env: { BROWSER: `${folder}/browser` },
  });
  onTestFinished(() => child.kill());
  await expect
    .poll(() => readFileSync(`${folder}/browser.log`, 'utf8'), { timeout: 30_000 })
    .toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\n$/);
});
