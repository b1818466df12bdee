// ∂u/∂t + ∇·f(u) = s(u, x, y, t)
import * as z from 'zod';
import { keyed, numeric, pairOf, quantity } from '../../data/schema.ts';
import { constant, dependsOn, differentiate } from '../../formula/algebra.ts';
import { atAllSettings } from '../../formula/dials.ts';
import type { Expression } from '../../formula/expression.ts';
import { scaledNormal } from '../../mesh/sides.ts';
import { shader } from '../../shaders.ts';
import { isWall } from '../advection/flow.ts';
import { riseOf, scalarBackground, shifted } from '../background.ts';
import { type Context, type Equation, type Physics, plainField } from '../equation.ts';
import { type Input, liveSampler, notFinite, sampler, tabulated } from '../inputs.ts';
import { frameOf, normalInputs } from '../normals.ts';
import { analyseFlux, type Curve, type Interval, type Law } from './flux-analysis.ts';
import { speedsAlong, type Vector, Waves } from './waves.ts';

const schema = keyed({
  type: z.literal('scalar'),
  flux: pairOf(numeric).describe('The two components of the flux, as formulas in u.'),
  source: quantity.optional().describe('What is added per area and time: a formula in u, x, y and t.'),
});

/** How many times a boundary value that varies in time is looked at. */
const INSTANTS = 100;

/** The range of the initial and boundary values. */
function dataRange({ mesh, conditions, initial, end }: Context): Interval {
  let [low, high] = [Infinity, -Infinity];
  const include = (u: number): void => {
    if (Number.isFinite(u)) [low, high] = [Math.min(low, u), Math.max(high, u)];
  };
  const start = liveSampler(mesh, { on: 'cells', expression: initial.u as Expression });
  atAllSettings(initial.u as Expression, () => {
    for (let cell = 0; cell < mesh.cellCount; cell++) include(start(cell, 0));
    return true;
  });
  if (low > high) throw notFinite('initial.u', start(0, 0), mesh.centroids[0], mesh.centroids[1]);
  const input = conditions.given('u');
  const given = liveSampler(mesh, input);
  atAllSettings(input.expression, () => {
    for (let i = 0; i <= (dependsOn(input.expression, 'time') ? INSTANTS : 0); i++) {
      for (let edge = 0; edge < mesh.boundarySides.length; edge++)
        include(given(edge, (end * i) / INSTANTS, low));
    }
    return true;
  });
  return [low, high];
}

/** Whether any wall stands across the flux, so that u piles up or drains away beside it. */
function isBlocked({ flux }: Law, [low, high]: Interval, context: Context): boolean {
  const fluxes = [low, (2 * low + high) / 3, high].map((u) => flux.map((component) => component(u)));
  return context.mesh.boundarySides.some((side) => {
    const { nx, ny } = frameOf(context.mesh, side);
    return (
      isWall(context, side) && fluxes.some(([x, y]) => Math.abs(nx * x + ny * y) > 1e-9 * Math.hypot(x, y))
    );
  });
}

function withSlope(expression: Expression, on?: Input['on']): Input[] {
  return [expression, differentiate(expression, 'state')].map((part) => ({
    on,
    expression: part,
    takesState: true,
  }));
}

export const scalar: Equation<typeof schema> = {
  type: 'scalar',
  description: 'a conservation law whose flux is a formula in u',
  schema,
  initial: { u: {} },
  boundaries: { open: ['u'], wall: [] },
  define(options, context) {
    const { mesh, conditions, formulas } = context;
    const [[fluxX, velocityX], [fluxY, velocityY]] = options.flux.map((text, axis) =>
      withSlope(formulas.expression(text, `equation.flux[${axis}]`, { u: 'state' })),
    );
    const [gain, gainSlope] = withSlope(
      formulas.expression(options.source ?? 0, 'equation.source', { u: 'state', x: 'x', y: 'y', t: 't' }),
      'cells',
    );
    const givenU = conditions.given('u');
    const [given, gainAt, gainSlopeAt] = [givenU, gain, gainSlope].map((input) => sampler(mesh, input));

    const curve = (input: Input): Curve => {
      const value = sampler(mesh, input);
      return (u) => value(0, 0, u);
    };
    const law: Law = { flux: [fluxX, fluxY].map(curve), velocity: [velocityX, velocityY].map(curve) };
    const data = dataRange(context);
    const found = analyseFlux(law, data);
    const waves = new Waves(law, found);
    // Bounds hold if the step suits every state that the solution can reach, not just those at an edge.
    const blocked = isBlocked(law, data, context);
    const expected = waves.between(...(blocked ? found.atRest : data));
    const obstacle = blocked
      ? 'a wall across the flux'
      : dependsOn(gain.expression, 'state')
        ? 'its source'
        : undefined;
    const background = scalarBackground(context, 'u', obstacle);
    const inDeparture = (input: Input, restate = shifted): Input => ({
      ...input,
      expression: restate(input.expression, background),
    });

    const [hasSource, flattens] = [options.source !== undefined, found.turns.length > 0];
    const files = ['flux', 'boundaries', ...(hasSource ? ['source'] : []), ...(flattens ? ['flatten'] : [])];
    const passes: Input = conditions.types.includes('wall')
      ? tabulated('sides', (side) => Number(!isWall(context, side)))
      : { on: 'sides', expression: constant(1) };
    const normalOf = (side: number): Vector =>
      isWall(context, side) ? [0, 0] : [scaledNormal(mesh, side, 0), scaledNormal(mesh, side, 1)];

    const flatten: Physics['adjustFaces'] = (_cell, _t, [own], neighbours, sides) => {
      const jump = neighbours.reduce((most, [other]) => Math.max(most, Math.abs(other - own)), 0);
      const lost = waves.lostSlope(own, jump);
      for (const side of sides) side[0] += lost * (own - side[0]);
      return false;
    };
    const source: Physics['source'] = (cell, t, centre, amount) => {
      amount[0] = gainAt(cell, t, centre[0]);
      return Math.abs(gainSlopeAt(cell, t, centre[0]));
    };

    return {
      conserved: ['u'],
      background: background ? [background] : undefined,
      fields: [plainField('u', 0, background)],
      validRange: blocked ? found.atRest : data,
      valueCount: 1,
      valuesAreState: true,
      variables: { u: [0] },
      steady: false,
      hasSource,
      inputs: {
        fluxX: inDeparture(fluxX, riseOf),
        fluxY: inDeparture(fluxY, riseOf),
        velocityX: inDeparture(velocityX),
        velocityY: inDeparture(velocityY),
        gain,
        gainSlope,
        givenU: conditions.given('u', background),
        passes,
        ...normalInputs(mesh),
      },
      shaders: [
        waves.shader(expected, background),
        ...files.map((name) => shader(`equations/scalar/${name}`)),
      ],
      swept: { shaders: [shader('equations/scalar/transport')], outflowShare: 1, ignoresCentre: true },
      initialState(initial, cell, state) {
        state[0] = initial[0];
        const total = gainAt(cell, 0, state[0]) + gainSlopeAt(cell, 0, state[0]);
        if (Number.isFinite(total)) return;
        const [x, y] = mesh.centroids.subarray(2 * cell);
        throw notFinite('equation.source (or its slope in u)', total, x, y);
      },
      physics: {
        toValues: (_cell, state, values) => values.set(state),
        ghosts: {
          open(edge, inner, outer, t) {
            const beyond = given(edge, t, inner[0]);
            const [slowest] = speedsAlong(
              normalOf(mesh.boundarySides[edge]),
              waves.between(inner[0], beyond),
            );
            outer[0] = slowest < 0 ? beyond : inner[0];
          },
          wall: (_edge, inner, outer) => outer.set(inner),
        },
        adjustFaces: flattens ? flatten : undefined,
        edgeFlux(side, _t, _centre, inner, outer, flux) {
          const normal = normalOf(side);
          const speeds = speedsAlong(normal, waves.between(inner[0], outer[0]));
          flux[0] = waves.flux(normal, speeds, inner[0], outer[0]);
          return Math.max(0, speeds[1], speedsAlong(normal, expected)[1]);
        },
        transportOf(cell, _t, { centre, low, high }, { flows, outflows }) {
          const [own, nearby] = [waves.between(centre[0], centre[0]), waves.between(low[0], high[0])];
          for (let k = 0, side = flows.length * cell; k < flows.length; k++, side++) {
            const normal: Vector = [scaledNormal(mesh, side, 0), scaledNormal(mesh, side, 1)];
            flows[k] = speedsAlong(normal, own)[0];
            outflows[k] = Math.max(speedsAlong(normal, nearby)[1], 0);
          }
        },
        source: hasSource ? source : undefined,
      },
    };
  },
};
