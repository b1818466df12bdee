/** Advection on the unit square with walls; `change` replaces keys of the case. */
export const transport = (equation, change = {}) => ({
  mesh: { generate: 'delaunay', n: 8 },
  equation: { type: 'advection', ...equation },
  initial: { u: 'exp(-20 * ((x - 0.4)^2 + (y - 0.5)^2))' },
  boundaries: { '*': { type: 'wall' } },
  time: { end: 0.5 },
  ...change,
});

/** A case that starts from an exact solution and is given it on every boundary. */
export const following = (u) => ({ initial: { u }, exact: { u }, boundaries: { '*': { type: 'open', u } } });

/** The order of the L1 error between two runs. */
export const order = (coarse, fine) =>
  (2 * Math.log(coarse.fields.u.l1 / fine.fields.u.l1)) / Math.log(fine.cells / coarse.cells);
