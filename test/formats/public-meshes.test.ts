import { existsSync, readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { readMesh } from '../../src/formats/mesh/read-mesh.ts';
import { buildMesh } from '../../src/mesh/build/build.ts';
import { describeMesh } from '../../src/mesh/quality.ts';

// Public meshes are not part of the project, so this runs only where they lie beside it.
const folder = fileURLToPath(new URL('../../../shared/meshes/', import.meta.url));
const index = existsSync(`${folder}index.json`)
  ? JSON.parse(readFileSync(`${folder}index.json`, 'utf8'))
  : [];

const load = (file) =>
  readMesh(folder + file, (path) =>
    readFile(path).catch(() => Promise.reject(new InputError(`${path}: no such file.`))),
  );

test.runIf(index.length > 0)(
  'public meshes give the listed counts, area and names, or the listed refusal',
  async () => {
    for (const entry of index) {
      if (entry.expect !== 'read') {
        await expect(load(entry.file)).rejects.toThrow(entry.expect.replace(/^refuse: |s$/g, ''));
        continue;
      }
      const { cells, vertices, area, boundaryEdges, boundaries } = describeMesh(
        buildMesh(await load(entry.file)),
      );
      expect.soft({ cells, vertices, boundaryEdges, boundaries }, entry.file).toEqual({
        cells: entry.triangles + 2 * entry.quads,
        vertices: entry.nodes,
        boundaryEdges: entry.boundary_edges,
        boundaries: entry.boundary_names,
      });
      expect.soft(area / entry.total_area, entry.file).toBeCloseTo(1, 9);
    }
  },
);
