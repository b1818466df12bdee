// Identities that save instructions. None changes a result, but for the sign of a zero.

import { isConstant, type Node } from './graph.ts';
import type { Primitive } from './primitives.ts';
import type { ScalarType } from './types.ts';

/** What builds the cheaper forms. */
interface Builder {
  apply(op: Primitive, ...operands: Node[]): Node;
  constant(type: ScalarType, value: number): Node;
  bitcast(operand: Node, type: ScalarType): Node;
}

const MIRRORED: Record<string, Primitive> = { '<': '>', '>': '<', '<=': '>=', '>=': '<=' };

export function isPowerOfTwo(node: Node): boolean {
  return isConstant(node) && node.value > 0 && 2 ** Math.round(Math.log2(node.value)) === node.value;
}

function fitsSigned(node: Node): boolean {
  if (node.type !== 'u32') return false;
  return isConstant(node) ? node.value < 2 ** 31 : node.op === '&' && node.args.some(fitsSigned);
}

/** A cheaper form of `a op b`, if there is one. For an operation on one operand, `b` is `a`. */
export function simplify(math: Builder, op: Primitive, a: Node, b: Node): Node | undefined {
  const commutes = op === '+' || op === '*' || op === '&' || op === '|';
  if (commutes && isConstant(a)) return math.apply(op, b, a);
  if ((op === '+' || op === '-' || op === '|' || op === '^') && isConstant(b, 0)) return a;
  if ((op === '*' || op === '/') && isConstant(b, 1)) return a;
  if ((op === '&' || (op === '*' && a.type !== 'f32')) && isConstant(b, 0)) return b;
  if ((op === '&' || op === '|' || op === 'min' || op === 'max') && a === b) return a;
  if ((op === '!' || op === 'negate') && a.op === op) return a.args[0];
  if (op === 'abs' && a.type === 'u32') return a;
  if (a.type === 'bool') return simplifyLogic(math, op, a, b);
  if (op === '<' && isConstant(b) && fitsSigned(a) && fitsSigned(b)) {
    // x86 compares signed integers in one instruction, and unsigned ones in three.
    return math.apply(op, math.bitcast(a, 'i32'), math.bitcast(b, 'i32'));
  }
  if (a.type !== 'f32') return undefined;
  if (op === '/' && isPowerOfTwo(b) && Math.abs(Math.log2(b.value)) < 127) {
    return math.apply('*', a, math.constant('f32', 1 / b.value));
  }
  return absorbSigns(math, op, a, b);
}

function simplifyLogic(math: Builder, op: Primitive, a: Node, b: Node): Node | undefined {
  const [left, right] = a.args;
  if (op === '!' && a.op === '<' && left.type === 'i32' && isConstant(right) && right.value > 0) {
    return math.apply('>', left, math.constant('i32', right.value - 1));
  }
  if (op !== '&' && op !== '|') return undefined;
  if (isConstant(b, 1)) return op === '&' ? a : b;
  const negates = (x: Node, y: Node): boolean => x.op === '!' && x.args[0] === y;
  return negates(a, b) || negates(b, a) ? math.constant('bool', op === '|' ? 1 : 0) : undefined;
}

/** Moves a minus sign outwards until a sum, a comparison or an absolute value swallows it. */
function absorbSigns(math: Builder, op: Primitive, a: Node, b: Node): Node | undefined {
  const [x, y] = [a, b].map((node) => (node.op === 'negate' ? node.args[0] : undefined));
  const negate = (node: Node): Node => math.apply('negate', node);
  if (!x && !y) return undefined;
  if (op === 'abs' && x) return math.apply('abs', x);
  if (op === '*' || op === '/') return negate(x ? math.apply(op, x, b) : math.apply(op, a, y as Node));
  if (op === '+') return y ? math.apply('-', a, y) : math.apply('-', b, x as Node);
  if (op === '-') return y ? math.apply('+', a, y) : negate(math.apply('+', x as Node, b));
  if (MIRRORED[op] && x && isConstant(b)) return math.apply(MIRRORED[op], x, negate(b));
  return undefined;
}
