// Whole processes on one thread, against release 1, which is built beside this version from the project's history.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createSimulation } from '../dist/node/index.js';
import { aerofoil, hasFieldData, merewether, merewetherError, monai, monaiErrors } from './field-cases.js';
import { atLeast, atMost, inProject, inRounds, Missing, scratch } from './tools.js';

const RELEASE = 'a8192d3';
/** The aerofoil's run ends when the flow has passed one chord, which takes release 1 about a minute. */
const AEROFOIL_END = 1.25;

function releaseFolder() {
  const folder = join(scratch, RELEASE);
  if (existsSync(folder)) return folder;
  const archive = spawnSync('git', ['-C', inProject(''), 'archive', RELEASE], { maxBuffer: 2 ** 28 });
  if (archive.status !== 0) throw new Missing("the project's history");
  mkdirSync(folder);
  execFileSync('tar', ['-x', '-C', folder], { input: archive.stdout });
  for (const script of [['scripts/install.js'], ['scripts/build.js', 'node']])
    execFileSync(process.execPath, script, { cwd: folder, stdio: 'ignore' });
  return folder;
}

/** The summary of `trislope run`, with the seconds that the process took. Without `out` it writes no files. */
function timed(root, args, out) {
  const output = out ? ['--out', out, '--overwrite'] : ['--no-output'];
  const command = [
    join(root, 'dist/node/trislope.js'),
    'run',
    ...args,
    '--backend',
    'simd',
    '--threads',
    1,
    '--json',
    ...output,
  ];
  const began = performance.now();
  const text = execFileSync(process.execPath, command.map(String), {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  return { ...JSON.parse(text), wall: (performance.now() - began) / 1000 };
}

const before = (args, out) => timed(releaseFolder(), args, out);
const now = (args, out) => timed(inProject(''), args, out);

/** The run whose time is the median. */
const typical = (rounds, run) =>
  Array.from({ length: rounds }, run).sort((a, b) => a.wall - b.wall)[rounds >> 1];

function sooner(work, target, [old, fresh], describe = () => '') {
  const side = (run) => `${run.wall.toPrecision(3)} s${describe(run)}`;
  return {
    name: `release 1 ÷ now: ${work}`,
    value: old.wall / fresh.wall,
    target: atLeast(target),
    detail: `${side(old)} against ${side(fresh)}`,
  };
}

function saved(name, spec) {
  const file = join(scratch, `${name}.json`);
  writeFileSync(file, JSON.stringify(spec));
  return [file];
}

export function builtIn() {
  const withError = ({ fields, cells }) => ` (${fields.u.l1.toExponential(2)} on ${cells} cells)`;
  const fine = ['bump', '--n', 160];
  const bounded = typical(3, () => before(fine));
  const cubic = (n) => now(['bump', '--scheme', 'swept-cubic', '--n', n]);
  let n = 44;
  while (cubic(n).fields.u.l1 > 6e-5) n += 2;
  const trivial = ['bump', '--n', 4];
  const starts = inRounds(9, [() => before(trivial).wall, () => now(trivial).wall]);
  const steps = [before(['mach-3-step']), typical(3, () => now(['mach-3-step']))];
  return [
    sooner('the bump at n = 160', 6, [bounded, typical(3, () => now(fine))], withError),
    sooner('the bump to an error of 6e-5', 15, [bounded, typical(5, () => cubic(n))], withError),
    sooner('the Mach 3 step', 2.5, steps, ({ probes }) => ` (p = ${probes.foot.p.toFixed(2)} at the foot)`),
    {
      name: 'the Mach 3 step, change in the pressure at the foot, %',
      value: 100 * Math.abs(steps[1].probes.foot.p / steps[0].probes.foot.p - 1),
      target: atMost(1),
    },
    sooner(
      'a trivial run',
      1.7,
      starts.map((wall) => ({ wall })),
    ),
  ];
}

export async function field() {
  if (!hasFieldData) throw new Missing('the public data; see bench/field-cases.js');
  const both = (name, spec, out) => [
    before(saved(name, spec), out && `${out}-before`),
    typical(3, () => now(saved(name, { ...spec, version: 2 }), out)),
  ];
  const folder = join(scratch, 'monai');
  const tsunami = both('monai', monai(), folder);
  const gauges = monaiErrors(readFileSync(join(folder, 'probes.csv'), 'utf8'));
  const flood = await createSimulation({ ...merewether(), version: 2 }, { backend: 'simd' });
  await flood.advance();
  const levels = await merewetherError(flood).finally(() => flood.dispose());
  return [
    sooner('the Monai tsunami', 5, tsunami),
    ...gauges.map((value, index) => ({
      name: `Monai, RMS error at gauge ${5 + 2 * index}, mm`,
      value,
      target: atMost([3.9, 3.5, 3.9][index]),
    })),
    sooner('the Merewether flood', 10, both('merewether', merewether())),
    { name: 'Merewether, RMS error of the peak levels, m', value: levels, target: atMost(0.17) },
    sooner(
      'the aerofoil at Mach 0.8',
      15,
      both('aerofoil', aerofoil(AEROFOIL_END)),
      ({ probes }) => ` (p = ${probes.nose.p.toFixed(3)} at the nose)`,
    ),
  ];
}
