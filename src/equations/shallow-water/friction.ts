// The twin of shaders/equations/shallow-water/friction.wgsl.
import type { Physics } from '../equation.ts';
import type { Sampler } from '../inputs.ts';
import type { Water } from './values.ts';

/** Solves q + dt g n² |q| q / h^(7/3) = q₀, where `roughness` is g n². */
export function friction({ dryDepth }: Water, roughness: Sampler): Physics['finishStage'] {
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
