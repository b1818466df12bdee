// The pressure correction (6.1) of Herbin, Latché and Saleh (2021) in f64, and that of Therme (2015) for a gas with heat.
import { FREE } from '../../../equations/flow/boundaries.ts';
import { DENSITY, type Gas, PRESSURE } from '../../../equations/flow/flow.ts';
import { dot, type Solved, solveGeneral } from '../../../linear/reference.ts';
import { cellOf } from '../../../mesh/sides.ts';
import { MOST_NEWTON_STEPS, NUMBERS } from '../settings.ts';
import { type Friction, STRICTER } from './momentum.ts';
import { type FaultName, StaggeredSteps, type Stride } from './steps.ts';

/** ∂z/∂t + div(z u) + work z div u = 0, for an amount z that is `background` plus a departure. */
interface Transport {
  background: number;
  work: number;
  /** The departures at the start of the step, and beyond the boundary. */
  before: Float64Array;
  outer: Float64Array;
}

export class PressureCorrection extends StaggeredSteps {
  private get gas(): Gas {
    return this.staggering.flow.gas as Gas;
  }

  protected begin({ state, parts }: Stride): void {
    parts.earlierDensities.set(this.densitiesOf(state));
  }

  protected override isPhysical(state: Float64Array, cell: number): boolean {
    const [density, pressure] = [state[cell * this.width + DENSITY], state[cell * this.width + PRESSURE]];
    return this.gas.hasHeat ? density > 0 && pressure > 0 : density >= 0 && density < this.gas.maxDensity;
  }

  private densitiesOf(state: Float64Array): Float64Array {
    const thinnest = NUMBERS.THINNEST * this.staggering.usualDensity;
    return this.rates.map((_, cell) => Math.max(state[cell * this.width + DENSITY], thinnest));
  }

  protected advance(stride: Stride): FaultName | undefined {
    const { state, parts, t, dt } = stride;
    const { velocities: u, outerPressures, earlierDensities } = parts;
    const { momentum, diamonds, inputs, background } = this;
    const [before, densities] = [u.slice(), this.densitiesOf(state)];
    const [inertia, masses] = [earlierDensities, densities].map((each) =>
      diamonds.integrals((cell) => each[cell]),
    );
    const mass: Transport = {
      background: background[DENSITY],
      work: 0,
      before: this.departures(state, DENSITY),
      outer: outerPressures.map((_, edge) => inputs.outerDensity(edge, t)),
    };

    // (6.1a) and (6.1b).
    const oldGradient = this.gradientOf(this.departures(state, PRESSURE), outerPressures).map(
      (force, at) => force * Math.sqrt(masses[at >> 1] / inertia[at >> 1]),
    );
    const pushes = this.pushes(t, (cell) => densities[cell]);
    this.holdBoundaries(u, t);
    momentum.linearise(
      u,
      this.upwindFluxes(mass, mass.before, momentum.flowsOf(before)),
      this.frictionOf(stride, densities, masses),
    );
    const forces = oldGradient.map((force, at) => force - pushes[at]);
    if (!momentum.solve(u, { step: dt, inertia, drag: inputs.drag(0, t), target: before, forces }))
      return 'VELOCITY_FAULT';

    // (6.1c) and (6.1d).
    for (const edge of outerPressures.keys()) outerPressures[edge] = inputs.outerPressure(edge, t);
    const amount = this.gas.hasHeat ? this.heatBalance(stride, before) : mass;
    for (let at = 0; at < u.length; at++) u[at] += (dt * oldGradient[at]) / masses[at >> 1];
    if (!this.correct(stride, amount, masses)) return 'NEWTON_FAULT';
    const flows = momentum.flowsOf(u);
    if (this.gas.hasHeat && !this.carryDensity(stride, mass, flows)) return 'DENSITY_FAULT';
    earlierDensities.set(densities);
    this.openLedger(stride, this.upwindFluxes(mass, this.departures(state, DENSITY), flows), {
      before,
      inertia,
      pushes,
    });
    return undefined;
  }

  private frictionOf({ state, t, dt }: Stride, densities: Float64Array, masses: Float64Array): Friction {
    const { diamonds, inputs, width } = this;
    const sounds = densities.map((_, cell) => {
      const [density, pressure] = [state[cell * width + DENSITY], state[cell * width + PRESSURE]];
      const square = this.gas.hasHeat
        ? (inputs.gamma(0, t) * pressure) / density
        : inputs.stiffnessAt(0, t, density - this.background[DENSITY]);
      return Math.sqrt(Math.max(square, 0));
    });
    return {
      viscosityIn: (cell, expansion) =>
        Math.max(
          inputs.viscosity(0, t),
          -NUMBERS.SHOCK_VISCOSITY * densities[cell] * diamonds.width(cell) ** 2 * expansion,
        ),
      dampingOf(edge, speed, reach) {
        const sound = Math.max(sounds[diamonds.cellAt(edge, 0)], sounds[diamonds.cellAt(edge, 1)]);
        return (
          (masses[edge] / (diamonds.halfArea(edge, 0) + diamonds.halfArea(edge, 1))) *
          reach *
          Math.min(speed + sound, reach / (2 * dt))
        );
      },
    };
  }

  /** That of the pressure, which is (γ − 1) ρ e. It gains the kinetic energy that the prediction has destroyed. */
  private heatBalance({ state, parts, t, dt }: Stride, before: Float64Array): Transport {
    const { mesh, edges, shares } = this.diamonds;
    const u = parts.velocities;
    const work = this.inputs.gamma(0, t) - 1;
    const dissipation = new Float64Array(mesh.cellCount);
    this.momentum.lossesOf(u, new Float64Array(u.length), dissipation);
    const heat = dissipation.map((rate, cell) => (dt * rate) / mesh.areas[cell]);
    for (let at = 0; at < 2 * edges.length; at++) {
      const [cell, entry] = [cellOf(mesh, at >> 1), 2 * edges[at >> 1] + (at & 1)];
      heat[cell] += (shares[at >> 1] * parts.earlierDensities[cell] * (u[entry] - before[entry]) ** 2) / 2;
    }
    const heated = this.departures(state, PRESSURE).map((pressure, cell) => pressure + work * heat[cell]);
    return { background: this.background[PRESSURE], work, before: heated, outer: parts.outerPressures };
  }

  private upwindFluxes({ background, outer }: Transport, z: Float64Array, flows: Float64Array): Float64Array {
    const { diamonds } = this;
    return flows.map((flow, edge) => {
      const entersFromOutside = flow <= 0 && edge < diamonds.boundaryCount;
      return (
        flow * (background + (entersFromOutside ? outer[edge] : z[diamonds.cellAt(edge, flow > 0 ? 0 : 1)]))
      );
    });
  }

  /** By cell: what a balance lacks; and the square of the size that this is measured against. */
  private defectsOf(
    balance: Transport,
    z: Float64Array,
    flows: Float64Array,
    dt: number,
  ): [Float64Array, number] {
    const { areas } = this.problem.mesh;
    const fluxes = this.upwindFluxes(balance, z, flows);
    const [carried, expansion] = [this.outflowsOf(fluxes), this.outflowsOf(flows)];
    const defects = z.map(
      (own, cell) =>
        (areas[cell] * (balance.before[cell] - own)) / dt -
        carried[cell] -
        balance.work * (balance.background + own) * expansion[cell],
    );
    return [
      defects,
      z.reduce((sum, own, cell) => sum + ((areas[cell] * own) / dt) ** 2, dot(fluxes, fluxes)),
    ];
  }

  /**
   * Solves for the change of an unknown that moves z by `compliances` times itself, and that drives `conductanceOf` an
   * edge times its jump through it.
   */
  private solveLinearised(
    { background, work, outer }: Transport,
    around: Record<'z' | 'flows' | 'compliances' | 'defects', Float64Array> & { dt: number; goal: number },
    conductanceOf: (edge: number) => number,
  ): Solved {
    const { z, flows, compliances, dt } = around;
    const { mesh, edges, orientations } = this.diamonds;
    const { matrix } = this;
    const expansion = this.outflowsOf(flows);
    for (let cell = 0; cell < z.length; cell++)
      matrix.excess[cell] = compliances[cell] * (mesh.areas[cell] / dt + work * Math.max(expansion[cell], 0));
    for (let side = 0; side < edges.length; side++) {
      const [cell, other, edge] = [cellOf(mesh, side), this.diamonds.neighbourOrSelf(side), edges[side]];
      const [flow, isOuter] = [orientations[side] * flows[edge], mesh.twins[side] < 0];
      const upwind = flow > 0 ? z[cell] : isOuter ? outer[edge] : z[other];
      matrix.diffusion[side] =
        orientations[side] ** 2 * conductanceOf(edge) * (background + upwind + work * (background + z[cell]));
      matrix.transport[side] = isOuter ? 0 : Math.max(-flow, 0) * compliances[other];
      matrix.excess[cell] += Math.max(flow, 0) * compliances[cell] - matrix.transport[side];
    }
    matrix.close();
    return this.solveOnCells(solveGeneral, around.defects, around.goal);
  }

  /** Newton's method for the pressure. The velocities come in without any pressure gradient. */
  private correct({ state, parts, t, dt }: Stride, balance: Transport, masses: Float64Array): boolean {
    const { diamonds, momentum, inputs } = this;
    const u = parts.velocities;
    const free = u.slice();
    const place = this.gas.hasHeat ? PRESSURE : DENSITY;
    const z = this.departures(state, place);
    const pressureOf = (amount: number): number => inputs.pressureRise(0, t, amount);
    const conductanceOf = (edge: number): number =>
      momentum.kindOf(edge) === FREE
        ? (dt * (diamonds.normal(edge, 0) ** 2 + diamonds.normal(edge, 1) ** 2)) / masses[edge]
        : 0;
    for (let turn = 0; turn <= MOST_NEWTON_STEPS; turn++) {
      const pressures = z.map(pressureOf);
      const gradient = this.gradientOf(pressures, parts.outerPressures);
      for (let at = 0; at < u.length; at++) u[at] = free[at] - (dt * gradient[at]) / masses[at >> 1];
      const flows = momentum.flowsOf(u);
      const [defects, scale] = this.defectsOf(balance, z, flows, dt);
      const [square, goal] = [dot(defects, defects), (STRICTER * this.staggering.tolerance) ** 2 * scale];
      if (!(square > goal)) {
        this.setDepartures(state, PRESSURE, pressures);
        this.setDepartures(state, place, z);
        return true;
      }
      // A pressure that moves nothing by a cell's width within the step has no effect on Newton's method.
      const harmless = z.map((_, cell) => (diamonds.width(cell) / dt) ** 2);
      const compliances = z.map((own, cell) =>
        this.gas.hasHeat ? 1 : 1 / Math.max(inputs.stiffnessAt(0, t, own), 1e-8 * harmless[cell]),
      );
      const around = { z, flows, compliances, defects, dt, goal: Math.max(1e-8 * square, goal / 10) };
      const { solution } = this.solveLinearised(balance, around, conductanceOf);
      for (let cell = 0; cell < z.length; cell++) {
        const whole = balance.background + z[cell];
        let change = Math.min(
          Math.max(solution[cell] * compliances[cell], -0.99 * whole),
          0.9 * (this.gas.maxDensity - whole),
        );
        for (let cut = 0; cut < 40 && change > 0; cut++) {
          const rise = pressureOf(z[cell] + change) - pressures[cell];
          const allowed = solution[cell] + 0.1 * harmless[cell] * change + 1e-14 * Math.abs(pressures[cell]);
          if (rise <= 1.1 * allowed) break;
          change *= Math.max(0.5, allowed / rise);
        }
        z[cell] += change;
      }
    }
    return false;
  }

  /** With heat, the pressure has not needed the new density, which follows from the velocity. */
  private carryDensity({ state, dt }: Stride, mass: Transport, flows: Float64Array): boolean {
    const z = mass.before;
    const [defects, scale] = this.defectsOf(mass, z, flows, dt);
    const goal = (STRICTER * this.staggering.tolerance) ** 2 * scale * 1e-4;
    const around = { z, flows, compliances: z.map(() => 1), defects, dt, goal };
    const { solution, hasConverged } = this.solveLinearised(mass, around, () => 0);
    this.setDepartures(
      state,
      DENSITY,
      z.map((own, cell) => own + solution[cell]),
    );
    return hasConverged;
  }
}
