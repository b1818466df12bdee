// Half a step of a gas, in its primitive variables. The twin of shaders/equations/gas/half-step.wgsl, and of each gas's predict.wgsl.
import type { Mesh } from '../../mesh/mesh.ts';
import { scaledNormal, sideLength } from '../../mesh/sides.ts';
import type { Physics } from '../equation.ts';
import { factorUpTo, findGradients } from '../slopes.ts';
import type { GasLaw } from './law.ts';
import { DEEPEST_DIP, type Quantity } from './shares.ts';

const LEAST_REMAINDER = 0.1;

/** What keeps one gas physical. */
export interface GasLimits {
  /** Each is linear in one field, with this slope, and must stay positive. */
  positive: { field: number; of: Quantity; slope: number }[];
  /** The most that twice the kinetic energy of the parts may be, per mass, where the share `staying` of the cell stays. */
  mostStirring(centre: Float64Array, staying: number): number;
}

export function predictGas(mesh: Mesh, law: GasLaw, limits: GasLimits): Physics['predictFaces'] {
  const width = law.keys.length;
  const gradients = [0, 1].map(() => new Float64Array(width));
  const [x, y] = gradients;
  const [leaving, factors] = [new Float64Array(mesh.sidesPerCell), new Float64Array(width)];
  return (cell, { centre }, { dt, sides, change }) => {
    const [density, vx, vy] = centre;
    const sound = law.soundSpeed(centre);
    findGradients(mesh, cell, centre, sides, gradients);
    const expansion = x[1] + y[2];
    // Where the pressure is no field of its own, it follows the density.
    const [pressure, stiffness] = width > 3 ? [3, 1] : [0, sound * sound];
    for (let field = 0; field < width; field++) change[field] = vx * x[field] + vy * y[field];
    change[0] += density * expansion;
    change[1] += density && (stiffness * x[pressure]) / density;
    change[2] += density && (stiffness * y[pressure]) / density;
    if (width > 3) change[3] += density * sound * sound * expansion;
    for (let field = 0; field < width; field++) {
      change[field] *= -dt / 2;
      for (const side of sides) side[field] += change[field];
    }

    let [gone, recoilX, recoilY, stirring] = [0, 0, 0, 0];
    for (let k = 0, side = sides.length * cell; k < sides.length; k++, side++) {
      const flow = vx * scaledNormal(mesh, side, 0) + vy * scaledNormal(mesh, side, 1);
      leaving[k] = (dt * (Math.max(flow, 0) + (sound * sideLength(mesh, side)) / 2)) / mesh.areas[cell];
      gone += leaving[k];
      recoilX += leaving[k] * (sides[k][1] - vx);
      recoilY += leaving[k] * (sides[k][2] - vy);
      stirring += leaving[k] * ((sides[k][1] - vx) ** 2 + (sides[k][2] - vy) ** 2);
    }
    const staying = Math.max(1 - gone, LEAST_REMAINDER);
    stirring += (recoilX ** 2 + recoilY ** 2) / staying;
    factors.fill(1).fill(Math.sqrt(factorUpTo(limits.mostStirring(centre, staying), stirring)), 1, 3);
    for (const { field, of } of limits.positive) {
      let [dip, drawn] = [0, 0];
      for (let k = 0; k < sides.length; k++) {
        dip = Math.max(dip, of(centre) - of(sides[k]));
        drawn += leaving[k] * (of(sides[k]) - of(centre));
      }
      factors[field] = Math.min(
        factors[field],
        factorUpTo(DEEPEST_DIP * of(centre), Math.max(dip, drawn / staying)),
      );
    }
    for (let field = 0; field < width; field++) {
      change[field] *= factors[field];
      for (const side of sides) side[field] = centre[field] + factors[field] * (side[field] - centre[field]);
    }
    for (const { field, of, slope } of limits.positive) {
      const room = sides.reduce((least, side) => Math.min(least, of(side)), of(centre)) / Math.abs(2 * slope);
      change[field] = Math.min(Math.max(change[field], -room), room);
    }
    return factors.some((factor) => factor < 1);
  };
}
