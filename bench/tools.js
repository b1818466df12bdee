// What the parts of the benchmark share: running our command, the library and the peers, each in its own process.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse } from 'jsonc-parser';

export const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
export const scratch = mkdtempSync(join(tmpdir(), 'trislope-bench-'));
process.once('exit', () => rmSync(scratch, { recursive: true, force: true }));

export const VAN_LEER = 'multislope-van-leer-q';
/** The Scottish mesh has 4n² cells. */
export const N_FOR_A_MILLION = 500;

/** A peer that is not installed. Its part is left out. */
export class Missing extends Error {}

export const isInstalled = (command) => spawnSync('sh', ['-c', `command -v ${command}`]).status === 0;
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const millions = (rate) => (rate / 1e6).toFixed(rate < 1e8 ? 1 : 0);

/** Runs a command that prints JSON. */
export function jsonFrom([command, ...args], env = {}) {
  const options = { encoding: 'utf8', env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'inherit'] };
  return JSON.parse(execFileSync(command, args.map(String), options));
}

/** Runs a command. Gives what it printed, and the processor time of all its threads. */
export function timed(command) {
  const log = join(scratch, 'timed.log');
  const times = execFileSync('sh', ['-c', '"$@" > "$0" && times', log, ...command.map(String)], {
    encoding: 'utf8',
    env: { WM_PROJECT_DIR: '/usr/share/openfoam', ...process.env },
  });
  const [user, system] = [...times.matchAll(/(\d+)m([\d.]+)s/g)]
    .slice(2)
    .map(([, m, s]) => 60 * m + Number(s));
  return { output: readFileSync(log, 'utf8'), seconds: user + system };
}

export const trislope = (...args) => [
  process.execPath,
  inProject('dist/node/trislope.js'),
  ...args,
  '--no-output',
  '--json',
];

export const builtInCase = (name) => parse(readFileSync(inProject(`cases/${name}.jsonc`), 'utf8'));

/** The rotating bump, with a scheme and a mesh: a value of n or a file. */
export function bump(scheme, mesh) {
  const spec = builtInCase('bump');
  return { ...spec, scheme, mesh: typeof mesh === 'number' ? { generate: 'scottish', n: mesh } : mesh };
}

/** See simulate.js. */
export const simulate = (spec, options, legs) =>
  jsonFrom([process.execPath, inProject('bench/simulate.js'), JSON.stringify({ spec, options, legs })]);

/** The C yardstick's cell-stages a second on a million cells. */
export function yardstick(threads, steps = 100) {
  const program = join(scratch, 'yardstick');
  const flags = [
    '-O3',
    '-march=native',
    '-ffast-math',
    '-fopenmp',
    inProject('bench/yardstick.c'),
    '-lm',
    '-o',
    program,
  ];
  if (!existsSync(program) && spawnSync('cc', flags).status !== 0)
    throw new Missing('a C compiler with OpenMP');
  return jsonFrom([program, N_FOR_A_MILLION, steps], { OMP_NUM_THREADS: threads }).cellStagesPerSecond;
}

/** Takes the measurements in turn, round after round, so that a slow spell hits them alike. Gives the medians. */
export function inRounds(rounds, measurements) {
  const results = Array.from({ length: rounds }, () => measurements.map((measure) => measure()));
  return measurements.map((_, index) => median(results.map((round) => round[index])));
}

export const atLeast = (bound) => ({ text: `≥ ${bound}`, holds: (value) => value >= bound });
export const atMost = (bound) => ({ text: `≤ ${bound}`, holds: (value) => value <= bound });
