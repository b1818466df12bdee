// A tracer on given fluxes, in f64: the twin of shaders/methods/staggered/tracers.wgsl.
import { VELOCITY } from '../../../equations/flow/flow.ts';
import { cellOf } from '../../../mesh/sides.ts';
import type { Diamonds } from '../diamonds.ts';
import { slopeWeights } from '../stiffness.ts';

export class Tracers {
  private readonly diamonds: Diamonds;
  private readonly slopeWeights: Float64Array;
  /** By side: the volume that leaves through it. By cell: the share of it that leaves in unit time, and its velocity. */
  private readonly outflows: Float64Array;
  private readonly rates: Float64Array;
  private readonly velocities: Float64Array;

  constructor(diamonds: Diamonds) {
    this.diamonds = diamonds;
    this.slopeWeights = slopeWeights(diamonds);
    this.outflows = new Float64Array(diamonds.edges.length);
    [this.rates, this.velocities] = [1, 2].map((n) => new Float64Array(n * diamonds.mesh.cellCount));
  }

  /** Takes the flow for the next substeps. Returns the largest rate. */
  follow(flows: Float64Array, state: Float64Array, width: number): number {
    const { mesh, edges, orientations } = this.diamonds;
    this.rates.fill(0);
    for (let side = 0; side < edges.length; side++) {
      const cell = cellOf(mesh, side);
      this.outflows[side] = orientations[side] * flows[edges[side]];
      this.rates[cell] += Math.max(this.outflows[side], 0) / mesh.areas[cell];
    }
    for (let at = 0; at < this.velocities.length; at++)
      this.velocities[at] = state[(at >> 1) * width + VELOCITY + (at & 1)];
    return this.rates.reduce((most, rate) => Math.max(most, rate));
  }

  /** Takes the values through a substep, and returns those that the edges carried. */
  advance(values: Float64Array, dt: number, entering: (edge: number, own: number) => number): Float64Array {
    const { diamonds, outflows, velocities } = this;
    const { mesh, edges, offsets } = diamonds;
    const onEdges = new Float64Array(diamonds.count);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      const [first, end] = [mesh.sidesPerCell * cell, mesh.sidesPerCell * (cell + 1)];
      let [slopeX, slopeY, low, high] = [0, 0, 0, 0];
      for (let side = first; side < end; side++) {
        const jump = values[diamonds.neighbourOrSelf(side)] - values[cell];
        slopeX += jump * this.slopeWeights[2 * side];
        slopeY += jump * this.slopeWeights[2 * side + 1];
        [low, high] = [Math.min(low, jump), Math.max(high, jump)];
      }
      const courant = Math.max(dt * this.rates[cell], 1e-6);
      const room = Math.max(1 - courant, 0) / courant;
      for (let side = first; side < end; side++) {
        const rise =
          slopeX * (offsets[2 * side] - (dt * velocities[2 * cell]) / 2) +
          slopeY * (offsets[2 * side + 1] - (dt * velocities[2 * cell + 1]) / 2);
        if (outflows[side] > 0)
          onEdges[edges[side]] =
            values[cell] + Math.min(Math.max(rise, low, -room * high), high, -room * low);
        else if (mesh.twins[side] < 0) onEdges[edges[side]] = entering(edges[side], values[cell]);
      }
    }
    const before = values.slice();
    for (let side = 0; side < edges.length; side++) {
      const cell = cellOf(mesh, side);
      values[cell] -= (dt * outflows[side] * (onEdges[edges[side]] - before[cell])) / mesh.areas[cell];
    }
    return onEdges;
  }
}
