// Measurements that a run is compared with.
import type { CaseData } from '../data/case-data.ts';
import type { DataSource } from '../data/schema.ts';
import { attributeCalled, numberIn } from '../data/shape-set.ts';
import type { Context, Field, Model } from '../equations/equation.ts';
import { InputError, suggest } from '../errors.ts';
import { blankMarkers } from '../formats/io/markers.ts';
import { type Probe, placesOnMesh } from './probes.ts';
import type { Case } from './schema.ts';

/** A field at a probe, at some times within the run. */
export interface ObservedSeries {
  key: string;
  field: Field;
  probe: string;
  times: Float64Array;
  values: Float64Array;
}

/** A field at some places, as the run stands when it is compared: high water marks, for instance. */
export interface ObservedPoints {
  key: string;
  field: Field;
  points: (Probe & { value: number })[];
}

export interface Observations {
  series: ObservedSeries[];
  surveys: ObservedPoints[];
}

export function readObservations(
  given: NonNullable<Case['observations']>,
  { fields }: Model,
  probes: Map<string, Probe>,
  context: Context,
  data: CaseData | undefined,
): Observations {
  const found: Observations = { series: [], surveys: [] };
  for (const [key, source] of Object.entries(given)) {
    const where = `observations.${key}`;
    const [name, probe] = [
      key.slice(key.lastIndexOf('.') + 1),
      key.slice(0, Math.max(0, key.lastIndexOf('.'))),
    ];
    const field = fields.find((each) => each.name === name);
    if (!field)
      throw new InputError(
        `${where}: there is no field "${name}". ${suggest(
          name,
          fields.map((each) => each.name),
        )}`,
      );
    if (!key.includes('.')) {
      if (typeof source === 'number' || source.file === undefined)
        throw new InputError(`${where}: give a file of points, or name a probe as in "gauge.${name}".`);
      found.surveys.push({ key, field, points: surveyed(source, where, context, data as CaseData) });
      continue;
    }
    const place = probes.get(probe);
    if (!place)
      throw new InputError(`${where}: there is no probe "${probe}". ${suggest(probe, [...probes.keys()])}`);
    if (typeof source === 'number') found.surveys.push({ key, field, points: [{ ...place, value: source }] });
    else if (field.shown)
      throw new InputError(`${where}: probes keep no series of ${name}. Give one number.`);
    else
      found.series.push({
        key,
        field,
        probe,
        ...withinRun((data as CaseData).rows(source, where), where, context),
      });
  }
  return found;
}

function withinRun(
  { times, values }: Pick<ObservedSeries, 'times' | 'values'>,
  where: string,
  { end, note }: Context,
): Pick<ObservedSeries, 'times' | 'values'> {
  if (!times.some((time) => time >= 0 && time <= end))
    note(
      `${where} lasts from t = ${times[0]} to ${times.at(-1)}, and has no row within the run, so nothing is compared.`,
    );
  return { times: times.filter((time) => time >= 0), values: values.filter((_, row) => times[row] >= 0) };
}

function surveyed(
  source: DataSource,
  where: string,
  context: Context,
  data: CaseData,
): ObservedPoints['points'] {
  const { column = source.attribute, scale = 1, offset = 0 } = source;
  const shapes = data.shapes(where);
  const names = [...new Set(shapes.flatMap(({ attributes }) => [...attributes.keys()]))];
  if (column === undefined && names.length !== 1)
    throw new InputError(`${where}: say which "column" holds the measurements. ${suggest('', names)}`);
  const key = attributeCalled(column ?? names[0], shapes, where);
  const values = Float64Array.from(shapes, ({ attributes }) => numberIn(attributes.get(key)));
  for (const text of blankMarkers(values, source.missing, (row) => shapes[row].label)) context.note(text);
  const known = new Map(
    shapes.flatMap((shape, row) => (Number.isNaN(values[row]) ? [] : [[shape, values[row]] as const])),
  );
  if (known.size === 0) throw new InputError(`${where}: the column "${key}" holds no numbers.`);
  if (known.size < shapes.length)
    context.note(`Points of ${where} with no value (${shapes.length - known.size}) were left out.`);
  return placesOnMesh([...known.keys()], where, context).map(({ cell, at, shape }) => ({
    cell,
    at,
    value: scale * (known.get(shape) as number) + offset,
  }));
}
