// How steps are taken and sized. The twin of the adaptive part is shaders/engine/clock.wgsl.

/** A stage at time t + offset × dt gives u₀ + weight × ((u − u₀) + dt × L(u)). */
export interface Stage {
  offset: number;
  weight: number;
}

/** Forward Euler and the strong-stability-preserving Runge–Kutta methods of Shu and Osher. */
export const integrators = {
  euler: [{ offset: 0, weight: 1 }],
  'ssp-rk2': [
    { offset: 0, weight: 1 },
    { offset: 1, weight: 1 / 2 },
  ],
  'ssp-rk3': [
    { offset: 0, weight: 1 },
    { offset: 1, weight: 1 / 4 },
    { offset: 1 / 2, weight: 2 / 3 },
  ],
} satisfies Record<string, Stage[]>;

/** The midpoint rule, for a scheme that predicts its own values at the middle of the step. */
export const ONE_STAGE: readonly Stage[] = [{ offset: 1 / 2, weight: 1 }];

/** For a method that solves for the state at the end of the step. */
export const IMPLICIT: readonly Stage[] = [{ offset: 1, weight: 1 }];

/** The share of a step that each stage's rate counts for. */
export function stageShares(stages: readonly Stage[]): { offset: number; share: number }[] {
  return stages.map(({ offset }, index) => ({
    offset,
    share: stages.slice(index).reduce((product, { weight }) => product * weight, 1),
  }));
}

export interface Stepping {
  stages: readonly Stage[];
  /** Whether each step is sized from the wave speeds that the one before it met. */
  adaptive: boolean;
  /** The share of the longest safe step to take. */
  cfl: number;
  /** An adaptive step is refused if dt × rate turns out to be above this. */
  tolerance: number;
  /** The longest step; the only one, if steps are not adaptive. */
  longest: number;
  /** Whether the rate follows the scheme's `stepFactor`. */
  usesStepFactor: boolean;
  /** Above 1, steps are local: elements at level l take 2^(l − 1) substeps in each step, and those at level 0 none. */
  levels: number;
  /** By how much of itself a step may grow to land on a stop. By default it is only enough for rounding. */
  stretch?: number;
}

/** The most substeps that an element can take in a step. */
export const substepsIn = ({ levels }: Stepping): number => 2 ** (levels - 1);

/** One of the 2^(level − 1) equal parts of a step. */
export interface Substep {
  level: number;
  index: number;
}

export const WHOLE_STEP: Substep = { level: 1, index: 0 };

export function halvesOf({ level, index }: Substep): Substep[] {
  return [0, 1].map((half) => ({ level: level + 1, index: 2 * index + half }));
}

export function spanOf({ level, index }: Substep, step: { time: number; dt: number }): typeof step {
  const dt = step.dt / 2 ** (level - 1);
  return { time: step.time + index * dt, dt };
}

export interface Step {
  time: number;
  dt: number;
  /** How many steps of the run come before it. */
  count: number;
}

/** Steps to take without a word to the driver. The first is always tried; the rest must fit before `stop`. */
export interface Batch extends Step {
  steps: number;
  stop: number;
  /** The batch ends rather than take a longer step. */
  longest?: number;
  /** How many steps a GPU may be given at once, to stay clear of its watchdog. */
  burst?: number;
  /** For an engine with a recorder: where to take a tally. */
  marks?: Mark[];
}

/** A tally is to be taken after this many steps of a batch, and the ledgers then perhaps emptied. */
export interface Mark {
  steps: number;
  empties: boolean;
}

/** A step that was too long, or in which a cell went wrong. */
export interface Refusal {
  dt: number;
  cell?: number;
}

export interface Progress {
  /** The lengths of the steps that were kept. There may be fewer than asked for. */
  taken: number[];
  /** For adaptive steps: the length that the last step tried suggests for the next. */
  proposal: number;
  /** Set if the last step tried was thrown away. */
  refused?: Refusal;
  /** How often the equation altered a cell's reconstruction. */
  adjustments: number;
  /** For local steps: the substeps that all elements have taken. */
  updates: number;
}

/** Whether a whole step leaves more than a sliver before the stop. */
export function fitsBefore({ stretch = 1e-6 }: Stepping, time: number, dt: number, stop: number): boolean {
  return time + dt * (1 + stretch) < stop;
}

/**
 * Adaptive steps keep five significant bits. Their sums are then exact even in f32, and all stage times
 * fall on a lattice, for which formulas in t can be tabulated in f64 before a GPU picks its steps.
 */
export const STEP_BITS = 5;

export function quantumOf(dt: number): number {
  const power = 2 ** Math.floor(Math.log2(dt));
  return (power > dt ? power / 2 : power) / 2 ** (STEP_BITS - 1);
}

export function quantise(dt: number): number {
  return dt > 0 ? Math.floor(dt / quantumOf(dt)) * quantumOf(dt) : 0;
}

/** What a step found. `rate` is the inverse of the longest step that every cell allowed in every stage. */
export interface Attempt {
  rate: number;
  failedCell?: number;
  adjustments: number;
  updates: number;
}

/** A back end that the host can watch step by step. */
export interface Stepper {
  /** Computes a step and leaves the current state as it is. */
  attempt(step: Step): Attempt | Promise<Attempt>;
  /** Makes the last attempt the current state. */
  commit(): void;
}

export async function stepOnHost(stepper: Stepper, stepping: Stepping, batch: Batch): Promise<Progress> {
  const progress: Progress = { taken: [], proposal: stepping.longest, adjustments: 0, updates: 0 };
  const { steps, stop, longest = Number.POSITIVE_INFINITY } = batch;
  let { time, dt } = batch;
  do {
    const count = batch.count + progress.taken.length;
    const { rate, failedCell, adjustments, updates } = await stepper.attempt({ time, dt, count });
    if (stepping.adaptive) progress.proposal = quantise(Math.min(stepping.longest, stepping.cfl / rate));
    if (failedCell !== undefined || (stepping.adaptive && dt * rate > stepping.tolerance)) {
      return { ...progress, refused: { dt, cell: failedCell } };
    }
    stepper.commit();
    progress.taken.push(dt);
    progress.adjustments += adjustments;
    progress.updates += updates;
    time += dt;
    if (stepping.adaptive) dt = progress.proposal;
  } while (progress.taken.length < steps && dt <= longest && fitsBefore(stepping, time, dt, stop));
  return progress;
}
