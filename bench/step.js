// The Mach 3 step beside OpenFOAM's rhoCentralFoam, on the same triangles and one core each.
import { join } from 'node:path';
import { createSimulation } from '../dist/node/index.js';
import { readFootPressure, writeCase } from './step-openfoam.js';
import { atLeast, isInstalled, Missing, scratch, timed, trislope } from './tools.js';

const END = 4;
const COURANT = 0.2;

export async function step() {
  if (!isInstalled('rhoCentralFoam')) throw new Missing('OpenFOAM');
  const simulation = await createSimulation('mach-3-step', { backend: 'reference' });
  const { mesh } = simulation;
  simulation.dispose();
  const folder = join(scratch, 'step');
  writeCase(folder, mesh, END, COURANT);
  timed(['renumberMesh', '-overwrite', '-case', folder]);
  const foam = timed(['rhoCentralFoam', '-case', folder]);
  const ours = timed(trislope('run', 'mach-3-step', '--backend', 'simd', '--threads', 1));
  const { steps, probes } = JSON.parse(ours.output);
  const describe = ({ seconds }, count, pressure) =>
    `${seconds.toFixed(1)} s (${count} steps, p = ${pressure.toFixed(2)} at the foot)`;
  const theirs = describe(foam, foam.output.match(/^Time = /gm).length, readFootPressure(folder));
  return [
    {
      name: "rhoCentralFoam's time ÷ ours, on the Mach 3 step",
      value: foam.seconds / ours.seconds,
      target: atLeast(5),
      detail: `${theirs} against ${describe(ours, steps, probes.foot.p)}`,
    },
  ];
}
