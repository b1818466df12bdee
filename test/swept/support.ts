export const LEVELLED = {
  outline: [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ],
  size: '0.002 + 0.12 * hypot(x - 0.72, y - 0.5)',
};
export const WALLS = { '*': { type: 'wall' } };
export const PERIODIC = {
  left: { type: 'periodic', with: 'right' },
  top: { type: 'periodic', with: 'bottom' },
};

/** One turn of some initial values, which are then the exact ones. */
export const rotating = (u, mesh, rest = {}) => ({
  version: 2,
  mesh,
  equation: { type: 'advection', velocity: ['0.5 - y', 'x - 0.5'] },
  initial: { u },
  exact: { u },
  boundaries: { '*': { type: 'open', u: 0 } },
  time: { end: '2 * pi' },
  ...rest,
});

export const withTime = (spec, time) => ({ ...spec, time: { ...spec.time, ...time } });
export const orderOf = (coarse, fine) => Math.log2(coarse / fine);

/** A dam on a long dry bed, with a tracer in half of its water. Ritter's solution holds until the end. */
export const DRY_DAM = {
  version: 2,
  constants: { c0: 'sqrt(9.81)', s: '(x - 4) / max(t, 1e-9)' },
  mesh: { generate: 'delaunay', n: [240, 4], box: [0, 0, 60, 1] },
  equation: { type: 'shallow-water' },
  initial: { h: 'x < 4 ? 1 : 0', c: 'x < 3 ? 1 : 0.5' },
  boundaries: WALLS,
  time: { end: 1.2 },
  exact: { h: 's < -c0 ? 1 : s < 2 * c0 ? (2 * c0 - s)^2 / (9 * 9.81) : 0' },
};
