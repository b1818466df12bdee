// Rain and friction; the twins of rain.wgsl and friction.wgsl in shaders/shallow-water.
import { call, constant } from '../../formula/algebra.ts';
import type { Expression } from '../../formula/expression.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { sideLength } from '../../mesh/sides.ts';
import type { Physics } from '../equation.ts';
import { bySite, type Input, type Sampler, sampler } from '../inputs.ts';
import { H, VX, type Water } from './values.ts';

/** Negative rain fades out below this many dry depths. */
const FILM_DEPTHS = 100;

export function rainOn(
  mesh: Mesh,
  { gravity, dryDepth }: Water,
  expression: Expression,
): { inputs: Record<string, Input>; source: Physics['source'] } {
  // A step dt leaves the depth r dt, whose waves allow that step if dt √(g r dt) × 3 |side| ≤ area.
  const reach = bySite((cell) => {
    const longest = Math.max(...[0, 1, 2].map((k) => sideLength(mesh, 3 * cell + k)));
    return Math.cbrt(gravity * ((3 * longest) / mesh.areas[cell]) ** 2);
  });
  const wetting = call('*', reach, call('cbrt', call('max', expression, constant(0))));
  const inputs = {
    rain: { on: 'cells', expression, where: 'equation.rain' },
    wettingRate: { on: 'cells', expression: wetting },
  } satisfies Record<string, Input>;
  const rain = sampler(mesh, inputs.rain);
  const wettingRate = sampler(mesh, inputs.wettingRate);
  return {
    inputs,
    source(cell, t, centre, gain) {
      const h = centre[H];
      const rate = rain(cell, t);
      const draining = h > dryDepth ? Math.max(-rate, 0) / Math.max(h, FILM_DEPTHS * dryDepth) : 0;
      gain[0] = Math.max(rate, 0) - draining * h;
      for (let i = 1; i < gain.length; i++) gain[i] = -draining * h * centre[VX + i - 1];
      return h > dryDepth ? draining : wettingRate(cell, t);
    },
  };
}

/** Solves q + dt g n² |q| q / h^(7/3) = q₀, where `roughness` is g n². */
export function friction({ dryDepth }: Water, roughness: Sampler): Physics['settle'] {
  return (cell, t, dt, state) => {
    const h = state[0];
    const resistance = dt * roughness(cell, t);
    let kept = h > dryDepth ? 1 : 0;
    if (kept && resistance > 0) {
      const drag = (resistance * Math.sqrt(state[1] ** 2 + state[2] ** 2)) / (h * h * Math.cbrt(h));
      kept = 2 / (1 + Math.sqrt(1 + 4 * drag));
    }
    state[1] *= kept;
    state[2] *= kept;
  };
}
