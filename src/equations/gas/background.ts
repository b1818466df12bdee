// The uniform gas that a slow flow or a faint sound is a departure from.
import { floatLiteral } from '../../formula/wgsl.ts';
import type { ShaderFile } from '../../shaders.ts';
import { givenRange, nearestToZero } from '../background.ts';
import type { Context } from '../equation.ts';
import type { GasLaw } from './law.ts';

/** Within these limits the gas does not thin out, where a departure would have fewer digits than the whole. */
const GENTLE = { pressureRange: 0.25, mach: 0.5 };
/** At any Mach number, data that vary this little would lose half of their digits. */
const FAINT = 3e-4;

/** The background's values, in the order of the law's keys; undefined if the gas is far from uniform. */
export function gasBackground(context: Context, law: GasLaw): Float64Array | undefined {
  // Heat makes the density vary without moving the gas, so where there is a pressure, that decides.
  const deciding = law.keys.length > 3 ? 3 : 0;
  const first = givenRange(context, law.keys[deciding], (size) => GENTLE.pressureRange * size);
  if (!first || context.needsWholeValues) return undefined;
  const ranges = law.keys.flatMap((key, i) => {
    const range = i === deciding ? first : givenRange(context, key, () => Number.POSITIVE_INFINITY);
    return range ? [range] : [];
  });
  if (ranges.length < law.keys.length) return undefined;
  const values = Float64Array.from(ranges, nearestToZero);
  const densest = values.with(0, ranges[0][1]);
  const sound = Math.min(law.soundSpeed(values), law.soundSpeed(densest));
  const speed = Math.hypot(...[1, 2].map((i) => Math.max(-ranges[i][0], ranges[i][1])));
  const spread = Math.max(
    ...ranges.map(([low, high], i) => (high - low) / (i === 1 || i === 2 ? sound : low)),
  );
  const isFit = values[0] > 0 && (speed < GENTLE.mach * sound || (spread > 0 && spread < FAINT));
  return isFit ? values : undefined;
}

/** The constants of shaders/equations/gas/values.wgsl. All are zero without a background. */
export function backgroundShader(values: Float64Array, pressure: number, state: Float64Array): ShaderFile {
  const list = (numbers: Float64Array): string => Array.from(numbers, floatLiteral).join(', ');
  const lines = [
    `const HAS_BACKGROUND = ${values[0] > 0};`,
    `const BACKGROUND_DENSITY = ${floatLiteral(values[0])};`,
    `const BACKGROUND_VELOCITY = vec2f(${list(values.subarray(1, 3))});`,
    `const BACKGROUND_PRESSURE = ${floatLiteral(pressure)};`,
    `const BACKGROUND_STATE = State(${list(state)});`,
  ];
  return { name: '(background)', text: lines.join('\n') };
}
