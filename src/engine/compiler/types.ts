// WGSL types and their layout in memory (WGSL specification, "Memory Layout").

/** `int` and `float` are the abstract types of literals without a suffix. */
export type ScalarType = 'bool' | 'int' | 'float' | 'i32' | 'u32' | 'f32';

export interface ListType {
  kind: 'vector' | 'array';
  element: Type;
  /** Zero for an array whose length is that of its buffer. */
  count: number;
}

export interface StructType {
  kind: 'struct';
  names: string[];
  members: Type[];
}

export type Type = ScalarType | ListType | StructType;

export const vectorOf = (element: Type, count: number): ListType => ({ kind: 'vector', element, count });

export function partTypes(type: ListType | StructType): Type[] {
  return type.kind === 'struct' ? type.members : new Array(type.count).fill(type.element);
}

const roundUp = (size: number, multiple: number): number => Math.ceil(size / multiple) * multiple;

function alignment(type: Type): number {
  if (typeof type === 'string') return 4;
  if (type.kind === 'struct') return Math.max(...type.members.map(alignment));
  if (type.kind === 'array') return alignment(type.element);
  return type.count === 2 ? 8 : 16;
}

function byteSize(type: Type): number {
  if (typeof type === 'string') return 4;
  if (type.kind !== 'struct') return type.count * byteStride(type.element);
  const last = type.members.length - 1;
  return roundUp(partOffset(type, last) + byteSize(type.members[last]), alignment(type));
}

/** The distance between neighbours in an array of `element`. */
export function byteStride(element: Type): number {
  return roundUp(byteSize(element), alignment(element));
}

export function partOffset(type: ListType | StructType, part: number): number {
  if (type.kind !== 'struct') return part * byteStride(type.element);
  if (part === 0) return 0;
  const end = partOffset(type, part - 1) + byteSize(type.members[part - 1]);
  return roundUp(end, alignment(type.members[part]));
}

export interface Word {
  type: ScalarType;
  offset: number;
}

/** The scalars of a type, in order, with their byte offsets. */
export function wordsOf(type: Type, offset = 0): Word[] {
  if (typeof type === 'string') return [{ type, offset }];
  return partTypes(type).flatMap((part, index) => wordsOf(part, offset + partOffset(type, index)));
}
