import { formatPoint } from '../../errors.ts';
import type { BackendName, Problem } from '../../methods/backend.ts';
import { distance, mapState } from '../../run/fields.ts';
import type { Check } from './comparison.ts';

/** A fast back end against the reference. docs/verify.md has the method. */
export interface Verdict {
  backend: BackendName;
  adapter: string;
  scheme: string;
  cells: number;
  /** How far the comparison went: to the end, or to the first failure. */
  steps: number;
  time: number;
  /** How many of those steps the reference took too. It is fewer only for a long run that is sampled. */
  comparedSteps: number;
  /** Σ area |fast − reference| / Σ area |reference|, the largest over the fields and over the restarts. */
  relativeL1: number;
  linf: number;
  /** The limit on `relativeL1` if one was asked for; else what f32 usually stays within. */
  tolerance: number;
  /** For each kind of comparison: the largest difference as a share of what is allowed. Above 1 fails. */
  checks: Partial<Record<Check, number>>;
  /** The comparison that came nearest to its limit, or went furthest past it. */
  worst?: {
    check: Check;
    quantity: string;
    time: number;
    difference: number;
    allowed: number;
    /** What the reference changed that quantity by. */
    change: number;
    /** Where the difference is largest: the cell's index in the mesh as given, and its centroid. */
    cell?: number;
    at?: [number, number];
  };
  /**
   * Set if the run amplified rounding, so that the reference was restarted from the fast state: `relativeL1`
   * when that first happened, the steps in a window, and the largest `relativeL1` after such a window.
   */
  rounding?: { relativeL1: number; shortRunSteps: number; shortRunRelativeL1: number; restarts: number };
  passed: boolean;
}

export type Gap = Pick<Verdict, 'relativeL1' | 'linf'>;

export function gapBetween({ mesh, model }: Problem, state: Float64Array, reference: Float64Array): Gap {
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

export const CHECK_LABELS: Record<Check, string> = {
  mean: 'mean difference',
  largest: 'largest difference',
  peaks: 'peaks',
  budget: 'budget',
  step: 'step',
};

/** A sentence on the worst difference. */
export function describeWorst({ worst }: Verdict): string | undefined {
  if (!worst) return undefined;
  const { check, quantity, time, difference, allowed, change, at } = worst;
  const [gap, most, moved] = [difference, allowed, change].map((value) => value.toExponential(1));
  const place = at ? `, most of all at ${formatPoint(...at)}` : '';
  return (
    `The worst is ${quantity} at t = ${Number(time.toPrecision(6))}${place}: it differs by ${gap}${check === 'mean' || check === 'peaks' ? ' on average' : ''}, ` +
    `where ${most} is allowed and the reference ${check === 'step' ? 'has' : 'changed it by'} ${moved}.`
  );
}
