// The implicit methods `projection` and `pressure-correction`, as a case's set-up sees them.
import type { Model } from '../../equations/equation.ts';
import { FREE, INLET } from '../../equations/flow/boundaries.ts';
import {
  DENSITY,
  FIRST_TRACER,
  type Flow,
  PRESSURE,
  VELOCITY,
  VORTICITY,
} from '../../equations/flow/flow.ts';
import { type Input, liveSampler, newScope, notFinite } from '../../equations/inputs.ts';
import { formatPoint, InputError } from '../../errors.ts';
import { evaluator } from '../../formula/evaluate.ts';
import { GROUND } from '../../linear/aggregation.ts';
import { cellOf } from '../../mesh/sides.ts';
import type { Discretisation, Problem } from '../backend.ts';
import { AXES, Diamonds, pressureGrid } from './diamonds.ts';
import { staggeredKernels } from './kernels.ts';
import { PressureCorrection } from './reference/pressure-correction.ts';
import { Projection } from './reference/projection.ts';
import { auxiliaryParts, FAULTS, NUMBERS, type SolverLimits, type Staggering } from './settings.ts';
import { couplingsOf } from './stiffness.ts';

/** Midpoint values of a flow that is free of divergence may leave this share of the inflow unbalanced. */
const MOST_IMBALANCE = 0.01;

export function staggered(
  name: string,
  { mesh, model, scheme }: Pick<Problem, 'mesh' | 'model' | 'scheme'>,
  limits: SolverLimits,
  sampled: Float64Array,
): Discretisation {
  const flow = model.flow as Flow;
  const diamonds = new Diamonds(mesh);
  const meanOf = (place: number): number =>
    mesh.areas.reduce((sum, area, cell) => sum + area * sampled[cell * model.valueCount + place], 0) /
      diamonds.wholeArea || 1;
  const staggering: Staggering = {
    ...limits,
    ...pressureGrid(diamonds, (edge) => flow.kinds[edge] === FREE),
    flow,
    diamonds,
    couplings: couplingsOf(diamonds),
    isClosed: !flow.kinds.includes(FREE),
    mostDownwind: scheme.name === 'first-order' ? 0 : 1 / 2,
    usualDensity: flow.gas ? meanOf(DENSITY) : 1,
    usualAmount: meanOf(flow.gas?.hasHeat ? PRESSURE : DENSITY),
  };
  if (!flow.gas) checkOutlets(staggering, model);
  const Steps = flow.gas ? PressureCorrection : Projection;
  const auxiliarySize = Object.values(auxiliaryParts(staggering)).reduce(
    (sum, [, size, width]) => sum + size * width,
    0,
  );
  return {
    name,
    auxiliarySize,
    faults: Object.values(FAULTS),
    kernels: (problem) => staggeredKernels(problem, staggering),
    reference: (problem) => new Steps(problem, staggering),
    start(problem, state) {
      const auxiliary = new Float64Array(auxiliarySize);
      auxiliary.set(edgeVelocities(staggering, (cell) => state[cell * model.valueCount + DENSITY]));
      new Steps(problem, staggering).start(state, auxiliary);
      return auxiliary;
    },
    noiseScales: (state) => noiseScales(staggering, model, state),
  };
}

/** Each half diamond takes the initial velocity just inside its edge, so that a jump along the edge keeps its momentum. */
function edgeVelocities(
  { diamonds, flow, usualDensity }: Staggering,
  densityIn: (cell: number) => number,
): Float64Array {
  const { mesh, edges, shares, offsets } = diamonds;
  const massIn = (cell: number): number => Math.max(densityIn(cell), NUMBERS.THINNEST * usualDensity);
  const [masses, velocities] = [diamonds.integrals(massIn), new Float64Array(2 * diamonds.count)];
  const [components, scope] = [flow.velocity.map(evaluator), newScope()];
  scope.t = 0;
  for (let side = 0; side < edges.length; side++) {
    const cell = cellOf(mesh, side);
    scope.cell = cell;
    scope.x = mesh.centroids[2 * cell] + (1 - 1e-6) * offsets[2 * side];
    scope.y = mesh.centroids[2 * cell + 1] + (1 - 1e-6) * offsets[2 * side + 1];
    for (const axis of AXES) {
      const value = components[axis](scope);
      if (!Number.isFinite(value)) throw notFinite(`initial.v${'xy'[axis]}`, value, scope.x, scope.y);
      velocities[2 * edges[side] + axis] +=
        (shares[side] * mesh.areas[cell] * massIn(cell) * value) / masses[edges[side]];
    }
  }
  return velocities;
}

/** What enters a part of the mesh must be able to leave it. */
function checkOutlets({ diamonds, flow, levels, graph, isClosed }: Staggering, { inputs }: Model): void {
  const { mesh } = diamonds;
  const given = [inputs.givenVx, inputs.givenVy].map((input) => liveSampler(mesh, input as Input));
  // Each node of the last level is a connected part.
  const parts = levels.at(-1) ?? graph;
  const partOf = (cell: number): number => levels.reduce((node, { parents }) => parents[node], cell);
  const [net, gross] = [0, 1].map(() => new Float64Array(parts.size));
  flow.kinds.forEach((kind, edge) => {
    if (kind !== INLET) return;
    const inflow = -AXES.reduce<number>(
      (sum, axis) => sum + given[axis](edge, 0) * diamonds.normal(edge, axis),
      0,
    );
    net[partOf(diamonds.cellAt(edge, 0))] += inflow;
    gross[partOf(diamonds.cellAt(edge, 0))] += Math.abs(inflow) / 2;
  });
  for (let part = 0; part < parts.size; part++) {
    const link = parts.starts[part];
    const hasOutlet = link < parts.starts[part + 1] && parts.columns[link] === GROUND && !isClosed;
    if (hasOutlet || Math.abs(net[part]) <= (parts.size > 1 ? 1e-9 : MOST_IMBALANCE) * gross[part]) continue;
    const cell = mesh.areas.findIndex((_, each) => partOf(each) === part);
    const place =
      parts.size > 1
        ? ` the part of the mesh round ${formatPoint(mesh.centroids[2 * cell], mesh.centroids[2 * cell + 1])}`
        : '';
    throw new InputError(
      `boundaries: a net flow of ${Number(Math.abs(net[part]).toPrecision(3))} ${net[part] > 0 ? 'enters' : 'leaves'}${place}, and an incompressible fluid has no way to make up for it. ` +
        'Make one boundary { "type": "open", "p": 0 }, or balance the velocities.',
    );
  }
}

/**
 * For each number of a state: the size of one whose rounding in f32 is what the solves' tolerance may leave in it. They
 * work on the whole mesh at once, so the fastest flow counts everywhere.
 */
function noiseScales(
  { diamonds, tolerance, flow, usualDensity }: Staggering,
  model: Model,
  state: Float64Array,
): Float64Array {
  const width = model.valueCount;
  const background = model.background as number[];
  const largest = background.map(() => 0);
  for (let at = 0; at < state.length; at++)
    largest[at % width] = Math.max(largest[at % width], Math.abs(state[at] - background[at % width]));
  const speed = Math.hypot(largest[VELOCITY], largest[VELOCITY + 1]);
  const roundings = tolerance * 2 ** 24;
  // A change of velocity across the whole mesh, within a step that crosses one cell, needs this pressure.
  const pressure = largest[PRESSURE] + usualDensity * speed ** 2 * Math.sqrt(diamonds.mesh.cellCount);
  const density = flow.gas ? largest[DENSITY] + background[DENSITY] : 0;
  const sizes = [density, speed, speed, pressure, 0, ...largest.slice(FIRST_TRACER)];
  return state.map((_, at) =>
    at % width === VORTICITY
      ? (4 * roundings * speed) / diamonds.width(Math.floor(at / width))
      : roundings * sizes[at % width],
  );
}
