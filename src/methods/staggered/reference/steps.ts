// What the reference's projection and its pressure correction have in common.
import type { Attempt, Step } from '../../../engine/stepping.ts';
import { FREE, SLIP } from '../../../equations/flow/boundaries.ts';
import { DENSITY, PRESSURE, VELOCITY, VORTICITY } from '../../../equations/flow/flow.ts';
import { type Input, type Sampler, sampler } from '../../../equations/inputs.ts';
import { GridMatrix, type LinearSystem, type Solved } from '../../../linear/reference.ts';
import { cellOf } from '../../../mesh/sides.ts';
import type { Problem } from '../../backend.ts';
import { type Integrator, isSound, type Solution } from '../../muscl/reference/integrator.ts';
import { AXES, type Diamonds } from '../diamonds.ts';
import { type FAULTS, faultCell, partsOf, type Staggering } from '../settings.ts';
import { Momentum } from './momentum.ts';

export type FaultName = keyof typeof FAULTS;

/** A step on its way. `t` is the time at its end. */
export interface Stride extends Solution {
  t: number;
  dt: number;
  parts: Record<string, Float64Array>;
}

export abstract class StaggeredSteps implements Integrator {
  readonly rates: Float64Array;
  protected readonly problem: Problem;
  protected readonly staggering: Staggering;
  protected readonly diamonds: Diamonds;
  protected readonly momentum: Momentum;
  protected readonly matrix: GridMatrix;
  protected readonly inputs: Record<string, Sampler> = {};
  protected readonly background: number[];
  protected readonly width: number;
  private iterations = 0;

  constructor(problem: Problem, staggering: Staggering) {
    const { mesh, model } = problem;
    this.problem = problem;
    this.staggering = staggering;
    this.diamonds = staggering.diamonds;
    this.momentum = new Momentum(staggering);
    this.matrix = new GridMatrix(staggering.graph, staggering.levels);
    this.rates = new Float64Array(mesh.cellCount);
    this.background = model.background as number[];
    this.width = model.conserved.length;
    for (const [name, input] of Object.entries(model.inputs))
      if (!Array.isArray(input)) this.inputs[name] = sampler(mesh, input as Input);
  }

  /** Takes the velocities, the pressure and all else that is the method's own through a step. */
  protected abstract advance(stride: Stride): FaultName | undefined;
  /** Completes the initial state, whose edges have their velocities. */
  protected abstract begin(stride: Stride): void;

  take({ time, dt, count }: Step, solution: Solution): Attempt {
    const parts = partsOf(this.staggering, solution.auxiliary);
    const { mesh, model, forcing } = this.problem;
    const step = { time, dt, count };
    this.iterations = 0;
    const fault =
      dt > 0 ? forcing.during(step, ([t]) => this.advance({ ...solution, t, dt, parts })) : undefined;
    const rate = this.settleCells(solution.state, parts.velocities);
    let failedCell = fault && faultCell(this.staggering, fault);
    for (let cell = mesh.cellCount - 1; cell >= 0 && failedCell === undefined; cell--)
      if (!this.isPhysical(solution.state, cell) || !isSound(model, this.rowOf(solution.state, cell)))
        failedCell = cell;
    return { rate, failedCell, adjustments: this.iterations, updates: 0 };
  }

  /** Fills in an auxiliary state that has its velocities, and makes the cells agree with it. */
  start(state: Float64Array, auxiliary: Float64Array): void {
    const parts = partsOf(this.staggering, auxiliary);
    const none = new Float64Array();
    this.holdBoundaries(parts.velocities, 0);
    for (const edge of parts.outerPressures.keys())
      parts.outerPressures[edge] = this.inputs.outerPressure(edge, 0);
    this.begin({ state, auxiliary, ledger: none, peaks: none, t: 0, dt: 0, parts });
    this.settleCells(state, parts.velocities);
  }

  /** Solves with `matrix`, until the square of the residual is below `goal`. */
  protected solveOnCells(solve: (system: LinearSystem) => Solved, right: Float64Array, goal: number): Solved {
    const { multiply, precondition } = this.matrix;
    const solved = solve({
      multiply,
      precondition,
      right,
      goal,
      mostIterations: 2 * this.staggering.iterations,
    });
    this.iterations += solved.iterations;
    return solved;
  }

  protected isPhysical(_state: Float64Array, _cell: number): boolean {
    return true;
  }

  private rowOf(state: Float64Array, cell: number): Float64Array {
    return state.subarray(cell * this.width, (cell + 1) * this.width);
  }

  /** One place of every cell's state, less its background. */
  protected departures(state: Float64Array, place: number): Float64Array {
    return this.rates.map((_, cell) => state[cell * this.width + place] - this.background[place]);
  }

  protected setDepartures(state: Float64Array, place: number, values: Float64Array): void {
    for (let cell = 0; cell < values.length; cell++)
      state[cell * this.width + place] = this.background[place] + values[cell];
  }

  protected holdBoundaries(u: Float64Array, t: number): void {
    const given = [this.inputs.givenVx, this.inputs.givenVy];
    this.momentum.hold(u, (edge, axis) => given[axis](edge, t));
  }

  /** |σ| (p_L − p_K) n on each edge that is not held, with `outer` beyond the boundary. */
  protected gradientOf(pressures: Float64Array, outer?: Float64Array): Float64Array {
    const { diamonds } = this;
    const gradient = new Float64Array(2 * diamonds.count);
    for (let edge = 0; edge < diamonds.count; edge++) {
      if (this.momentum.kindOf(edge) !== FREE) continue;
      const beyond =
        edge < diamonds.boundaryCount ? (outer?.[edge] ?? 0) : pressures[diamonds.cellAt(edge, 1)];
      const jump = beyond - pressures[diamonds.cellAt(edge, 0)];
      gradient[2 * edge] = jump * diamonds.normal(edge, 0);
      gradient[2 * edge + 1] = jump * diamonds.normal(edge, 1);
    }
    return gradient;
  }

  /** By cell: what leaves it, of something that is given by edge. */
  protected outflowsOf(fluxes: Float64Array): Float64Array {
    const { mesh, edges, orientations } = this.diamonds;
    const outflows = new Float64Array(mesh.cellCount);
    for (let side = 0; side < edges.length; side++)
      outflows[cellOf(mesh, side)] += orientations[side] * fluxes[edges[side]];
    return outflows;
  }

  /** The body force on each diamond: |σ| n times the work that it does on the way from one centroid to the other. */
  protected pushes(t: number, densityIn: (cell: number) => number): Float64Array {
    const { mesh, edges, offsets, normals, count } = this.diamonds;
    const pushes = new Float64Array(2 * count);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      const [x, y] = [this.inputs.forceX(cell, t), this.inputs.forceY(cell, t)];
      for (let side = mesh.sidesPerCell * cell; side < mesh.sidesPerCell * (cell + 1); side++) {
        const work = densityIn(cell) * (x * offsets[2 * side] + y * offsets[2 * side + 1]);
        pushes[2 * edges[side]] += work * normals[2 * side];
        pushes[2 * edges[side] + 1] += work * normals[2 * side + 1];
      }
    }
    return pushes;
  }

  /** Enters what crosses the boundaries and the sections during a share of the step, of fluxes that are given by edge. */
  protected record({ ledger, dt }: Stride, place: number, fluxOf: (edge: number) => number, share = 1): void {
    const { mesh, sections } = this.problem;
    const { edges, orientations } = this.diamonds;
    [...mesh.boundarySides, ...(sections?.entries.keys() ?? [])].forEach((side, entry) => {
      const amount =
        share * (entry < mesh.boundarySides.length ? -1 : orientations[side]) * fluxOf(edges[side]);
      ledger[entry * this.width + place] += dt * amount;
      if (sections && entry >= mesh.boundarySides.length)
        ledger[(entry + sections.size) * this.width + place] += amount;
    });
  }

  /** Enters the mass that has crossed, and what the boundary edges' own momentum balances lack. */
  protected openLedger(
    stride: Stride,
    massFluxes: Float64Array,
    { before, inertia, pushes }: Record<'before' | 'inertia' | 'pushes', Float64Array>,
  ): void {
    const { ledger, state, parts, t, dt } = stride;
    const { diamonds, momentum, width } = this;
    const u = parts.velocities;
    const sectionEdges = this.problem.sections?.size ?? 0;
    ledger.fill(0, width * (diamonds.boundaryCount + sectionEdges));
    this.record(stride, DENSITY, (edge) => massFluxes[edge]);
    const losses = momentum.lossesOf(u, new Float64Array(u.length));
    const drag = this.inputs.drag(0, t);
    const forces = losses.subarray(0, 2 * diamonds.boundaryCount).map((loss, at) => {
      const edge = at >> 1;
      if (momentum.kindOf(edge) === FREE) return parts.outerPressures[edge] * diamonds.normal(edge, at & 1);
      const pressure = state[diamonds.cellAt(edge, 0) * width + PRESSURE] - this.background[PRESSURE];
      const spent = inertia[edge] * ((u[at] - before[at]) / dt + drag * u[at]);
      return pressure * diamonds.normal(edge, at & 1) + pushes[at] - loss - spent;
    });
    for (let edge = 0; edge < diamonds.boundaryCount; edge++) {
      const entry = diamonds.boundaryCount + 2 * sectionEdges + edge;
      for (const axis of AXES)
        ledger[entry * width + VELOCITY + axis] =
          forces[2 * edge + axis] - (momentum.kindOf(edge) === SLIP ? momentum.along(forces, edge, axis) : 0);
    }
  }

  /** Gives each cell its mean velocity, its vorticity and its rate. Returns the largest rate. */
  private settleCells(state: Float64Array, u: Float64Array): number {
    const { mesh, edges, shares, normals } = this.diamonds;
    let fastest = 0;
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      let [vx, vy, circulation, crossing, sliding] = [0, 0, 0, 0, 0];
      for (let side = mesh.sidesPerCell * cell; side < mesh.sidesPerCell * (cell + 1); side++) {
        const [x, y] = [u[2 * edges[side]], u[2 * edges[side] + 1]];
        const [nx, ny] = [normals[2 * side], normals[2 * side + 1]];
        vx += shares[side] * x;
        vy += shares[side] * y;
        circulation += nx * y - ny * x;
        crossing += Math.abs(nx * x + ny * y);
        if (mesh.twins[side] < 0) sliding = Math.max(sliding, Math.hypot(x, y) / Math.hypot(nx, ny));
      }
      state[cell * this.width + VELOCITY] = vx;
      state[cell * this.width + VELOCITY + 1] = vy;
      state[cell * this.width + VORTICITY] = circulation / mesh.areas[cell];
      this.rates[cell] = Math.max(crossing / (2 * mesh.areas[cell]), sliding);
      fastest = Math.max(fastest, this.rates[cell]);
    }
    return fastest;
  }
}
