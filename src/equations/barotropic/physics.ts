// The f64 twins of shaders/equations/barotropic.
import type { Interval } from '../../formula/expression.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import type { Physics } from '../equation.ts';
import { shockShare } from '../gas/flatten.ts';
import { DENSITY, type Parts, positiveFactor, remainderOf, shrink } from '../gas/shares.ts';
import { frameOf } from '../normals.ts';
import type { BarotropicLaw } from './law.ts';

const SLOWEST_WAVE = 1e-15;
const EDGE_IN_SHOCK: Interval = [1.02, 1.1];

/** HLL, with waves fast enough that the state between them lies below the largest density. */
export function hll(mesh: Mesh, { pressure, soundSpeed, room }: BarotropicLaw): Physics['edgeFlux'] {
  return (side, _t, centre, inner, outer, flux) => {
    const { nx, ny, length } = frameOf(mesh, side);
    const left = nx * inner[1] + ny * inner[2];
    const right = nx * outer[1] + ny * outer[2];
    const leftSound = soundSpeed(inner);
    const rightSound = soundSpeed(outer);
    const lead = (2 * (left - right)) / (room(inner) + room(outer));
    const low = Math.min(left - leftSound, right - rightSound, left - lead, -SLOWEST_WAVE);
    const high = Math.max(left + leftSound, right + rightSound, right + lead, SLOWEST_WAVE);
    // Grouped by side, so that rounding cannot draw mass out of a vacuum.
    const fromLeft = (length * high) / (high - low);
    const fromRight = (-length * low) / (high - low);
    const leftMass = inner[0] * (left - low);
    const rightMass = outer[0] * (right - high);

    const mass = fromLeft * leftMass + fromRight * rightMass;
    const normal =
      fromLeft * (leftMass * left + pressure(inner)) + fromRight * (rightMass * right + pressure(outer));
    const upwind = mass > 0 ? inner : outer;
    const slip = nx * (outer[2] - inner[2]) - ny * (outer[1] - inner[1]);
    const shear = fromLeft * low * Math.min(inner[0], outer[0]) * slip;
    const tangential =
      mass * (nx * upwind[2] - ny * upwind[1]) +
      shockShare(EDGE_IN_SHOCK, pressure(inner), pressure(outer)) * shear;
    flux[0] = mass;
    flux[1] = nx * normal - ny * tangential;
    flux[2] = ny * normal + nx * tangential;

    const crowding = (left - low) * room(inner) + (nx * centre[1] + ny * centre[2] - left);
    return length * Math.max(-low, high, crowding / room(centre));
  };
}

/** Shrinks the rises until each part of the cell has a density in range and a velocity near the cell's. */
export function keepInRange(law: BarotropicLaw, parts: Parts): boolean {
  const { room, soundSpeed } = law;
  const raised = shrink(0, positiveFactor(parts, DENSITY), parts);
  const roomFactor = positiveFactor(parts, room);
  const lowered = shrink(0, roomFactor, parts);
  const { density, momentum } = remainderOf(parts);
  const slowing = (density * soundSpeed(parts.centre)) / momentum;
  shrink(1, slowing, parts);
  return shrink(2, slowing, parts) || raised || lowered;
}
