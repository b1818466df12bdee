import { InputError } from '../errors.ts';
import { multislopeWith } from '../methods/muscl/schemes/multislope.ts';
import type { Scheme } from '../methods/muscl/schemes/scheme.ts';
import { shader } from '../shaders.ts';
import type { LimiterDefinition } from './definitions.ts';
import { OwnWgsl } from './own-wgsl.ts';

/** Ratios of slopes from 2⁻³⁰ to 2³⁰, closely enough spaced to find a smooth peak to five digits. */
const RATIOS = Array.from({ length: 60 * 64 + 1 }, (_, i) => 2 ** (i / 64 - 30));
/** A limiter that can return more than this many times a slope does not limit, and would stall a run. */
const MOST_GAIN = 16;

export function schemesOf(definition: LimiterDefinition, where: string): Scheme[] {
  const { limiter: name, limit } = definition;
  if (typeof name !== 'string' || !/^[a-z][a-z\d-]*$/.test(name))
    throw new InputError(`${where}.limiter: give the limiter a name of small letters, digits and hyphens.`);
  if (typeof limit !== 'function')
    throw new InputError(`${where}.limit: this must be the limiter as a function in f64.`);
  const wrong = RATIOS.find((r) => {
    const [value, doubled] = [limit(r, 1), limit(2 * r, 2)];
    return !(
      value >= 0 &&
      value <= MOST_GAIN * Math.min(r, 1) &&
      Math.abs(doubled - 2 * value) <= 1e-9 * value
    );
  });
  if (wrong !== undefined) {
    throw new InputError(
      `${where}.limit: a limiter must lie between 0 and ${MOST_GAIN} times the smaller slope, and double when both do. ` +
        `This one gives ${limit(wrong, 1)} for (${wrong}, 1), and ${limit(2 * wrong, 2)} for twice those.`,
    );
  }
  const own = new OwnWgsl(`${where}.wgsl`, definition.wgsl, 'limiter_');
  own.twinOf('limit', '(f32, f32) -> f32');
  const limiter = {
    gain: Math.max(...RATIOS.map((r) => limit(r, 1))),
    limit: (p: number, q: number): number => (p * q > 0 ? Math.sign(p) * limit(Math.abs(p), Math.abs(q)) : 0),
  };
  return multislopeWith(name, limiter, [own.file, shader('methods/muscl/own-limiter')]);
}
