// The operations on scalars that have an instruction of their own.

export type Fold = (a: number, b: number) => number | boolean;

const roundToEven = (a: number): number => (Math.abs(a % 1) === 0.5 ? 2 * Math.round(a / 2) : Math.round(a));
const bitwise =
  (fold: (a: bigint, b: bigint) => bigint): Fold =>
  (a, b) =>
    Number(fold(BigInt(a), BigInt(b)));

/** The value for constants, then the SIMD opcodes for f32, for i32 and bool, and for u32 (0: there is none). */
export const PRIMITIVES = {
  '+': [(a, b) => a + b, 228, 174, 174],
  '-': [(a, b) => a - b, 229, 177, 177],
  '*': [(a, b) => a * b, 230, 181, 181],
  '/': [(a, b) => a / b, 231, 0, 0],
  '==': [(a, b) => a === b, 65, 55, 55],
  '!=': [(a, b) => a !== b, 66, 56, 56],
  '<': [(a, b) => a < b, 67, 57, 58],
  '>': [(a, b) => a > b, 68, 59, 60],
  '<=': [(a, b) => a <= b, 69, 61, 62],
  '>=': [(a, b) => a >= b, 70, 63, 64],
  '&': [bitwise((a, b) => a & b), 0, 78, 78],
  '|': [bitwise((a, b) => a | b), 0, 80, 80],
  '^': [bitwise((a, b) => a ^ b), 0, 81, 81],
  '<<': [(a, b) => a * 2 ** b, 0, 0, 0],
  '>>': [(a, b) => Math.floor(a / 2 ** b), 0, 0, 0],
  '~': [(a) => -a - 1, 0, 77, 77],
  '!': [(a) => !a, 0, 77, 0],
  negate: [(a) => -a, 0, 161, 0],
  abs: [Math.abs, 0, 160, 0],
  // pmin and pmax are one instruction each; WebAssembly's min and max take eight to sort out NaN.
  min: [Math.min, 234, 182, 183],
  max: [Math.max, 235, 184, 185],
  sqrt: [Math.sqrt, 227, 0, 0],
  ceil: [Math.ceil, 103, 0, 0],
  floor: [Math.floor, 104, 0, 0],
  trunc: [Math.trunc, 105, 0, 0],
  round: [roundToEven, 106, 0, 0],
} satisfies Record<string, [Fold, number, number, number]>;

export type Primitive = keyof typeof PRIMITIVES;
