// ∂g/∂t + V·∇g + s |∇g| = 0, as transport at the velocity V + s ∇g/|∇g| (Therme 2015, chapter 4).
// The values are g and the two components of the cell's gradient.
import * as z from 'zod';
import { keyed, quantity, vectorQuantity } from '../../data/schema.ts';
import { dependsOn } from '../../formula/algebra.ts';
import { shader } from '../../shaders.ts';
import { defineFlow } from '../advection/flow.ts';
import { scalarBackground } from '../background.ts';
import { type Equation, plainField } from '../equation.ts';
import { type Input, sampler, tabulated } from '../inputs.ts';
import { frameOf, normalInputs } from '../normals.ts';
import { factorUpTo } from '../slopes.ts';
import { gradientWeights } from './gradient.ts';

const schema = keyed({
  type: z.literal('front'),
  speed: quantity.optional().describe('How fast level lines move towards higher g; 1 by default.'),
  velocity: vectorQuantity.optional().describe('The two components of a flow that also carries them.'),
});

export const front: Equation<typeof schema> = {
  type: 'front',
  description: 'level lines that move at a given normal speed (the G-equation)',
  schema,
  initial: { g: {} },
  boundaries: { open: ['g'], wall: [] },
  define(options, context) {
    const { mesh, conditions, formulas } = context;
    const velocity = formulas.vector(options.velocity ?? [0, 0], 'equation.velocity');
    const { steady, inputs, outward, velocityIn } = defineFlow({ velocity }, context);
    const where = 'equation.speed';
    const expression = formulas.expression(options.speed ?? 1, where);
    const frontSpeed: Input = { on: 'sides', expression, where };
    const background = scalarBackground(context, 'g');
    const givenG = conditions.given('g', background);
    const [speedAt, given] = [sampler(mesh, frontSpeed), sampler(mesh, conditions.given('g'))];
    const [weightsX, weightsY] = gradientWeights(mesh);
    // Where fronts meet, inflows draw on a cell as well as outflows. That shortens the safe step by this factor.
    const inflowFactor = mesh.sidesPerCell === 3 ? 4 / 3 : 2;
    return {
      conserved: ['g'],
      unbudgeted: ['g'],
      valueCount: 3,
      reconstructed: 1,
      background: background ? [background] : undefined,
      fields: [plainField('g', 0, background)],
      variables: { g: [0] },
      steady: steady && !dependsOn(expression, 'time'),
      hasSource: false,
      velocityIn: options.velocity && velocityIn,
      inputs: {
        ...inputs,
        ...normalInputs(mesh),
        frontSpeed,
        givenG,
        boundarySpeed: { on: 'edges', expression },
        boundaryLength: tabulated('edges', (edge) => frameOf(mesh, mesh.boundarySides[edge]).length),
        gradientWeightX: tabulated('sides', (side) => weightsX[side]),
        gradientWeightY: tabulated('sides', (side) => weightsY[side]),
      },
      shaders: ['equations/normals', 'equations/front/flux', 'equations/front/boundaries'].map(shader),
      // All sides may draw on a cell at once, each at its full speed.
      swept: { shaders: [shader('equations/front/predict')], outflowShare: 1 / inflowFactor },
      initialState: (initial, _cell, state) => state.set(initial),
      physics: {
        toValues: (_cell, state, values) => values.set([state[0], 0, 0]),
        ghosts: {
          open(edge, inner, outer, t) {
            const side = mesh.boundarySides[edge];
            const beyond = given(edge, t, inner[0]);
            const spread = speedAt(side, t) * frameOf(mesh, side).length * Math.sign(beyond - inner[0]);
            outer.set(inner);
            if (outward(side, t) + Math.min(spread, 0) < 0) outer[0] = beyond;
          },
          wall: (_edge, inner, outer) => outer.set(inner),
        },
        adjustFaces(cell, _t, centre, neighbours, sides) {
          for (let m = 0; m < sides.length; m++) {
            for (const side of sides) {
              side[1] += weightsX[sides.length * cell + m] * (neighbours[m][0] - centre[0]);
              side[2] += weightsY[sides.length * cell + m] * (neighbours[m][0] - centre[0]);
            }
          }
          return false;
        },
        predictFaces(cell, { centre, low, high }, { t, dt, sides, change }) {
          const [own, [, x, y]] = [centre[0], sides[0]];
          const room = Math.min(high[0] - own, own - low[0]);
          let [drift, drawn, farthest] = [0, 0, 0];
          for (let k = 0, side = sides.length * cell; k < sides.length; k++, side++) {
            const { nx, ny, length } = frameOf(mesh, side);
            const [carried, swept] = [outward(side, t), speedAt(side, t) * length];
            const flow = carried + (swept * (nx * x + ny * y)) / (Math.hypot(x, y) || 1);
            drift -= (dt * flow * (sides[k][0] - own)) / (2 * mesh.areas[cell]);
            drawn += (dt * (Math.abs(carried) + Math.abs(swept))) / mesh.areas[cell];
          }
          for (const side of sides) {
            side[0] = Math.min(Math.max(side[0] + drift, own - room), own + room);
            farthest = Math.max(farthest, Math.abs(side[0] - own));
          }
          const most = Math.min(room - farthest, room * factorUpTo(Math.max(1 - drawn, 0), drawn));
          change[0] = Math.min(Math.max(drift, -most), most);
          return false;
        },
        edgeFlux(side, t, centre, inner, outer, flux) {
          const { nx, ny, length } = frameOf(mesh, side);
          const steepness = Math.hypot(inner[1], inner[2]) + Math.hypot(outer[1], outer[2]);
          const cosine = (nx * (inner[1] + outer[1]) + ny * (inner[2] + outer[2])) / (steepness || 1);
          const [carried, swept] = [outward(side, t), speedAt(side, t) * length];
          const flow = carried + swept * cosine;
          flux[0] = flow * ((flow > 0 ? inner[0] : outer[0]) - centre[0]);
          return inflowFactor * (Math.abs(carried) + Math.abs(swept));
        },
      },
    };
  },
};
