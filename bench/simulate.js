// node simulate.js '{ "spec": CASE, "options": {...}, "legs": [STEPS or "end", ...] }'
// Runs a case leg by leg, and prints each leg's cell-stages a second, the set-up time and the peak memory.
import { createSimulation } from '../dist/node/index.js';

const STAGES = { swept: 1, 'swept-cubic': 1 };
const { spec, options, legs } = JSON.parse(process.argv[2]);
const began = performance.now();
const simulation = await createSimulation(spec, options);
const setupSeconds = (performance.now() - began) / 1000;
const cells = simulation.mesh.triangles.length / 3;

const rates = [];
for (const leg of legs) {
  const [start, before] = [performance.now(), simulation.steps];
  await simulation.advance(leg === 'end' ? {} : { steps: leg });
  rates.push(
    (1000 * (STAGES[spec.scheme] ?? 3) * cells * (simulation.steps - before)) / (performance.now() - start),
  );
}
const { steps } = await simulation.summary();
simulation.dispose();
console.log(
  JSON.stringify({ cells, steps, rates, setupSeconds, peakBytes: 1024 * process.resourceUsage().maxRSS }),
);
