// The parts of a summary that a study reports: peaks at probes, discharges, and the comparison with measurements.
import type { ObservedPoints } from '../case/observations.ts';
import type { Setup } from '../case/setup.ts';
import type { Model } from '../equations/equation.ts';
import type { Problem } from '../methods/backend.ts';
import type { Totals } from './budget.ts';
import { mappedField } from './fields.ts';
import { type Gauges, type Misfit, NO_MISFIT, type Peak, withError } from './gauges.ts';

/** Computed less observed. Without a single comparison, there are no figures. */
export interface Agreement {
  count: number;
  rms?: number;
  bias?: number;
  /** `distance` is how far off the nearest wet cell lay, for a point on dry ground. */
  points?: { at: [number, number]; observed: number; computed: number; distance?: number }[];
}

type Fields = Map<string, Float64Array>;

/** Whether a probe with these values stands on dry ground; undefined for an equation that has none. */
export function isDry({ wetDepth }: Model, depth: number): boolean | undefined {
  return wetDepth === undefined ? undefined : depth <= wetDepth;
}

/** Probes are looked at every few steps, but a peak field has seen all of them, and so gives the value where there is one. */
export function peaksAtProbes(
  { probes, problem }: Setup,
  { peaks }: Gauges,
  fields?: Fields,
): Record<string, Record<string, Peak>> {
  const all = problem.model.fields;
  const rows = [...probes].map(([probe, cell]) => {
    const entries = Object.entries(peaks[probe]).map(([name, { value, time }]) => {
      const record = all.find(
        ({ shown, of }) => shown === 'peak' && of === all.find((field) => field.name === name)?.of,
      );
      const exact = fields?.get(record?.name ?? '')?.[cell] ?? value;
      // Records start from zero, so they say nothing of a field that stays below it.
      return [name, { value: exact === 0 ? value : Math.max(exact, value), time }];
    });
    return [probe, Object.fromEntries(entries)];
  });
  return Object.fromEntries(rows);
}

export function sectionFlows(
  { model, sections }: Problem,
  totals: Totals,
): Record<string, Record<string, { rate: number; total: number }>> {
  const rows = (totals.sections ?? []).map(({ rate, total }, section) => {
    const flows = model.conserved.flatMap((name, i) =>
      model.unbudgeted?.includes(name) ? [] : [[name, { rate: rate[i], total: total[i] }]],
    );
    return [sections?.names[section], Object.fromEntries(flows)];
  });
  return Object.fromEntries(rows);
}

function agreementOf({ count, sum, squares }: Misfit): Agreement {
  return count > 0 ? { count, rms: Math.sqrt(squares / count), bias: sum / count } : { count };
}

/** Points need the `fields`, and are left out without them. */
export async function agreements(
  setup: Setup,
  gauges: Gauges | undefined,
  fields?: Fields,
): Promise<Record<string, Agreement>> {
  const { series, surveys } = setup.observations;
  const found = series.map(({ key }) => [key, agreementOf(gauges?.misfits[key] ?? NO_MISFIT)]);
  for (const survey of fields ? surveys : [])
    found.push([survey.key, await atPoints(setup.problem, survey, fields as Fields)]);
  return Object.fromEntries(found);
}

async function atPoints(
  { mesh, model }: Problem,
  { field, points: places }: ObservedPoints,
  fields: Fields,
): Promise<Agreement> {
  const { nearestValueFinder } = await import('../data/nearest-value.ts');
  const values = field.needsWater
    ? mappedField(model, field, fields)
    : (fields.get(field.name) as Float64Array);
  const nearest = nearestValueFinder((add) => {
    for (const [cell, value] of values.entries())
      if (!Number.isNaN(value)) add(mesh.centroids[2 * cell], mesh.centroids[2 * cell + 1], value);
  });
  const points = places.flatMap(({ cell, at: [x, y], value: observed }): NonNullable<Agreement['points']> => {
    if (!Number.isNaN(values[cell])) return [{ at: [x, y], observed, computed: values[cell] }];
    const found = nearest(x, y);
    return found ? [{ at: [x, y], observed, computed: found.value, distance: found.distance }] : [];
  });
  return {
    ...agreementOf(
      points.reduce((misfit, { computed, observed }) => withError(misfit, computed - observed), NO_MISFIT),
    ),
    points,
  };
}

/** What figures alone would hide. */
export function notesOnFindings(
  model: Model,
  peaks: Record<string, Record<string, Peak>>,
  observations: Record<string, Agreement>,
): string[] {
  const dry = Object.keys(peaks).filter((probe) => isDry(model, peaks[probe].h?.value));
  const moved = Object.entries(observations).flatMap(([key, { points = [] }]) => {
    const distances = points.flatMap(({ distance }) => distance ?? []);
    if (distances.length === 0) return [];
    return `Points of observations.${key} that are dry in the run (${distances.length}) were compared with the nearest wet cell, up to ${Number(Math.max(...distances).toPrecision(3))} away.`;
  });
  const names = dry
    .slice(0, 10)
    .map((probe) => `"${probe}"`)
    .join(', ');
  return [
    ...(dry.length > 0
      ? [
          `Probes that have stayed dry (${dry.length}) give the height of the ground as their level: ${names}.`,
        ]
      : []),
    ...moved,
  ];
}
