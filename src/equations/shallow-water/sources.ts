// What water gains and loses other than through its cell's sides; the twin of shaders/equations/shallow-water/sources.wgsl.
import * as z from 'zod';
import { keyed, numeric, type Quantity, quantity, vectorQuantity } from '../../data/schema.ts';
import { formatPoint, InputError } from '../../errors.ts';
import { call, constant, dependsOn } from '../../formula/algebra.ts';
import type { Expression } from '../../formula/expression.ts';
import { sideLength, sidesOf, sideWeight } from '../../mesh/sides.ts';
import type { Context, Physics } from '../equation.ts';
import { bySite, bySomeCells, type Input, type Inputs, liveSampler, sampler } from '../inputs.ts';
import { defineInflows, inflowSchema } from './inflows.ts';
import { C, H, VX, VY, type Water } from './values.ts';

/** All three are needed. They are optional here so that a missing one is not reported as a mistake in some data. */
const greenAmpt = keyed({
  conductivity: quantity.optional().describe('Of the saturated soil, in depth per time.'),
  suction: quantity.optional().describe('The head at the wetting front, as a positive depth.'),
  deficit: quantity.optional().describe("The share of the soil's volume that water has yet to fill."),
});

export const sourceKeys = {
  rain: quantity.optional().describe('Depth per time, in x, y and t. Negative values take water away.'),
  sources: z.array(inflowSchema).optional().describe('Discharges that enter inside the mesh.'),
  infiltration: z
    .union([...quantity.options, greenAmpt], {
      error: 'expected a depth per time, or { "conductivity", "suction", "deficit" }.',
    })
    .optional()
    .describe("Depth per time, or Green and Ampt's soil. It takes the tracers along."),
  evaporation: quantity.optional().describe('Depth per time. It leaves the tracers behind.'),
  wind: vectorQuantity.optional().describe('Its velocity 10 m above the water, in m/s.'),
  windDrag: numeric.optional().describe("The wind's drag coefficient; by default, Garratt's."),
  coriolis: quantity.optional().describe('The parameter f = 2 Ω sin(latitude), per time.'),
};
type Options = z.infer<z.ZodObject<typeof sourceKeys>>;

export const isGreenAmpt = (given: Options['infiltration']): given is z.infer<typeof greenAmpt> =>
  typeof given === 'object' && Object.keys(greenAmpt.shape).some((key) => key in given);

export interface Sources extends Required<Pick<Physics, 'source' | 'sink'>> {
  inputs: Inputs;
  inflowLayers: number;
}

/** A sink leaves this share of a cell's water. */
const DREGS = 1e-4;
const WIND_DEPTHS = 5;
const STEPS_PER_RADIAN = 10;
const AIR_TO_WATER = 1.2e-3;
/** A rate that limits no step, but keeps dry ground awake. */
const WAKEFUL = 1e-20;

const onCells = (expression: Expression, where?: string): Input => ({ on: 'cells', expression, where });

/** `wakeful` are cells that water may reach at any moment. */
export function defineSources(options: Options, context: Context, water: Water, wakeful: number[]): Sources {
  const { mesh, formulas } = context;
  const { gravity, dryDepth, wetDepth, cellDepth, hasSoil } = water;
  const rain = formulas.expression(options.rain ?? 0, 'equation.rain');
  const { layers, ...inflows } = defineInflows(options.sources ?? [], water.tracers, context);
  // A step dt leaves the depth r dt, whose waves allow that step if dt √(g r dt) × 3 |side| ≤ weight × area.
  const reach = bySite((cell) => {
    const longest = Math.max(
      ...sidesOf(mesh, cell).map((side) => sideLength(mesh, side) / sideWeight(mesh, side)),
    );
    return Math.cbrt(gravity * ((3 * longest) / mesh.areas[cell]) ** 2);
  });
  const wetting = call('*', reach, call('cbrt', call('max', rain, constant(0))));
  const inputs = {
    rain: onCells(rain, 'equation.rain'),
    wettingRate: onCells(call('+', wetting, bySomeCells(new Map(wakeful.map((cell) => [cell, WAKEFUL]))))),
    wettingReach: onCells(layers > 0 ? reach : constant(0)),
    evaporation: notNegative(options.evaporation ?? 0, 'equation.evaporation', context),
    coriolis: onCells(formulas.expression(options.coriolis ?? 0, 'equation.coriolis'), 'equation.coriolis'),
    ...soilInputs(options, context),
    ...windInputs(options, context),
  };
  const read = Object.fromEntries(
    Object.entries(inputs).map(([name, input]) => [name, sampler(mesh, input)]),
  );
  const [numbers, shares, tracers, [discharge]] = [
    inflows.inflowNumber,
    inflows.inflowShare,
    inflows.inflowTracer,
    [inflows.inflowDischarge],
  ].map((list) => list.map((input) => sampler(mesh, input)));
  const inflowIn = (layer: number, cell: number, t: number): number =>
    shares[layer](cell, t) * discharge(0, t, numbers[layer](cell, t));

  /** Li, Stevens and Simons (1976): the depth D that soaks in solves D² + (2F − K dt) D = 2 K dt (S + F). */
  function soakingRate(cell: number, t: number, dt: number, F: number): number {
    const K = Math.max(read.infiltration(cell, t), 0);
    if (!hasSoil || K === 0) return K;
    const [b, c] = [2 * F - K * dt, 4 * K * (read.soilSuction(cell, t) + F)];
    const root = Math.sqrt(b * b + 2 * c * dt);
    return b > 0 ? c / (b + root) : (root - b) / Math.max(2 * dt, 1e-37);
  }

  return {
    inputs: { ...inputs, ...inflows, wetDepth: { expression: constant(wetDepth) } },
    inflowLayers: layers,
    source(cell, t, centre, gain) {
      const [h, f] = [centre[H], read.coriolis(cell, t)];
      const grip = h > dryDepth ? Math.min(h / (WIND_DEPTHS * wetDepth), 1) : 0;
      gain.fill(0);
      gain[0] = Math.max(read.rain(cell, t), 0);
      gain[1] = grip * read.windX(cell, t) + f * h * centre[VY];
      gain[2] = grip * read.windY(cell, t) - f * h * centre[VX];
      let rate = h > dryDepth ? STEPS_PER_RADIAN * Math.abs(f) : read.wettingRate(cell, t);
      for (let layer = 0; layer < layers; layer++) {
        const inflow = Math.max(inflowIn(layer, cell, t), 0);
        gain[0] += inflow;
        for (let c = C; c < cellDepth; c++)
          gain[c - 1] += inflow * tracers[c - C](0, t, numbers[layer](cell, t));
        rate += read.wettingReach(cell, t) * Math.cbrt(inflow);
      }
      return rate;
    },
    sink(cell, t, dt, left, loss) {
      const h = left[0];
      const soaking = soakingRate(cell, t, dt, left[left.length - 1]);
      let drawn = Math.max(-read.rain(cell, t), 0) + soaking;
      for (let layer = 0; layer < layers; layer++) drawn += Math.max(-inflowIn(layer, cell, t), 0);
      const wanted = drawn + Math.max(read.evaporation(cell, t), 0);
      const perDepth = h > 0 ? 1 / Math.max(h, wanted * dt * (1 + DREGS)) : 0;
      for (let i = 0; i < loss.length; i++) loss[i] = (i < 3 ? wanted : drawn) * perDepth * left[i];
      if (hasSoil) loss[loss.length - 1] = -soaking * perDepth * h;
    },
  };
}

function notNegative(given: Quantity, where: string, { mesh, formulas }: Context): Input {
  const input = onCells(formulas.expression(given, where), where);
  const valueAt = liveSampler(mesh, input);
  for (let cell = 0; cell < (dependsOn(input.expression, 'space') ? mesh.cellCount : 1); cell++) {
    if (!(valueAt(cell, 0) < 0)) continue;
    const place = formatPoint(mesh.centroids[2 * cell], mesh.centroids[2 * cell + 1]);
    throw new InputError(`${where}: this must be zero or more, but is negative at ${place}.`);
  }
  return input;
}

function soilInputs(
  { infiltration = 0 }: Options,
  context: Context,
): Record<'infiltration' | 'soilSuction', Input> {
  if (!isGreenAmpt(infiltration))
    return {
      infiltration: notNegative(infiltration as Quantity, 'equation.infiltration', context),
      soilSuction: onCells(constant(0)),
    };
  const [conductivity, suction, deficit] = (['conductivity', 'suction', 'deficit'] as const).map((key) => {
    const [given, where] = [infiltration[key], `equation.infiltration.${key}`];
    if (given === undefined) throw new InputError(`${where}: this key is missing. Add it.`);
    return notNegative(given, where, context);
  });
  return {
    infiltration: conductivity,
    soilSuction: onCells(call('*', suction.expression, deficit.expression), 'equation.infiltration'),
  };
}

/** The stress over the water's density. Garratt's drag (1977) is capped where measurements level off. */
function windInputs(
  { wind = [0, 0], windDrag }: Options,
  { formulas }: Context,
): Record<'windX' | 'windY', Input> {
  const velocity = formulas.vector(wind, 'equation.wind');
  const speed = call('hypot', ...velocity);
  const garratt = call(
    'min',
    call('+', constant(0.75e-3), call('*', constant(0.067e-3), speed)),
    constant(3.5e-3),
  );
  const drag = windDrag === undefined ? garratt : constant(formulas.positive(windDrag, 'equation.windDrag'));
  const [windX, windY] = velocity.map((part) =>
    onCells(call('*', call('*', constant(AIR_TO_WATER), call('*', drag, speed)), part), 'equation.wind'),
  );
  return { windX, windY };
}
