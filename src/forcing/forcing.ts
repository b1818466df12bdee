// All that a case makes vary in time. It sees to it that no step passes over an event, and that what a
// source or a boundary brings in is the integral of what the case gives. docs/time.md has the method.
import { call, dependsOn, fingerprint } from '../formula/algebra.ts';
import type { Expression } from '../formula/expression.ts';
import { enclose } from '../formula/interval.ts';
import { stageOf } from '../formula/regroup.ts';
import { type Events, lastNotAfter, lowerEnvelope, RESOLUTION } from './events.ts';
import { formulaEvents, type Places } from './formula-events.ts';
import { seriesEvents } from './series-events.ts';
import { StepMean, type StepRule, seriesIn } from './step-mean.ts';

/** A stage at `offset` × dt into the step, whose rate counts for `share` of it. */
export interface StagePoint {
  offset: number;
  share: number;
}

/** How the next steps may go. */
export interface Pace {
  /** The length of the next step, unless that would pass `stop`. */
  dt: number;
  stop: number;
  /** Steps that end before this time, and are no longer than `longest`, need not ask again. */
  horizon: number;
  longest: number;
}

/** A batch looks no further ahead than this many of its first step. */
const STEPS_AHEAD = 1280;

/** A pattern that moves has no mean. The midpoint rule needs this many steps for each of Simpson's to integrate it to 1e-4. */
const MIDPOINT_STEPS = 16;
/** The keys that give an amount, and not a state. */
const AMOUNTS = /\.(source|rain|discharge|evaporation|infiltration)$/;
/** The keys of an implicit method's boundaries that give a tracer. */
const TRACERS = /^boundaries\..*\.(?!(vx|vy|p|rho)$)\w+$/;

const namesTime = (expression: Expression): boolean =>
  expression.kind === 'call'
    ? expression.args.some(namesTime)
    : expression.kind === 'variable' && expression.name === 't';

const hasData = (expression: Expression, test: (data: Expression & { kind: 'data' }) => boolean): boolean =>
  expression.kind === 'call'
    ? expression.args.some((part) => hasData(part, test))
    : expression.kind === 'data' && expression.varies === 'time' && test(expression);

/** The largest terms that vary in time by formula alone. Apart, a pulse cannot hide behind a long train of waves. */
function formulasIn(expression: Expression): Expression[] {
  if (!dependsOn(expression, 'time')) return [];
  const isSum = expression.kind === 'call' && ['+', '-'].includes(expression.name);
  if (!isSum && !dependsOn(expression, 'state') && !hasData(expression, () => true)) return [expression];
  return expression.kind === 'call' ? expression.args.flatMap(formulasIn) : [];
}

export class Forcing {
  /** Counts the steps during which means may have stood in for values. */
  revision = 0;
  private readonly end: number;
  private readonly stages: readonly StagePoint[];
  private readonly slack: number;
  private readonly given = new Map<string, Expression>();
  private readonly means = new Map<string, { mean: StepMean; expression: Expression }>();
  private rule?: StepRule;
  private breaks = new Float64Array();
  private envelope = lowerEnvelope([]);

  constructor(end: number, stages: readonly StagePoint[]) {
    this.end = end;
    this.stages = stages;
    this.slack = 4 * RESOLUTION * end;
  }

  /** Takes note of the case's key `where`, and returns its expression as steps are to see it. */
  add(expression: Expression, where: string): Expression {
    if (!dependsOn(expression, 'time')) return expression;
    this.given.set(where, expression);
    // An implicit step is taken at its end, and a mean would lag behind that. Its tracers are explicit.
    return this.stages[0].offset === 1 && !TRACERS.test(where)
      ? expression
      : this.withMeans(expression, true);
  }

  /** A mean may stand for a term or a factor, and for a series anywhere; not for a phase or a test. */
  private withMeans(node: Expression, isLinear: boolean): Expression {
    const isSimpson = this.stages.length > 2;
    if (!dependsOn(node, 'time') || (isSimpson && seriesIn(node).length === 0)) return node;
    // Constants stay outside, where they can cancel against a datum in f64.
    const isSum = node.kind === 'call' && (node.name === '+' || node.name === '-');
    const isWhole = stageOf(node) === 'time' && !hasData(node, ({ rows }) => !rows);
    if (isWhole && (isLinear ? !isSum : node.kind === 'data')) return this.meanOf(node, isSimpson);
    if (node.kind !== 'call') return node;
    const { name, args } = node;
    const staysLinear = (i: number): boolean =>
      isSum || name === '*' || name === 'negate' || (name === '/' && i === 0) || (name === '?:' && i > 0);
    return call(name, ...args.map((part, i) => this.withMeans(part, isLinear && staysLinear(i))));
  }

  private meanOf(part: Expression, isSimpson: boolean): Expression {
    const known = this.means.get(fingerprint(part));
    if (known) return known.expression;
    const mean = new StepMean(part, isSimpson);
    const range = enclose(part, { x: 0, y: 0, t: 0, cell: 0, state: 0 }, [0, this.end]);
    const expression: Expression = {
      kind: 'data',
      varies: 'time',
      range,
      at: ({ t }) => mean.value(t, this.rule),
    };
    this.means.set(fingerprint(part), { mean, expression });
    return expression;
  }

  /** Finds the events in all that has been added. Returns notes for the user. */
  findEvents(placesOf: (where: string) => Places): string[] {
    const found: Events[] = [];
    const notes: string[] = [];
    for (const [where, expression] of this.end > 0 ? this.given : []) {
      const ofFormulas = formulasIn(expression).map((part) => this.eventsOf(part, where, placesOf(where)));
      found.push(...ofFormulas, ...seriesIn(expression).map((rows) => seriesEvents(rows, this.end)));
      const reach = Math.min(...ofFormulas.map((events) => events.reach));
      if (reach >= this.end) continue;
      notes.push(
        `${where} changes too often to be searched for events beyond t = ${Number(reach.toPrecision(4))}. ` +
          'Later steps are as short as those before, but do not land on jumps. A series from a file has no such limit.',
      );
    }
    this.breaks = Float64Array.from(new Set(found.flatMap(({ breaks }) => breaks))).sort();
    this.envelope = lowerEnvelope(found.flatMap(({ stretches }) => stretches));
    return notes;
  }

  private eventsOf(formula: Expression, where: string, places: Places): Events & { reach: number } {
    const events = formulaEvents(formula, places, this.end);
    const isMidpoint = this.stages.length === 1 && this.stages[0].offset > 0;
    if (!isMidpoint || !AMOUNTS.test(where) || !namesTime(this.withMeans(formula, true))) return events;
    const stretches = events.stretches.map((stretch) => ({
      ...stretch,
      longest: stretch.longest / MIDPOINT_STEPS,
    }));
    return { ...events, stretches };
  }

  /** For a run at `time` that would like to step by `dt`, and must land on `stop`. */
  pace(time: number, dt: number, stop: number): Pace {
    const { edges, limits } = this.envelope;
    const next = this.breaks[lastNotAfter(this.breaks, time + this.slack) + 1];
    const landing = next < stop - this.slack ? next : stop;
    const horizon = Math.min(landing, time + STEPS_AHEAD * dt);
    const pace = { dt, stop: landing, horizon, longest: Number.POSITIVE_INFINITY };
    for (
      let index = lastNotAfter(edges, time);
      edges[index] < Math.min(horizon, time + STEPS_AHEAD * pace.dt);
      index++
    ) {
      if (limits[index] < dt) {
        pace.horizon = Math.min(pace.horizon, edges[index]);
        pace.dt = Math.min(pace.dt, Math.max(limits[index], edges[index] - time));
        if (edges[index] >= time + pace.dt) break;
      } else pace.longest = Math.min(pace.longest, limits[index]);
    }
    return pace;
  }

  /** Whether all steps within this span see plain functions of t, whatever their lengths. */
  isPointwise(from: number, to: number): boolean {
    return [...this.means.values()].every(({ mean }) => mean.isPointwise(from, to));
  }

  /** The least number of steps that the events take. */
  get fewestSteps(): number {
    const { edges, limits } = this.envelope;
    const within = (time: number): number => Math.min(Math.max(time, 0), this.end);
    return limits.reduce(
      (sum, limit, i) => sum + (within(edges[i + 1] ?? this.end) - within(edges[i])) / limit,
      0,
    );
  }

  /** Calls `work` with the time of each stage of a step. Meanwhile, expressions give what that step is to see. */
  during<Result>({ time, dt }: { time: number; dt: number }, work: (times: number[]) => Result): Result {
    const times = this.stages.map(({ offset }) => this.offBreak(time + offset * dt, time + dt / 2));
    this.rule = { from: time, to: time + dt, times, weights: this.stages.map(({ share }) => share) };
    if (this.means.size > 0) this.revision++;
    try {
      return work(times);
    } finally {
      this.rule = undefined;
    }
  }

  /** A stage that falls on a jump sees the side on which its step lies. */
  private offBreak(time: number, middle: number): number {
    const near = this.breaks[lastNotAfter(this.breaks, time + this.slack)];
    if (!(near >= time - this.slack)) return time;
    return near + (middle >= near - this.slack ? this.slack : -this.slack);
  }
}
