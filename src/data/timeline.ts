import { lastNotAfter } from '../forcing/events.ts';
import { formatDate } from '../formats/table/dates.ts';
import type { Rows } from '../formula/expression.ts';
import type { Reading } from './reading.ts';
import type { DataSource } from './schema.ts';
import type { Surroundings } from './surroundings.ts';

/** A moment of a series. */
export interface Position {
  /** The sample that the interval starts at. */
  index: number;
  /** The number of the interval, counted on through repeats. */
  interval: number;
  /** How far through the interval, from 0 to 1. */
  share: number;
}

/** The times of a series, which has two or more. Beyond them it holds its ends, unless it repeats. */
export class Timeline {
  /** Times that differ by no more than this are one time. */
  readonly slack: number;
  private readonly times: ArrayLike<number>;
  private readonly intervals: number;
  private readonly span: number;
  private readonly repeats: boolean;

  constructor(times: ArrayLike<number>, extend: DataSource['extend']) {
    this.times = times;
    this.intervals = times.length - 1;
    this.span = times[this.intervals] - times[0];
    this.repeats = extend === 'repeat';
    this.slack = (1e-9 * this.span) / this.intervals;
  }

  locate(time: number): Position {
    const { times } = this;
    const cycle = this.repeats ? Math.floor((time - times[0]) / this.span) : 0;
    const within = time - cycle * this.span;
    const index = Math.min(Math.max(lastNotAfter(times, within), 0), this.intervals - 1);
    const [from, to] = [times[index], times[index + 1]];
    const share = within >= to ? 1 : within <= from ? 0 : (within - from) / (to - from);
    return { index, interval: cycle * this.intervals + index, share };
  }

  /** In a series that repeats, the last row of each cycle and the first of the next have one time. */
  rows(values: ArrayLike<number>): Rows {
    const { times, span, repeats } = this;
    const count = times.length;
    const cycleOf = (row: number): number => (repeats ? Math.floor(row / count) : 0);
    const timeOf = (row: number): number =>
      (times[row - count * cycleOf(row)] ?? Number.POSITIVE_INFINITY) + span * cycleOf(row);
    return {
      count,
      timeOf,
      valueOf: (row) => values[row - count * cycleOf(row)],
      before(time) {
        const cycle = repeats ? Math.floor((time - times[0]) / span) : 0;
        let row = cycle * count + lastNotAfter(times, time - cycle * span);
        while (timeOf(row + 1) <= time) row++;
        return row;
      },
    };
  }

  /** The time of the first sample that is clearly after `time`; infinite if there is none. */
  next(time: number): number {
    const { index, interval } = this.locate(time + this.slack);
    const shift = ((interval - index) / this.intervals) * this.span;
    const candidates = [this.times[index] + shift, this.times[index + 1] + shift];
    return candidates.find((candidate) => candidate > time + this.slack / 2) ?? Number.POSITIVE_INFINITY;
  }
}

/**
 * Refuses a series that does not last from 0 to the end, unless the case says what happens beyond it. `start` is the
 * date of t = 0, for a series that has dates.
 */
export function checkSpan(
  times: ArrayLike<number>,
  file: string,
  reading: Reading,
  { end, notes }: Pick<Surroundings, 'end' | 'notes'>,
  start?: number,
): void {
  const [first, last] = [times[0], times[times.length - 1]];
  const { extend } = reading.source;
  // Files round their times.
  const slack = 1e-6 * end;
  if (extend === 'repeat' || (first <= slack && last >= end - slack)) return;
  const span = (from: number, to: number): string =>
    start === undefined
      ? `from t = ${from} to ${to}`
      : `from ${formatDate(start + from)} to ${formatDate(start + to)}`;
  const spans = `${file} lasts ${span(first, last)}, but the run ${span(0, end).replace('t = ', '')}.`;
  const isApart = (last < 0 || first > end) && (times.length > 1 || !extend);
  if (!isApart && extend) return;
  if (!isApart)
    throw reading.error(
      `${spans} Add "extend": "hold" to keep its first and last values, or "repeat" to cycle through it.`,
    );
  const advice =
    start === undefined ? 'Check the unit of its times.' : 'Check its dates, and "start" in "time".';
  // A short trial of a longer run may well end before a series begins.
  if (!extend || (start !== undefined && last < 0))
    throw reading.error(`${spans} They have no time in common. ${advice}`);
  notes.add(`${spans} Only its ${last < 0 ? 'last' : 'first'} value is used. ${advice}`);
}
