import { substepsIn } from '../../engine/stepping.ts';
import type { Problem } from '../../methods/backend.ts';
import { computeField, mapState } from '../../run/fields.ts';
import type { Run } from '../../run/run.ts';
import { Follower, observe } from './follower.ts';
import { type Pair, Referee, windowOf } from './referee.ts';
import { gapBetween, type Verdict } from './verdict.ts';

/** What f32 usually stays within over a whole run, unless the scheme or the flow amplifies rounding. */
const USUAL_RELATIVE_L1 = 2e-5;
/** A run that may be sampled is, if the reference would update more numbers than this: about a minute's worth. */
const AFFORDABLE_UPDATES = 2e8;
/** An update by an implicit method takes about this many times as long. */
const IMPLICIT_COST = 8;

export interface VerifyOptions {
  /** Compares this many steps; by default, the whole run. */
  steps?: number;
  /** A limit on `relativeL1` against a reference that is never restarted, on top of the usual checks. */
  tolerance?: number;
  /** Is told of progress now and then, and may yield or throw. */
  onProgress?(fraction: number): void | Promise<void>;
}

export interface Verification {
  verdict: Verdict;
  /** By field and conserved quantity, in mesh order: the fast run less the reference, when the worst difference was found. */
  difference: Map<string, Float64Array>;
}

/** Solves on `fast` from where it stands, with the reference beside it. */
export async function verifyRun(fast: Run, options: VerifyOptions = {}): Promise<Verdict> {
  return (await verifyAndDiffer(fast, options)).verdict;
}

export async function verifyAndDiffer(fast: Run, options: VerifyOptions = {}): Promise<Verification> {
  const { steps: last = Number.POSITIVE_INFINITY, tolerance, onProgress } = options;
  const { setup, clock, backend } = fast;
  const { problem } = setup;
  // At the start the reference takes the case's own numbers, in case the fast run has lost some already.
  const start = {
    ...(await observe(fast)),
    ...(fast.steps === 0 && { state: setup.initialState, auxiliary: setup.initialAuxiliary }),
  };
  const referee = new Referee(setup, start);
  const times: number[] = [];
  clock.onStep = () => times.push(fast.time);
  let reported = performance.now();
  while (referee.passed && !fast.finished && fast.steps < last) {
    const skipped = tolerance === undefined ? stepsToSkip(fast, last, referee.rounding !== undefined) : 0;
    if (skipped > 0) {
      await fast.advance({ steps: skipped });
      await referee.rejoin(await observe(fast));
      if (fast.finished) break;
    }
    await fast.advance({ steps: Math.min(windowOf(setup), last - fast.steps) });
    await referee.judge(await observe(fast), times);
    if (performance.now() - reported < 200) continue;
    await onProgress?.(Math.max(fast.time / setup.schedule.end, fast.steps / last));
    reported = performance.now();
  }
  clock.onStep = undefined;

  const { comparedSteps, checks, rounding, worst, latest } = referee;
  const unbroken =
    tolerance !== undefined && rounding && (await (await new Follower(setup).restart(start)).follow(times));
  const gap = unbroken ? gapBetween(problem, latest[0].state, unbroken.state) : referee.gap;
  const verdict: Verdict = {
    backend: backend.name,
    adapter: backend.adapter,
    scheme: problem.scheme.name,
    cells: problem.mesh.cellCount,
    steps: fast.steps,
    time: fast.time,
    comparedSteps,
    ...gap,
    tolerance: tolerance ?? USUAL_RELATIVE_L1,
    checks,
    worst: placed(problem, worst),
    rounding,
    passed: referee.passed && (tolerance === undefined || gap.relativeL1 <= tolerance),
  };
  return { verdict, difference: differences(problem, worst?.pair ?? latest) };
}

/** Where a run is sampled, the steps to leave out before the next window. The last steps are never left out. */
function stepsToSkip({ setup, clock, time, steps }: Run, last: number, hasParted: boolean): number {
  const { problem, schedule, verifySteps = Number.POSITIVE_INFINITY } = setup;
  if (!hasParted && steps * substepsIn(problem.stepping) < verifySteps) return 0;
  const left = Math.min((schedule.end - time) / clock.state.dt, last - steps);
  const updates = (steps + left) * (clock.updates / Math.max(steps, 1)) * problem.model.conserved.length;
  const affordable = AFFORDABLE_UPDATES / (problem.method ? IMPLICIT_COST : 1);
  const window = windowOf(setup);
  return Math.floor(Math.min(window * (updates / affordable - 1), (left - window) / 2));
}

function placed({ mesh }: Problem, worst: Referee['worst']): Verdict['worst'] {
  if (!worst) return undefined;
  const { cell, ...finding } = worst.finding;
  const { time } = worst.pair[0];
  if (cell === undefined) return { ...finding, time };
  return {
    ...finding,
    time,
    cell: mesh.sourceCells[cell],
    at: [mesh.centroids[2 * cell], mesh.centroids[2 * cell + 1]],
  };
}

function differences({ mesh, model }: Problem, pair: Pair): Map<string, Float64Array> {
  const { conserved, fields } = model;
  const between = (read: (run: Pair[0]) => Float64Array): Float64Array => {
    const [own, other] = pair.map(read);
    return own.map((value, cell) => value - other[cell]);
  };
  const ofState = conserved.map((_, i) =>
    between(({ state }) => state.filter((_, at) => at % conserved.length === i)),
  );
  const ofFields = fields.map((field) =>
    between(({ state, peaks }) =>
      field.shown === 'gradient'
        ? mapState(model, state, field.of)
        : computeField({ mesh, model }, field, state, peaks),
    ),
  );
  const names = [...conserved, ...fields.map(({ name }) => name)];
  return new Map([...ofState, ...ofFields].map((values, index) => [names[index], values]));
}
