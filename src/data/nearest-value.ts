import Flatbush from 'flatbush';
import { List } from '../lists.ts';
import type { NearestValue } from './reading.ts';

/** Searches the samples that `gather` gives. It is called only if a search is ever made. */
export function nearestValueFinder(
  gather: (add: (x: number, y: number, value: number) => void) => void,
): NearestValue {
  let found: { samples: Float64Array; index?: Flatbush } | undefined;
  const build = (): NonNullable<typeof found> => {
    const list = new List(Float64Array);
    gather((...sample) => {
      for (const number of sample) list.push(number);
    });
    const samples = list.view();
    const index = samples.length > 0 ? new Flatbush(samples.length / 3) : undefined;
    for (let at = 0; at < samples.length; at += 3) index?.add(samples[at], samples[at + 1]);
    index?.finish();
    return { samples, index };
  };
  return (x, y) => {
    found ??= build();
    const [nearest] = (Number.isFinite(x + y) && found.index?.neighbors(x, y, 1)) || [];
    if (nearest === undefined) return undefined;
    const [east, north, value] = found.samples.subarray(3 * nearest);
    return { value, distance: Math.hypot(east - x, north - y) };
  };
}
