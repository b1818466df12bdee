// The hydrostatic reconstruction (Audusse et al. 2004), in terms of beds and pressures. shaders/equations/shallow-water/flux.wgsl has the
// same sum rearranged for f32.
import type { Context, Physics } from '../equation.ts';
import type { Sampler } from '../inputs.ts';
import { frameOf } from '../normals.ts';
import { hll } from './hll.ts';
import type { Levees } from './levees.ts';
import { alongStep, overStep } from './step.ts';
import type { Terrain } from './terrain.ts';
import { C, clamp, H, LEVEL, towardsZero, VX, VY, type Water } from './values.ts';

/** How far the levels at an edge may disagree with those of its cells, as a share of the depth. */
const LEVEL_SLACK = 0.25;
/** The share of its momentum that water loses to a step in its way. */
const IMPACT_LOSS = 0.1;

/** Damps a jump in the speed along an edge: slightly if it is small, and as HLL would if it is large. */
function shearStress(g: number, h: number, slip: number): number {
  const c = Math.sqrt(g * h);
  return h * slip * Math.min(c / 10 + 20 * Math.abs(slip), c / 2);
}

export function edgeFlux(
  { mesh, conditions, sweptDegree }: Context,
  water: Water,
  terrain: Terrain,
  abruptness: Sampler,
  levees?: Levees,
): Physics['edgeFlux'] {
  const { gravity: g, dryDepth, cellDepth } = water;
  return (side, t, centre, inner, outer, flux) => {
    const { nx, ny, length } = frameOf(mesh, side);
    const uL = inner[VX] * nx + inner[VY] * ny;
    const uR = outer[VX] * nx + outer[VY] * ny;
    const boundary = mesh.twins[side] < 0 ? conditions.at(~mesh.twins[side]).type : undefined;

    // Heights are measured from this cell's surface. Slopes that cross, and would dam a film, are flattened.
    let levelL = inner[LEVEL];
    let levelR = outer[LEVEL];
    if (!boundary) {
      const cellJump = outer[cellDepth] - inner[cellDepth] + terrain.step(side);
      const sloped = levelR - levelL;
      const slack = LEVEL_SLACK * Math.min(inner[H], outer[H]);
      const kept = sloped === 0 ? 1 : towardsZero(sloped, outer[H] - inner[H] - cellJump, slack) / sloped;
      levelL *= kept;
      levelR = cellJump + kept * levelR;
    }
    const bedL = levelL - inner[H];
    const bedR = levelR - outer[H];
    const sill = Math.min(Math.max(bedL, bedR), levelL, levelR);
    const hL = clamp(levelL - sill, 0, inner[H]);
    const hR = clamp(levelR - sill, 0, outer[H]);
    const crossing = hll(g, hL, uL, hR, uR);

    // The bed pushes back from the face to the sill; at an upright step, only where it is under water.
    const abrupt = abruptness(side, 0);
    const drop = Math.min(sill - bedL, 0);
    const blocked = inner[H] - hL;
    const towards = (Math.max(uL, 0) * blocked) / Math.max(inner[H], dryDepth);
    crossing.momentum +=
      (g / 2) * (inner[H] + hL) * (sill - bedL - abrupt * drop) + IMPACT_LOSS * blocked * towards * uL;
    crossing.speed = Math.max(crossing.speed, towards);

    const [tL, tR] = [inner[VY] * nx - inner[VX] * ny, outer[VY] * nx - outer[VX] * ny];
    let [alongL, alongR] = [tL, tR];
    if (abrupt > 0) {
      const sign = bedR > bedL ? 1 : -1;
      const left = { bed: bedL, h: inner[H], u: sign * uL };
      const right = { bed: bedR, h: outer[H], u: sign * uR };
      const step = sign > 0 ? overStep(water, left, right) : overStep(water, right, left);
      const share = abrupt * step.share;
      crossing.volume += share * (sign * step.discharge - crossing.volume);
      crossing.momentum += share * ((sign > 0 ? step.onDeep : step.onSill) - crossing.momentum);
      crossing.speed += Math.min(10 * share, 1) * Math.max(step.speed - crossing.speed, 0);
      alongL = alongStep(abrupt, inner[H] / Math.max(outer[H], dryDepth), tL, tR);
      alongR = alongStep(abrupt, outer[H] / Math.max(inner[H], dryDepth), tR, tL);
    }
    const contact =
      levees?.passOver(side, t, crossing, [inner, outer], [uL, uR], Math.min(hL, hR)) ?? Math.min(hL, hR);
    const volume = boundary === 'wall' ? 0 : boundary === 'discharge' ? outer[H] * uR : crossing.volume;
    const upToFace = (g / 2) * (centre[H] + inner[H]) * (bedL + centre[H]);
    const across = crossing.momentum + upToFace - (g / 2) * centre[H] ** 2;
    const upwind = volume > 0 ? inner : outer;
    const along = volume * (volume > 0 ? alongL : alongR) + shearStress(g, contact, alongL - alongR);
    if (water.hasSoil) flux[flux.length - 1] = 0;
    flux[0] = length * volume;
    flux[1] = length * (across * nx - along * ny);
    flux[2] = length * (across * ny + along * nx);
    for (let c = C; c < cellDepth; c++) flux[c - 1] = length * volume * upwind[c];
    return length * Math.max(crossing.speed, sweptDegree ? Math.abs(uL) : 0);
  };
}
