import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { decodeCheckpoint, encodeCheckpoint } from '../../src/run/checkpoint.ts';
import { compareIdentities } from '../../src/run/identity.ts';
import { scratchFolder, trislope } from '../support/cli.ts';

// Made by: trislope run case.json --backend reference --steps 3. It must stay readable, so never make it again.
const FIXTURE = new URL('../data/checkpoint-1/', import.meta.url);
const bytes = new Uint8Array(readFileSync(new URL('checkpoint.bin', FIXTURE)));

test('a version 1 checkpoint resumes to the result of a whole run', async () => {
  const cwd = scratchFolder();
  cpSync(FIXTURE, cwd, { recursive: true });
  const run = (...flags) =>
    trislope(['run', 'case.json', '--backend', 'reference', '--json', ...flags], { cwd });
  const [resumed, whole] = await Promise.all([run('--out', '.', '--resume'), run('--no-output')]);
  expect(resumed.stderr).toContain('step 3.');
  expect(resumed.json.steps).toBe(whole.json.steps);
  expect(resumed.json.probes.middle.u).toBeCloseTo(whole.json.probes.middle.u, 12);
  expect(resumed.json.budget.u.boundary).toBeCloseTo(whole.json.budget.u.boundary, 12);
});

// Made by release 1: trislope run case.json --backend simd --steps 5. Its states were held whole, in one word.
test.each([
  ['lake', 'level', 1e-5],
  ['sound', 'p', 0.1],
])('the %s that release 1 stopped resumes, and its summary keeps every key', async (name, field, within) => {
  const cwd = scratchFolder();
  cpSync(new URL(`../data/release-1/${name}/`, import.meta.url), cwd, { recursive: true });
  const old = JSON.parse(readFileSync(join(cwd, 'summary.json'), 'utf8'));
  const run = async (...flags) => (await trislope(['run', 'case.json', '--json', ...flags], { cwd })).json;
  const opened = await run('--out', '.', '--resume', '--steps', 5);
  expect(opened).toMatchObject({ version: old.version, steps: 5, time: old.time, step: old.step });
  expect(Object.keys(opened)).toEqual(expect.arrayContaining(Object.keys(old)));
  for (const [key, value] of Object.entries(old.probes.middle))
    expect(Math.abs(opened.probes.middle[key] - value)).toBeLessThanOrEqual(1e-7 * Math.abs(value) + 1e-12);
  const [resumed, whole] = await Promise.all([run('--out', '.', '--resume'), run('--no-output')]);
  expect(Math.abs(resumed.probes.middle[field] - whole.probes.middle[field])).toBeLessThan(within);
  for (const { residual } of Object.values(resumed.budget)) expect(residual).toBeLessThan(1e-6);
});

test('encoding and decoding gives the same checkpoint', () => {
  const checkpoint = decodeCheckpoint(bytes, 'c');
  checkpoint.snapshot.contents.fine = checkpoint.snapshot.contents.state.map((u) => 1e-20 * u);
  expect(decodeCheckpoint(Buffer.concat(encodeCheckpoint(checkpoint)), 'c')).toEqual(checkpoint);
});

test('every changed byte and every cut is noticed', () => {
  for (let at = 0; at < bytes.length; at++) {
    const changed = bytes.with(at, bytes[at] ^ (1 << (at % 8)));
    const message = at < 8 ? 'not a checkpoint' : at < 12 ? 'has version' : 'damaged';
    expect(() => decodeCheckpoint(changed, 'c')).toThrow(message);
    expect(() => decodeCheckpoint(bytes.subarray(0, at), 'c')).toThrow('damaged');
  }
});

test('a changed data file counts as a changed problem, but one that has not been read yet does not', () => {
  const identity = (files) => ({ problem: {}, method: {}, files });
  const { problem } = compareIdentities(
    identity({ 'a.csv': 1, 'b.vtu': 2 }),
    identity({ 'a.csv': 3, 'c.vtu': 4 }),
  );
  expect(problem).toEqual(['the file a.csv has changed']);
});
