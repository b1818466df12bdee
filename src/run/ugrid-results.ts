import type { Setup } from '../case/setup.ts';
import type { Field } from '../equations/equation.ts';
import { ugridHead, ugridRecord } from '../formats/netcdf/write-ugrid.ts';
import { inSourceOrder, mappedField } from './fields.ts';

type Fields = Map<string, Float64Array>;

/** The bed and the records of peaks are written once, as they stand at the end. */
const isWrittenOnce = ({ name, shown }: Field): boolean =>
  name === 'bed' || shown === 'peak' || shown === 'onset';

/**
 * A run as a UGRID file, piece by piece. `last` are its fields in mesh order, and `frameAt` gives those at one of the
 * `times`, in the order of the mesh as given.
 */
export async function* ugridOf(
  { problem: { mesh, model }, crs, start }: Setup,
  title: string,
  last: Fields,
  times: number[],
  frameAt: (index: number) => Promise<Fields>,
): AsyncGenerator<Uint8Array> {
  const arrays = model.fields.map((field) => ({
    ...field,
    values: isWrittenOnce(field) ? inSourceOrder(mesh, mappedField(model, field, last)) : undefined,
  }));
  yield* ugridHead(mesh.source, { title, crs, start, arrays, frames: times.length });
  const changing = model.fields.filter((field) => !isWrittenOnce(field));
  for (const [index, time] of times.entries()) {
    const fields = await frameAt(index);
    // A depth or a velocity of zero is a value, and lets the file drive another run.
    yield* ugridRecord(
      time,
      changing.map((field) =>
        field.needsWater ? mappedField(model, field, fields) : (fields.get(field.name) as Float64Array),
      ),
    );
  }
}
