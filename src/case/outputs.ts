// What a case asks to have written, and when.
import type { Context, Field, Model } from '../equations/equation.ts';
import { InputError, suggest } from '../errors.ts';
import { MAX_GRID_VALUES } from '../formats/io/limits.ts';
import type { Lattice } from '../formats/raster/grid.ts';
import { boundingBox } from '../mesh/locate.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { CaseFormulas } from './formulas.ts';
import { Schedule } from './schedule.ts';
import type { Case } from './schema.ts';

export interface Raster {
  lattice: Lattice;
  fields: Field[];
}

/** By key: what it makes, and how many of them are more than anyone is likely to want. */
const MANY = {
  every: ['frames', 1e4],
  checkpointEvery: ['checkpoints', 1e4],
  probeEvery: ['rows', 1e7],
} as const;
type Interval = keyof typeof MANY;

export function readSchedule({ time, output = {} }: Case, formulas: CaseFormulas): Schedule {
  const end = formulas.number(time.end, 'time.end');
  if (end < 0) throw new InputError(`time.end: runs start at 0, so this cannot be ${end}.`);
  const intervals = (Object.keys(MANY) as Interval[]).flatMap((key) =>
    output[key] === undefined ? [] : [[key, formulas.positive(output[key], `output.${key}`)]],
  );
  return new Schedule(end, Object.fromEntries(intervals));
}

export function crowdedNotes({ end, intervals }: Schedule): string[] {
  return (Object.keys(MANY) as Interval[]).flatMap((key) => {
    const [[things, many], count] = [MANY[key], Math.floor(end / (intervals[key] ?? Infinity) + 1e-6)];
    if (count <= many) return [];
    return `output.${key} asks for ${count.toLocaleString('en')} ${things}, and the run takes a step for each. It is a length of simulated time, and this run lasts ${end}.`;
  });
}

/** The pixels' edges lie on multiples of their size, so that maps of different runs fit on each other. */
export function latticeOver(mesh: Mesh, size: number): Lattice {
  const [west, south, east, north] = boundingBox(mesh).map((end, i) =>
    i < 2 ? Math.floor(end / size + 1e-9) : Math.ceil(end / size - 1e-9),
  );
  const [columns, rows] = [Math.max(1, east - west), Math.max(1, north - south)];
  if (columns * rows > MAX_GRID_VALUES)
    throw new InputError(
      `output.raster.cell: this gives ${columns} × ${rows} pixels, and the limit is ${MAX_GRID_VALUES}. Use a larger size.`,
    );
  return { columns, rows, x0: (west + 0.5) * size, y0: (south + 0.5) * size, dx: size, dy: size };
}

export function readRaster(
  { output }: Case,
  model: Model,
  { mesh, formulas }: Pick<Context, 'mesh' | 'formulas'>,
): Raster | undefined {
  if (!output?.raster) return undefined;
  const names = model.fields.map(({ name }) => name);
  const peaks = model.fields.filter(({ shown }) => shown === 'peak' || shown === 'onset');
  const fields = output.raster.fields?.map((name, i) => {
    if (names.includes(name)) return model.fields[names.indexOf(name)];
    throw new InputError(`output.raster.fields[${i}]: there is no field "${name}". ${suggest(name, names)}`);
  });
  return {
    lattice: latticeOver(mesh, formulas.positive(output.raster.cell, 'output.raster.cell')),
    fields: fields ?? (peaks.length > 0 ? peaks : model.fields),
  };
}
