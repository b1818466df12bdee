// A step sees a source at its stage times alone. Where that misses the source's integral over the step,
// every stage gets the mean instead, so the right amount enters however many rows of a series go by.
import { evaluator } from '../formula/evaluate.ts';
import type { Expression, Rows } from '../formula/expression.ts';

/** The share of a step's amount that its stages may miss. Within it, results keep the integrator's order. */
const TOLERANCE = 3e-5;
const MOST_HALVINGS = 24;

/** A step, and the quadrature rule that its stages make. */
export interface StepRule {
  from: number;
  to: number;
  times: number[];
  weights: number[];
}

export function seriesIn(expression: Expression): Rows[] {
  if (expression.kind === 'call') return [...new Set(expression.args.flatMap(seriesIn))];
  return expression.kind === 'data' && expression.rows ? [expression.rows] : [];
}

/** Whether a series goes through a function, which may then have kinks between the rows. */
function bendsSeries(expression: Expression): boolean {
  if (expression.kind !== 'call') return false;
  const { name, args } = expression;
  const bent = ['+', '-', '*', 'negate'].includes(name) ? [] : name === '/' ? [args[1]] : args;
  return bent.some((part) => seriesIn(part).length > 0) || args.some(bendsSeries);
}

/** Adaptive Simpson quadrature. The ends are read from just inside, since they may be jumps. */
function integral(f: (t: number) => number, from: number, to: number): number {
  const halve = (a: number, b: number, fa: number, fm: number, fb: number, depth: number): number => {
    const [left, right] = [f((3 * a + b) / 4), f((a + 3 * b) / 4)];
    const [coarse, fine] = [(fa + 4 * fm + fb) / 6, (fa + 4 * left + 2 * fm + 4 * right + fb) / 12];
    if (!(Math.abs(fine - coarse) > allowed * 2 ** depth) || depth === MOST_HALVINGS) return fine * (b - a);
    const middle = (a + b) / 2;
    return halve(a, middle, fa, left, fm, depth + 1) + halve(middle, b, fm, right, fb, depth + 1);
  };
  const inset = Math.min(Math.max(1e-9 * (to - from), 1e-15 * to), (to - from) / 4);
  const [first, middle, last] = [f(from + inset), f((from + to) / 2), f(to - inset)];
  const allowed =
    1e-7 * Math.max(Math.abs(first), Math.abs(middle), Math.abs(last)) || Number.POSITIVE_INFINITY;
  return halve(from, to, first, middle, last, 0);
}

/** A function of t alone, as the steps of a run see it. */
export class StepMean {
  private readonly series: Rows[];
  private readonly isAlwaysChecked: boolean;
  private readonly at: (t: number) => number;
  private latest?: { rule: StepRule; mean: number | undefined };

  /** `isSimpson` says that the stages integrate cubics exactly. */
  constructor(part: Expression, isSimpson: boolean) {
    const evaluate = evaluator(part);
    const scope = { x: Number.NaN, y: Number.NaN, t: 0, cell: 0, state: Number.NaN };
    this.series = seriesIn(part);
    this.isAlwaysChecked = !isSimpson || bendsSeries(part);
    this.at = (t) => {
      scope.t = t;
      return evaluate(scope);
    };
  }

  /** Whether every step within this span is sure to see the plain values. */
  isPointwise(from: number, to: number): boolean {
    const margin = 1e-14 * to;
    return (
      !this.isAlwaysChecked && this.series.every((rows) => rows.timeOf(rows.before(from) + 1) > to + margin)
    );
  }

  /** The value at a time, during a step or outside any. */
  value(t: number, rule: StepRule | undefined): number {
    if (!rule) return this.at(t);
    if (this.latest?.rule !== rule) this.latest = { rule, mean: this.meanIfMissed(rule) };
    return this.latest.mean ?? this.at(t);
  }

  private meanIfMissed({ from, to, times, weights }: StepRule): number | undefined {
    if (!(to > from) || this.isPointwise(from, to)) return undefined;
    let total = 0;
    for (let start = from; start < to; ) {
      let stop = to;
      for (const rows of this.series) stop = Math.min(stop, rows.timeOf(rows.before(start) + 1));
      total += integral(this.at, start, stop);
      start = stop;
    }
    const mean = total / (to - from);
    // With the midpoint rule it is always the mean, so that a step's parts bring in just what the whole would.
    if (times.length === 1 && times[0] > from + (to - from) / 4) return mean;
    const values = times.map(this.at);
    const seen = values.reduce((sum, value, i) => sum + weights[i] * value, 0);
    return Math.abs(seen - mean) > TOLERANCE * Math.max(...values.map(Math.abs)) ? mean : undefined;
  }
}
