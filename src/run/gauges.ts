// What the probes have seen so far: their peaks, and how far they have been from the observed series.
import type { Setup } from '../case/setup.ts';
import { lastNotAfter } from '../forcing/events.ts';

/** By probe and field. */
type ByProbe<Value> = Record<string, Record<string, Value>>;

export interface Peak {
  value: number;
  time: number;
}

/** Sums over computed less observed values. */
export interface Misfit {
  count: number;
  sum: number;
  squares: number;
}

/** It goes into checkpoints as it is. */
export interface Gauges {
  time: number;
  latest: ByProbe<number>;
  peaks: ByProbe<Peak>;
  /** By the observation's key. */
  misfits: Record<string, Misfit>;
}

export const NO_MISFIT: Misfit = { count: 0, sum: 0, squares: 0 };

export function withError({ count, sum, squares }: Misfit, error: number): Misfit {
  return { count: count + 1, sum: sum + error, squares: squares + error * error };
}

/** Takes in the probes' values at a later time. Between two such times they are taken to be linear. */
export function watched(
  { observations }: Setup,
  before: Gauges | undefined,
  time: number,
  latest: ByProbe<number>,
): Gauges {
  if (before && time <= before.time) return before;
  const peaks: Gauges['peaks'] = {};
  for (const [probe, values] of Object.entries(latest)) {
    peaks[probe] = {};
    for (const [field, value] of Object.entries(values)) {
      const peak = before?.peaks[probe]?.[field];
      peaks[probe][field] = peak && peak.value >= value ? peak : { value, time };
    }
  }
  const misfits = observations.series.map(({ key, probe, field, times, values }) => {
    const [from, now] = [before?.time ?? time, latest[probe][field.name]];
    const then = before?.latest[probe]?.[field.name] ?? now;
    // A run's times and a file's are rounded differently.
    const through = (end: number): number => lastNotAfter(times, end * (1 + 1e-9));
    let misfit = before?.misfits[key] ?? NO_MISFIT;
    for (let row = before ? through(from) + 1 : 0; row <= through(time); row++)
      misfit = withError(
        misfit,
        now + ((now - then) * (times[row] - time)) / (time - from || 1) - values[row],
      );
    return [key, misfit];
  });
  return { time, latest, peaks, misfits: Object.fromEntries(misfits) };
}
