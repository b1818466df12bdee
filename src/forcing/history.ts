// One formula at one place through a whole run: where it breaks, and how short a step it needs in between.
// Interval arithmetic shows what lies between samples, so no pulse is too narrow to be found.
import { dependsOn } from '../formula/algebra.ts';
import { evaluator } from '../formula/evaluate.ts';
import type { Expression, Interval, Scope } from '../formula/expression.ts';
import { enclose, type LivePart } from '../formula/interval.ts';
import { RESOLUTION, type Stretch } from './events.ts';

/** Simpson's rule, which SSP-RK3 applies to a source, may err by this share of the value. */
const TOLERANCE = 1e-5;

/** Lobatto's five-point rule on [0, 1]. Its uneven points do not fall in step with a periodic formula. */
const OFFSET = Math.sqrt(3 / 28);
const POINTS = [0, 0.5 - OFFSET, 0.5, 0.5 + OFFSET, 1];
const WEIGHTS = [1 / 20, 49 / 180, 16 / 45, 49 / 180, 1 / 20];

/** Sums and products hide nothing that their operands do not. */
const PLAIN = ['+', '-', '*', 'negate'];

/** A span takes this share of the time when only breaks are sought, since nothing is sampled. */
const COST_OF_BREAK_SEARCH = 1 / 8;

export interface Break {
  time: number;
  /** Whether its time differs from place to place. */
  moves: boolean;
}

interface Sampled {
  low: number;
  high: number;
  integral: number;
}

export class History {
  readonly breaks: Break[] = [];
  /** The least and greatest values met. */
  range: Interval = [0, 0];
  /** How far the search got. It is short of the end if the formula has more detail than `effort` allows. */
  reach: number;
  private readonly expression: Expression;
  private readonly scope: Scope;
  private readonly finest: number;
  private readonly effort: number;
  private spent = 0;
  private stretches: Stretch[] = [];
  /** The range to judge errors by; infinite until it is known. */
  private scale = Number.POSITIVE_INFINITY;
  private faint = 1;

  /** `effort` is the number of spans that each search may look at. */
  constructor(expression: Expression, scope: Scope, end: number, effort: number) {
    this.expression = expression;
    this.scope = scope;
    this.reach = end;
    this.finest = RESOLUTION * end;
    this.effort = effort;
    this.findBreaks(end);
    const parts = this.smoothSpans().map((span) => this.refine(span, span));
    this.range = parts.reduce<Interval>(
      ([least, most], { low, high }) => [Math.min(low, least), Math.max(high, most)],
      [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY],
    );
  }

  /**
   * The steps that follow the formula closely enough, if `scale` is its range over all places.
   * Values below the share `faint` of that need not be followed as closely.
   */
  resolve(scale: number, faint: number): Stretch[] {
    [this.scale, this.faint, this.stretches] = [scale, faint, []];
    for (const span of this.smoothSpans()) this.refine(span, span);
    return this.stretches;
  }

  /** No step lands on a break that moves, so its time need not be as exact. */
  private resolution(moves: boolean): number {
    return moves ? 2 ** 20 * this.finest : this.finest;
  }

  private smoothSpans(): Interval[] {
    this.spent = 0;
    const fixed = (time: number): Break => ({ time, moves: false });
    const ends = [fixed(0), ...this.breaks.filter(({ time }) => time < this.reach), fixed(this.reach)];
    const beside = ({ time, moves }: Break, side: number): number => time + 4 * side * this.resolution(moves);
    return ends
      .slice(1)
      .map((end, i): Interval => [beside(ends[i], 1), beside(end, -1)])
      .filter(([from, to]) => to > from);
  }

  private liveParts(span: Interval, cost = 1): LivePart[] {
    const live: LivePart[] = [];
    this.spent += cost;
    if (this.spent > this.effort) this.reach = Math.min(this.reach, span[0]);
    else enclose(this.expression, this.scope, span, live);
    return live;
  }

  private findBreaks(end: number): void {
    // Where two sides of a test only touch, it stays undecided over many of the finest spans in a row.
    let run: Interval = [Number.NaN, Number.NaN];
    const search = (from: number, to: number): void => {
      const switching = this.liveParts([from, to], COST_OF_BREAK_SEARCH).filter(({ switches }) => switches);
      if (switching.length === 0) return;
      const continues = from === run[1];
      const moves = switching.every(({ part }) => dependsOn(part, 'space'));
      if (to - from > 1.5 * Math.max(this.resolution(moves), continues ? (from - run[0]) / 4 : 0)) {
        search(from, (from + to) / 2);
        search((from + to) / 2, to);
        return;
      }
      if (continues) this.breaks.pop();
      run = [continues ? run[0] : from, to];
      this.breaks.push({ time: roundestIn(run), moves });
    };
    search(0, end);
  }

  private samples(part: Expression, [from, to]: Interval): number[] {
    const evaluate = evaluator(part);
    return POINTS.map((point) => {
      this.scope.t = from + point * (to - from);
      return evaluate(this.scope);
    });
  }

  /** Whether an operation may go far beyond its samples. Intervals overestimate, so a little beyond does not count. */
  private hides({ part, range }: LivePart, span: Interval): boolean {
    if (part.kind !== 'call' || PLAIN.includes(part.name)) return false;
    const samples = this.samples(part, span);
    const [low, high] = [Math.min(...samples), Math.max(...samples)];
    return Math.max(range[1] - high, low - range[0]) > 3 * (high - low) + 0.1 * Math.max(-low, high);
  }

  /** Halves a span until Simpson's rule serves on every piece. `whole` reaches from one break to the next. */
  private refine(span: Interval, whole: Interval): Sampled {
    const [from, to] = span;
    const width = to - from;
    const samples = this.samples(this.expression, span);
    const [a, b, c, d, e] = samples;
    const mean = samples.reduce((sum, value, i) => sum + WEIGHTS[i] * value, 0);
    const own = { low: Math.min(...samples), high: Math.max(...samples), integral: mean * width };
    const size = Math.min(this.scale, Math.max(-own.low, own.high) + this.faint * this.scale);
    // A root at a break is never smooth, so the pieces beside a break answer only for their share.
    const share =
      from === whole[0] || to === whole[1] ? Math.min(1, (1000 * width) / (whole[1] - whole[0])) : 1;
    const allowed = (TOLERANCE * size) / share + 1e-14 * Math.abs(mean);
    const [even, odd] = [mean - (a + 4 * c + e) / 6, (d - b) / 2 - OFFSET * (e - a)];
    const isRough = Math.abs(even) > allowed || Math.abs(odd) > 1000 * allowed;
    const live = this.liveParts(span);
    const isSuspect = isRough || live.some((part) => this.hides(part, span));

    if (isSuspect && width > 64 * this.finest && from < this.reach && Number.isFinite(mean)) {
      const before = this.stretches.length;
      const left = this.refine([from, from + width / 2], whole);
      const right = this.refine([from + width / 2, to], whole);
      const found = {
        low: Math.min(left.low, right.low),
        high: Math.max(left.high, right.high),
        integral: left.integral + right.integral,
      };
      const surprise = Math.max(found.high - own.high, own.low - found.low);
      const wasFalseAlarm =
        !isRough && surprise <= 100 * allowed && Math.abs(found.integral - own.integral) <= allowed * width;
      if (!wasFalseAlarm || !Number.isFinite(allowed)) return found;
      this.stretches.length = before;
    }
    if (from < this.reach && own.high > own.low) this.stretches.push({ from, to, longest: width });
    return own;
  }
}

/** The number with the fewest digits in an interval: a break at 5000 then meets an output time of 5000. */
function roundestIn([low, high]: Interval): number {
  if (low === 0) return 0;
  for (let digits = 1; ; digits++) {
    const time = Number(((low + high) / 2).toPrecision(digits));
    if (time >= low && time <= high) return time;
  }
}
