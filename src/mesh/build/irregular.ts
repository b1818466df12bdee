import type { Triangulation } from '../mesh.ts';
import { addStations } from '../mesher/boundary-nodes.ts';
import { advanceFront } from '../mesher/front.ts';
import { readOutline } from '../mesher/outline.ts';
import { triangulateCorners } from '../mesher/polygon.ts';
import { smooth } from '../mesher/smooth.ts';
import { seededRandom } from '../random.ts';

/** On average; equilateral triangles with unit edges would give 2.31. */
export const IRREGULAR_CELLS_PER_SQUARE = 2.36;

/** An irregular mesh of [0, nx] × [0, ny] with unit segments on its sides. */
export function irregularGrid(nx: number, ny: number, seed: number): Triangulation {
  const { segments } = readOutline({
    outline: [
      [0, 0],
      [nx, 0],
      [nx, ny],
      [0, ny],
    ],
  });
  const mesh = triangulateCorners(segments);
  mesh.sizes.fill(1);
  segments.forEach(({ from, to }, side) => {
    const [dx, dy] = [Math.sign(to[0] - from[0]), Math.sign(to[1] - from[1])];
    const length = (side % 2 === 0 ? nx : ny) - 1;
    const stationAt = (i: number) => ({ x: from[0] + i * dx, y: from[1] + i * dy, size: 1 });
    addStations(
      mesh,
      side,
      Array.from({ length }, (_, i) => stationAt(i + 1)),
    );
  });
  // Random sizes keep the front from growing a lattice; smoothing then evens the cells out.
  const random = seededRandom(seed);
  advanceFront(mesh, () => 0.86 + 0.32 * random());
  mesh.sizes.fill(1);
  smooth(mesh, 3);
  return mesh.toTriangulation(['bottom', 'right', 'top', 'left']);
}
