// Sets a fast run beside the reference since a common start. Each difference is judged against the change that
// the reference has made since then, with a floor for rounding, so a faint signal counts as much as a strong one.

import { peakFields } from '../../equations/equation.ts';
import { PRESSURE } from '../../equations/flow/flow.ts';
import { cellOf, sideLength } from '../../mesh/sides.ts';
import type { Problem } from '../../methods/backend.ts';
import { mapState } from '../../run/fields.ts';
import type { Observation } from './follower.ts';
import { F32_ROUNDING, roundingScales } from './rounding.ts';

export type Check = 'mean' | 'largest' | 'peaks' | 'budget' | 'step';

/** One difference between the two runs, and the most that it may be. */
export interface Finding {
  check: Check;
  quantity: string;
  difference: number;
  allowed: number;
  /** What the reference has changed it by, in the same measure. */
  change: number;
  /** Where it is largest, in mesh order. */
  cell?: number;
}

/** Shares of the change that may differ, and numbers of roundings a step that may come on top. */
const MEAN = { share: 1e-4, roundings: 4 };
const LARGEST = { share: 1e-3, roundings: 32 };
const PEAKS = { share: 1e-3, roundings: 8 };
const BOUNDARY = { share: 1e-4, roundings: 4 };
const SOURCES = { share: 1e-4, roundings: 0.25 };
const RATE_SHARE = 1e-3;
/** Steps have five significant bits, so two right ones can be a sixteenth apart. */
const STEP_SHARE = 0.07;
/** A difference is put down to rounding up to this many times what nudging the reference does. */
const SPREAD = 3;

export const excess = ({ difference, allowed }: Finding): number =>
  difference <= 0 ? 0 : Number.isNaN(difference / allowed) ? Number.POSITIVE_INFINITY : difference / allowed;

/** How far any of the nudged runs lies from the reference in some figure. */
type Spread = (figure: (run: Observation) => number) => number;

export class Comparison {
  readonly start: Observation;
  private readonly problem: Problem;
  /** For each number of the state, the largest so far: a full turn ends where it began. */
  private readonly changes: Float64Array;
  private readonly scales: Float64Array;

  constructor(problem: Problem, start: Observation) {
    this.problem = problem;
    this.start = start;
    this.changes = new Float64Array(start.state.length);
    this.scales = roundingScales(problem, start.state);
  }

  /** Takes in a later state of the reference. */
  extend({ state }: Observation): this {
    const scales = roundingScales(this.problem, state);
    for (let i = 0; i < state.length; i++) {
      this.changes[i] = Math.max(this.changes[i], Math.abs(state[i] - this.start.state[i]));
      this.scales[i] = Math.max(this.scales[i], scales[i]);
    }
    return this;
  }

  /** `nudged` are runs of the reference whose states were disturbed as rounding would. */
  findings(fast: Observation, reference: Observation, nudged: Observation[] = []): Finding[] {
    const spread: Spread = (figure) =>
      SPREAD *
      nudged.reduce((most, run) => Math.max(most, Math.abs(figure(run) - figure(reference)) || 0), 0);
    const gap = (figure: (run: Observation) => number): number =>
      Math.abs(figure(fast) - figure(reference)) - spread(figure);
    // A switch that rounding trips may lie in the next cell.
    const cellGap = (figureAt: (run: Observation, cell: number) => number, cell: number): number => {
      const difference = Math.abs(figureAt(fast, cell) - figureAt(reference, cell));
      if (nudged.length === 0) return difference;
      const { mesh } = this.problem;
      const twins = mesh.twins.subarray(mesh.sidesPerCell * cell, mesh.sidesPerCell * (cell + 1));
      const near = [cell, ...twins.filter((twin) => twin >= 0).map((twin) => cellOf(mesh, twin))];
      return Math.max(
        0,
        difference - Math.max(...near.map((other) => spread((run) => figureAt(run, other)))),
      );
    };
    const steps = reference.steps - this.start.steps;
    return [
      ...this.ofState(cellGap, steps),
      ...this.ofPeaks(cellGap, steps, reference),
      ...this.ofBudget(gap, steps, reference),
      ...this.ofForces(gap, reference),
      ...this.ofStep(gap, reference),
    ];
  }

  /** The mean by area, and the largest, of a figure in each cell. */
  private norms(at: (cell: number) => number): { mean: number; largest: number; cell: number } {
    const { areas } = this.problem.mesh;
    const found = { mean: 0, largest: 0, cell: 0 };
    let area = 0;
    for (let cell = 0; cell < areas.length; cell++) {
      const value = at(cell);
      area += areas[cell];
      found.mean += areas[cell] * value;
      if (!(value <= found.largest)) [found.largest, found.cell] = [value, cell];
    }
    return { ...found, mean: found.mean / area };
  }

  private ofState(gapAt: CellGap, steps: number): Finding[] {
    const { conserved } = this.problem.model;
    const width = conserved.length;
    // Roundings add up as a random walk.
    const rounding = F32_ROUNDING * Math.sqrt(steps);
    return conserved.flatMap((quantity, i) => {
      const figureAt = ({ state }: Observation, cell: number): number => state[cell * width + i];
      const gaps = this.norms((cell) => gapAt(figureAt, cell));
      const change = this.norms((cell) => this.changes[cell * width + i]);
      const scale = this.norms((cell) => this.scales[cell * width + i]);
      return (['mean', 'largest'] as const).map((check) => {
        const { share, roundings } = check === 'mean' ? MEAN : LARGEST;
        const allowed = share * change[check] + roundings * rounding * scale[check];
        return { check, quantity, difference: gaps[check], allowed, change: change[check], cell: gaps.cell };
      });
    });
  }

  private ofPeaks(gapAt: CellGap, steps: number, { peaks, state }: Observation): Finding[] {
    const { model, mesh } = this.problem;
    const rounding = PEAKS.roundings * F32_ROUNDING * Math.sqrt(steps);
    return peakFields(model).flatMap(({ name: quantity, of, shown }, index): Finding | [] => {
      // Rounding decides in which step a threshold is passed.
      if (shown === 'onset') return [];
      const first = index * mesh.cellCount;
      const atStart = mapState(model, this.start.state, of);
      const now = mapState(model, state, of);
      const rounded = mapState(
        model,
        state.map((u, i) => u + rounding * this.scales[i]),
        of,
      );
      const gaps = this.norms((cell) => gapAt((run, at) => run.peaks[first + at], cell));
      const change = this.norms((cell) =>
        Math.abs(peaks[first + cell] - Math.max(this.start.peaks[first + cell], atStart[cell])),
      ).mean;
      const floor = this.norms(
        (cell) => rounding * peaks[first + cell] + Math.abs(rounded[cell] - now[cell]),
      ).mean;
      const allowed = PEAKS.share * change + floor;
      return { check: 'peaks', quantity, difference: gaps.mean, allowed, change, cell: gaps.cell };
    });
  }

  private ofBudget(gap: Spread, steps: number, reference: Observation): Finding[] {
    const { model, mesh } = this.problem;
    const width = model.conserved.length;
    // The ledger holds whole fluxes, the background's included.
    const background = Float64Array.from(model.background ?? model.conserved.map(() => 0));
    const wholes = (model.background && model.budgetScales?.(background)) ?? background;
    return model.conserved.flatMap((name, i) => {
      if (model.unbudgeted?.includes(name)) return [];
      // In a solution's far tails, rounding is that of the field at large.
      const typical = this.norms((cell) => this.scales[cell * width + i]).mean;
      const roundingIn = (cell: number): number =>
        F32_ROUNDING *
        steps *
        mesh.areas[cell] *
        (Math.max(this.scales[cell * width + i], typical) + Math.abs(wholes[i]));
      const findings = mesh.boundaries.map(({ name: boundary, first, count }, index): Finding => {
        const entered = ({ totals }: Observation): number => totals.boundaries[index][i];
        const sides = mesh.boundarySides.subarray(first, first + count);
        const floor = sides.reduce((sum, side) => sum + roundingIn(cellOf(mesh, side)), 0);
        const change = Math.abs(entered(reference) - entered(this.start));
        const allowed = BOUNDARY.share * change + BOUNDARY.roundings * floor;
        return {
          check: 'budget',
          quantity: `${name} through "${boundary}"`,
          difference: gap(entered),
          allowed,
          change,
        };
      });
      if (!model.hasSource) return findings;
      const change = reference.totals.turnover[i];
      const floor = mesh.areas.reduce((sum, _, cell) => sum + roundingIn(cell), 0);
      const difference = gap(({ totals }) => totals.sources[i]);
      const allowed = SOURCES.share * change + SOURCES.roundings * floor;
      return [
        ...findings,
        { check: 'budget', quantity: `${name} from sources`, difference, allowed, change },
      ];
    });
  }

  /** The noise in the pressure acts on the whole length of a boundary. */
  private ofForces(gap: Spread, { totals }: Observation): Finding[] {
    const { mesh, model } = this.problem;
    return (totals.forces ?? []).flatMap((force, index) => {
      const { name, first, count } = mesh.boundaries[index];
      const noiseOn = (side: number): number =>
        F32_ROUNDING *
        this.scales[cellOf(mesh, side) * model.conserved.length + PRESSURE] *
        sideLength(mesh, side);
      const floor = mesh.boundarySides
        .subarray(first, first + count)
        .reduce((sum, side) => sum + noiseOn(side), 0);
      const change = Math.hypot(...force);
      return force.map((_, axis) => ({
        check: 'budget',
        quantity: `v${'xy'[axis]} as the force on "${name}"`,
        difference: gap((run) => run.totals.forces?.[index][axis] ?? 0),
        allowed: LARGEST.share * change + BOUNDARY.roundings * floor,
        change,
      }));
    });
  }

  private ofStep(gap: Spread, reference: Observation): Finding[] {
    const of = (quantity: string, key: 'rate' | 'nextStep', share: number): Finding => ({
      check: 'step',
      quantity,
      difference: gap((run) => run[key]),
      allowed: share * reference[key],
      change: reference[key],
    });
    // Waves that would not cross a cell within the next step do not count.
    const matters = reference.rate * reference.nextStep > 0.01;
    return [
      ...(matters ? [of('the fastest rate', 'rate', RATE_SHARE)] : []),
      of('the next step', 'nextStep', STEP_SHARE),
    ];
  }
}

type CellGap = (figureAt: (run: Observation, cell: number) => number, cell: number) => number;
