// Rain and friction; the twins of rain.wgsl and friction.wgsl in shaders/equations/shallow-water.
import { call, constant } from '../../formula/algebra.ts';
import type { Expression } from '../../formula/expression.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { sideLength, sidesOf, sideWeight } from '../../mesh/sides.ts';
import type { Physics } from '../equation.ts';
import { bySite, type Input, type Sampler, sampler } from '../inputs.ts';
import { H, type Water } from './values.ts';

/** A sink leaves this share of a cell's water. */
const DREGS = 1e-4;

export function rainOn(
  mesh: Mesh,
  { gravity, dryDepth }: Water,
  expression: Expression,
): { inputs: Record<string, Input> } & Pick<Physics, 'source' | 'sink'> {
  // A step dt leaves the depth r dt, whose waves allow that step if dt √(g r dt) × 3 |side| ≤ weight × area.
  const reach = bySite((cell) => {
    const longest = Math.max(
      ...sidesOf(mesh, cell).map((side) => sideLength(mesh, side) / sideWeight(mesh, side)),
    );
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
      gain.fill(0);
      gain[0] = Math.max(rain(cell, t), 0);
      return centre[H] > dryDepth ? 0 : wettingRate(cell, t);
    },
    sink(cell, t, dt, left, loss) {
      const h = left[0];
      const taken = h > 0 ? Math.min(Math.max(-rain(cell, t), 0), h / (dt * (1 + DREGS))) : 0;
      for (let i = 0; i < loss.length; i++) loss[i] = taken > 0 ? (taken * left[i]) / h : 0;
    },
  };
}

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
