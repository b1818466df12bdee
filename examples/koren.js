// The limiter of Koren (1993), as a program adds it.
import { createSimulation, verify } from 'trislope';

const koren = {
  limiter: 'koren',
  limit: (p, q) => Math.min(2 * p, (2 * p + q) / 3, 2 * q),
  wgsl: 'fn limit(p: f32, q: f32) -> f32 { return min(2.0 * min(p, q), (2.0 * p + q) / 3.0); }',
};

const disc = (x, y) => `hypot(x - ${x}, y - ${y}) < 0.2 ? 1 : 0`;
const drift = (scheme, n) => ({
  mesh: { generate: 'diagonal', n },
  equation: { type: 'advection', velocity: [1, 0.5] },
  initial: { u: disc(0.3, 0.3) },
  boundaries: { '*': { type: 'open', u: 0 } },
  scheme,
  time: { end: 0.4 },
  exact: { u: disc(0.7, 0.5) },
});

const options = { schemes: [koren] };
for (const scheme of ['multislope-koren-q', 'multislope-van-leer-q']) {
  const simulation = await createSimulation(drift(scheme, 32), options);
  await simulation.advance();
  const { l1, min, max } = (await simulation.summary()).fields.u;
  console.log(`${scheme}: error ${l1.toPrecision(3)}, from ${min.toFixed(6)} to ${max.toFixed(6)}`);
  simulation.dispose();
}
console.log(
  `verify: ${(await verify(drift('multislope-koren-q', 8), options)).passed ? 'passed' : 'failed'}`,
);
