import { expect, test } from 'vitest';
import { buildMesh } from '../../src/mesh/build.ts';
import { cellLocator } from '../../src/mesh/locate.ts';
import { joinPeriodic } from '../../src/mesh/periodic.ts';
import { refine } from '../../src/mesh/refine.ts';
import { checkMesh, forAll, triangulations } from '../support/meshes.ts';

test('random meshes keep the invariants', () => {
  forAll(triangulations, (source) => {
    const mesh = buildMesh(refine(source, 1));
    expect(checkMesh(mesh)).toBeCloseTo(1, 13);
    expect(cellLocator(mesh)(mesh.centroids[10], mesh.centroids[11])).toBe(5);
    checkMesh(joinPeriodic(joinPeriodic(mesh, 'left', 'right'), 'top', 'bottom'));
  });
});
