// A small case for each equation, with every term that touches a cell's sides.
const hump = 'exp(-20 * ((x - 0.4)^2 + (y - 0.55)^2))';
const walled = (left) => ({ left, right: { type: 'open' }, '*': { type: 'wall' } });

export const POLYGON_SCHEMES = [
  'first-order',
  'bounded',
  'barth-jespersen',
  'monoslope-lsf',
  'monoslope-qp',
  'monoslope-lp',
];

export const EQUATION_CASES = {
  advection: {
    equation: {
      type: 'advection',
      velocity: ['1 + x * cos(t)', 'sin(3 * x)'],
      form: 'advective',
      diffusion: 0.01,
      decay: 0.3,
    },
    initial: { u: hump },
    boundaries: walled({ type: 'open', u: 'y' }),
  },
  scalar: {
    equation: { type: 'scalar', flux: ['u^3', 'u^2 / 2'], source: 'x * u' },
    initial: { u: `2 * ${hump} - 0.5` },
    boundaries: { '*': { type: 'open', u: -0.5 } },
  },
  front: {
    equation: { type: 'front', velocity: [0.3, 0] },
    initial: { g: hump },
    boundaries: walled({ type: 'open' }),
  },
  euler: {
    equation: { type: 'euler', flux: 'hybrid' },
    initial: { rho: `0.1 + ${hump}`, p: `0.01 + 3 * ${hump}`, vy: 'x' },
    boundaries: walled({ type: 'open', rho: 0.3, vx: 1, p: 0.1 }),
  },
  barotropic: {
    equation: { type: 'barotropic', pressure: 'rho^2 / (2 - rho)', maxDensity: 2 },
    initial: { rho: `0.2 + ${hump}`, vx: '0.5 - y' },
    boundaries: walled({ type: 'wall' }),
  },
  'shallow-water': {
    equation: { type: 'shallow-water', bed: '0.5 * x + 0.1 * y^2', manning: 0.03, rain: 0.01 },
    initial: { level: `0.3 + 0.2 * ${hump}`, c: 'y' },
    boundaries: walled({ type: 'discharge', discharge: 0.1, c: 1 }),
  },
};
