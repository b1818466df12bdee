// What the implicit methods make of a case's boundaries.
import { InputError } from '../../errors.ts';
import { scaledNormal } from '../../mesh/sides.ts';
import type { Context } from '../equation.ts';
import { type Input, liveSampler } from '../inputs.ts';

/** A wall and an inlet hold the velocity, a slip its normal part, and a free edge the pressure. */
export const [WALL, INLET, SLIP, FREE] = [0, 1, 2, 3];

export interface FlowBoundaries {
  kinds: Uint8Array;
  inputs: Record<'givenVx' | 'givenVy', Input>;
}

/**
 * An open edge with a velocity is an inlet. If it is given `pressureKey` too, it is free where that velocity leaves at
 * the start. Without viscosity nothing can hold fluid to a wall, so that slips.
 */
export function flowBoundaries(
  { mesh, conditions }: Context,
  pressureKey: string,
  { expression: viscosity }: Input,
): FlowBoundaries {
  const isViscous = viscosity.kind !== 'number' || viscosity.value > 0;
  const inputs = { givenVx: conditions.given('vx'), givenVy: conditions.given('vy') };
  const [vx, vy] = Object.values(inputs).map((input) => liveSampler(mesh, input));
  const kinds = Uint8Array.from(mesh.boundarySides, (side, edge) => {
    const { key, type, values } = conditions.at(edge);
    const moves = values.vx !== undefined || values.vy !== undefined;
    if (type === 'wall' && moves && !isViscous)
      throw new InputError(
        `boundaries.${key}: without viscosity, a moving wall cannot move the fluid. Give the equation a "viscosity".`,
      );
    if (type !== 'open') return type === 'wall' && isViscous ? WALL : SLIP;
    const [nx, ny, u, v] = [
      scaledNormal(mesh, side, 0),
      scaledNormal(mesh, side, 1),
      vx(edge, 0),
      vy(edge, 0),
    ];
    const leaves = nx * u + ny * v > 1e-9 * Math.hypot(nx, ny) * Math.hypot(u, v);
    return !moves || (leaves && values[pressureKey]) ? FREE : INLET;
  });
  return { kinds, inputs };
}
