// Walls and open boundaries for any gas whose values start with the density and the velocity.
import { formatPoint, InputError } from '../../errors.ts';
import { constant } from '../../formula/algebra.ts';
import { cellOf } from '../../mesh/sides.ts';
import type { Condition, Conditions } from '../conditions.ts';
import type { Context, Ghost } from '../equation.ts';
import { type Input, liveSampler, moveToSite, newScope, sampler } from '../inputs.ts';
import { frameOf } from '../normals.ts';
import type { GasLaw } from './law.ts';

export interface GasBoundaries {
  /** For the key `rho`, `givenRho`; and so on. */
  inputs: Record<string, Input>;
  ghosts: Record<'open' | 'wall', Ghost>;
  /**
   * The cells whose own values are copied across an open boundary. They must have no slopes: gas that
   * enters would be extrapolated from downstream, which is unstable.
   */
  copied: Set<number>;
}

export function gasBoundaries(context: Context, law: GasLaw, ambient?: Float64Array): GasBoundaries {
  const { mesh } = context;
  checkGiven(context, law);
  const conditions = withWholeVelocities(context);
  const inputs = law.keys.map((key, i) => conditions.given(key, ambient?.[i]));
  const given = law.keys.map((key) => sampler(mesh, conditions.given(key)));
  const frames = Array.from(mesh.boundarySides, (side) => frameOf(mesh, side));
  const outward = (edge: number, values: Float64Array): number =>
    values[1] * frames[edge].nx + values[2] * frames[edge].ny;
  const copies = ({ type, values }: Condition): boolean =>
    type === 'open' && law.keys.some((key) => !values[key]);
  return {
    copied: new Set(
      mesh.boundarySides.filter((_, edge) => copies(conditions.at(edge))).map((side) => cellOf(mesh, side)),
    ),
    inputs: Object.fromEntries(
      law.keys.map((key, i) => [`given${key[0].toUpperCase()}${key.slice(1)}`, inputs[i]]),
    ),
    ghosts: {
      open(edge, inner, outer, t) {
        const isFree = outward(edge, inner) > law.soundSpeed(inner);
        for (let i = 0; i < given.length; i++) outer[i] = isFree ? inner[i] : given[i](edge, t, inner[i]);
      },
      wall(edge, inner, outer) {
        outer.set(inner);
        outer[1] -= 2 * outward(edge, inner) * frames[edge].nx;
        outer[2] -= 2 * outward(edge, inner) * frames[edge].ny;
      },
    },
  };
}

/** Where one component of the velocity is given, the other is 0. */
function withWholeVelocities({ conditions }: Context): Conditions {
  const still = { vx: constant(0), vy: constant(0) };
  return conditions.map((condition) => {
    const { values } = condition;
    return values.vx || values.vy ? { ...condition, values: { ...still, ...values } } : condition;
  });
}

export function checkGiven({ mesh, conditions }: Context, law: GasLaw): void {
  for (const condition of conditions.all) {
    for (const [key, expression] of Object.entries(condition.values)) {
      if (!expression) continue;
      const value = liveSampler(mesh, { on: 'edges', expression });
      for (let edge = 0; edge < mesh.boundarySides.length; edge++) {
        const problem = conditions.at(edge) === condition && law.check(key, value(edge, 0));
        if (!problem) continue;
        const { x, y } = moveToSite(mesh, 'edges', edge, newScope());
        throw new InputError(
          `boundaries.${condition.key}.${key}: ${problem} It is not so at ${formatPoint(x, y)}.`,
        );
      }
    }
  }
}
