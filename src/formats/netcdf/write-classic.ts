// NetCDF's classic format with 64-bit offsets, as the appendix of its user's guide defines it.
import { joinBytes } from '../io/bytes.ts';

type Numbers = Int32Array | Float32Array | Float64Array;
export type Attributes = Record<string, string | Numbers | undefined>;

export interface Declared {
  name: string;
  /** The dimension of length 0 is that of the records, and may only come first. */
  dimensions: string[];
  type: 'int' | 'float' | 'double';
  attributes: Attributes;
}

const TYPES = { int: { code: 4, size: 4 }, float: { code: 5, size: 4 }, double: { code: 6, size: 8 } };
const [TEXT, DIMENSIONS, VARIABLES, ATTRIBUTES] = [2, 10, 11, 12];

/** Numbers as the file holds them. */
export function bigEndian(numbers: Numbers): Uint8Array {
  const size = numbers.BYTES_PER_ELEMENT;
  const stored = new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength);
  return stored.map((_, at) => stored[at ^ (size - 1)]);
}

const words = (...values: number[]): Uint8Array => bigEndian(Int32Array.from(values));

function counted(text: string): Uint8Array[] {
  const bytes = new TextEncoder().encode(text.normalize());
  return [words(bytes.length), bytes, new Uint8Array(-bytes.length & 3)];
}

function list(tag: number, entries: Uint8Array[][]): Uint8Array[] {
  return [words(entries.length > 0 ? tag : 0, entries.length), ...entries.flat()];
}

function attributeList(attributes: Attributes): Uint8Array[] {
  const entries = Object.entries(attributes).flatMap(([name, value]) => {
    if (value === undefined) return [];
    if (typeof value === 'string') return [[...counted(name), words(TEXT), ...counted(value)]];
    const { code } =
      TYPES[value instanceof Int32Array ? 'int' : value instanceof Float32Array ? 'float' : 'double'];
    return [[...counted(name), words(code, value.length), bigEndian(value)]];
  });
  return list(ATTRIBUTES, entries);
}

/** The fixed variables' numbers follow it in order, and then the records, each with the other variables in order. */
export function classicHeader(
  dimensions: Record<string, number>,
  attributes: Attributes,
  variables: Declared[],
  records: number,
): Uint8Array {
  const names = Object.keys(dimensions);
  const bytesOf = (variable: Declared): number =>
    variable.dimensions.reduce((size, name) => size * (dimensions[name] || 1), TYPES[variable.type].size);
  const isRecord = (variable: Declared): boolean => dimensions[variable.dimensions[0]] === 0;
  const stored = [...variables.filter((variable) => !isRecord(variable)), ...variables.filter(isRecord)];
  const headerBefore = (first: number): Uint8Array => {
    const entries = variables.map((variable) => {
      const begin = stored
        .slice(0, stored.indexOf(variable))
        .reduce((sum, other) => sum + bytesOf(other), first);
      return [
        ...counted(variable.name),
        words(variable.dimensions.length, ...variable.dimensions.map((name) => names.indexOf(name))),
        ...attributeList(variable.attributes),
        words(TYPES[variable.type].code, bytesOf(variable), Math.floor(begin / 2 ** 32), begin % 2 ** 32),
      ];
    });
    const sizes = names.map((name) => [...counted(name), words(dimensions[name])]);
    return joinBytes([
      'CDF\x02',
      words(records),
      ...list(DIMENSIONS, sizes),
      ...attributeList(attributes),
      ...list(VARIABLES, entries),
    ]);
  };
  return headerBefore(headerBefore(0).length);
}
