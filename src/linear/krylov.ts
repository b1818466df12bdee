// Krylov methods as operations of the engine. docs/linear-solvers.md describes them.
import { alone, type Kernel, type Operation, type Part, SINGLE, scratchOn } from '../engine/method.ts';
import { type ShaderFile, shader } from '../shaders.ts';

/**
 * A linear system. Its shaders define these functions, with its name in front; shaders/linear/ratio.wgsl must be among them.
 * - `Right(i)`: the right-hand side.
 * - `Offer(i, v)`: hands a vector to the preconditioner.
 * - `Result(i)` and `Product(i)`: the preconditioned vector, and the matrix times it.
 * - `Count()`: hears of each iteration.
 * The solution is left in the field `Solution`, and `HasConverged()` says whether it can be trusted.
 */
export interface System {
  name: string;
  /** The set of its unknowns. */
  on: string;
  /** What must run between `Offer` and the other two. */
  between: Kernel[];
  mostIterations: number;
}

export interface Solver {
  part: Part;
  operations: Operation[];
}

/**
 * For a symmetric system. It also defines `Goal(first)`, for the square of the error's energy norm, from that at the start;
 * and `NullShare(i)`, which is zero unless constants solve it, and then sums to 1.
 */
export function conjugateGradients({ name, on, between, mostIterations: most }: System): Solver {
  const step = (entry: string, over = on): Kernel => alone(name + entry, over);
  const vectors = {
    Solution: 'f32',
    Residual: 'f32',
    Direction: 'f32',
    Image: 'f32',
    Latest: 'f32',
  } as const;
  const fields = {
    ...scratchOn(on, { ...vectors, Terms: 'vec4f' }),
    ...scratchOn(SINGLE, { Sums: 'vec4f', Scalars: 'vec4f' }),
  };
  const body = [...between, step('Multiply'), sumOf(name), step('Weigh', SINGLE), step('Descend')];
  return {
    part: { fields: prefixed(name, fields), shaders: [copyFor(name, 'conjugate-gradients')] },
    operations: [step('Start'), { body, until: `${name}HasConverged`, most }],
  };
}

/**
 * For any system. It also defines `ScaleSquared(i)`, the square of a size that residuals are measured against, and
 * `Goal(first, scale)`, for the square of the residual, from that at the start and the sum of those squares.
 */
export function bicgstab(system: System, type: 'f32' | 'vec2f'): Solver {
  const { name, on, between, mostIterations: most } = system;
  const step = (entry: string, over = on): Kernel => alone(name + entry, over);
  const vectors = {
    Solution: type,
    Residual: type,
    Shadow: type,
    Direction: type,
    Image: type,
    Latest: type,
  };
  const fields = {
    ...scratchOn(on, { ...vectors, Terms: 'vec4f' }),
    ...scratchOn(SINGLE, { Sums: 'vec4f' }),
    ...scratchOn(`${name}Scalars`, { Scalars: 'f32' }),
  };
  const text = `alias ${name}Vector = ${type};
    fn ${name}Dot(a: ${type}, b: ${type}) -> f32 { return ${type === 'f32' ? 'a * b' : 'dot(a, b)'}; }`;
  const sum = sumOf(name);
  const body = [
    ...[...between, step('MultiplyDirection'), sum, step('Descend')],
    ...[...between, step('MultiplyResidual'), sum, step('Weigh', SINGLE), step('Stabilise')],
  ];
  return {
    part: {
      sets: { [`${name}Scalars`]: { size: 8 } },
      fields: prefixed(name, fields),
      shaders: [{ name: `(${name})`, text }, copyFor(name, 'bicgstab')],
    },
    operations: [step('Start'), sum, step('Aim', SINGLE), { body, until: `${name}HasConverged`, most }],
  };
}

function sumOf(name: string): Operation {
  return { reduce: 'sum', of: `${name}Terms`, into: `${name}Sums` };
}

function prefixed<Value>(name: string, all: Record<string, Value>): Record<string, Value> {
  return Object.fromEntries(Object.entries(all).map(([key, value]) => [name + key, value]));
}

/** WGSL has no generics. */
function copyFor(name: string, method: string): ShaderFile {
  const file = shader(`linear/${method}`);
  return { name: `${file.name} (${name})`, text: file.text.replace(/\bsys(?=[A-Z])/g, name) };
}
