// For each equation, its exact flux, written afresh, and data whose jumps cross the unit square's interior.

const inside = (within, beyond) => `hypot(x - 0.45, y - 0.5) < 0.2 ? ${within} : ${beyond}`;

/** The fluxes of a density and its momentum along the normal (nx, ny). */
function fluid([density, mx, my], nx, ny, pressure) {
  const normal = (mx * nx + my * ny) / density;
  return [density * normal, mx * normal + pressure * nx, my * normal + pressure * ny];
}

export const CONSERVATIVE = {
  advection: {
    equation: { velocity: [1, 0.5] },
    initial: { u: inside(1, 0) },
    flux: ([u], nx, ny) => [u * (nx + 0.5 * ny)],
  },
  scalar: {
    equation: { flux: ['u^2 / 2', 'u^3 / 3'] },
    initial: { u: inside(1.5, 0.25) },
    flux: ([u], nx, ny) => [(nx * u ** 2) / 2 + (ny * u ** 3) / 3],
  },
  euler: {
    equation: { gamma: 1.4 },
    initial: { rho: inside(1, 0.25), p: inside(1, 0.1) },
    flux(state, nx, ny) {
      const [density, mx, my, energy] = state;
      const pressure = 0.4 * (energy - (mx * mx + my * my) / (2 * density));
      return [...fluid(state, nx, ny, pressure), ((energy + pressure) * (mx * nx + my * ny)) / density];
    },
  },
  'shallow-water': {
    equation: { gravity: 1.5 },
    initial: { h: inside(1, 0.2) },
    flux: (state, nx, ny) => fluid(state, nx, ny, (1.5 * state[0] ** 2) / 2),
    // To keep a lake at rest, the edge flux leaves out the cell's own pressure, which sums to zero round it.
    omitted: ([h], nx, ny) => fluid([h, 0, 0], nx, ny, (1.5 * h ** 2) / 2),
  },
  barotropic: {
    equation: { pressure: 'rho^1.4' },
    initial: { rho: inside(1, 0.2) },
    flux: (state, nx, ny) => fluid(state, nx, ny, state[0] ** 1.4),
  },
};

/** Equations that conserve nothing, each with a built-in case. */
export const NOT_CONSERVATIVE = { front: 'merging-circles' };
