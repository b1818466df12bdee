import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packageFile } from '../src/node/package.ts';
import { scratchFolder, trislope } from '../test/support/cli.ts';

// The mouth of the Columbia River, from the Thetis project: UTM metres, clockwise cells, numbered boundaries.
const mesh = packageFile('../shared/meshes/gmsh/thetis_columbia_plume.msh');

// A patch off the mouth is drawn out by an eddy and a current along the coast. The flow crosses the shore, so it is open.
const spec = {
  mesh,
  constants: { r: 'hypot(x - 3.9e5, y - 5.11e6)' },
  equation: { type: 'advection', streamFunction: '-0.3 * x + 1.5e4 * exp(-(r / 3e4)^2)' },
  initial: { u: 'hypot(x - 4.05e5, y - 5.12e6) < 2e4 ? 1 : 0' },
  boundaries: { '*': { type: 'open', u: 0 } },
  time: { end: '24 * 3600' },
};

test.runIf(existsSync(mesh))(
  'a real coast keeps bounds and mass on the gpu back end, and passes verify',
  async () => {
    const cwd = scratchFolder({ 'coast.json': spec });
    const run = await trislope(['run', 'coast.json', '--backend', 'gpu', '--json'], { cwd });
    expect(run).toMatchObject({ status: 0, json: { backend: 'gpu', cells: 8880 } });
    const { fields, budget, steps } = run.json;
    expect(fields.u.min).toBeGreaterThanOrEqual(-1e-6);
    expect(fields.u.max).toBeLessThanOrEqual(1 + 1e-6);
    expect(fields.u.max).toBeGreaterThan(0.9);
    expect(budget.u.boundary / budget.u.initial).toBeLessThan(-0.01);
    expect(budget.u.residual).toBeLessThan(1e-6);

    const verify = await trislope(
      ['verify', 'coast.json', '--backend', 'gpu', '--tolerance', 2e-5, '--json'],
      { cwd },
    );
    console.log({ steps, ...fields.u, residual: budget.u.residual, relativeL1: verify.json.relativeL1 });
    expect(verify).toMatchObject({ status: 0, json: { passed: true, steps } });
  },
);
