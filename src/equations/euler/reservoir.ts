// An inlet from gas at rest; the twin of shaders/equations/euler/reservoir.wgsl.
import { InputError } from '../../errors.ts';
import { call, constant } from '../../formula/algebra.ts';
import { type Condition, edgesOf } from '../conditions.ts';
import type { Context, Ghost, Model } from '../equation.ts';
import { type Input, liveSampler, sampler, tabulated } from '../inputs.ts';
import { frameOf } from '../normals.ts';

export const TOTALS = ['totalPressure', 'totalTemperature'];

const isReservoir = ({ values }: Condition): boolean => TOTALS.some((key) => values[key]);

export function hasReservoir({ conditions }: Context): boolean {
  return conditions.all.some(isReservoir);
}

/** Adds the inputs and the ghost of the open boundaries that give total values. `pressure` is the background's. */
export function withReservoirs(
  model: Model,
  context: Context,
  gamma: number,
  gasConstant: number,
  pressure: number,
): Model {
  const { mesh, conditions } = context;
  for (const condition of conditions.all.filter(isReservoir)) check(condition, context);
  const temperature = conditions.given('totalTemperature');
  const inputs: Record<string, Input> = {
    isReservoir: tabulated('edges', (edge) => Number(isReservoir(conditions.at(edge)))),
    totalPressure: conditions.given('totalPressure', pressure),
    reservoirHeat: { ...temperature, expression: call('*', constant(gasConstant), temperature.expression) },
  };
  const [totalPressure, heat] = [inputs.totalPressure, inputs.reservoirHeat].map((input) =>
    sampler(mesh, input),
  );
  const { open } = model.physics.ghosts;
  const ghost: Ghost = (edge, inner, outer, t) => {
    open(edge, inner, outer, t);
    const { nx, ny } = frameOf(mesh, mesh.boundarySides[edge]);
    const outward = inner[1] * nx + inner[2] * ny;
    if (!isReservoir(conditions.at(edge)) || outward > Math.sqrt((gamma * inner[3]) / inner[0])) return;
    const rt = heat(edge, t);
    const speed = Math.min(Math.max(-outward, 0), Math.sqrt((2 * gamma * rt) / (gamma + 1)));
    const cooling = 1 - ((gamma - 1) * speed ** 2) / (2 * gamma * rt);
    const p = (totalPressure(edge, t) + pressure) * cooling ** (gamma / (gamma - 1));
    outer.set(outward > 0 ? inner.with(3, p) : [p / (rt * cooling), -speed * nx, -speed * ny, p]);
  };
  return {
    ...model,
    inputs: { ...model.inputs, ...inputs },
    physics: { ...model.physics, ghosts: { ...model.physics.ghosts, open: ghost } },
  };
}

function check(condition: Condition, { mesh }: Context): void {
  const { key, values } = condition;
  if (Object.keys(values).length !== 2 || !TOTALS.every((name) => values[name]))
    throw new InputError(
      `boundaries.${key}: an inlet from a reservoir takes "totalPressure" and "totalTemperature", and nothing else.`,
    );
  for (const name of TOTALS) {
    const valueAt = liveSampler(mesh, { on: 'edges', expression: values[name] ?? constant(0) });
    if (edgesOf(condition).some((edge) => valueAt(edge, 0) <= 0))
      throw new InputError(`boundaries.${key}.${name}: this is an absolute value, and must be above zero.`);
  }
}
