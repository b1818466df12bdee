/** @module-tag slow */
import { describe, expect, test } from 'vitest';
import paper from '../data/buffard-clain.json';
import independent from '../data/rotation-l1.json';
import { solve } from '../support/runs.ts';

// TRISLOPE_BACKEND=gpu or reference repeats these on another back end, which takes minutes.
const backend = process.env.TRISLOPE_BACKEND ?? 'simd';
const gap = (ours, theirs) => Math.abs(ours / theirs - 1);

describe('Buffard and Clain (2010), Tables 1, 3 and 7, within 4 %', () => {
  // docs/paper.md says why the unlimited multislope and the multislope M rows differ.
  const reproducible = ({ scheme }) => !/^multislope-(unlimited-.|.*-m)$/.test(scheme);
  for (const { number, mesh, rows } of paper.tables.filter((table) => [1, 3, 7].includes(table.number))) {
    test.each(rows.filter(reproducible))(`Table ${number}, $label`, async ({ scheme, errors }) => {
      for (const n of [20, 40]) {
        const { fields } = await solve('bump', { backend, scheme, change: { mesh: { generate: mesh, n } } });
        expect(gap(fields.u.l1, errors[paper.sizes.indexOf(n)]), `n = ${n}`).toBeLessThan(0.04);
      }
    });
  }
});

describe('an independent f64 implementation, within 3 %', () => {
  const meshes = { 'square.msh': `${import.meta.dirname}/../data/square.msh`, 'scottish-40': undefined };
  for (const [name, { cells, ...errors }] of Object.entries(independent)) {
    test.each(Object.keys(errors))(`${name}, %s`, { tags: meshes[name] ? ['long'] : [] }, async (scheme) => {
      for (const shape of ['bump', 'cylinder']) {
        const result = await solve(shape, { backend, scheme, mesh: meshes[name] });
        expect(result.cells).toBe(cells);
        expect(gap(result.fields.u.l1, errors[scheme][shape]), shape).toBeLessThan(0.03);
        expect(result.budget.u.residual).toBeLessThan(backend === 'reference' ? 1e-12 : 1e-6);
      }
    });
  }
});
