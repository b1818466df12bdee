import { readFileSync } from 'node:fs';
import { parse } from 'jsonc-parser';

const FOLDER = new URL('../data/faults/', import.meta.url);

/** A case from test/data/faults, with some keys replaced. Its `description` gives the right value. */
export function fault(name, change = {}) {
  return { ...parse(readFileSync(new URL(`${name}.json`, FOLDER), 'utf8')), ...change };
}

/** Reads the files that those cases name, or else these texts. */
export const reading = (texts = {}) => ({
  readFile: async (name) =>
    new TextEncoder().encode(texts[name] ?? readFileSync(new URL(name, FOLDER), 'utf8')),
});

export const WALLS = { '*': { type: 'wall' } };

/** A pulse of sound of this many pascals, which runs down a periodic duct of air that moves at `wind`. */
export function soundInAir(pascals, wind = 0, n = 60) {
  return {
    constants: {
      c: 'sqrt(1.4 * 101325 / 1.2)',
      wave: `${pascals} * exp(-((x - 35 - (c + ${wind}) * t) / 10)^2)`,
    },
    mesh: { generate: 'scottish', n: [n, 1], box: [0, 0, 100, 100 / n] },
    equation: { type: 'euler' },
    initial: { rho: '1.2 + wave / c^2', vx: `${wind} + wave / (1.2 * c)`, p: '101325 + wave' },
    boundaries: { left: { type: 'periodic', with: 'right' }, ...WALLS },
    time: { end: 0.08 },
    exact: { p: '101325 + wave' },
  };
}
