// Tells the user how far a flow is from filling and emptying every cell at the same rate.
import { formatPoint, InputError } from '../../errors.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { cellOf, midpoint } from '../../mesh/sides.ts';
import type { Context } from '../equation.ts';
import { liveSampler, type Sampler } from '../inputs.ts';
import { type Flow, isWall, LATER, type Motion, netOutflow, throughSides } from './flow.ts';

/** A share of a cell's flow that is well above the rounding of f32 data. */
const NOTICEABLE = 1e-5;

/** What enters and leaves the cells at one time. */
interface Imbalance {
  time: number;
  /** The mean flow through a cell. */
  typical: number;
  /** Σ |inflow − outflow| over the sum of the flows through the cells. */
  mean: number;
  /** The largest such share in one cell, taken of no less than the typical flow. */
  worst: number;
  cell: number;
}

const percent = (share: number): string => `${Number((100 * share).toPrecision(2))} %`;

export function noteDivergence(motion: Motion, flow: Flow, advective: boolean, context: Context): void {
  const { mesh, end } = context;
  const [found] = (flow.steady ? [0] : [0, LATER * end])
    .map((time) => measureImbalance(flow.outward, time, context))
    .filter(({ worst }) => worst > NOTICEABLE)
    .sort((a, b) => b.mean * b.typical - a.mean * a.typical);
  if (!found) return;
  const place = formatPoint(mesh.centroids[2 * found.cell], mesh.centroids[2 * found.cell + 1]);
  const effect = advective
    ? 'The advective form keeps bounds, and the budget counts what it adds or removes as sources.'
    : 'u is conserved, but may leave its bounds; "form": "advective" keeps them instead.';
  context.note(
    `The flow is not divergence-free: a cell's inflow and outflow differ by ${percent(found.mean)} on average, ` +
      `and by ${percent(found.worst)} at ${place}. ${effect}`,
  );
  noteLeaks(motion, found, context);
}

function measureImbalance(outward: Sampler, time: number, { mesh }: Context): Imbalance {
  const net = (cell: number): number => Math.abs(netOutflow(mesh, outward, cell, time));
  let [gross, imbalance] = [0, 0];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    gross += through(mesh, outward, cell, time);
    imbalance += net(cell);
  }
  const found = { time, typical: gross / mesh.cellCount, mean: imbalance / gross, worst: 0, cell: 0 };
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    if (net(cell) <= found.worst * found.typical) continue;
    const share = net(cell) / Math.max(through(mesh, outward, cell, time), found.typical);
    if (share > found.worst) Object.assign(found, { worst: share, cell });
  }
  return found;
}

/** The larger of a cell's inflow and outflow. */
function through(mesh: Mesh, outward: Sampler, cell: number, time: number): number {
  const gross = netOutflow(mesh, (side) => Math.abs(outward(side, time)), cell, time);
  return (gross + Math.abs(netOutflow(mesh, outward, cell, time))) / 2;
}

function noteLeaks(motion: Motion, { time, typical }: Imbalance, context: Context): void {
  const { mesh } = context;
  const live = liveSampler(mesh, { on: 'sides', expression: throughSides(motion, context) });
  const unblocked: Sampler = (side, t) => {
    try {
      return live(side, t);
    } catch (error) {
      // Data need not reach the walls.
      if (error instanceof InputError) return 0;
      throw error;
    }
  };
  const largest = { share: NOTICEABLE, edge: -1 };
  mesh.boundarySides.forEach((side, edge) => {
    if (!isWall(context, side)) return;
    const scale = Math.max(through(mesh, unblocked, cellOf(mesh, side), time), typical);
    const share = Math.abs(unblocked(side, time)) / scale;
    if (share > largest.share) Object.assign(largest, { share, edge });
  });
  if (largest.edge < 0) return;
  const side = mesh.boundarySides[largest.edge];
  const name = mesh.boundaries.findLast(({ first }) => first <= largest.edge)?.name;
  context.note(
    `The velocity points through the wall "${name}", which stops up to ${percent(largest.share)} of a cell's flow, ` +
      `at ${formatPoint(midpoint(mesh, side, 0), midpoint(mesh, side, 1))}.`,
  );
}
