// Vectors, arrays and structs exist only at compile time, as trees whose leaves are scalar nodes.

import { type Arithmetic, typeOf } from './arithmetic.ts';
import { isConstant, type Node } from './graph.ts';
import { ShaderError } from './parse.ts';
import { partTypes, type ScalarType, type StructType, type Type } from './types.ts';

export interface Composite {
  kind: 'vector' | 'array' | 'struct';
  parts: Value[];
  /** The members of a struct. */
  names?: string[];
}

export type Value = Node | Composite;

export const isComposite = (value: Value): value is Composite => 'parts' in value;

export function scalarOf(value: Value): Node {
  if (isComposite(value)) throw new ShaderError(`Expected a scalar, but found a ${value.kind}.`);
  return value;
}

export const leavesOf = (value: Value): Node[] =>
  isComposite(value) ? value.parts.flatMap(leavesOf) : [value];

/** Applies `operation` leaf by leaf; a scalar among vectors goes with every component. */
export function mapLeaves(values: Value[], operation: (...leaves: Node[]) => Node): Value {
  const shape = values.find(isComposite);
  if (!shape) return operation(...(values as Node[]));
  if (values.some((value) => isComposite(value) && value.parts.length !== shape.parts.length)) {
    throw new ShaderError('The operands differ in size.');
  }
  const partsAt = (index: number): Value[] =>
    values.map((value) => (isComposite(value) ? value.parts[index] : value));
  return { ...shape, parts: shape.parts.map((_, index) => mapLeaves(partsAt(index), operation)) };
}

/** A value of `type` whose leaves come from `leaf`, in order. */
export function build(type: Type, leaf: (type: ScalarType) => Node): Value {
  if (typeof type === 'string') return leaf(type);
  const parts = partTypes(type).map((part) => build(part, leaf));
  return { kind: type.kind, parts, names: (type as StructType).names };
}

export const zeroOf = (math: Arithmetic, type: Type): Value => build(type, (leaf) => math.constant(leaf, 0));

/** A value of `type` from the same number of leaves. */
export function reshape(leaves: Node[], type: Type, convert: (leaf: Node, type: ScalarType) => Node): Value {
  let used = 0;
  const value = build(type, (leaf) => convert(leaves[Math.min(used++, leaves.length - 1)], leaf));
  if (used !== leaves.length)
    throw new ShaderError(`Expected ${used} components, but found ${leaves.length}.`);
  return value;
}

/** Gives abstract leaves the declared type, or without one their default type. */
export function coerce(math: Arithmetic, value: Value, type: Type | undefined): Value {
  if (!type) return isConcrete(value) ? value : mapLeaves([value], (leaf) => math.concrete(leaf));
  return hasType(value, type) ? value : reshape(leavesOf(value), type, (leaf, to) => math.coerce(leaf, to));
}

const isConcrete = (value: Value): boolean =>
  isComposite(value) ? value.parts.every(isConcrete) : value.type !== 'int' && value.type !== 'float';

function hasType(value: Value, type: Type): boolean {
  if (typeof type === 'string' || !isComposite(value)) return (value as Node).type === type;
  const { kind, parts, names } = value;
  if (kind !== type.kind || names !== (type as StructType).names) return false;
  if (type.kind === 'struct') return parts.every((part, index) => hasType(part, type.members[index]));
  return parts.length === type.count && parts.every((part) => hasType(part, type.element));
}

/** `type(args)`. */
export function construct(math: Arithmetic, type: Type, args: Value[]): Value {
  if (args.length === 0) return zeroOf(math, type);
  const leaves = args.flatMap(leavesOf);
  if (typeof type !== 'string' && type.kind === 'vector' && leaves.length === 1) {
    return build(type, (to) => math.convert(leaves[0], to));
  }
  return reshape(leaves, type, (leaf, to) => math.convert(leaf, to));
}

/** `vecN(args)` or `array(args)`, whose element type comes from the arguments. */
export function constructInferred(math: Arithmetic, name: string, args: Value[]): Value {
  if (name === 'array') {
    const leader = args.reduce((a, b) => mapLeaves([a, b], (x, y) => math.unify([x, y])[0]));
    return {
      kind: 'array',
      parts: args.map((arg) => mapLeaves([arg, leader], (x, y) => math.coerce(x, typeOf(y)))),
    };
  }
  const leaves = math.unify(args.flatMap(leavesOf));
  const element = leaves.length > 0 ? typeOf(leaves[0]) : 'int';
  return construct(math, { kind: 'vector', element, count: Number(name[3]) }, leaves);
}

/** The positions that `.name` picks: one member, or the components of a swizzle. */
export function namedParts(names: string[] | undefined, count: number, name: string): number[] {
  const positions = names ? [names.indexOf(name)] : [...name].map((letter) => 'xyzwrgba'.indexOf(letter) % 4);
  if (positions.some((at) => at < 0 || at >= count)) throw new ShaderError(`There is no member "${name}".`);
  return positions;
}

function partsOf(value: Value, index: Node): Value[] {
  if (!isComposite(value)) throw new ShaderError('A scalar has no parts.');
  if (isConstant(index) && !value.parts[index.value]) {
    throw new ShaderError(`The index ${index.value} is out of range.`);
  }
  return value.parts;
}

const isAt = (math: Arithmetic, index: Node, position: number): Node =>
  math.apply('==', index, math.constant('int', position));

/** `value[index]`. An index that is not constant becomes a chain of selects. */
export function getPart(math: Arithmetic, value: Value, index: Node): Value {
  const parts = partsOf(value, index);
  if (isConstant(index)) return parts[index.value];
  return parts.reduce((rest, part, position) =>
    mapLeaves([part, rest], (a, b) => math.select(isAt(math, index, position), a, b)),
  );
}

/** A copy of `whole` with `part` at the end of a path of indices. */
export function withPart(math: Arithmetic, whole: Value, path: Node[], part: Value): Value {
  if (path.length === 0) return mapLeaves([part, whole], (leaf, old) => math.coerce(leaf, typeOf(old)));
  const [index, ...rest] = path;
  if (isConstant(index)) {
    const parts = partsOf(whole, index);
    return {
      ...(whole as Composite),
      parts: parts.with(index.value, withPart(math, parts[index.value], rest, part)),
    };
  }
  const parts = partsOf(whole, index).map((old, position) => {
    const here = isAt(math, index, position);
    if (isConstant(here, 0)) return old;
    return mapLeaves([withPart(math, old, rest, part), old], (a, b) => math.select(here, a, b));
  });
  return { ...(whole as Composite), parts };
}
