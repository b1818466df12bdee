// What a name, a pointer or the left side of an assignment refers to.

import type { Arithmetic } from './arithmetic.ts';
import type { Control, Variable } from './control.ts';
import { isConstant, type Node } from './graph.ts';
import type { Memory, Region } from './memory.ts';
import { ShaderError } from './parse.ts';
import { byteStride, partOffset } from './types.ts';
import { getPart, isComposite, namedParts, type Value, withPart } from './values.ts';

/** The part of a `var` at the end of a path of indices. */
interface VariablePart {
  variable: Variable;
  path: Node[];
}

/** The result of an expression. Pointers are references too, so `&` and `*` have nothing to do. */
export type Operand = Value | VariablePart | Region;

export const isRegion = (operand: Operand): operand is Region => 'start' in operand;
const isVariablePart = (operand: Operand): operand is VariablePart => 'variable' in operand;

export class References {
  private readonly math: Arithmetic;
  private readonly control: Control;
  private readonly memory: Memory;

  constructor(math: Arithmetic, control: Control, memory: Memory) {
    this.math = math;
    this.control = control;
    this.memory = memory;
  }

  read(operand: Operand): Value {
    if (isRegion(operand)) return this.memory.load(operand);
    if (!isVariablePart(operand)) return operand;
    return operand.path.reduce(
      (value: Value, index) => getPart(this.math, value, index),
      operand.variable.value,
    );
  }

  write(target: Operand, value: Value): void {
    if (isVariablePart(target)) {
      this.control.write(target.variable, withPart(this.math, target.variable.value, target.path, value));
    } else if (isRegion(target) && target.writable) this.memory.store(target, value);
    else throw new ShaderError('The left side cannot be assigned to.');
  }

  /** `operand[index]` */
  element(operand: Operand, index: Node): Operand {
    const { math } = this;
    if (isVariablePart(operand)) return { ...operand, path: [...operand.path, index] };
    if (!isRegion(operand)) return getPart(math, operand, index);
    const { type, start, bytes } = operand;
    if (typeof type === 'string') throw new ShaderError('A scalar has no parts.');
    if (type.kind === 'struct') {
      return { ...operand, type: type.members[index.value], start: start + partOffset(type, index.value) };
    }
    const stride = byteStride(type.element);
    if (isConstant(index) && type.count > 0)
      return { ...operand, type: type.element, start: start + index.value * stride };
    const distance = math.apply('*', math.convert(index, 'u32'), math.constant('u32', stride));
    return { ...operand, type: type.element, bytes: math.apply('+', bytes, distance) };
  }

  /** `operand.name` */
  member(operand: Operand, name: string): Operand {
    const positions = this.positionsOf(operand, name).map((position) => this.math.constant('int', position));
    if (positions.length === 1) return this.element(operand, positions[0]);
    const whole = this.read(operand);
    return { kind: 'vector', parts: positions.map((position) => getPart(this.math, whole, position)) };
  }

  private positionsOf(operand: Operand, name: string): number[] {
    if (isRegion(operand)) {
      const { type } = operand;
      if (typeof type === 'string') return namedParts([], 0, name);
      return type.kind === 'struct'
        ? namedParts(type.names, type.names.length, name)
        : namedParts(undefined, type.count, name);
    }
    const value = this.read(operand);
    return isComposite(value) ? namedParts(value.names, value.parts.length, name) : namedParts([], 0, name);
  }
}
