import type { DataArray } from '../../mesh/mesh.ts';
import { decodeNumbers, NUMBER_TYPES, type NumberType, numberType } from '../io/binary.ts';
import { MAX_COLUMNS } from '../io/limits.ts';
import type { Scanner } from '../io/scanner.ts';
import { decodeCharacters, quote } from '../io/text.ts';

const { int8, uint8, int16, uint16, int32, uint32, int64, uint64, float32, float64 } = NUMBER_TYPES;
// biome-ignore format: a table
const TYPES = new Map<string, NumberType>(Object.entries({
  char: int8, signed_char: int8, unsigned_char: uint8, short: int16, unsigned_short: uint16, int: int32,
  unsigned_int: uint32, long: int64, unsigned_long: uint64, vtkidtype: int32, float: float32, double: float64,
}));

/** The attributes with a fixed number of components. */
// biome-ignore format: a table
const COMPONENTS = new Map(Object.entries({
  vectors: 3, normals: 3, tensors: 9, tensors6: 6, global_ids: 1, pedigree_ids: 1, edge_flags: 1,
}));

/** Strings are lines in a text file. In a binary one, the top two bits of a length tell its own size. */
function skipStrings(scanner: Scanner, count: number): void {
  const { bytes } = scanner;
  for (let i = scanner.claim(count, 'strings', 1); i > 0; i--) {
    if (!scanner.binary) scanner.line();
    else {
      const size = 8 >> (bytes[scanner.at] >> 6);
      scanner.at +=
        size +
        bytes
          .subarray(scanner.at, scanner.at + size)
          .reduce((sum, byte, k) => 256 * sum + (k ? byte : byte & 63), 0);
      if (scanner.at > bytes.length) scanner.failTruncated();
    }
  }
}

/** Names of components and cached ranges may follow an array, up to an empty line. */
function skipMetadata(scanner: Scanner, components: number): void {
  if (scanner.peek().toUpperCase() !== 'METADATA') return;
  scanner.more();
  for (let line = scanner.line(); line !== ''; line = scanner.line()) {
    if (line === 'COMPONENT_NAMES') for (let k = 0; k < components; k++) scanner.line();
  }
}

/** The values that follow the current line: big-endian in a binary file. None for strings and bits. */
export function readValues(scanner: Scanner, typeName: string, tuples: number, components = 1): Float64Array {
  const name = typeName.toLowerCase();
  const type = TYPES.get(name) ?? numberType(name.replace('vtktype', ''));
  const count = tuples * scanner.claim(components, 'components', 0, MAX_COLUMNS);
  let values: Float64Array = new Float64Array();
  if (scanner.binary || name.endsWith('string')) scanner.line();
  if (name.endsWith('string')) skipStrings(scanner, count);
  else if (!type && name !== 'bit')
    scanner.fail(`${quote(typeName)} is not a VTK data type. Use double, float or int.`);
  else if (scanner.binary) {
    const size = type?.size ?? 1 / 8;
    const end = scanner.at + Math.ceil(size * scanner.claim(count, 'values', size));
    if (end > scanner.bytes.length) scanner.failTruncated();
    if (type) values = decodeNumbers(scanner.bytes.subarray(scanner.at, end), type, false);
    scanner.at = end;
  } else {
    values = new Float64Array(scanner.claim(count, 'values', 2));
    for (let i = 0; i < count; i++) values[i] = scanner.value();
  }
  skipMetadata(scanner, components);
  return values;
}

/** Names stand as one word, with other bytes written as %20. */
function readName(scanner: Scanner): string {
  return scanner
    .word()
    .replace(/(%[\da-f]{2})+/gi, (run) =>
      decodeCharacters(Uint8Array.from(run.slice(1).split('%'), (hex) => Number.parseInt(hex, 16))),
    );
}

/** Reads the attribute that `keyword` starts, for `tuples` points or cells. Tells whether it is one. */
export function readAttribute(
  scanner: Scanner,
  keyword: string,
  tuples: number,
  arrays: Map<string, DataArray>,
): boolean {
  const read = (name: string, type: string, count: number, components: number): void => {
    scanner.section = `the array ${quote(name)}`;
    const values = readValues(scanner, type, count, components);
    if (values.length > 0) arrays.set(name, { components, values });
  };
  const colour = scanner.binary ? 'unsigned_char' : 'float';
  const fixed = COMPONENTS.get(keyword);
  if (fixed) read(readName(scanner), scanner.word(), tuples, fixed);
  else if (keyword === 'scalars') {
    const [name, type, components] = [readName(scanner), scanner.word(), scanner.optionalNumber() ?? 1];
    if (scanner.peek().toUpperCase() === 'LOOKUP_TABLE') for (let k = 0; k < 2; k++) scanner.word();
    read(name, type, tuples, components);
  } else if (keyword === 'texture_coordinates') {
    const [name, components] = [readName(scanner), scanner.natural()];
    read(name, scanner.word(), tuples, components);
  } else if (keyword === 'color_scalars') read(readName(scanner), colour, tuples, scanner.natural());
  else if (keyword === 'lookup_table') {
    scanner.word();
    readValues(scanner, colour, scanner.natural(), 4);
  } else if (keyword === 'field') {
    scanner.word();
    for (let left = scanner.natural(); left > 0; left--) {
      const name = readName(scanner);
      if (name === 'NULL_ARRAY') continue;
      const [components, count] = [scanner.natural(), scanner.natural()];
      read(name, scanner.word(), count, components);
    }
  } else return false;
  return true;
}
