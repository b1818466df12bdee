import type { Scanner } from './scanner.ts';

/** A way of storing one number in bytes. */
export interface NumberType {
  size: number;
  get(view: DataView, at: number, littleEndian: boolean): number;
}

export const NUMBER_TYPES = {
  int8: { size: 1, get: (view, at) => view.getInt8(at) },
  uint8: { size: 1, get: (view, at) => view.getUint8(at) },
  int16: { size: 2, get: (view, at, little) => view.getInt16(at, little) },
  uint16: { size: 2, get: (view, at, little) => view.getUint16(at, little) },
  int32: { size: 4, get: (view, at, little) => view.getInt32(at, little) },
  uint32: { size: 4, get: (view, at, little) => view.getUint32(at, little) },
  int64: {
    size: 8,
    get: (view, at, little) =>
      view.getInt32(little ? at + 4 : at, little) * 2 ** 32 + view.getUint32(little ? at : at + 4, little),
  },
  uint64: {
    size: 8,
    get: (view, at, little) =>
      view.getUint32(little ? at + 4 : at, little) * 2 ** 32 + view.getUint32(little ? at : at + 4, little),
  },
  float32: { size: 4, get: (view, at, little) => view.getFloat32(at, little) },
  float64: { size: 8, get: (view, at, little) => view.getFloat64(at, little) },
} satisfies Record<string, NumberType>;

export function numberType(name: string): NumberType | undefined {
  return Object.hasOwn(NUMBER_TYPES, name) ? NUMBER_TYPES[name as keyof typeof NUMBER_TYPES] : undefined;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function decodeNumbers(bytes: Uint8Array, type: NumberType, littleEndian: boolean): Float64Array {
  const view = viewOf(bytes);
  const values = new Float64Array(Math.floor(bytes.length / type.size));
  for (let i = 0; i < values.length; i++) values[i] = type.get(view, i * type.size, littleEndian);
  return values;
}

/** A function that reads the next binary number at a scanner's position. */
export function binaryReader(scanner: Scanner, type: NumberType, littleEndian: boolean): () => number {
  const view = viewOf(scanner.bytes);
  return () => {
    if (scanner.at + type.size > scanner.bytes.length) scanner.failTruncated();
    scanner.at += type.size;
    return type.get(view, scanner.at - type.size, littleEndian);
  };
}
