import { expect, test } from 'vitest';
import { readMesh } from '../src/formats/mesh/read-mesh.ts';
import { writeGmsh } from '../src/formats/mesh/write-gmsh.ts';

/** A square of 2n² triangles, with coordinates that need all their digits. */
function square(n) {
  const points = new Float64Array(2 * (n + 1) ** 2);
  const triangles = new Uint32Array(6 * n * n);
  for (let i = 0, p = 0; i <= n; i++) {
    for (let j = 0; j <= n; j++, p++) {
      points.set([(i + 0.2 * Math.sin(p)) / n, (j + 0.2 * Math.cos(p)) / n], 2 * p);
      if (i < n && j < n) triangles.set([p, p + 1, p + n + 2, p, p + n + 2, p + n + 1], 6 * (n * i + j));
    }
  }
  return { points, triangles };
}

test.each([791, 1582])('a text Gmsh file of 2 × %i² triangles is read back to the last bit', async (n) => {
  const source = square(n);
  const bytes = writeGmsh(source);
  const start = process.cpuUsage();
  const back = await readMesh('square.msh', async () => bytes);
  const { user, system } = process.cpuUsage(start);
  const seconds = (user + system) / 1e6;
  console.log(
    `${2 * n * n} triangles, ${Math.round(bytes.length / 1e6)} MB: ${seconds.toFixed(1)} s of CPU time`,
  );
  for (const key of ['points', 'triangles']) {
    expect(Buffer.from(back[key].buffer).equals(Buffer.from(source[key].buffer)), key).toBe(true);
  }
});
