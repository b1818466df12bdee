// What a cell gains and loses other than through its sides. The twin of shaders/equations/advection/sources.wgsl.
import * as z from 'zod';
import { keyed, numeric, pairOf, quantity } from '../../data/schema.ts';
import { InputError } from '../../errors.ts';
import { call, constant, dependsOn, pairwise } from '../../formula/algebra.ts';
import { evaluator } from '../../formula/evaluate.ts';
import type { Expression } from '../../formula/expression.ts';
import { enclose } from '../../formula/interval.ts';
import type { Context, Physics } from '../equation.ts';
import {
  bySomeCells,
  chosenByState,
  type Input,
  type Inputs,
  moveToSite,
  newScope,
  type Sampler,
  sampler,
} from '../inputs.ts';
import { netOutflow } from './flow.ts';

/** Decay gets at least this many steps for each factor e, which keeps its error near 10⁻⁴. */
const STEPS_PER_DECAY = 6;

const pointSource = keyed({
  at: pairOf(numeric),
  rate: quantity.describe('The amount added per time. It may vary in time.'),
});

/** What a case may give for all tracers, and again for each. */
export const terms = {
  diffusion: quantity.optional().describe('The diffusivity, in area per time.'),
  decay: quantity.optional().describe('The rate of first-order decay, per time.'),
  source: quantity.optional().describe('The amount added per area and time.'),
  pointSources: z.array(pointSource).optional(),
};
type Terms = z.infer<z.ZodObject<typeof terms>>;

export interface Tracer extends Terms {
  name: string;
  /** The key of the case that gives a term. */
  where(term: keyof Terms): string;
}

export interface Sources {
  /** Whether the limit that they put on the step is the same at all times. */
  steady: boolean;
  inputs: Inputs;
  source: NonNullable<Physics['source']>;
}

/** `diffusionRates` join the limit on the step here, because they are known by cell. */
export function defineSources(
  tracers: Tracer[],
  advective: boolean,
  outward: Sampler,
  diffusionRates: Expression[] | undefined,
  context: Context,
): Sources | undefined {
  const { mesh } = context;
  const each = tracers.map((tracer, i) => tracerInputs(tracer, diffusionRates?.[i], context));
  const isIdle = each.every((inputs) => Object.values(inputs).every(({ expression }) => isZero(expression)));
  if (isIdle && !advective) return undefined;
  const names = ['supply', 'decay', 'drain', 'outfallNumber', 'outfallSupply'] as const;
  const [supply, decay, drain, outfallNumber, outfallSupply] = names.map((name) =>
    each.map((inputs) => sampler(mesh, inputs[name])),
  );

  return {
    steady: !each.some((inputs) => dependsOn(inputs.drain.expression, 'time')),
    inputs: Object.fromEntries(names.map((name) => [name, each.map((inputs) => inputs[name])])),
    source(cell, t, centre, gain) {
      const divergence = advective ? netOutflow(mesh, outward, cell, t) / mesh.areas[cell] : 0;
      let fastest = 0;
      for (let i = 0; i < tracers.length; i++) {
        const added = supply[i](cell, t) + outfallSupply[i](0, t, outfallNumber[i](cell, t));
        gain[i] = added + (divergence - decay[i](cell, t)) * centre[i];
        fastest = Math.max(fastest, drain[i](cell, t));
      }
      return fastest + Math.max(-divergence, 0);
    },
  };
}

function tracerInputs(
  tracer: Tracer,
  diffusionRate: Expression | undefined,
  context: Context,
): Record<string, Input> {
  const [area, decay] = (['source', 'decay'] as const).map((term) =>
    context.formulas.expression(tracer[term] ?? 0, tracer.where(term)),
  );
  const { steadySupply, ...varying } = outfallInputs(readOutfalls(tracer, context));
  const forDecay = call('*', constant(STEPS_PER_DECAY), call('abs', decay));
  return {
    supply: { on: 'cells', expression: call('+', area, steadySupply), where: tracer.where('source') },
    decay: { on: 'cells', expression: decay, where: tracer.where('decay') },
    drain: { on: 'cells', expression: call('+', forDecay, diffusionRate ?? constant(0)) },
    ...varying,
  };
}

/** Whether decay may take more than a factor e over the run. */
export function decaysFar({ decay = 0, where }: Tracer, { mesh, formulas, end }: Context): boolean {
  const rate = formulas.expression(decay, where('decay'));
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
function readOutfalls(tracer: Tracer, { mesh, formulas, locate }: Context): Map<number, Expression> {
  const byCell = new Map<number, Expression[]>();
  tracer.pointSources?.forEach(({ at, rate }, index) => {
    const where = `${tracer.where('pointSources')}[${index}]`;
    const cell = locate(at, `${where}.at`);
    const amount = formulas.expression(rate, `${where}.rate`, { t: 't' });
    const first = evaluator(amount)({ ...newScope(), t: 0 });
    if (!Number.isFinite(first))
      throw new InputError(`${where}.rate: at t = 0 this is ${first}, not a finite number.`);
    byCell.set(cell, [...(byCell.get(cell) ?? []), call('/', amount, constant(mesh.areas[cell]))]);
  });
  return new Map([...byCell].map(([cell, supplies]) => [cell, pairwise('+', supplies)]));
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
  return {
    steadySupply: bySomeCells(steady),
    outfallNumber: { on: 'cells', expression: bySomeCells(numbers) },
    outfallSupply: chosenByState(supplies),
  };
}
