// WGSL's built-in functions, in terms of the primitives.

import { type Arithmetic, typeOf } from './arithmetic.ts';
import type { Node } from './graph.ts';
import type { Primitive } from './primitives.ts';
import { leavesOf, mapLeaves, type Value } from './values.ts';

type Builtin = (math: Arithmetic, ...args: Value[]) => Value;

const componentwise =
  (operation: (math: Arithmetic, ...args: Node[]) => Node): Builtin =>
  (math, ...args) =>
    mapLeaves(args, (...leaves) => operation(math, ...leaves));

const primitive = (op: Primitive): Builtin => componentwise((math, ...args) => math.apply(op, ...args));

const reduction =
  (op: Primitive): Builtin =>
  (math, value) =>
    leavesOf(value).reduce((a, b) => math.apply(op, a, b));

const number = (math: Arithmetic, value: number): Node => math.constant('int', value);
const sqrt = (math: Arithmetic, x: Node): Node =>
  math.apply('sqrt', x.type === 'int' ? math.coerce(x, 'float') : x);
const clamp = (math: Arithmetic, x: Node, low: Node, high: Node): Node =>
  math.apply('min', math.apply('max', x, low), high);
const indicator = (math: Arithmetic, condition: Node, like: Node): Node =>
  math.convert(condition, typeOf(like));

const dot: Builtin = (math, a, b) => reduction('+')(math, primitive('*')(math, a, b));
const length: Builtin = (math, a) => componentwise(sqrt)(math, dot(math, a, a));

const BUILTINS: Record<string, Builtin> = {
  abs: primitive('abs'),
  min: primitive('min'),
  max: primitive('max'),
  ceil: primitive('ceil'),
  floor: primitive('floor'),
  trunc: primitive('trunc'),
  round: primitive('round'),
  sqrt: componentwise(sqrt),
  inverseSqrt: componentwise((math, x) => math.apply('/', number(math, 1), sqrt(math, x))),
  fract: componentwise((math, x) => math.apply('-', x, math.apply('floor', x))),
  clamp: componentwise(clamp),
  saturate: componentwise((math, x) => clamp(math, x, number(math, 0), number(math, 1))),
  fma: componentwise((math, a, b, c) => math.apply('+', math.apply('*', a, b), c)),
  mix: componentwise((math, a, b, t) =>
    math.apply('+', math.apply('*', a, math.apply('-', number(math, 1), t)), math.apply('*', b, t)),
  ),
  step: componentwise((math, edge, x) =>
    indicator(math, math.apply('<=', edge, x), math.unify([edge, x])[0]),
  ),
  sign: componentwise((math, x) => {
    const side = (op: '<' | '>'): Node => indicator(math, math.apply(op, x, number(math, 0)), x);
    return math.apply('-', side('>'), side('<'));
  }),
  select: componentwise((math, ifFalse, ifTrue, condition) => math.select(condition, ifTrue, ifFalse)),
  any: reduction('|'),
  all: reduction('&'),
  dot,
  length,
  distance: (math, a, b) => length(math, primitive('-')(math, a, b)),
  normalize: (math, a) => primitive('/')(math, a, length(math, a)),
};

export const builtin = (name: string): Builtin | undefined =>
  Object.hasOwn(BUILTINS, name) ? BUILTINS[name] : undefined;
