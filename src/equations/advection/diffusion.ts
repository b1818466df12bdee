// ∇·(D ∇u). The twin of shaders/equations/advection/diffusion.wgsl, which explains the method.
import { formatPoint, InputError } from '../../errors.ts';
import { call, constant, dependsOn, pairwise } from '../../formula/algebra.ts';
import type { Expression } from '../../formula/expression.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { cellOf, cotangentAt, midpoint, nextSide } from '../../mesh/sides.ts';
import type { Context, Physics } from '../equation.ts';
import {
  bySite,
  type Input,
  liveSampler,
  moveToSite,
  type Sampler,
  type SiteScope,
  sampler,
  tabulated,
} from '../inputs.ts';
import { normalSlopes } from './normal-slopes.ts';
import { relocated } from './relocate.ts';

/** Below this cell Péclet number, a flow runs along a boundary and only rounding says that it leaves. */
const LEAST_PECLET = 1e-3;
/** The share of inexact sides from which the user is told. */
const NOTICEABLE = 0.005;

export interface Diffusion {
  inputs: Record<string, Input>;
  /** By cell: the rate at which diffusion may draw on it. */
  rate: Expression;
  adjustFaces: NonNullable<Physics['adjustFaces']>;
  flux(side: number, t: number, inner: Float64Array, outer: Float64Array): number;
}

export function defineDiffusion(
  coefficient: Expression,
  outward: Sampler,
  background: number,
  context: Context,
): Diffusion {
  const { mesh, conditions } = context;
  checkSign(mesh, coefficient);
  const diffusivity = dependsOn(coefficient, 'time') ? call('max', coefficient, constant(0)) : coefficient;
  const { weights, inexactSides } = normalSlopes(mesh);
  noteInexact(inexactSides, context);
  const total = (side: number): number => weights[3 * side] + weights[3 * side + 1] + weights[3 * side + 2];
  const held = (less: number): Input => {
    const given = conditions.given('u', less);
    return { ...given, expression: relocated(given.expression, (scope) => moveToFoot(mesh, scope)) };
  };
  const negligible = bySite((edge) => LEAST_PECLET * total(mesh.boundarySides[edge]));
  const inputs = {
    diffusivity: { on: 'sides', expression: diffusivity, where: 'equation.diffusion' },
    heldU: held(background),
    leastOutflow: { on: 'edges', expression: call('*', negligible, diffusivity) },
    jumpWeight0: tabulated('sides', (side) => weights[3 * side]),
    jumpWeight1: tabulated('sides', (side) => weights[3 * side + 1]),
    jumpWeight2: tabulated('sides', (side) => weights[3 * side + 2]),
  } satisfies Record<string, Input>;
  const [diffusivityAt, heldU, leastOutflow] = [inputs.diffusivity, held(0), inputs.leastOutflow].map(
    (input) => sampler(mesh, input),
  );
  // A flux is at most twice the cell's own estimate.
  const draws = [0, 1, 2].map((k) => {
    const onSide = relocated(diffusivity, (scope) => moveToSite(mesh, 'sides', 3 * scope.site + k, scope));
    const weight = bySite((cell) => (2 * total(3 * cell + k)) / mesh.areas[cell]);
    return call('*', weight, onSide);
  });

  return {
    inputs,
    rate: pairwise('+', draws),
    adjustFaces(cell, t, centre, neighbours, sides) {
      const own = centre[0];
      for (let m = 0; m < 3; m++) {
        const edge = ~mesh.twins[3 * cell + m];
        let jump = neighbours[m][0] - own;
        if (edge >= 0)
          jump = outward(3 * cell + m, t) > leastOutflow(edge, t) ? 0 : heldU(edge, t, own) - own;
        for (let k = 0; k < 3; k++) sides[k][1] += weights[9 * cell + 3 * k + m] * jump;
      }
      return false;
    },
    flux: (side, t, inner, outer) => -diffusivityAt(side, t) * agreedSlope(inner[1], -outer[1]),
  };
}

function agreedSlope(a: number, b: number): number {
  if (a * b <= 0) return 0;
  return Math.sign(a) * Math.min(Math.abs(a + b) / 2, 2 * Math.abs(a), 2 * Math.abs(b));
}

/** To the point of a boundary edge that is nearest to its cell's centroid. */
function moveToFoot(mesh: Mesh, scope: SiteScope): void {
  const { points, corners } = mesh;
  const side = mesh.boundarySides[scope.site];
  const [from, to] = [2 * corners[side], 2 * corners[nextSide(side)]];
  const [atFrom, atTo] = [cotangentAt(mesh, side), cotangentAt(mesh, nextSide(side))];
  const share = Math.min(1, Math.max(0, (1 + atFrom / (atFrom + atTo)) / 3));
  scope.x = points[from] + share * (points[to] - points[from]);
  scope.y = points[from + 1] + share * (points[to + 1] - points[from + 1]);
}

function checkSign(mesh: Mesh, expression: Expression): void {
  const value = liveSampler(mesh, { on: 'sides', expression });
  const count = dependsOn(expression, 'space') ? 3 * mesh.cellCount : 1;
  for (let side = 0; side < count; side++) {
    if (!(value(side, 0) < 0)) continue;
    const place = count > 1 ? ` at ${formatPoint(midpoint(mesh, side, 0), midpoint(mesh, side, 1))}` : '';
    throw new InputError(`equation.diffusion: this cannot be negative, but it is ${value(side, 0)}${place}.`);
  }
}

function noteInexact(sides: number[], { mesh, note }: Context): void {
  if (sides.length <= NOTICEABLE * 3 * mesh.cellCount) return;
  const at = 2 * cellOf(sides[0]);
  note(
    `${sides.length} sides of distorted cells, such as the one at ${formatPoint(mesh.centroids[at], mesh.centroids[at + 1])}, ` +
      'take a two-point difference for diffusion, which keeps bounds but is less accurate.',
  );
}
