// ∇·(D ∇u). The twin of shaders/equations/advection/diffusion.wgsl, which explains the method.
import { formatPoint, InputError } from '../../errors.ts';
import { call, constant, dependsOn, pairwise } from '../../formula/algebra.ts';
import type { Expression } from '../../formula/expression.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { cellOf, midpoint, nextSide } from '../../mesh/sides.ts';
import type { Context, Physics } from '../equation.ts';
import {
  bySite,
  type Input,
  type Inputs,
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

/** What diffuses: a tracer's name, its diffusivity with the key that gave it, and its background. */
export interface Diffusing {
  name: string;
  coefficient: Expression;
  where: string;
  background: number;
}

export interface Diffusion {
  inputs: Inputs;
  /** By tracer, then by cell: the rate at which diffusion may draw on it. */
  rates: Expression[];
  /** Fills the second half of the sides' values. */
  adjustFaces: NonNullable<Physics['adjustFaces']>;
  addFlux(side: number, t: number, inner: Float64Array, outer: Float64Array, flux: Float64Array): void;
}

export function defineDiffusion(tracers: Diffusing[], outward: Sampler, context: Context): Diffusion {
  const { mesh, conditions } = context;
  const count = mesh.sidesPerCell;
  const turns = Array.from({ length: count }, (_, k) => k);
  for (const tracer of tracers) checkSign(mesh, tracer);
  const { weights, inexactSides } = normalSlopes(mesh);
  noteInexact(inexactSides, context);
  const total = (side: number): number => turns.reduce((sum, m) => sum + weights[count * side + m], 0);
  const held = (name: string, less: number): Input => {
    const given = conditions.given(name, less);
    return { ...given, expression: relocated(given.expression, (scope) => moveToFoot(mesh, scope)) };
  };
  const negligible = bySite((edge) => LEAST_PECLET * total(mesh.boundarySides[edge]));
  const diffusivity = tracers.map(({ coefficient, where }): Input => {
    const expression = dependsOn(coefficient, 'time') ? call('max', coefficient, constant(0)) : coefficient;
    return { on: 'sides', expression, where };
  });
  const leastOutflow = diffusivity.map(
    ({ expression }): Input => ({ on: 'edges', expression: call('*', negligible, expression) }),
  );
  const [diffusivityAt, heldAt, leastAt] = [
    diffusivity,
    tracers.map(({ name }) => held(name, 0)),
    leastOutflow,
  ].map((inputs) => inputs.map((input) => sampler(mesh, input)));
  // A flux is at most twice the cell's own estimate.
  const rates = diffusivity.map(({ expression }) => {
    const draws = turns.map((k) => {
      const onSide = relocated(expression, (scope) =>
        moveToSite(mesh, 'sides', count * scope.site + k, scope),
      );
      return call(
        '*',
        bySite((cell) => (2 * total(count * cell + k)) / mesh.areas[cell]),
        onSide,
      );
    });
    return pairwise('+', draws);
  });

  return {
    inputs: {
      diffusivity,
      heldU: tracers.map(({ name, background }) => held(name, background)),
      leastOutflow,
      jumpWeight: turns.map((m) => tabulated('sides', (side) => weights[count * side + m])),
    },
    rates,
    adjustFaces(cell, t, centre, neighbours, sides) {
      for (let i = 0; i < tracers.length; i++) {
        const own = centre[i];
        for (let m = 0; m < count; m++) {
          const edge = ~mesh.twins[count * cell + m];
          let jump = neighbours[m][i] - own;
          if (edge >= 0)
            jump = outward(count * cell + m, t) > leastAt[i](edge, t) ? 0 : heldAt[i](edge, t, own) - own;
          for (let k = 0; k < count; k++)
            sides[k][tracers.length + i] += weights[count * (count * cell + k) + m] * jump;
        }
      }
      return false;
    },
    addFlux(side, t, inner, outer, flux) {
      for (let i = 0, slope = tracers.length; i < tracers.length; i++, slope++)
        flux[i] -= diffusivityAt[i](side, t) * agreedSlope(inner[slope], -outer[slope]);
    },
  };
}

export function agreedSlope(a: number, b: number): number {
  if (a * b <= 0) return 0;
  return Math.sign(a) * Math.min(Math.abs(a + b) / 2, 2 * Math.abs(a), 2 * Math.abs(b));
}

/** To the point of a boundary edge that is nearest to its cell's centroid. */
function moveToFoot(mesh: Mesh, scope: SiteScope): void {
  const { points, corners, centroids } = mesh;
  const side = mesh.boundarySides[scope.site];
  const [from, to] = [2 * corners[side], 2 * corners[nextSide(mesh, side)]];
  const [dx, dy] = [points[to] - points[from], points[to + 1] - points[from + 1]];
  const [x, y] = centroids.subarray(2 * cellOf(mesh, side));
  const share = Math.min(
    1,
    Math.max(0, ((x - points[from]) * dx + (y - points[from + 1]) * dy) / (dx * dx + dy * dy)),
  );
  scope.x = points[from] + share * dx;
  scope.y = points[from + 1] + share * dy;
}

function checkSign(mesh: Mesh, { coefficient: expression, where }: Diffusing): void {
  const value = liveSampler(mesh, { on: 'sides', expression });
  const count = dependsOn(expression, 'space') ? mesh.twins.length : 1;
  for (let side = 0; side < count; side++) {
    if (!(value(side, 0) < 0)) continue;
    const place = count > 1 ? ` at ${formatPoint(midpoint(mesh, side, 0), midpoint(mesh, side, 1))}` : '';
    throw new InputError(`${where}: this cannot be negative, but it is ${value(side, 0)}${place}.`);
  }
}

function noteInexact(sides: number[], { mesh, note }: Context): void {
  if (sides.length <= NOTICEABLE * mesh.twins.length) return;
  const at = 2 * cellOf(mesh, sides[0]);
  note(
    `${sides.length} sides of distorted cells, such as the one at ${formatPoint(mesh.centroids[at], mesh.centroids[at + 1])}, ` +
      'take a two-point difference for diffusion, which keeps bounds but is less accurate.',
  );
}
