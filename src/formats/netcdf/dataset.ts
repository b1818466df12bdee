// NetCDF files, classic or of version 4, behind one face.
import { InputError } from '../../errors.ts';
import { decodeNumbers, NUMBER_TYPES, type NumberType } from '../io/binary.ts';
import { throughLibrary, unreadable } from '../io/files.ts';
import { MAX_GRID_VALUES } from '../io/limits.ts';
import { quote } from '../io/text.ts';

export interface Variable {
  name: string;
  dimensions: string[];
  shape: number[];
  /** Numbers come as text too, with blanks between them. */
  attributes: Map<string, string>;
  /** The numbers as they are stored: all of them, or those at one index of the first dimension. */
  read(index?: number): Float64Array;
}

export type Dataset = Map<string, Variable>;

const signatureOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, 4));

export function isNetcdf(bytes: Uint8Array): boolean {
  return ['\x89HDF', 'CDF\x01', 'CDF\x02', 'CDF\x05'].includes(signatureOf(bytes));
}

export async function openDataset(bytes: Uint8Array, file: string): Promise<Dataset> {
  if (signatureOf(bytes) === 'CDF\x05')
    throw new InputError(`${file}: this is NetCDF's CDF-5 format. Convert it with "nccopy -k nc4".`);
  const variables = await throughLibrary(file, 'NetCDF', () =>
    bytes[0] === 0x89 ? openHdf5(bytes) : openClassic(bytes),
  );
  const guarded = (variable: Variable): Variable => ({
    ...variable,
    read(index) {
      const count = productOf(variable.shape.slice(index === undefined ? 0 : 1));
      if (count > MAX_GRID_VALUES)
        throw new InputError(
          `${file}: ${quote(variable.name)} has ${count} values, and the limit is ${MAX_GRID_VALUES}. Use a coarser mesh.`,
        );
      try {
        return variable.read(index);
      } catch (error) {
        throw unreadable(file, 'NetCDF', error);
      }
    },
  });
  return new Map(variables.map((variable) => [variable.name, guarded(variable)]));
}

const productOf = (sizes: number[]): number => sizes.reduce((product, size) => product * size, 1);

const asText = (value: unknown): string =>
  (typeof value === 'object' && value !== null
    ? Array.from(value as unknown[]).join(' ')
    : String(value)
  ).replaceAll('\0', '');

const { int8, int16, int32, float32, float64 } = NUMBER_TYPES;
const CLASSIC_TYPES: Record<string, NumberType> = {
  byte: int8,
  short: int16,
  int: int32,
  float: float32,
  double: float64,
};

/** The library reads the header. It could only give a variable at all times at once, so the numbers are taken here. */
async function openClassic(bytes: Uint8Array): Promise<Variable[]> {
  const { NetCDFReader } = await import('netcdfjs');
  const { variables = [], dimensions, recordDimension } = new NetCDFReader(bytes);
  return variables.map(({ name, type, offset, record, dimensions: ids, attributes }) => {
    const shape = ids.map((id, axis) =>
      record && axis === 0 ? recordDimension.length : dimensions[id].size,
    );
    const numbers = CLASSIC_TYPES[type] ?? int8;
    const rowBytes = numbers.size * productOf(shape.slice(1));
    const pitch =
      record && variables.filter((each) => each.record).length > 1
        ? (recordDimension.recordStep ?? 0)
        : rowBytes;
    const readRows = (first: number, count: number): Float64Array => {
      if (offset + (first + count - 1) * pitch + rowBytes > bytes.length)
        throw new Error(`it ends within ${name}`);
      const decode = (at: number, length: number): Float64Array =>
        decodeNumbers(bytes.subarray(at, at + length), numbers, false);
      if (pitch === rowBytes) return decode(offset + first * pitch, count * rowBytes);
      const values = new Float64Array((count * rowBytes) / numbers.size);
      for (let row = 0; row < count; row++)
        values.set(decode(offset + (first + row) * pitch, rowBytes), (row * rowBytes) / numbers.size);
      return values;
    };
    const entries = (attributes as unknown as { name: string; type: string; value: unknown }[]).map(
      (each): [string, string] => [
        each.name,
        // The library takes bytes as unsigned.
        asText(each.type === 'byte' ? Int8Array.from(each.value as number[]) : each.value),
      ],
    );
    return {
      name,
      dimensions: ids.map((id) => dimensions[id].name),
      shape,
      attributes: new Map(entries),
      read: (index) => (index === undefined ? readRows(0, shape[0] ?? 1) : readRows(index, 1)),
    };
  });
}

async function openHdf5(bytes: Uint8Array): Promise<Variable[]> {
  const h5wasm = await import('h5wasm');
  const module = await h5wasm.ready;
  module.activate_throwing_error_handler();
  /** The library's file system borrows the bytes for one piece of work, so nothing is left to free. */
  function withFile<Result>(work: (file: InstanceType<typeof h5wasm.File>) => Result): Result {
    module.FS.writeFile('borrowed', bytes, { canOwn: true } as object);
    try {
      const file = new h5wasm.File('borrowed', 'r');
      try {
        return work(file);
      } finally {
        file.close();
      }
    } finally {
      module.FS.unlink('borrowed');
    }
  }
  type Stored = InstanceType<typeof h5wasm.Dataset>;
  return withFile((file) =>
    file.keys().flatMap((name): Variable[] => {
      const stored = file.get(name);
      if (!(stored instanceof h5wasm.Dataset)) return [];
      const shape = stored.shape ?? [];
      const entries = Object.entries(stored.attrs).filter(
        ([key]) => !/^(DIMENSION|REFERENCE)_LIST$/.test(key),
      );
      const read = (index?: number): Float64Array =>
        withFile((again) => {
          const found = again.get(name) as Stored;
          const values = index === undefined ? found.value : found.slice([[index, index + 1]]);
          return Float64Array.from((typeof values === 'object' ? values : [values]) as number[], Number);
        });
      return [
        {
          name,
          // A dimension's own variable has no scale attached.
          dimensions: shape.map((_, axis) => stored.get_attached_scales(axis)[0]?.slice(1) ?? name),
          shape,
          attributes: new Map(entries.map(([key, { value }]) => [key, asText(value)])),
          read,
        },
      ];
    }),
  );
}

/** What a library fills floats with where nothing was written. */
const UNWRITTEN = 9.9e36;

/** A variable's values as the CF conventions mean them: unpacked, and NaN where there are none. */
export function unpack({ attributes, read }: Variable, index?: number): Float64Array {
  const number = (key: string): number => Number(attributes.get(key) ?? Number.NaN);
  const markers = ['_FillValue', 'missing_value', 'dry_Value'].map((key) => Math.fround(number(key)));
  const [scale, offset] = [number('scale_factor') || 1, number('add_offset') || 0];
  return read(index).map((value) =>
    markers.includes(Math.fround(value)) || Math.abs(value) > UNWRITTEN ? Number.NaN : scale * value + offset,
  );
}
