import { type Range, widened } from '../../render/ticks.ts';

/** Values may pass an end of the range by this share of it before it grows. */
const OVERSHOOT = 0.06;
/** The range shrinks when the values fill less than this share of it. */
const EMPTY = 0.2;

/** A range with round ends for these values. It stays as it was for as long as that will do. */
export function steadyRange(before: Range | undefined, [min, max]: Range): Range {
  const isFlat = max - min <= 1e-6 * Math.max(Math.abs(min), Math.abs(max), 1e-24);
  if (before) {
    const span = before[1] - before[0];
    const holds = min >= before[0] - OVERSHOOT * span && max <= before[1] + OVERSHOOT * span;
    if (holds && (isFlat || max - min >= EMPTY * span)) return before;
  }
  if (isFlat) return Math.abs(max) < 1e-24 ? [0, 1] : roundedOut(widened([max, max]));
  // A range that must grow keeps the end that still holds.
  const grows = before && max - min >= EMPTY * (before[1] - before[0]);
  return roundedOut(grows ? [Math.min(min, before[0]), Math.max(max, before[1])] : [min, max]);
}

function roundedOut([min, max]: Range): Range {
  const decade = 10 ** Math.floor(Math.log10((max - min) / 5));
  const step = decade * ([1, 2, 5].find((multiple) => max - min <= 10 * multiple * decade) ?? 10);
  const end = (steps: number): number => Number((steps * step).toPrecision(12));
  return [end(Math.floor(min / step + 0.1)), end(Math.ceil(max / step - 0.1))];
}

/** The same for a signed quantity, with zero in the middle. */
export function steadySymmetricRange(before: Range | undefined, [min, max]: Range): Range {
  const [, size] = steadyRange(before && [0, before[1]], [0, Math.max(Math.abs(min), Math.abs(max))]);
  return [-size, size];
}
