// A pressure formula, its speed of sound, and what makes the two unfit for use.
import { InputError } from '../../errors.ts';
import { differentiate } from '../../formula/algebra.ts';
import { evaluator } from '../../formula/evaluate.ts';
import type { Expression } from '../../formula/expression.ts';
import type { GasLaw } from '../gas/law.ts';
import { newScope } from '../inputs.ts';

export const KEYS = ['rho', 'vx', 'vy'];

export interface BarotropicLaw extends GasLaw {
  /** dp/dρ, the square of the speed of sound. */
  stiffness: Expression;
  /** The share of `maxDensity` that is still free. */
  room(values: Float64Array): number;
}

function ofDensity(expression: Expression): (density: number) => number {
  const evaluate = evaluator(expression);
  const scope = newScope();
  return (density) => {
    scope.state = density;
    return evaluate(scope);
  };
}

export function barotropicLaw(
  pressure: Expression,
  maxDensity: number,
  note: (text: string) => void,
): BarotropicLaw {
  const stiffness = differentiate(pressure, 'state');
  const [pressureAt, stiffnessAt] = [pressure, stiffness].map(ofDensity);
  checkPacking(pressureAt, maxDensity);
  const fall = firstFall(pressureAt, maxDensity);
  if (fall !== undefined) {
    note(
      `The pressure stops rising near rho = ${fall.toPrecision(2)}, so the equations fail there. If that is a packing limit, give it as "maxDensity".`,
    );
  }
  return {
    keys: KEYS,
    stiffness,
    pressure: (v) => pressureAt(v[0]),
    soundSpeed: (v) => Math.sqrt(Math.max(stiffnessAt(v[0]), 0)),
    room: (v) => 1 - v[0] / maxDensity,
    check(key, density) {
      if (key !== 'rho') return undefined;
      if (density < 0) return 'this must not be negative.';
      if (density >= maxDensity * (1 - 1e-6)) return `this must be below maxDensity, ${maxDensity}.`;
      if (Number.isFinite(pressureAt(density) + stiffnessAt(density)) && stiffnessAt(density) >= 0) {
        return undefined;
      }
      return `equation.pressure must be finite, and not falling, at this density (${density}).`;
    },
  };
}

/** Only a pressure without bound can hold the density back. With any other, steps would shrink for ever. */
function checkPacking(pressureAt: (density: number) => number, maxDensity: number): void {
  if (!Number.isFinite(maxDensity)) return;
  const [far, near, nearest] = [1e-4, 1e-8, 1e-12].map((room) => pressureAt(maxDensity * (1 - room)));
  if (nearest === Number.POSITIVE_INFINITY || (near > far && nearest - near > (near - far) / 2)) return;
  throw new InputError(
    `equation.maxDensity: the pressure must grow without bound as rho nears ${maxDensity}, or nothing holds the density below it. ` +
      `Use a pressure such as "rho^2 / (${maxDensity} - rho)", or remove "maxDensity".`,
  );
}

/** The lowest density, on a geometric scale, beyond which the pressure drops. */
function firstFall(pressureAt: (density: number) => number, maxDensity: number): number | undefined {
  const ratio = 1.01;
  for (let density = 1e-9; density * ratio < Math.min(maxDensity, 1e9); density *= ratio) {
    const here = pressureAt(density);
    if (here - pressureAt(density * ratio) > 1e-9 * Math.abs(here)) return density;
  }
  return undefined;
}
