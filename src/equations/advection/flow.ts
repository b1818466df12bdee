// From a velocity or a stream function to the volume that leaves through each side per time.
import { call, constant, dependsOn, differentiate, pairwise } from '../../formula/algebra.ts';
import { evaluator } from '../../formula/evaluate.ts';
import type { Expression } from '../../formula/expression.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import {
  cellOf,
  isPadding,
  leadingSide,
  midpoint,
  nextSide,
  scaledNormal,
  sideLength,
  sidesOf,
} from '../../mesh/sides.ts';
import type { Context, Model } from '../equation.ts';
import { bySite, type Input, liveSampler, moveToSite, notFinite, type Sampler } from '../inputs.ts';
import { noteAperiodic } from '../periodic-data.ts';
import { relocated } from './relocate.ts';
import { separate } from './separate.ts';

export type Motion = { velocity: [Expression, Expression] } | { streamFunction: Expression };

/** The share of a cell's flows that f32 cannot tell from zero. */
const UNSEEN = 3e-8;

export interface Flow {
  steady: boolean;
  /** Whether what enters every cell is known to equal what leaves it, at all times. */
  divergenceFree: boolean;
  /** Whether it is a sum of steady flows, each with a factor in t. */
  isSeparable: boolean;
  /** For shaders: `flow` by side, and `boundaryFlow` by boundary edge. */
  inputs: Record<string, Input>;
  /** In f64, straight from the case's formulas. */
  outward: Sampler;
  velocityIn: NonNullable<Model['velocityIn']>;
}

/** The flow through every side at a time. */
type FlowTable = (t: number) => Float64Array;

export function defineFlow(motion: Motion, context: Context): Flow {
  const { mesh, conditions, formulas } = context;
  const steady = !partsOf(motion).some((part) => dependsOn(part, 'time'));
  const direct = closedAtWalls(throughSides(motion, context), context);
  const table = tabulateFlow(direct, context);
  const first = table(0);
  const wrong = first.findIndex((flow) => !Number.isFinite(flow));
  if (wrong >= 0) {
    const key = 'velocity' in motion ? 'velocity' : 'streamFunction';
    throw notFinite(`equation.${key}`, first[wrong], midpoint(mesh, wrong, 0), midpoint(mesh, wrong, 1));
  }
  const outward: Sampler = steady ? (side) => first[side] : (side, t) => table(t)[side];
  const terms = steady ? [{ inTime: constant(1), table: () => first }] : steadyTerms(motion, context);
  const products = terms?.map(({ inTime, table }) =>
    call(
      '*',
      inTime,
      bySite((side) => table(0)[side]),
    ),
  );
  const expression = products ? pairwise('+', products) : direct;
  // Frames that are still to come may be anything.
  const isKnown = steady || !formulas.hasFrames;
  const isPeriodic = !noteAperiodicFlow(motion, table, context);
  const divergenceFree =
    ('streamFunction' in motion && isPeriodic && !conditions.types.includes('wall')) ||
    (isKnown && (terms?.every(({ table }) => isBalanced(mesh, table(0))) ?? false));
  const onEdges = relocated(expression, (scope) => {
    scope.site = mesh.boundarySides[scope.site];
  });
  return {
    steady,
    divergenceFree,
    isSeparable: terms !== undefined,
    inputs: { flow: { on: 'sides', expression }, boundaryFlow: { on: 'edges', expression: onEdges } },
    outward,
    velocityIn: meanVelocity(mesh, steady ? outward : liveSampler(mesh, { on: 'sides', expression })),
  };
}

/** By the divergence theorem, the mean velocity is Σ flow × (midpoint − centroid) / area. */
function meanVelocity(mesh: Mesh, outward: Sampler): Flow['velocityIn'] {
  return (cell, t) => {
    let [vx, vy] = [0, 0];
    for (const side of sidesOf(mesh, cell)) {
      const share = outward(side, t) / mesh.areas[cell];
      vx += share * (midpoint(mesh, side, 0) - mesh.centroids[2 * cell]);
      vy += share * (midpoint(mesh, side, 1) - mesh.centroids[2 * cell + 1]);
    }
    return [vx, vy];
  };
}

/** An unsteady flow may start from rest, so it is also looked at after this share of the run. */
export const LATER = 0.382;

function noteAperiodicFlow(motion: Motion, table: FlowTable, context: Context): boolean {
  const { mesh, end } = context;
  const parts = partsOf(motion).map(evaluator);
  const outward = (side: number, t: number): number => {
    const at = (x: number, y: number): number[] =>
      parts.map((part) => part({ x, y, t, cell: cellOf(mesh, side), state: 0 }));
    const atCorner = (corner: number): number =>
      at(mesh.points[2 * mesh.corners[corner]], mesh.points[2 * mesh.corners[corner] + 1])[0];
    if ('streamFunction' in motion) return atCorner(nextSide(mesh, side)) - atCorner(side);
    const [vx, vy] = at(midpoint(mesh, side, 0), midpoint(mesh, side, 1));
    return vx * scaledNormal(mesh, side, 0) + vy * scaledNormal(mesh, side, 1);
  };
  return [0, LATER * end].some((t) =>
    noteAperiodic(
      context,
      () => table(t).reduce((most, flow) => Math.max(most, flow), 0),
      (side, twin) => outward(side, t) + outward(twin, t),
      (amount, place) =>
        `The flow is not periodic: at ${place}, what leaves through one periodic boundary and what enters through the other differ by ${amount}.`,
    ),
  );
}

/** The speed of the flow at each side's midpoint, times the side's length; zero at walls. */
export function sweepOf(motion: Motion, context: Context): Input {
  const [vx, vy] =
    'velocity' in motion
      ? motion.velocity
      : [differentiate(motion.streamFunction, 'y'), differentiate(motion.streamFunction, 'x')];
  const length = bySite((side) => sideLength(context.mesh, side));
  return { on: 'sides', expression: closedAtWalls(call('*', length, call('hypot', vx, vy)), context) };
}

/** What leaves a cell, less what enters it. */
export function netOutflow({ sidesPerCell }: Mesh, outward: Sampler, cell: number, t: number): number {
  let net = 0;
  for (let k = 0; k < sidesPerCell; k++) net += outward(sidesPerCell * cell + k, t);
  return net;
}

export function isWall({ mesh, conditions }: Context, side: number): boolean {
  return mesh.twins[side] < 0 && conditions.at(~mesh.twins[side]).type === 'wall';
}

/** V(M) · n |S|, or the difference of ψ between the side's ends, whose sum round a cell is zero. */
export function throughSides(motion: Motion, { mesh }: Context): Expression {
  if ('velocity' in motion) {
    const normal = (axis: 0 | 1): Expression => bySite((side) => scaledNormal(mesh, side, axis));
    const [vx, vy] = motion.velocity;
    return call('+', call('*', normal(0), vx), call('*', normal(1), vy));
  }
  // Both sides of an edge take the same difference, so that they agree to the bit, across periodic sides too.
  const atEnd = (isLast: boolean): Expression =>
    relocated(motion.streamFunction, (scope) => {
      const side = leadingSide(mesh, scope.site);
      const point = mesh.corners[isLast ? nextSide(mesh, side) : side];
      scope.x = mesh.points[2 * point];
      scope.y = mesh.points[2 * point + 1];
    });
  const sign = bySite((side) => (leadingSide(mesh, side) === side ? 1 : -1));
  return call('*', sign, call('-', atEnd(true), atEnd(false)));
}

/** See `SweptModel.flowTilt`. */
export function tiltOf(motion: Motion, context: Context): Input {
  const { mesh } = context;
  const along = (expression: Expression, share: number): Expression =>
    relocated(expression, (scope) => {
      const [from, to] = [2 * mesh.corners[scope.site], 2 * mesh.corners[nextSide(mesh, scope.site)]];
      scope.cell = cellOf(mesh, scope.site);
      scope.x = mesh.points[from] + share * (mesh.points[to] - mesh.points[from]);
      scope.y = mesh.points[from + 1] + share * (mesh.points[to + 1] - mesh.points[from + 1]);
    });
  const gain = (expression: Expression, from: number, to: number): Expression =>
    call('-', along(expression, to), along(expression, from));
  const tilt = ([first, second]: Expression[]): Expression => {
    if ('streamFunction' in motion)
      return call('*', constant(2), call('-', gain(first, 0.5, 1), gain(first, 0, 0.5)));
    return throughSides({ velocity: [gain(first, 0.25, 0.75), gain(second, 0.25, 0.75)] }, context);
  };
  const terms = separate(partsOf(motion)) ?? [{ inTime: constant(1), inSpace: partsOf(motion) }];
  const products = terms.map(({ inTime, inSpace }) =>
    call('*', inTime, closedAtWalls(tilt(inSpace), context)),
  );
  return { on: 'sides', expression: pairwise('+', products) };
}

/** Zero at walls. There the formulas need not be finite, so they are read on another side of the cell. */
function closedAtWalls(bySide: Expression, context: Context): Expression {
  if (!context.conditions.types.includes('wall')) return bySide;
  const { mesh } = context;
  const isClosed = (side: number): boolean => isWall(context, side) || isPadding(mesh, side);
  const offWalls = relocated(bySide, (scope) => {
    for (let turn = 0; turn + 1 < mesh.sidesPerCell && isClosed(scope.site); turn++) {
      moveToSite(mesh, 'sides', nextSide(mesh, scope.site), scope);
    }
  });
  const isOpen = bySite((side) => Number(!isClosed(side)));
  return call('*', isOpen, offWalls);
}

function partsOf(motion: Motion): Expression[] {
  return 'velocity' in motion ? motion.velocity : [motion.streamFunction];
}

/**
 * Most unsteady flows are sums of steady ones with factors that depend on t. Each steady flow is then
 * tabulated in f64, which for a stream function avoids differences of nearly equal f32 numbers.
 */
function steadyTerms(
  motion: Motion,
  context: Context,
): { inTime: Expression; table: FlowTable }[] | undefined {
  return separate(partsOf(motion))?.map(({ inTime, inSpace: [first, second] }) => {
    const steady: Motion = 'velocity' in motion ? { velocity: [first, second] } : { streamFunction: first };
    return { inTime, table: tabulateFlow(closedAtWalls(throughSides(steady, context), context), context) };
  });
}

function isBalanced({ sidesPerCell }: Mesh, flows: Float64Array): boolean {
  let [largest, excess] = [0, 0];
  for (let side = 0; side < flows.length; side += sidesPerCell) {
    let [gross, net] = [0, 0];
    for (let k = 0; k < sidesPerCell; k++) {
      gross += Math.abs(flows[side + k]);
      net += flows[side + k];
    }
    largest = Math.max(largest, gross);
    excess = Math.max(excess, Math.abs(net) - UNSEEN * gross);
  }
  // Where nothing moves, the flows are the rounding of f64.
  return excess <= 1e-12 * largest;
}

/** The latest table is kept. */
function tabulateFlow(expression: Expression, { mesh, formulas }: Context): FlowTable {
  const flow = liveSampler(mesh, { on: 'sides', expression });
  const table = new Float64Array(mesh.twins.length);
  let [time, revision] = [Number.NaN, Number.NaN];
  return (t) => {
    if (t === time && formulas.revision === revision) return table;
    [time, revision] = [t, formulas.revision];
    for (let side = 0; side < table.length; side++) {
      const leading = leadingSide(mesh, side);
      table[side] = leading === side ? flow(side, t) : -table[leading];
    }
    return table;
  };
}
