// The momentum balance on the diamonds in f64: convection, viscosity and the prediction of the velocity.
import { FREE, INLET, SLIP, WALL } from '../../../equations/flow/boundaries.ts';
import { dot, solveGeneral } from '../../../linear/reference.ts';
import { cellOf } from '../../../mesh/sides.ts';
import { AXES, type Diamonds } from '../diamonds.ts';
import type { Staggering } from '../settings.ts';
import { pairOf } from '../stiffness.ts';

/** The reference solves this much more closely than the case asks, so that it can judge the others. */
export const STRICTER = 1e-3;

/** inertia (u − target) + step (losses(u) + drag inertia u + forces) = 0, where the edge is not held. */
export interface Balance {
  step: number;
  inertia: Float64Array;
  drag: number;
  target: Float64Array;
  forces: Float64Array;
}

/** The twins of the shaders' functions with these names. */
export interface Friction {
  viscosityIn(cell: number, expansion: number): number;
  dampingOf(edge: number, speed: number, reach: number): number;
}

/** Velocities hold x and y of each edge side by side. */
export class Momentum {
  private readonly staggering: Staggering;
  private readonly diamonds: Diamonds;
  /** By side: the next in its cell. */
  private readonly nextSides: Int32Array;
  /** By side: the mass flux from its half diamond to the next, and the next one's weight in the velocity that it carries. */
  private readonly dualFluxes: Float64Array;
  private readonly weights: Float64Array;
  private readonly viscosities: Float64Array;
  /** By side: the viscosity that it adds to damp kinks. By cell: the sum of all. */
  private readonly kinkViscosities: Float64Array;
  private readonly wholeViscosities: Float64Array;
  /** By edge: half of its diamond, or all of a boundary edge's. */
  private readonly evenAreas: Float64Array;
  private massFluxes: Float64Array = new Float64Array();

  constructor(staggering: Staggering) {
    const { mesh, orientations } = staggering.diamonds;
    const sides = mesh.sidesPerCell;
    this.staggering = staggering;
    this.diamonds = staggering.diamonds;
    this.evenAreas = this.diamonds
      .integrals(() => 1)
      .map((area, edge) => (edge < mesh.boundarySides.length ? area : area / 2));
    this.nextSides = mesh.twins.map((_, side) =>
      (side + 1) % sides > 0 && orientations[side + 1] !== 0 ? side + 1 : side - (side % sides),
    );
    [this.dualFluxes, this.weights, this.kinkViscosities] = [0, 1, 2].map(
      () => new Float64Array(orientations.length),
    );
    [this.viscosities, this.wholeViscosities] = [0, 1].map(() => new Float64Array(mesh.cellCount));
  }

  kindOf(edge: number): number {
    return edge < this.diamonds.boundaryCount ? this.staggering.flow.kinds[edge] : FREE;
  }

  /** By edge: the volume that crosses it in unit time. */
  flowsOf(u: Float64Array): Float64Array {
    const flows = new Float64Array(this.diamonds.count);
    for (let edge = 0; edge < flows.length; edge++)
      if (this.kindOf(edge) === FREE || this.kindOf(edge) === INLET) flows[edge] = this.across(u, edge);
    return flows;
  }

  private across(u: Float64Array, edge: number): number {
    return this.diamonds.normal(edge, 0) * u[2 * edge] + this.diamonds.normal(edge, 1) * u[2 * edge + 1];
  }

  /** One coordinate of the part of a vector that lies along its edge. */
  along(u: Float64Array, edge: number, axis: number): number {
    const square = this.diamonds.normal(edge, 0) ** 2 + this.diamonds.normal(edge, 1) ** 2;
    return u[2 * edge + axis] - (this.diamonds.normal(edge, axis) * this.across(u, edge)) / square;
  }

  /** Takes from each boundary edge what its condition forbids it to change. */
  restrain(change: Float64Array): void {
    for (let edge = 0; edge < this.diamonds.boundaryCount; edge++) {
      const kind = this.kindOf(edge);
      if (kind !== FREE)
        change.set(kind === SLIP ? AXES.map((axis) => this.along(change, edge, axis)) : [0, 0], 2 * edge);
    }
  }

  /** Gives walls and inlets their velocities. */
  hold(u: Float64Array, given: (edge: number, axis: number) => number): void {
    for (let edge = 0; edge < this.diamonds.boundaryCount; edge++) {
      const kind = this.kindOf(edge);
      if (kind === WALL || kind === INLET) for (const axis of AXES) u[2 * edge + axis] = given(edge, axis);
      if (kind === WALL || kind === SLIP)
        u.set(
          AXES.map((axis) => this.along(u, edge, axis)),
          2 * edge,
        );
    }
  }

  /** Four numbers for each cell: ∂u/∂x, ∂v/∂x, ∂u/∂y and ∂v/∂y. */
  gradientsOf(u: Float64Array): Float64Array {
    const { mesh, edges, normals } = this.diamonds;
    const gradients = new Float64Array(4 * mesh.cellCount);
    for (let side = 0; side < edges.length; side++) {
      const cell = cellOf(mesh, side);
      for (let i = 0; i < 4; i++)
        gradients[4 * cell + i] +=
          (normals[2 * side + (i >> 1)] * u[2 * edges[side] + (i & 1)]) / mesh.areas[cell];
    }
    return gradients;
  }

  /** Freezes the mass fluxes, the limiter and the viscosities, which makes the losses linear. */
  linearise(u: Float64Array, massFluxes: Float64Array, { viscosityIn, dampingOf }: Friction): void {
    const { mesh, edges, orientations, shares, normals } = this.diamonds;
    const { dualFluxes, nextSides } = this;
    const gradients = this.gradientsOf(u);
    this.massFluxes = massFluxes;
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      const first = mesh.sidesPerCell * cell;
      let [end, total, running, mean] = [first, 0, 0, 0];
      for (; end < first + mesh.sidesPerCell && orientations[end] !== 0; end++)
        total += orientations[end] * massFluxes[edges[end]];
      // (6) of Babik et al., closed so that a uniform flow has its true fluxes.
      for (let side = first; side < end; side++) {
        running += shares[side] * total - orientations[side] * massFluxes[edges[side]];
        dualFluxes[side] = running;
        mean += (running * (shares[side] + shares[nextSides[side]])) / 2;
      }
      for (let side = first; side < end; side++) {
        dualFluxes[side] -= mean;
        this.weights[side] =
          dualFluxes[side] > 0
            ? this.downwindWeight(u, gradients, side, nextSides[side])
            : 1 - this.downwindWeight(u, gradients, nextSides[side], side);
      }
      this.viscosities[cell] = viscosityIn(cell, gradients[4 * cell] + gradients[4 * cell + 3]);
      this.wholeViscosities[cell] = this.viscosities[cell];
      for (let side = first; side < end; side++) {
        const edge = edges[side];
        const area = this.evenAreas[edge];
        const span = Math.sqrt(normals[2 * side] ** 2 + normals[2 * side + 1] ** 2);
        const reach = Math.min(span, (4 * area) / span);
        const speed = Math.sqrt(u[2 * edge] ** 2 + u[2 * edge + 1] ** 2);
        this.kinkViscosities[side] = (area * dampingOf(edge, speed, reach)) / mesh.areas[cell];
        this.wholeViscosities[cell] += this.kinkViscosities[side];
      }
    }
  }

  /** minmod((D − U) / 2, U − UU) of Brunel, Herbin and Latché, as a share of D − U. */
  private downwindWeight(u: Float64Array, gradients: Float64Array, upwind: number, downwind: number): number {
    const { edges, offsets } = this.diamonds;
    const beyond = 4 * this.diamonds.neighbourOrSelf(upwind);
    const [dx, dy] = [
      offsets[2 * downwind] - offsets[2 * upwind],
      offsets[2 * downwind + 1] - offsets[2 * upwind + 1],
    ];
    let [agreement, square] = [0, 1e-30];
    for (let axis = 0; axis < 2; axis++) {
      const own = u[2 * edges[upwind] + axis];
      const jump = u[2 * edges[downwind] + axis] - own;
      agreement += jump * (dx * gradients[beyond + axis] + dy * gradients[beyond + 2 + axis]);
      square += jump * jump + 1e-12 * own * own;
    }
    return Math.min(Math.max(agreement / square, 0), this.staggering.mostDownwind);
  }

  /**
   * What convection and viscosity take from each diamond. `dissipation` gains, by cell, the rate at which they destroy
   * kinetic energy.
   */
  lossesOf(u: Float64Array, losses: Float64Array, dissipation?: Float64Array): Float64Array {
    const { mesh, edges, orientations, normals } = this.diamonds;
    const { couplings } = this.staggering;
    const [gradients, stress] = [this.gradientsOf(u), new Float64Array(4)];
    const { dualFluxes, weights, nextSides } = this;
    const sides = mesh.sidesPerCell;
    losses.fill(0);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      const first = sides * cell;
      const viscosity = this.wholeViscosities[cell];
      let destroyed = this.findStress(cell, gradients, stress);
      for (let k = 0; k < sides && orientations[first + k] !== 0; k++) {
        const side = first + k;
        for (let axis = 0; axis < 2; axis++) {
          const own = 2 * edges[side] + axis;
          const next = 2 * edges[nextSides[side]] + axis;
          const carried = u[own] + weights[side] * (u[next] - u[own]);
          losses[own] += dualFluxes[side] * (carried - u[own]);
          losses[next] -= dualFluxes[side] * (carried - u[next]);
          destroyed += dualFluxes[side] * (0.5 - weights[side]) * (u[next] - u[own]) ** 2;
          losses[own] += normals[2 * side] * stress[axis] + normals[2 * side + 1] * stress[2 + axis];
          for (let j = 0; j < k; j++) {
            const other = 2 * edges[first + j] + axis;
            const friction =
              viscosity * couplings[pairOf(sides, 0) * cell + pairOf(k, j)] * (u[own] - u[other]);
            losses[own] += friction;
            losses[other] -= friction;
            destroyed += friction * (u[own] - u[other]);
          }
        }
      }
      if (dissipation) dissipation[cell] += destroyed;
    }
    return losses;
  }

  /**
   * The stress that is uniform in a cell: (μ + λ) div u of a gas, with λ = −2μ/3, less that of the added viscosity
   * under a smoother gradient. Returns the cell's share of the energy that it destroys.
   */
  private findStress(cell: number, gradients: Float64Array, stress: Float64Array): number {
    const { mesh } = this.diamonds;
    const expansion = gradients[4 * cell] + gradients[4 * cell + 3];
    const bulk = this.staggering.flow.gas ? (this.viscosities[cell] * expansion) / 3 : 0;
    let destroyed = bulk * expansion;
    for (let i = 0; i < 4; i++) stress[i] = i % 3 === 0 ? bulk : 0;
    for (let side = mesh.sidesPerCell * cell; side < mesh.sidesPerCell * (cell + 1); side++) {
      const other = this.diamonds.fewestSides > 3 ? cell : this.diamonds.neighbourOrSelf(side);
      for (let i = 0; i < 4; i++) {
        const own = gradients[4 * cell + i];
        const beyond = gradients[4 * other + i];
        stress[i] -= (this.kinkViscosities[side] * (own + beyond)) / 2;
        destroyed += this.kinkViscosities[side] * ((beyond - own) ** 2 / 4 - own * own);
      }
    }
    return destroyed * mesh.areas[cell];
  }

  /** Turns a guess, which has the boundaries' values, into the solution. Returns whether that converged. */
  solve(u: Float64Array, { step, inertia, drag, target, forces }: Balance): boolean {
    const multiply = (v: Float64Array, image: Float64Array): void => {
      this.lossesOf(v, image);
      for (let at = 0; at < 2 * this.diamonds.boundaryCount; at++)
        if (this.kindOf(at >> 1) === FREE)
          image[at] += Math.max(-this.massFluxes[at >> 1], 0) * this.along(v, at >> 1, at & 1);
      for (let at = 0; at < v.length; at++)
        image[at] = (1 + step * drag) * v[at] + (step * image[at]) / inertia[at >> 1];
      this.restrain(image);
    };
    const right = target.map((value, at) => value - (step * forces[at]) / inertia[at >> 1]);
    const image = new Float64Array(u.length);
    this.restrain(right);
    multiply(u, image);
    const diagonal = this.viscousDiagonal();
    const scales = inertia.map((mass, edge) => mass / (mass + step * diagonal[edge]));
    const scale = (v: Float64Array): void => {
      for (let at = 0; at < v.length; at++) v[at] *= scales[at >> 1];
    };
    const residual = right.map((value, at) => value - image[at]);
    for (const v of [right, residual]) scale(v);
    const { solution, hasConverged } = solveGeneral({
      multiply: (v, result) => {
        multiply(v, result);
        scale(result);
        // Where an edge is held the row is the identity, or the rounding there could never be solved for.
        const free = v.slice(0, 2 * this.diamonds.boundaryCount);
        this.restrain(free);
        for (let at = 0; at < free.length; at++) result[at] += v[at] - free[at];
      },
      precondition: (v, result) => result.set(v),
      right: residual,
      goal: (STRICTER * this.staggering.tolerance) ** 2 * (dot(right, right) + dot(residual, residual)),
      mostIterations: 2 * this.staggering.iterations,
    });
    for (let at = 0; at < u.length; at++) u[at] += solution[at];
    return hasConverged;
  }

  private viscousDiagonal(): Float64Array {
    const { mesh, edges, count } = this.diamonds;
    const sides = mesh.sidesPerCell;
    const diagonal = new Float64Array(count);
    for (let side = 0; side < edges.length; side++) {
      const [cell, k] = [cellOf(mesh, side), side % sides];
      for (let j = 0; j < k; j++) {
        const coupling =
          this.wholeViscosities[cell] * this.staggering.couplings[pairOf(sides, 0) * cell + pairOf(k, j)];
        diagonal[edges[side]] += coupling;
        diagonal[edges[side - k + j]] += coupling;
      }
    }
    return diagonal;
  }
}
