// A faint signal on a large, uniform background loses its digits in f32. Shaders then hold the departure.
import { call, constant, dependsOn, differentiate } from '../formula/algebra.ts';
import { atAllSettings } from '../formula/dials.ts';
import { evaluator } from '../formula/evaluate.ts';
import type { Expression, Interval } from '../formula/expression.ts';
import { enclose } from '../formula/interval.ts';
import { edgesOf } from './conditions.ts';
import type { Context } from './equation.ts';
import { composed, liveSampler, moveToSite, newScope } from './inputs.ts';

/** Data whose range is more than this share of their size keep 18 bits as they are. */
const FAINT = 1 / 64;
/** With a range below this share of their size, data keep fewer than three digits in f32. */
const ALL_BUT_LOST = 1e-4;

/**
 * The range of a field's initial values, and of its boundary values through the run. Undefined if it is
 * wider than `widest` allows, which is seen early for most cases, or if frames of data keep it unknown.
 */
export function givenRange(
  { mesh, conditions, initial, end }: Context,
  key: string,
  widest: (size: number) => number,
): Interval | undefined {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  const admits = (least: number, most = least): boolean => {
    [low, high] = [Math.min(low, least), Math.max(high, most)];
    return Number.isFinite(high - low) && high - low <= widest(Math.max(-low, high));
  };
  const expression = initial[key] ?? constant(0);
  const start = liveSampler(mesh, { on: 'cells', expression });
  const admitsStart = (): boolean => {
    for (let cell = 0; cell < (dependsOn(expression, 'space') ? mesh.cellCount : 1); cell++) {
      if (!admits(start(cell, 0))) return false;
    }
    return true;
  };
  if (!atAllSettings(expression, admitsStart)) return undefined;
  const scope = newScope();
  for (const condition of conditions.all) {
    const value = condition.values[key];
    for (const edge of value ? edgesOf(condition) : []) {
      if (!admits(...enclose(value as Expression, moveToSite(mesh, 'edges', edge, scope), [0, end])))
        return undefined;
    }
  }
  return [low, high];
}

/** The number in an interval that lies nearest to zero. */
export function nearestToZero([low, high]: Interval): number {
  return Math.min(Math.max(0, low), high);
}

/** The background of a scalar, or 0. `hindrance` names what, if anything, takes the solution far from any. */
export function scalarBackground(context: Context, key: string, hindrance?: string): number {
  const range = givenRange(context, key, (size) => FAINT * size);
  const obstacle = context.needsWholeValues ? 'the code added to the equation' : hindrance;
  if (!range) return 0;
  if (!obstacle) return nearestToZero(range);
  const [low, high] = range;
  if (high > low && high - low < ALL_BUT_LOST * Math.abs(low)) {
    context.note(
      `${key} varies by only ${(high - low).toPrecision(2)} on ${Number(low.toPrecision(6))}, and because of ${obstacle} ` +
        'f32 keeps few digits of that. Solve for the departure from that value, or use the reference back end.',
    );
  }
  return 0;
}

const DEPARTURE: Expression = { kind: 'variable', name: 'state' };

/** f(background + share × δ), as a formula whose unknown is the departure δ. */
export function shifted(f: Expression, background: number, share = 1): Expression {
  if (background === 0) return f;
  return composed(f, call('+', call('*', constant(share), DEPARTURE), constant(background)));
}

/** f(background + δ) − f(background). For a small δ it is δ times the mean slope, by Gauss's two-point rule. */
export function riseOf(f: Expression, background: number): Expression {
  if (background === 0) return f;
  const at = (formula: Expression, state: number): number => evaluator(formula)({ ...newScope(), state });
  const slope = differentiate(f, 'state');
  const slopes = [-1, 1].map((side) => shifted(slope, background, 0.5 + side / Math.sqrt(12)));
  const small = call('*', call('*', constant(0.5), DEPARTURE), call('+', ...slopes));
  const plain = call('-', shifted(f, background), constant(at(f, background)));
  // The rule reaches as far as it is better than the plain difference is in f32.
  const serves = (reach: number): boolean =>
    [-1, -0.5, 0.5, 1].every((share) => {
      const exact = at(plain, share * reach);
      return (
        Math.abs(at(small, share * reach) - exact) <=
        1e-7 * Math.abs(exact) + 1e-15 * Math.abs(at(f, background))
      );
    });
  let reach = Math.abs(background) / 4;
  while (reach > 1e-9 * Math.abs(background) && !serves(reach)) reach /= 2;
  return call('?:', call('<', call('abs', DEPARTURE), constant(reach)), small, plain);
}
