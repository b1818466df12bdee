import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect } from 'vitest';
import { decodeCheckpoint } from '../../src/run/checkpoint.ts';
import { scratchFolder, startTrislope, trislope } from './cli.ts';

/** A small case with everything that a checkpoint must carry: adaptive steps, boundary fluxes, probes and frames. */
export const CHANNEL = {
  constants: { speed: 1, finish: 1 },
  mesh: { generate: 'scottish', n: 6 },
  equation: { type: 'advection', velocity: ['speed * (1 + 0.5 * sin(5 * t + y))', '0.3 * cos(3 * t)'] },
  initial: { u: 'x * y' },
  boundaries: { '*': { type: 'open', u: 'sin(4 * t)^2' } },
  time: { end: 'finish' },
  probes: { middle: [0.51, 0.52] },
  output: { every: 0.25, checkpointEvery: 0.1 },
};

/** By file: a hash of its bytes. Of the summary and the checkpoint, all but timings and notes. */
export function contentsOf(folder) {
  const hash = (data) => createHash('sha256').update(data).digest('hex');
  const digest = (name) => {
    const bytes = readFileSync(join(folder, name));
    if (name === 'summary.json') return { ...JSON.parse(bytes), seconds: 0, notes: [] };
    if (name !== 'checkpoint.bin') return hash(bytes);
    const { snapshot, series, frames } = decodeCheckpoint(bytes, name);
    return { clock: snapshot.clock, state: hash(snapshot.contents.state), series: hash(series), frames };
  };
  return Object.fromEntries(readdirSync(folder).map((name) => [name, digest(name)]));
}

/**
 * Kills a run once for each moment, resumes it, and expects the folder of an undisturbed run. A moment is a share
 * of the frames and then a delay, which holds however busy the machine is; with a share below 0, the delay counts
 * from the launch. Gives the steps from which the runs resumed.
 */
export async function killAndResume(spec, backend, moments) {
  const cwd = scratchFolder({ 'case.json': spec });
  const command = (out) => ['run', 'case.json', '--backend', backend, '--out', out, '--json'];
  expect(await trislope(command('whole'), { cwd })).toMatchObject({ status: 0 });
  const expected = contentsOf(join(cwd, 'whole'));
  const frames = Object.keys(expected)
    .filter((name) => name.endsWith('.vtu'))
    .sort();

  const steps = [];
  for (const [trial, { share, delayMs }] of moments.entries()) {
    // A run that ends before its kill shows nothing, and is tried again a frame sooner.
    for (let frame = Math.floor(share * frames.length); steps.length === trial; frame--) {
      const out = `killed-${trial}-${frame}`;
      const { child, finished } = startTrislope(command(out), { cwd });
      while (frame >= 0 && child.exitCode === null && !existsSync(join(cwd, out, frames[frame])))
        await setTimeout(2);
      await setTimeout(delayMs);
      child.kill('SIGKILL');
      const { status, signal, stderr } = await finished;
      expect(status ?? 0, stderr).toBe(0);
      if (!signal) continue;
      const resumed = await trislope([...command(out), '--resume'], { cwd });
      expect(resumed).toMatchObject({ status: 0 });
      expect(contentsOf(join(cwd, out))).toEqual(expected);
      steps.push(Number(/Resumed at .*step (\d+)/.exec(resumed.stderr)?.[1] ?? 0));
    }
  }
  return steps;
}
