/** From `from` to `to`, no step may be longer than `longest`. */
export interface Stretch {
  from: number;
  to: number;
  longest: number;
}

/** What a run must do in order to see all of something that varies in time. */
export interface Events {
  /** The times of jumps and kinks, which steps land on. */
  breaks: number[];
  stretches: Stretch[];
}

/** The times of a run are told apart to this share of its length. */
export const RESOLUTION = 2 ** -43;

/** The index of the last of some sorted times that is not after `time`; -1 if there is none. */
export function lastNotAfter(times: ArrayLike<number>, time: number): number {
  let [index, last] = [-1, times.length - 1];
  while (index < last) {
    const middle = (index + last + 1) >> 1;
    if (times[middle] <= time) index = middle;
    else last = middle - 1;
  }
  return index;
}

/** Stretches that may overlap, as one function: `limits[i]` holds from `edges[i]` to the next edge. */
export function lowerEnvelope(stretches: Stretch[]): { edges: Float64Array; limits: Float64Array } {
  const edges = Float64Array.from(
    new Set([Number.NEGATIVE_INFINITY, ...stretches.flatMap(({ from, to }) => [from, to])]),
  ).sort();
  const limits = new Float64Array(edges.length).fill(Number.POSITIVE_INFINITY);
  // The strictest come first, and `skips` leads the others past what those have filled.
  const skips = Uint32Array.from(edges.keys());
  for (const { from, to, longest } of stretches.toSorted((a, b) => a.longest - b.longest)) {
    const end = lastNotAfter(edges, to);
    for (let index = lastNotAfter(edges, from); index < end; ) {
      const next = Math.max(skips[index], index + 1);
      limits[index] = Math.min(limits[index], longest);
      skips[index] = Math.max(next, end);
      index = next;
    }
  }
  return { edges, limits };
}
