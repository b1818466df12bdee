// The shape of a time series, in few enough pieces that a run can afford to follow them all.
import type { Rows } from '../formula/expression.ts';
import type { Events } from './events.ts';

/** Each piece may cost a step. What they leave out still enters, in the means of step-mean.ts. */
const MOST_PIECES = 2000;
/** A piece is straight if no row lies further from its chord than this share of the series' range. */
const STRAIGHT = 2e-3;
/** Longer pieces are halved: cutting at the furthest row can take quadratic time. */
const MOST_ROWS_CUT_AT_FURTHEST = 4096;

interface Piece {
  first: number;
  last: number;
  /** The largest distance of a row from the chord, and that row. */
  bend: number;
  furthest: number;
}

function pieceOf(rows: Rows, first: number, last: number): Piece {
  const [start, base] = [rows.timeOf(first), rows.valueOf(first)];
  const slope = (rows.valueOf(last) - base) / (rows.timeOf(last) - start || 1);
  const piece = { first, last, bend: 0, furthest: first };
  // One cycle of a series that repeats shows all that there is.
  for (let row = first + 1; row < Math.min(last, first + rows.count + 1); row++) {
    const bend = Math.abs(rows.valueOf(row) - base - slope * (rows.timeOf(row) - start));
    if (bend > piece.bend) [piece.bend, piece.furthest] = [bend, row];
  }
  return piece;
}

/** Douglas and Peucker's simplification (1973), with the worst piece cut first. */
export function seriesEvents(rows: Rows, end: number): Events {
  const first = rows.before(0) + Number(!Number.isFinite(rows.timeOf(rows.before(0))));
  const last = rows.before(end) + Number(Number.isFinite(rows.timeOf(rows.before(end) + 1)));
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let row = first; row <= Math.min(last, first + rows.count); row++) {
    low = Math.min(low, rows.valueOf(row));
    high = Math.max(high, rows.valueOf(row));
  }
  const tolerance = STRAIGHT * (high - low);

  const pieces = last > first ? [pieceOf(rows, first, last)] : [];
  while (pieces.length > 0 && pieces.length < MOST_PIECES) {
    const worst = pieces.reduce((a, b) => (b.bend > a.bend ? b : a));
    if (worst.bend <= tolerance) break;
    const count = worst.last - worst.first;
    const cut = count > MOST_ROWS_CUT_AT_FURTHEST ? worst.first + Math.floor(count / 2) : worst.furthest;
    pieces.push(pieceOf(rows, cut, worst.last));
    Object.assign(worst, pieceOf(rows, worst.first, cut));
  }

  const events: Events = { breaks: [], stretches: [] };
  for (const piece of pieces) {
    if (piece.bend + Math.abs(rows.valueOf(piece.last) - rows.valueOf(piece.first)) <= tolerance) continue;
    const [from, to] = [rows.timeOf(piece.first), rows.timeOf(piece.last)];
    if (to > from) events.stretches.push({ from, to, longest: to - from });
    else events.breaks.push(from);
  }
  return events;
}
