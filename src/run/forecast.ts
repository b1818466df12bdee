// Tells the user how long a run will be while there is still time to mend it.

import { formatPoint } from '../errors.ts';
import { elementLabel } from '../mesh/messages.ts';
import type { Problem } from '../methods/backend.ts';

/** A run is long from so many steps, or so many cells times steps. */
const LONG = { steps: 1e5, cellSteps: 1e10 };
/** A cell is named if it shortens the step this many times, in a run of at least so many steps. */
const COSTLY = { factor: 10, steps: 1e4 };
const MOST_SAMPLED_RATES = 2 ** 16;

const roughly = (count: number): string => Number(count.toPrecision(2)).toLocaleString('en');

export interface Forecast {
  text: string;
  namesCell?: boolean;
}

/** A note for a run that has `span` to go at steps of `dt`, if it is long. `readRates` is as in `Backend`. */
export async function forecast(
  { mesh, forcing }: Problem,
  span: number,
  dt: number,
  readRates: () => Promise<Float64Array>,
): Promise<Forecast | undefined> {
  const steps = Math.max(span / dt, forcing.fewestSteps);
  const isLong = steps >= LONG.steps || steps * mesh.cellCount >= LONG.cellSteps;
  if (!(isLong || steps >= COSTLY.steps)) return undefined;
  if (steps > span / dt)
    return isLong
      ? { text: `What varies in time in this case takes about ${roughly(steps)} steps to follow.` }
      : undefined;
  const length = `At its present step of ${dt.toPrecision(2)}, the run will take about ${roughly(steps)} more steps.`;

  const rates = await readRates();
  const cell = rates.reduce((worst, rate, index) => (rate > rates[worst] ? index : worst), 0);
  const stride = Math.ceil(rates.length / MOST_SAMPLED_RATES);
  const active = rates.filter((rate, index) => rate > 0 && index % stride === 0).sort();
  const factor = rates[cell] / active[active.length >> 1];
  if (!(factor > COSTLY.factor && rates[cell] * dt > 0.1)) return isLong ? { text: length } : undefined;
  const place = formatPoint(mesh.centroids[2 * cell], mesh.centroids[2 * cell + 1]);
  const text =
    `${length} The step is set by ${elementLabel(mesh.source, mesh.sourceCells[cell])} at ${place}, and a typical cell ` +
    `would allow one ${roughly(factor)} times as long. Look there for a short edge, a sliver or a stray value.`;
  return { text, namesCell: true };
}
