// Time to the same error as OpenFOAM, on one core.
import { atLeast, inProject, isInstalled, jsonFrom, Missing, median, trislope } from './tools.js';

export function accuracy() {
  if (!isInstalled('scalarTransportFoam') || !isInstalled('python3'))
    throw new Missing('OpenFOAM and Python');
  // One core for the whole process, so that the JavaScript engine's compiler threads get no other.
  const oneCore = isInstalled('taskset') ? ['taskset', '-c', 0] : [];
  const script = inProject('bench/openfoam-rotation.py');
  const foam = jsonFrom([...oneCore, 'python3', script, 160, 'linearUpwind limited', 2000]);

  const solve = (n) => {
    const began = performance.now();
    const { fields } = jsonFrom([
      ...oneCore,
      ...trislope('run', 'bump', '--n', n, '--backend', 'simd', '--threads', 1),
    ]);
    return { l1: fields.u.l1, seconds: (performance.now() - began) / 1000 };
  };
  let n = 24;
  while (solve(n).l1 > foam.l1) n += 2;
  const runs = Array.from({ length: 7 }, () => solve(n));
  const seconds = median(runs.map((run) => run.seconds));
  const ours = `${seconds.toFixed(2)} s for ${runs[0].l1.toExponential(2)} (n = ${n})`;
  return [
    {
      name: "OpenFOAM's time ÷ ours, to the same L1 error",
      value: foam.seconds / seconds,
      target: atLeast(75),
      detail: `${foam.seconds.toFixed(1)} s for ${foam.l1.toExponential(2)} against ${ours}`,
    },
  ];
}
