import { InputError } from '../errors.ts';
import type { Places } from '../forcing/formula-events.ts';
import { dependsOn } from '../formula/algebra.ts';
import type { Expression, Interval } from '../formula/expression.ts';
import { enclose } from '../formula/interval.ts';

/** The shaders take values below 1e-27 for zero, and a solution needs some digits above that. */
const SMALLEST = 1e-20;

/** A note if a key of the case is not zero, but everywhere and always too small for f32. */
export function underflowNote(
  where: string,
  expression: Expression,
  places: Places,
  end: number,
): string | undefined {
  if (dependsOn(expression, 'state')) return undefined;
  let largest = 0;
  const count = dependsOn(expression, 'space') ? places.count : 1;
  const times: Interval = [0, where.startsWith('initial') ? 0 : end];
  try {
    // A quick look nearly always finds a value that is large enough.
    for (const stride of [Math.ceil(count / 256), 1]) {
      for (let index = 0; index < count; index += stride) {
        const [low, high] = enclose(expression, places.scopeAt(index), times);
        largest = Math.max(largest, -low, high);
        if (!(largest < SMALLEST)) return undefined;
      }
    }
  } catch (error) {
    // Data need not cover the places at which it is not used.
    if (!(error instanceof InputError)) throw error;
  }
  if (largest === 0) return undefined;
  return `All values of ${where} are below ${SMALLEST}, where f32 arithmetic loses them. Choose smaller units.`;
}
