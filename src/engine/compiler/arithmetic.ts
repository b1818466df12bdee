// Operations on scalars: each folds constants, simplifies, or chooses its instruction.

import { Graph, isConstant, type Node } from './graph.ts';
import { ShaderError } from './parse.ts';
import { type Fold, PRIMITIVES, type Primitive } from './primitives.ts';
import { isPowerOfTwo, simplify } from './simplify.ts';
import type { ScalarType } from './types.ts';
import { simd, VECTOR } from './wasm.ts';

const COMPARISONS = new Set(['==', '!=', '<', '>', '<=', '>=']);
const GENERALITY = ['int', 'float'];

export const typeOf = (node: Node): ScalarType => node.type as ScalarType;
const isAbstract = (node: Node): boolean => GENERALITY.includes(node.type);
const isFloat = (type: string): boolean => type === 'f32' || type === 'float';

export class Arithmetic extends Graph {
  /** Gives abstract operands the type of the others. */
  unify(operands: Node[]): Node[] {
    const leader =
      operands.find((node) => !isAbstract(node)) ?? operands.find((node) => node.type === 'float');
    return leader ? operands.map((node) => this.coerce(node, typeOf(leader))) : operands;
  }

  /** The conversion that WGSL makes without being asked. */
  coerce(node: Node, type: ScalarType): Node {
    if (node.type === type) return node;
    const allowed = node.type === 'int' ? type !== 'bool' : node.type === 'float' && type === 'f32';
    if (!allowed) throw new ShaderError(`Expected ${type}, but found ${node.type}.`);
    return this.constant(type, node.value);
  }

  concrete(node: Node): Node {
    return isAbstract(node) ? this.constant(node.type === 'int' ? 'i32' : 'f32', node.value) : node;
  }

  apply(op: Primitive, ...operands: Node[]): Node {
    if (op === '<<' || op === '>>') return this.shift(op, operands[0], operands[1]);
    const args = operands[0].type === operands[1]?.type ? operands : this.unify(operands);
    const a = args[0];
    const b = args[1] ?? a;
    const type = typeOf(a);
    const result = COMPARISONS.has(op) ? 'bool' : type;
    if (op === '/' && !isFloat(type)) return this.divideIntegers(a, b);
    const primitive = PRIMITIVES[op] as [Fold, ...number[]];
    if (isConstant(a) && isConstant(b)) {
      const wraps = op === '*' && (type === 'i32' || type === 'u32');
      return this.constant(
        result,
        wraps ? Math.imul(a.value, b.value) : Number(primitive[0](a.value, b.value)),
      );
    }
    const simpler = simplify(this, op, a, b);
    if (simpler) return simpler;
    // V8 would build the sign mask anew for each abs and negation; a constant is built once.
    if (type === 'f32' && op === 'abs')
      return this.pure(op, type, simd(78), [a, this.constant('u32', 2 ** 31 - 1)]);
    if (type === 'f32' && op === 'negate')
      return this.pure(op, type, simd(81), [a, this.constant('u32', 2 ** 31)]);
    const opcode = primitive[type === 'f32' ? 1 : type === 'u32' ? 3 : 2] as number;
    if (!opcode) throw new ShaderError(`There is no "${op}" for ${type}.`);
    return this.pure(op, result, simd(opcode), args);
  }

  /** `condition ? a : b` in each lane. */
  select(condition: Node, ifTrue: Node, ifFalse: Node): Node {
    const operands = this.unify([ifTrue, ifFalse]);
    if (isConstant(condition)) return operands[condition.value ? 0 : 1];
    const [a, b] = operands.map((node) => this.concrete(node));
    if (a === b || b.op === 'undefined') return a;
    if (a.op === 'undefined') return b;
    if (condition.op === '!') return this.select(condition.args[0], b, a);
    if (a.op === 'select' && a.args[2] === condition) return this.select(condition, a.args[0], b);
    if (b.op === 'select' && b.args[2] === condition) return this.select(condition, a, b.args[1]);
    if (a.type === 'bool') {
      if (a === condition || isConstant(a, 1)) return this.apply('|', condition, b);
      if (b === condition || isConstant(b, 0)) return this.apply('&', condition, a);
    }
    // A blend takes three instructions on x86, a mask only one.
    const isZero = (node: Node): boolean => isConstant(node) && Object.is(node.value, 0);
    const code = isZero(b) ? simd(78) : isZero(a) ? simd(79) : undefined;
    if (code) return this.pure('mask', a.type, code, [isZero(b) ? a : b, condition]);
    return this.pure('select', a.type, VECTOR.bitselect, [a, b, condition]);
  }

  remainder(a: Node, b: Node): Node {
    const quotient = this.apply('/', a, b);
    if (isFloat(quotient.type)) return this.apply('-', a, this.apply('*', b, this.apply('trunc', quotient)));
    const zero = this.constant('int', 0);
    return this.select(this.apply('==', b, zero), zero, this.apply('-', a, this.apply('*', quotient, b)));
  }

  convert(node: Node, type: ScalarType): Node {
    if (node.type === type) return node;
    if (type === 'bool') return this.apply('!=', node, this.constant('int', 0));
    if (node.type === 'bool') return this.select(node, this.constant(type, 1), this.constant(type, 0));
    if (isConstant(node)) {
      if (!isFloat(node.type) || type === 'f32') return this.constant(type, node.value);
      const least = type === 'u32' ? 0 : -(2 ** 31);
      return this.constant(type, Math.min(Math.max(node.value, least), least + 2 ** 32 - 1));
    }
    if (type === 'f32') {
      return this.pure('convert', type, node.type === 'u32' ? VECTOR.f32FromU32 : VECTOR.f32FromI32, [node]);
    }
    if (node.type !== 'f32') return this.bitcast(node, type);
    return this.pure('convert', type, type === 'u32' ? VECTOR.u32FromF32 : VECTOR.i32FromF32, [node]);
  }

  bitcast(operand: Node, type: ScalarType): Node {
    const node = operand.type === 'int' ? this.constant('u32', operand.value) : this.concrete(operand);
    if (node.type === type) return node;
    if (node.op === 'bitcast' && node.args[0].type === type) return node.args[0];
    if (isConstant(node)) {
      const { buffer } = node.type === 'f32' ? Float32Array.of(node.value) : Int32Array.of(node.value);
      const [value] = type === 'f32' ? new Float32Array(buffer) : new Int32Array(buffer);
      if (!Number.isNaN(value)) return this.constant(type, value);
    }
    return this.pure('bitcast', type, [], [node]);
  }

  private shift(op: '<<' | '>>', operand: Node, bits: Node): Node {
    if (isConstant(operand) && isConstant(bits)) {
      const count = isAbstract(operand) ? bits.value : bits.value & 31;
      return this.constant(typeOf(operand), PRIMITIVES[op][0](operand.value, count));
    }
    const a = this.concrete(operand);
    const name = op === '<<' ? 'shl' : a.type === 'u32' ? 'shrU' : 'shrS';
    if (!bits.uniform) return this.laneByLane(name, a, bits);
    const count = isConstant(bits) ? this.word(bits.value & 31) : this.extractLane(bits, 0);
    // A vector starts at a multiple of four, so its lanes agree on index / 4.
    const sameBlock = op === '>>' && a.op === 'index' && isConstant(count) && count.value >= 2;
    return this.pure(name, a.type, VECTOR[name], [a, count], { uniform: a.uniform || sameBlock });
  }

  /** In WGSL a division by zero, or one that overflows, gives the dividend. */
  private divideIntegers(a: Node, b: Node): Node {
    const type = typeOf(a);
    if (isConstant(a) && isConstant(b)) return this.constant(type, a.value / (b.value || 1));
    if (type === 'u32' && isPowerOfTwo(b))
      return this.shift('>>', a, this.constant('u32', Math.round(Math.log2(b.value))));
    const equals = (node: Node, value: number): Node => this.apply('==', node, this.constant(type, value));
    let traps = equals(b, 0);
    if (type === 'i32') traps = this.apply('|', traps, this.apply('&', equals(a, -(2 ** 31)), equals(b, -1)));
    return this.laneByLane(
      type === 'u32' ? 'divU' : 'divS',
      a,
      this.select(traps, this.constant(type, 1), b),
    );
  }

  private laneByLane(op: 'shl' | 'shrU' | 'shrS' | 'divU' | 'divS', a: Node, b: Node): Node {
    const inLane = (lane: number): Node =>
      this.scalar(op, this.extractLane(a, lane), this.extractLane(b, lane));
    let result = this.pure('splat', a.type, VECTOR.splat, [inLane(0)], { uniform: a.uniform && b.uniform });
    for (const lane of result.uniform ? [] : [1, 2, 3]) {
      result = this.pure('insert', a.type, [...VECTOR.replaceLane, lane], [result, inLane(lane)]);
    }
    return result;
  }
}
