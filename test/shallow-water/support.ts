import { extremes } from '../../src/run/fields.ts';

export const G = 9.81;
export const WALLS = { '*': { type: 'wall' } };

/** A case on an irregular mesh of `n` cells over a box, walled unless `boundaries` says otherwise. */
export function basin(n, box, equation, rest) {
  return {
    mesh: { generate: 'delaunay', n, box },
    equation: { type: 'shallow-water', ...equation },
    ...rest,
    boundaries: { ...WALLS, ...rest.boundaries },
  };
}

/** A mound of dyed water that collapses over bumps and runs up a dry slope, far from the origin and the datum. */
export function surge(n, c) {
  return basin(
    n,
    [500000, 5200000, 500100, 5200100],
    { bed: '1500 + 0.04 * X + 0.6 * sin(X / 7) * cos(Y / 9)' },
    {
      constants: { X: 'x - 500000', Y: 'y - 5200000' },
      initial: { level: 'hypot(X - 25, Y - 45) < 20 ? 1505 : 1500.8', c },
      time: { end: 30 },
    },
  );
}

/** The range of a field over the cells that hold moving water. */
export function wetRange({ values }, name, deeperThan = 1e-5) {
  return extremes(values[name].filter((_, cell) => values.h[cell] > deeperThan));
}

export function worstResidual({ budget }) {
  return Math.max(...Object.values(budget).map(({ residual }) => residual));
}
