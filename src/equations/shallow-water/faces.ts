// Before and after the scheme's reconstruction; the twin of shaders/shallow-water/faces.wgsl.
import type { Physics } from '../equation.ts';
import type { Terrain } from './terrain.ts';
import { C, clamp, H, LEVEL, VX, type Water } from './values.ts';

/** A neighbour with less than this share of a cell's depth counts as partly dry. */
const FULL_SAY = 0.02;

/** Levels are measured from the cell's own surface, and dry neighbours take no part in slopes. */
export function seenFrom({ dryDepth, hasTracer, cellDepth }: Water, terrain: Terrain): Physics['seenFrom'] {
  const wetness = new Float64Array(3);
  return (cell, { centre, neighbours, low, high }) => {
    low[LEVEL] -= centre[LEVEL];
    high[LEVEL] -= centre[LEVEL];
    centre[LEVEL] = 0;
    let fall = 0;
    for (let k = 0; k < 3; k++) {
      const other = neighbours[k];
      other[LEVEL] = other[H] - centre[H] + terrain.step(3 * cell + k);
      wetness[k] = clamp((other[H] - dryDepth) / (FULL_SAY * Math.max(centre[H], dryDepth)), 0, 1);
      fall -= wetness[k] * other[LEVEL];
    }
    for (let k = 0; k < 3; k++) {
      const other = neighbours[k];
      const dryness = 1 - wetness[k];
      // Towards a bank the surface rises only as far as it falls on the other sides.
      other[LEVEL] += dryness * (Math.min(other[LEVEL], Math.max(fall, 0)) - other[LEVEL]);
      for (let field = VX; field < cellDepth; field++)
        other[field] += dryness * (centre[field] - other[field]);
    }
    if (hasTracer && low[H] <= dryDepth) {
      low[C] = Math.min(centre[C], neighbours[0][C], neighbours[1][C], neighbours[2][C]);
      high[C] = Math.max(centre[C], neighbours[0][C], neighbours[1][C], neighbours[2][C]);
    }
  };
}

/** Keeps depths within [0, 2h], and makes the faces hold the cell's own momentum and tracer. */
export function adjustFaces({ dryDepth, cellDepth }: Water): Physics['adjustFaces'] {
  return (_cell, _t, centre, _neighbours, sides) => {
    const h = centre[H];
    if (h <= dryDepth) {
      for (const side of sides) {
        side.set(centre);
        side[H] = 0;
      }
      return false;
    }
    const [a, b, c] = sides;
    const lowest = Math.min(a[H], b[H], c[H]);
    const steepest = Math.max(h - lowest, Math.max(a[H], b[H], c[H]) - h);
    if (steepest > h) {
      for (let field = 0; field < cellDepth; field++) shrink(sides, field, centre[field], h / steepest);
      for (const side of sides) side[H] = Math.max(side[H], 0);
    }
    for (let field = VX; field < cellDepth; field++) {
      const own = centre[field];
      const low = Math.min(a[field], b[field], c[field], own) - own;
      const high = Math.max(a[field], b[field], c[field], own) - own;
      let excess = 0;
      for (let k = 0; k < 3; k++) excess += ((sides[k][H] - h) * (sides[k][field] - own)) / (3 * h);
      for (let k = 0; k < 3; k++) sides[k][field] -= excess;
      if (field !== C) continue;
      const least = Math.min(a[C], b[C], c[C]) - own;
      const most = Math.max(a[C], b[C], c[C]) - own;
      shrink(sides, C, own, Math.min(least < low ? low / least : 1, most > high ? high / most : 1));
    }
    // A limiter that stops at a dry neighbour's zero, give or take rounding, has needed no repair.
    return lowest < -0.001 * h;
  };
}

function shrink(sides: Float64Array[], field: number, own: number, share: number): void {
  for (const side of sides) side[field] = own + share * (side[field] - own);
}
