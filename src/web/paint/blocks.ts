import { groupBoxes } from '../../mesh/locate.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import type { Sight } from '../protocol.ts';
import { rangesOf } from './painter.ts';

const BLOCK_CELLS = 2048;

export type Stretch = [firstCell: number, count: number];

/** Finds the stretches of cells that may be in sight. Cells follow a space-filling curve, so there are few. */
export function cellsInSight({
  corners,
  points,
  cellCount,
  sidesPerCell,
}: Mesh): (sight: Sight) => Stretch[] {
  const boxes = groupBoxes(corners.length, sidesPerCell * BLOCK_CELLS, points, (corner) => corners[corner]);
  return (sight) => {
    const [[left, right], [bottom, top]] = rangesOf(sight);
    const stretches: Stretch[] = [];
    for (let first = 0, box = 0; first < cellCount; first += BLOCK_CELLS, box += 4) {
      if (boxes[box] > right || boxes[box + 1] > top || boxes[box + 2] < left || boxes[box + 3] < bottom)
        continue;
      const count = Math.min(BLOCK_CELLS, cellCount - first);
      const last = stretches.at(-1);
      if (last && last[0] + last[1] === first) last[1] += count;
      else stretches.push([first, count]);
    }
    return stretches;
  };
}
