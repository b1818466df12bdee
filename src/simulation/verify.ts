import type { BackendName } from '../backends/backend.ts';
import { ReferenceBackend } from '../backends/reference/reference.ts';
import { distance, mapState } from './fields.ts';
import { Run } from './run.ts';
import type { Setup } from './setup.ts';

/** What f32 arithmetic should stay within over a whole run, unless the scheme or the flow amplifies rounding. */
const VERIFY_TOLERANCE = 2e-5;
/** Over this many steps instabilities have had no time to amplify it. */
const SHORT_RUN = 10;
/** Two differently rounded runs that have parted lie about equally far from the reference. */
const SPREAD = 4;
/** Runs that part by more than this prove nothing, whatever the cause. */
const MEANINGLESS = 0.1;

/** A fast back end against the reference; each figure is the largest over the fields. */
export interface Verdict {
  backend: BackendName;
  adapter: string;
  scheme: string;
  cells: number;
  steps: number;
  time: number;
  /** Σ area |fast − reference| / Σ area |reference| */
  relativeL1: number;
  linf: number;
  tolerance: number;
  /**
   * Measured when the tolerance is exceeded: how far the reference moves when its own state is rounded
   * to f32, and the difference after the first few steps.
   */
  rounding?: { relativeL1: number; shortRunSteps: number; shortRunRelativeL1: number };
  passed: boolean;
}

export interface VerifyOptions {
  /** Compares this many steps; by default, those of the case's `verify`, or else the whole run. */
  steps?: number;
  /** A limit on `relativeL1` that must hold even where rounding is amplified. */
  tolerance?: number;
  /** Is told of progress between batches, and may yield or throw. */
  onProgress?(phase: string, fraction: number): void | Promise<void>;
}

/** What a fast run did, in a form that can be sent to a worker. */
export interface Trace extends Pick<Verdict, 'backend' | 'adapter'> {
  /** The time after each step. The reference takes the same steps. */
  times: number[];
  early: Float64Array;
  final: Float64Array;
}

/** Solves from the start on `fast`, then checks the result against the reference. */
export async function verifyRun(fast: Run, options: VerifyOptions = {}): Promise<Verdict> {
  return (await judge(fast.setup, await trace(fast, options), options)).verdict;
}

export async function trace(
  run: Run,
  { steps = run.setup.verifySteps, onProgress }: VerifyOptions,
): Promise<Trace> {
  const { backend, clock, setup } = run;
  const last = steps ?? Number.POSITIVE_INFINITY;
  const times: number[] = [];
  clock.onStep = () => times.push(run.time);
  await run.advance({ steps: Math.min(last, SHORT_RUN) });
  const early = await backend.read('state');
  while (!run.finished && run.steps < last) {
    await run.advance({ steps: last - run.steps, seconds: 0.2 });
    await onProgress?.(backend.name, Math.max(run.time / setup.schedule.end, run.steps / last));
  }
  clock.onStep = undefined;
  return {
    backend: backend.name,
    adapter: backend.adapter,
    times,
    early,
    final: await backend.read('state'),
  };
}

/** Also gives the reference's final state, for drawing the difference. */
export async function judge(
  setup: Setup,
  fast: Trace,
  { tolerance, onProgress }: VerifyOptions,
): Promise<{ verdict: Verdict; reference: Float64Array }> {
  const { mesh, scheme } = setup.problem;
  const { backend, adapter, times } = fast;
  const reference = await replay(setup, times, false, onProgress);
  const gap = compare(setup, fast.final, reference.final);
  const verdict: Verdict = {
    backend,
    adapter,
    scheme: scheme.name,
    cells: mesh.cellCount,
    steps: times.length,
    time: times.at(-1) ?? 0,
    ...gap,
    tolerance: tolerance ?? VERIFY_TOLERANCE,
    passed: gap.relativeL1 <= (tolerance ?? VERIFY_TOLERANCE),
  };
  if (!verdict.passed && tolerance === undefined) {
    const rounded = await replay(setup, times, true, onProgress);
    const { relativeL1 } = compare(setup, rounded.final, reference.final);
    const shortRunRelativeL1 = compare(setup, fast.early, reference.early).relativeL1;
    verdict.rounding = { relativeL1, shortRunSteps: Math.min(SHORT_RUN, times.length), shortRunRelativeL1 };
    // A discontinuous limiter can turn on the very first rounding error.
    const shortRunLimit = Math.max(
      VERIFY_TOLERANCE,
      SPREAD * compare(setup, rounded.early, reference.early).relativeL1,
    );
    verdict.passed =
      gap.relativeL1 <= Math.min(SPREAD * relativeL1, MEANINGLESS) && shortRunRelativeL1 <= shortRunLimit;
  }
  return { verdict, reference: reference.final };
}

async function replay(
  setup: Setup,
  times: number[],
  rounded: boolean,
  onProgress: VerifyOptions['onProgress'],
): Promise<Pick<Trace, 'early' | 'final'>> {
  // With no limit on the step, each batch is one step that lands on its stop.
  const stepping = { ...setup.problem.stepping, adaptive: false, longest: Number.POSITIVE_INFINITY };
  const problem = { ...setup.problem, stepping };
  const run = await Run.start({ ...setup, problem }, () => new ReferenceBackend(problem, rounded));
  let early = setup.initialState;
  let reported = performance.now();
  for (const time of times) {
    await run.takeBatch(time, 1);
    if (run.steps === Math.min(SHORT_RUN, times.length)) early = await run.backend.read('state');
    if (performance.now() - reported < 200) continue;
    await onProgress?.(rounded ? 'rounded reference' : 'reference', run.steps / times.length);
    reported = performance.now();
  }
  return { early, final: await run.backend.read('state') };
}

function compare(
  { problem }: Setup,
  state: Float64Array,
  reference: Float64Array,
): Pick<Verdict, 'relativeL1' | 'linf'> {
  const { mesh, model } = problem;
  const largest = { relativeL1: 0, linf: 0 };
  for (const { of, scale, derived, shown } of model.fields) {
    if (derived || shown) continue;
    const expected = mapState(model, reference, of);
    const { l1, linf } = distance(mesh, mapState(model, state, of), expected);
    const size = distance(mesh, scale ? mapState(model, reference, scale) : expected).l1;
    largest.relativeL1 = Math.max(largest.relativeL1, l1 / (size || 1));
    largest.linf = Math.max(largest.linf, linf);
  }
  return largest;
}
