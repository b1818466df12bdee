// The incremental projection of Babik et al. (2014) in f64, with BDF2 in time.
import { FIRST_TRACER, PRESSURE } from '../../../equations/flow/flow.ts';
import { type Input, type Sampler, sampler } from '../../../equations/inputs.ts';
import { dot, solveSymmetric } from '../../../linear/reference.ts';
import type { Problem } from '../../backend.ts';
import { NUMBERS, type Staggering } from '../settings.ts';
import { STRICTER } from './momentum.ts';
import { type FaultName, StaggeredSteps, type Stride } from './steps.ts';
import { Tracers } from './tracers.ts';

export class Projection extends StaggeredSteps {
  /** By edge: the area of its diamond. */
  private readonly areas: Float64Array;
  private readonly givenTracers: Sampler[];
  private tracers?: Tracers;

  constructor(problem: Problem, staggering: Staggering) {
    super(problem, staggering);
    this.areas = this.diamonds.integrals(() => 1);
    this.givenTracers = (problem.model.inputs.givenTracer as Input[]).map((input) =>
      sampler(problem.mesh, input),
    );
    this.matrix.diffusion.set(staggering.graph.weights);
    this.matrix.close();
  }

  /**
   * The velocity is made free of divergence, and the pressure is the one that keeps it so. Friction is left out, since on
   * rough data it lasts for less than a step, and its pressure would then add energy.
   */
  protected begin({ state, parts }: Stride): void {
    const { velocities: u, outerPressures } = parts;
    const { momentum, areas } = this;
    this.project(u, this.staggering.tolerance / 10);
    momentum.linearise(u, momentum.flowsOf(u), { viscosityIn: () => 0, dampingOf: () => 0 });
    const losses = momentum.lossesOf(u, new Float64Array(u.length));
    const outer = this.gradientOf(new Float64Array(this.rates.length), outerPressures);
    const drag = this.inputs.drag(0, 0);
    const acceleration = this.pushes(0, () => 1).map(
      (push, at) => (push - losses[at] - outer[at]) / areas[at >> 1] - drag * u[at],
    );
    momentum.restrain(acceleration);
    this.setPressure(state, this.project(acceleration, this.staggering.tolerance / 10).potential);
  }

  protected advance(stride: Stride): FaultName | undefined {
    const { state, parts, t, dt } = stride;
    const { velocities: u, accelerations, outerPressures, lastStep } = parts;
    const { momentum, areas, problem } = this;
    const step = lastStep[0] > 0 ? (dt * (lastStep[0] + dt)) / (lastStep[0] + 2 * dt) : dt;
    const [before, pressures] = [u.slice(), this.departures(state, PRESSURE)];
    const viscosity = this.inputs.viscosity(0, t);

    // (2a), with the velocity that convects extrapolated to the end of the step.
    for (let at = 0; at < u.length; at++) u[at] += dt * accelerations[at];
    this.holdBoundaries(u, t);
    momentum.linearise(u, momentum.flowsOf(u), {
      viscosityIn: () => viscosity,
      dampingOf: (_, speed, reach) => Math.max(speed * reach, NUMBERS.LEAST_DAMPING * viscosity),
    });
    const pushes = this.pushes(t, () => 1);
    const forces = this.gradientOf(pressures, outerPressures).map((force, at) => force - pushes[at]);
    const target = before.map((value, at) => value + (dt - step) * accelerations[at]);
    if (!momentum.solve(u, { step, inertia: areas, drag: this.inputs.drag(0, t), target, forces }))
      return 'VELOCITY_FAULT';

    // (2b) and (2c).
    const outer = outerPressures.map((_, edge) => this.inputs.outerPressure(edge, t));
    const rises = outer.map((pressure, edge) => pressure - outerPressures[edge]);
    const fromOutside = this.gradientOf(new Float64Array(pressures.length), rises);
    for (let at = 0; at < u.length; at++) u[at] -= (step * fromOutside[at]) / areas[at >> 1];
    const { potential, inflows, hasConverged } = this.project(u, STRICTER * this.staggering.tolerance);
    if (!hasConverged) return 'PRESSURE_FAULT';
    this.setPressure(
      state,
      pressures.map(
        (p, cell) =>
          p + potential[cell] / step + (viscosity * inflows[cell]) / (2 * problem.mesh.areas[cell]),
      ),
    );
    outerPressures.set(outer);
    for (let at = 0; at < u.length; at++) accelerations[at] = (u[at] - before[at]) / dt;
    lastStep[0] = dt;

    const flows = momentum.flowsOf(u.map((value, at) => (value + before[at]) / 2));
    this.openLedger(stride, flows, { before, inertia: areas, pushes });
    return this.carryTracers(stride, flows);
  }

  /** Takes from `u` the gradient of a potential, so that nothing gathers in any cell. `inflows` are what did before. */
  private project(
    u: Float64Array,
    tolerance: number,
  ): { potential: Float64Array; inflows: Float64Array; hasConverged: boolean } {
    const { mesh, wholeArea, spacing } = this.diamonds;
    const outflows = this.outflowsOf(this.momentum.flowsOf(u));
    const surplus = this.staggering.isClosed ? outflows.reduce((sum, each) => sum + each) / wholeArea : 0;
    const inflows = outflows.map((outflow, cell) => surplus * mesh.areas[cell] - outflow);
    const goal = (tolerance * spacing) ** 2 * dot(u, u);
    const { solution: potential, hasConverged } = this.solveOnCells(solveSymmetric, inflows, goal);
    const gradient = this.gradientOf(potential);
    for (let at = 0; at < u.length; at++) u[at] -= gradient[at] / this.areas[at >> 1];
    return { potential, inflows, hasConverged };
  }

  private setPressure(state: Float64Array, pressures: Float64Array): void {
    const { mesh, wholeArea } = this.diamonds;
    const mean = this.staggering.isClosed ? dot(pressures, mesh.areas) / wholeArea : 0;
    this.setDepartures(
      state,
      PRESSURE,
      pressures.map((pressure) => pressure - mean),
    );
  }

  private carryTracers(stride: Stride, flows: Float64Array): FaultName | undefined {
    const { state, t, dt } = stride;
    this.tracers ??= new Tracers(this.diamonds);
    const substeps = Math.ceil((dt * this.tracers.follow(flows, state, this.width)) / NUMBERS.TRACER_COURANT);
    for (const [i, given] of this.givenTracers.entries()) {
      const values = this.departures(state, FIRST_TRACER + i);
      const entering = (edge: number, own: number): number => given(edge, t, own);
      const isAbsent =
        values.every((value) => value === 0) &&
        this.staggering.flow.kinds.every((_, edge) => entering(edge, 0) === 0);
      if (isAbsent) continue;
      if (substeps > NUMBERS.MOST_SUBSTEPS) return 'TRACER_FAULT';
      for (let substep = 0; substep < substeps; substep++) {
        const onEdges = this.tracers.advance(values, dt / substeps, entering);
        this.record(stride, FIRST_TRACER + i, (edge) => flows[edge] * onEdges[edge], 1 / substeps);
      }
      this.setDepartures(state, FIRST_TRACER + i, values);
    }
    return undefined;
  }
}
