// What a cell gains and loses other than through its sides. The twin of shaders/equations/advection/sources.wgsl.
import type * as z from 'zod';
import { InputError } from '../../errors.ts';
import { call, constant, dependsOn, pairwise } from '../../formula/algebra.ts';
import { evaluator } from '../../formula/evaluate.ts';
import type { Expression } from '../../formula/expression.ts';
import { enclose } from '../../formula/interval.ts';
import type { Context, Physics } from '../equation.ts';
import { bySite, type Input, moveToSite, newScope, type Sampler, sampler } from '../inputs.ts';
import { keyed, numeric, pairOf, type Quantity, quantity } from '../schema.ts';

/** Decay gets at least this many steps for each factor e, which keeps its error near 10⁻⁴. */
const STEPS_PER_DECAY = 6;

export const pointSource = keyed({
  at: pairOf(numeric),
  rate: quantity.describe('The amount added per time. It may vary in time.'),
});

export interface SourceOptions {
  source?: Quantity;
  pointSources?: z.infer<typeof pointSource>[];
  decay?: Quantity;
  form?: 'conservative' | 'advective';
}

export interface Sources {
  /** Whether the limit that they put on the step is the same at all times. */
  steady: boolean;
  inputs: Record<string, Input>;
  source: NonNullable<Physics['source']>;
}

/** `diffusionRate` joins the limit on the step here, because it is known by cell. */
export function defineSources(
  options: SourceOptions,
  outward: Sampler,
  diffusionRate: Expression | undefined,
  context: Context,
): Sources | undefined {
  const { mesh, formulas } = context;
  const advective = options.form === 'advective';
  const area = formulas.expression(options.source ?? 0, 'equation.source');
  const decay = formulas.expression(options.decay ?? 0, 'equation.decay');
  const outfalls = readOutfalls(options.pointSources ?? [], context);
  if (isZero(area) && isZero(decay) && outfalls.size === 0 && !advective && !diffusionRate) return undefined;

  const { steadySupply, ...varying } = outfallInputs(outfalls);
  const forDecay = call('*', constant(STEPS_PER_DECAY), call('abs', decay));
  const inputs = {
    supply: { on: 'cells', expression: call('+', area, steadySupply), where: 'equation.source' },
    decay: { on: 'cells', expression: decay, where: 'equation.decay' },
    drain: { on: 'cells', expression: call('+', forDecay, diffusionRate ?? constant(0)) },
    ...varying,
  } satisfies Record<string, Input>;
  const [supply, decayAt, drain, outfallNumber, outfallSupply] = (
    ['supply', 'decay', 'drain', 'outfallNumber', 'outfallSupply'] as const
  ).map((name) => sampler(mesh, inputs[name]));

  return {
    steady: !dependsOn(inputs.drain.expression, 'time'),
    inputs,
    source(cell, t, centre, gain) {
      const net = advective ? outward(3 * cell, t) + outward(3 * cell + 1, t) + outward(3 * cell + 2, t) : 0;
      const divergence = net / mesh.areas[cell];
      const added = supply(cell, t) + outfallSupply(0, t, outfallNumber(cell, t));
      gain[0] = added + (divergence - decayAt(cell, t)) * centre[0];
      return drain(cell, t) + Math.max(-divergence, 0);
    },
  };
}

/** Whether decay may take more than a factor e over the run. */
export function decaysFar({ decay = 0 }: SourceOptions, { mesh, formulas, end }: Context): boolean {
  const rate = formulas.expression(decay, 'equation.decay');
  const scope = newScope();
  for (let cell = 0; cell < (dependsOn(rate, 'space') ? mesh.cellCount : 1); cell++) {
    if (!(enclose(rate, moveToSite(mesh, 'cells', cell, scope), [0, end])[1] * end < 1)) return true;
  }
  return false;
}

export function isZero(expression: Expression): boolean {
  return expression.kind === 'number' && expression.value === 0;
}

/** By cell: what its point sources add, per area and time. */
function readOutfalls(
  pointSources: z.infer<typeof pointSource>[],
  { mesh, formulas, locate }: Context,
): Map<number, Expression> {
  const terms = new Map<number, Expression[]>();
  pointSources.forEach(({ at, rate }, index) => {
    const where = `equation.pointSources[${index}]`;
    const cell = locate(at, `${where}.at`);
    const amount = formulas.expression(rate, `${where}.rate`, { t: 't' });
    const first = evaluator(amount)({ ...newScope(), t: 0 });
    if (!Number.isFinite(first))
      throw new InputError(`${where}.rate: at t = 0 this is ${first}, not a finite number.`);
    terms.set(cell, [...(terms.get(cell) ?? []), call('/', amount, constant(mesh.areas[cell]))]);
  });
  return new Map([...terms].map(([cell, supplies]) => [cell, pairwise('+', supplies)]));
}

/** Steady outfalls share one table. The others are numbered from 1, so that they too need only one. */
function outfallInputs(outfalls: Map<number, Expression>): {
  steadySupply: Expression;
  outfallNumber: Input;
  outfallSupply: Input;
} {
  const [steady, numbers] = [new Map<number, number>(), new Map<number, number>()];
  const supplies = [constant(0)];
  for (const [cell, supply] of outfalls) {
    if (supply.kind === 'number') steady.set(cell, supply.value);
    else numbers.set(cell, supplies.push(supply) - 1);
  }
  const table = (byCell: Map<number, number>): Expression =>
    byCell.size > 0 ? bySite((cell) => byCell.get(cell) ?? 0) : constant(0);
  const search = (first: number, end: number): Expression => {
    if (end - first === 1) return supplies[first];
    const middle = (first + end) >> 1;
    const isBelow = call('<', { kind: 'variable', name: 'state' }, constant(middle));
    return call('?:', isBelow, search(first, middle), search(middle, end));
  };
  return {
    steadySupply: table(steady),
    outfallNumber: { on: 'cells', expression: table(numbers) },
    outfallSupply: { expression: search(0, supplies.length), takesState: true },
  };
}
