// Before and after the scheme's reconstruction; the twin of shaders/equations/shallow-water/faces.wgsl.
import type { Mesh } from '../../mesh/mesh.ts';
import { sideWeight } from '../../mesh/sides.ts';
import type { Physics } from '../equation.ts';
import type { Sampler } from '../inputs.ts';
import { compressionOf, ramp, SLOW_SHOCK } from '../shocks.ts';
import type { Levees } from './levees.ts';
import { STEP_HEIGHT } from './step.ts';
import type { Terrain } from './terrain.ts';
import { C, clamp, H, LEVEL, VX, type Water } from './values.ts';

/** A neighbour with less than this share of a cell's depth counts as partly dry. */
const WET_DEPTH_RATIO = 0.02;

/** Levels are measured from the cell's own surface, and neighbours that are dry or behind a levee take no part in slopes. */
export function restateStencil(
  { sidesPerCell }: Mesh,
  { dryDepth, cellDepth }: Water,
  terrain: Terrain,
  abruptness: Sampler,
  levees?: Levees,
): Physics['restateStencil'] {
  const wetness = new Float64Array(sidesPerCell);
  return (cell, { centre, neighbours, low, high }) => {
    low[LEVEL] -= centre[LEVEL];
    high[LEVEL] -= centre[LEVEL];
    centre[LEVEL] = 0;
    let fall = 0;
    for (let k = 0; k < sidesPerCell; k++) {
      const other = neighbours[k];
      other[LEVEL] = other[H] - centre[H] + terrain.step(sidesPerCell * cell + k);
      if (levees?.widths.has(sidesPerCell * cell + k)) other.set(centre);
      wetness[k] = clamp((other[H] - dryDepth) / (WET_DEPTH_RATIO * Math.max(centre[H], dryDepth)), 0, 1);
      fall -= wetness[k] * other[LEVEL];
    }
    for (let k = 0; k < sidesPerCell; k++) {
      const other = neighbours[k];
      const dryness = 1 - wetness[k];
      // Towards a bank the surface rises only as far as it falls on the other sides.
      other[LEVEL] += dryness * (Math.min(other[LEVEL], Math.max(fall, 0)) - other[LEVEL]);
      for (let field = VX; field < cellDepth; field++)
        other[field] += dryness * (centre[field] - other[field]);
    }
    // Nothing is smooth across an upright step.
    for (let k = 0; k < sidesPerCell; k++) {
      const other = neighbours[k];
      const abrupt = abruptness(sidesPerCell * cell + k, 0);
      const height = Math.abs(terrain.step(sidesPerCell * cell + k));
      const apart = abrupt && abrupt * ramp(STEP_HEIGHT, height, Math.max(centre[H], other[H]));
      for (let field = 0; apart && field < C; field++) other[field] += apart * (centre[field] - other[field]);
    }
    for (let c = C; c < cellDepth && low[H] <= dryDepth; c++)
      [low[c], high[c]] = rangeOf(neighbours, c, centre[c]);
  };
}

/** The least and the greatest of one value in some rows, and of `also`. */
function rangeOf(rows: Float64Array[], field: number, also = rows[0][field]): [number, number] {
  let [low, high] = [also, also];
  for (const row of rows) {
    low = Math.min(low, row[field]);
    high = Math.max(high, row[field]);
  }
  return [low, high];
}

/** How surely a cell lies in a slow hydraulic jump, over a bed that varies less than the surface. */
function slowJumpShare(
  mesh: Mesh,
  gravity: number,
  cell: number,
  centre: Float64Array,
  neighbours: Float64Array[],
): number {
  const h = centre[H];
  let [low, high, unevenness] = [h, h, 0];
  for (const other of neighbours) {
    low = Math.max(Math.min(low, h + other[LEVEL]), 0);
    high = Math.max(high, h + other[LEVEL]);
    unevenness = Math.max(unevenness, Math.abs(other[LEVEL] - (other[H] - h)));
  }
  if (high * high <= SLOW_SHOCK[0] * low * low) return 0;
  const fluid = {
    centre,
    neighbours,
    velocityAt: VX,
    jumpsAt: LEVEL,
    density: h,
    sound: Math.sqrt(gravity * h),
  };
  const { slowShock } = compressionOf(mesh, cell, { ...fluid, pressures: [low * low, high * high] });
  return slowShock * (1 - ramp([0.25, 0.5], unevenness, high - low));
}

/** Keeps depths within [0, 2h], and makes the faces hold the cell's own momentum and tracer. */
export function adjustFaces(mesh: Mesh, { gravity, dryDepth, cellDepth }: Water): Physics['adjustFaces'] {
  return (cell, _t, centre, neighbours, sides) => {
    const h = centre[H];
    if (h <= dryDepth) {
      for (const side of sides) {
        side.set(centre);
        side[H] = 0;
      }
      return false;
    }
    const [lowest, highest] = rangeOf(sides, H);
    const steepest = Math.max(h - lowest, highest - h);
    const share = Math.min(h / steepest, 1 - slowJumpShare(mesh, gravity, cell, centre, neighbours));
    if (share < 1) {
      for (let field = 0; field < cellDepth; field++) shrink(sides, field, centre[field], share);
      for (const side of sides) side[H] = Math.max(side[H], 0);
    }
    for (let field = VX; field < cellDepth; field++) {
      const own = centre[field];
      const [low, high] = field < C ? [0, 0] : rangeOf(sides, field, own).map((end) => end - own);
      let excess = 0;
      for (let k = 0; k < sides.length; k++)
        excess +=
          (sideWeight(mesh, sides.length * cell + k) * (sides[k][H] - h) * (sides[k][field] - own)) / (3 * h);
      for (let k = 0; k < sides.length; k++) sides[k][field] -= excess;
      if (field < C) continue;
      const [least, most] = rangeOf(sides, field).map((end) => end - own);
      shrink(sides, field, own, Math.min(least < low ? low / least : 1, most > high ? high / most : 1));
    }
    // A limiter that stops at a dry neighbour's zero, give or take rounding, has needed no repair.
    return lowest < -0.001 * h;
  };
}

function shrink(sides: Float64Array[], field: number, own: number, share: number): void {
  for (const side of sides) side[field] = own + share * (side[field] - own);
}
