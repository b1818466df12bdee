// The residuals in Theorem 2.1 of Gallouët, Herbin and Latché, on the weak consistency of finite volume schemes.

import { scaledNormal, sideLength } from '../../src/mesh/sides.ts';
import { Reconstruction } from '../../src/methods/muscl/reference/reconstruction.ts';

const RADIUS = 0.3;
/** Several test functions, so that no residual is small by cancellation. */
const CENTRES = [0.35, 0.65].flatMap((x) => [0.35, 0.65].map((y) => [x, y]));

/** By cell of its support: the area times φ = (1 − r²)⁴ and ∇φ. The centroid stands in for the mean of (15). */
function testFunction({ centroids, areas }, [x0, y0]) {
  return Array.from(areas).flatMap((area, cell) => {
    const [x, y] = [(centroids[2 * cell] - x0) / RADIUS, (centroids[2 * cell + 1] - y0) / RADIUS];
    const rest = 1 - x * x - y * y;
    const slope = (-8 * area * rest ** 3) / RADIUS;
    return rest > 0 ? [{ cell, value: area * rest ** 4, dx: slope * x, dy: slope * y }] : [];
  });
}

const row = (rows, index, width) => rows.subarray(index * width, (index + 1) * width);

/** Σ diam(P) Σ |ζ| |(F − f(U)) · n| over the inner cells, with the scheme's own edge fluxes F. */
function fluxMismatch(problem, law, state, t) {
  const { mesh, model } = problem;
  const [width, count] = [model.conserved.length, model.valueCount];
  const reconstruction = new Reconstruction(problem);
  const { values, faces, twins } = reconstruction;
  const flux = new Float64Array(width);
  reconstruction.compute(state, t);
  let sum = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const sides = [3 * cell, 3 * cell + 1, 3 * cell + 2];
    if (sides.some((side) => mesh.twins[side] < 0)) continue;
    const diameter = Math.max(...sides.map((side) => sideLength(mesh, side)));
    for (const side of sides) {
      const [inner, outer] = [row(faces, side, count), row(faces, twins[side], count)];
      model.physics.edgeFlux(side, t, row(values, cell, count), inner, outer, flux);
      const own = [row(state, cell, width), scaledNormal(mesh, side, 0), scaledNormal(mesh, side, 1)];
      const [exact, omitted] = [law.flux(...own), law.omitted?.(...own)];
      for (let i = 0; i < width; i++) sum += diameter * Math.abs(flux[i] + (omitted?.[i] ?? 0) - exact[i]);
    }
  }
  return sum;
}

/**
 * Runs to the end. `weak` is the largest right-hand side of (14), whose left-hand side a scheme makes zero:
 * ∫ U₀ φ + ∫∫ (U φ_t + f(U) · ∇φ), with φ fading as cos²(πt / 2T). `flux` is the integrand in time of (13), at the end.
 */
export async function residuals(run, law, intervals) {
  const { problem, schedule } = run.setup;
  const width = problem.model.conserved.length;
  const functions = CENTRES.map((centre) => testFunction(problem.mesh, centre));
  const sums = new Float64Array(functions.length * width);
  let state = run.setup.initialState;
  for (let instant = 0; instant <= intervals; instant++) {
    await run.advance({ to: (schedule.end * instant) / intervals });
    state = await run.backend.read('state');
    // Simpson's rule.
    const dt = (schedule.end / intervals / 3) * (instant % intervals === 0 ? 1 : 2 + 2 * (instant % 2));
    const phase = (Math.PI * instant) / intervals;
    const ofFlux = (dt * (1 + Math.cos(phase))) / 2;
    const ofState = (instant === 0 ? 1 : 0) - (dt * Math.PI * Math.sin(phase)) / (2 * schedule.end);
    for (const [index, support] of functions.entries()) {
      for (const { cell, value, dx, dy } of support) {
        const flux = law.flux(row(state, cell, width), dx, dy);
        for (let i = 0; i < width; i++)
          sums[index * width + i] += ofState * value * state[cell * width + i] + ofFlux * flux[i];
      }
    }
  }
  return { weak: Math.max(...sums.map(Math.abs)), flux: fluxMismatch(problem, law, state, run.time) };
}
