import { summarise } from '../../src/run/summary.ts';
import { start } from '../support/runs.ts';

const RADIUS = 0.25;

/**
 * Turns the cylinder four times. After each turn: the summary's figures for u; the front's `width`,
 * ∫ 4u(1 − u) over the perimeter; the number of `mixed` cells; and how far from the circle a cell lies at
 * most (`stray`) that is on the wrong side of 1/2.
 */
export async function turnCylinder(scheme, mesh) {
  const change = { mesh, time: { end: '8 * pi' }, output: { every: '2 * pi' } };
  const run = await start('cylinder', { scheme, change });
  const { areas, centroids } = run.setup.problem.mesh;
  const turns = [];
  while (!run.finished) {
    await run.advance({ until: ['frame'] });
    const front = { width: 0, mixed: 0, stray: 0 };
    (await run.fields()).get('u').forEach((u, cell) => {
      const outside = Math.hypot(centroids[2 * cell] - 0.5, centroids[2 * cell + 1] - 0.3) - RADIUS;
      front.width += (areas[cell] * 4 * u * (1 - u)) / (2 * Math.PI * RADIUS);
      if (u > 0.05 && u < 0.95) front.mixed++;
      if (u > 0.5 === outside > 0) front.stray = Math.max(front.stray, Math.abs(outside));
    });
    turns.push({ ...(await summarise(run)).fields.u, ...front });
  }
  run.dispose();
  return turns;
}
