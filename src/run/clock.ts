import { type Batch, fitsBefore, quantise, type Refusal } from '../engine/stepping.ts';
import { formatPoint, RunError } from '../errors.ts';
import { elementLabel } from '../mesh/messages.ts';
import type { Backend, Fault, Problem } from '../methods/backend.ts';

/** The solution has gone wrong. The run still holds the state from before the step that failed. */
export class BlowUp extends RunError {}

/** A step that fails is halved this many times before the run is given up. */
const MOST_REFUSALS = 40;

/** The part of a run's state that lives on the host. */
export interface ClockState {
  time: number;
  steps: number;
  /** The length of the next step; 0 before an adaptive run has measured its speeds. */
  dt: number;
  adjustments: number;
  /** How many times a cell has been taken through a stage. A checkpoint of version 1 lacks it. */
  updates?: number;
}

/** Keeps the time in f64, lands on stops, and retries refused steps. Batching never changes a result. */
export class Clock {
  state: ClockState;
  /** Is called after each step that is kept, once the time has moved on. */
  onStep?: () => void;
  private readonly problem: Problem;
  private refusals = 0;

  constructor(problem: Problem) {
    const { adaptive, longest } = problem.stepping;
    this.problem = problem;
    this.state = { time: 0, steps: 0, dt: adaptive ? 0 : longest, adjustments: 0, updates: 0 };
  }

  get updates(): number {
    const { mesh, stepping } = this.problem;
    return this.state.updates ?? this.state.steps * stepping.stages.length * mesh.cellCount;
  }

  /** Takes at most so many steps towards `target`, as one batch. Adds the time at the end of each to `times`. */
  async advance(
    backend: Backend,
    target: number,
    { steps, ...rest }: Pick<Batch, 'steps' | 'burst' | 'marks'>,
    times: number[],
  ): Promise<void> {
    const { state } = this;
    const { mesh, stepping } = this.problem;
    const { adaptive, longest } = stepping;
    if (!adaptive) state.dt = longest;
    await this.measure(backend);
    const { stop, ...pace } = this.problem.forcing.pace(state.time, state.dt, target);
    const lands = !fitsBefore(stepping, state.time, pace.dt, stop);
    const progress = await backend.advance({
      time: state.time,
      dt: lands ? stop - state.time : pace.dt,
      count: state.steps,
      steps: lands || pace.dt < state.dt ? 1 : steps,
      stop: pace.horizon,
      longest: pace.longest,
      ...rest,
    });
    const inAll = progress.taken.length * stepping.stages.length * mesh.cellCount;
    state.updates = this.updates + (stepping.levels > 1 ? progress.updates : inAll);
    for (const length of progress.taken) {
      state.time = lands ? stop : state.time + length;
      state.steps++;
      this.refusals = 0;
      times.push(state.time);
      this.onStep?.();
    }
    state.adjustments += progress.adjustments;
    if (progress.refused) this.retry(progress.refused, progress.proposal);
    else if (adaptive) state.dt = progress.proposal;
    if (state.time + state.dt / 2 === state.time)
      throw this.blowUp(undefined, 'the step has shrunk to nothing');
  }

  /** For when the wave speeds may have changed other than by a step. */
  forgetStep(): void {
    const { adaptive, longest } = this.problem.stepping;
    this.state.dt = adaptive ? 0 : longest;
  }

  /** If the length of the next step is not known yet, a step of no length finds the wave speeds. */
  async measure(backend: Backend): Promise<void> {
    if (this.state.dt > 0) return;
    const { time, steps: count } = this.state;
    const { proposal, refused } = await backend.advance({ time, dt: 0, count, steps: 1, stop: time });
    if (refused) throw this.blowUp(refused.cell);
    this.state.dt = proposal;
  }

  private retry({ dt, cell }: Refusal, proposal: number): void {
    if (!this.problem.stepping.adaptive || this.faultOf(cell)?.isFinal || ++this.refusals > MOST_REFUSALS)
      throw this.blowUp(cell);
    // A step that was far too long meets speeds that say little.
    const shorter = cell === undefined ? Math.max(proposal, dt / 16) : dt / 2;
    this.state.dt = quantise(shorter);
    if (this.state.time + this.state.dt / 2 === this.state.time) throw this.blowUp(cell);
  }

  private faultOf(cell = -1): Fault | undefined {
    return this.problem.method?.faults[cell - this.problem.mesh.cellCount];
  }

  private blowUp(cell: number | undefined, cause = 'the solution is no longer finite or physical'): BlowUp {
    const { mesh, stepping } = this.problem;
    const { time, steps } = this.state;
    const when = `t = ${Number(time.toPrecision(7))} (step ${steps + 1})`;
    const fault = this.faultOf(cell);
    if (fault) return new BlowUp(`The run stopped at ${when}: ${fault.cause}. ${fault.advice}.`);
    const place =
      cell === undefined
        ? ''
        : ` in ${elementLabel(mesh.source, mesh.sourceCells[cell])} at ${formatPoint(mesh.centroids[2 * cell], mesh.centroids[2 * cell + 1])}`;
    const advice = stepping.adaptive ? 'Try' : 'Try a shorter step ("cfl" or "dt" in "time") or';
    return new BlowUp(
      `The run blew up at ${when}: ${cause}${place}. ` +
        `${advice} a limited scheme, and check the formulas and boundary values there.`,
    );
  }
}
